"""The indexed graph, its invariants, generators and layouts."""
