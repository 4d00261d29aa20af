"""List, count and explore the dominating sets of a graph."""
