"""EDS, EDS-D and EDS-G, after Kurita, Wasa, Arimura and Uno: three ways to walk one family tree."""
