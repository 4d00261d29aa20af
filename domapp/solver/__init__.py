"""Smallest sets by integer programming."""
