"""The engine that builds sets up, one unmet need at a time, and prunes."""
