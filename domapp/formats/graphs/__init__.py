"""One module for each graph format, with ``fit``, ``read`` and, for some, ``write``."""
