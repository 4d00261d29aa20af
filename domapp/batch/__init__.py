"""One question about many graphs: where they come from, and answering it for each."""
