"""Figures of a drawing, for papers and slides."""
