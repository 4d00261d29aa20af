"""A short way to write down the graph that a file must give."""

import pytest

from domapp.errors import GraphFileError
from domapp.formats.reading import Loaded, load_block, load_in_blocks, load_text


def shape(graph):
    return set(graph), {frozenset(edge) for edge in graph.edges}


def sketch(text):
    """The shape of "a~b b~c d": two edges and an isolated vertex. An underscore stands for a space."""
    groups = [word.replace("_", " ").split("~") for word in text.split()]
    return {name for group in groups for name in group}, {
        frozenset(group) for group in groups if len(group) == 2
    }


def refusal(text, name="pasted", format=None):
    with pytest.raises(GraphFileError) as error:
        load_text(text, name, format=format)
    return str(error.value)


def load_each(path, **keywords):
    """Every graph in a file, read as the commands read them."""
    for found in load_in_blocks(path, **keywords):
        yield from [found] if isinstance(found, Loaded) else load_block(found)
