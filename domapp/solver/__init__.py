"""Smallest sets by integer programming, through HiGHS."""
