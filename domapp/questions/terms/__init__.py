"""One file for each term of a question, or for two that belong together. See ``term.Term``."""
