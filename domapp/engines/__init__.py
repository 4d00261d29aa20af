"""The enumerators: one contract, one registry."""
