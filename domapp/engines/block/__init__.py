"""The block engine, which decides about a dozen members at a stroke.

The free members are split into a *tail*, which lies within 16 bits of a row, and a *head*. A backtracking
walk decides the head (``walk``). Each of its leaves is a *block*: one *prefix*, with every *completion* over
the tail that meets the needs still open. The completions depend on those needs alone, so they are cached
(``completions``), and a block's rows are ``prefix | completion`` in a loop that vectorises (``writing``).
"""
