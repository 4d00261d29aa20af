"""How much a graph file may hold. The limits stop damaged and hostile files, and lie well above real use."""

VERTICES = 2_000_000
EDGES = 20_000_000
"""Counted as listed, so with loops and repeats."""

JOINED = 5_000_000
"""Pairs of near places. A small file and a slip in the unit would otherwise fill the memory."""

BYTES = 1 << 30
"""After unpacking. A graph6 stream that is read graph by graph has no limit."""

LINE_LENGTH = 64 << 20
DEPTH = 100
"""Of XML elements, GML lists, DOT subgraphs and JSON values."""
