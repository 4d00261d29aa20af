"""Drawing the graph, and editing it with the mouse."""
