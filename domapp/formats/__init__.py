"""Graph readers and writers, and solution-list writers."""
