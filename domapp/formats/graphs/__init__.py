"""One module for each graph format, with ``fit``, ``read`` and, for some, ``write``.

In the examples that comments give, “ / ” stands for the end of a line.
"""
