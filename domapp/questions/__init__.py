"""Which sets are wanted, and that question reduced to what the engines work on."""
