"""What the window shows, with no widgets: the document, its answers and the run."""
