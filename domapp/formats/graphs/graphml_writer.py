"""Writing GraphML, the format that domapp saves in.

networkx writes broken XML for control characters, loses carriage returns, and refuses lists.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import networkx as nx

from domapp.formats.graphs.graphml import FORMAT_KEY, FORMAT_VERSION, JSON_MARK
from domapp.formats.losses import Losses

_SPECIAL = re.compile(r'[&<>"\x00-\x1f\ud800-\udfff\ufffe\uffff]|\ufffd(?=\{)')
_REFERENCES = {
    "&": "&amp;",
    "<": "&lt;",
    ">": "&gt;",
    '"': "&quot;",
    "\t": "&#9;",
    "\n": "&#10;",
    "\r": "&#13;",
}

_Keys = dict[tuple[str, str, str], str]
"""The id for each (owner, name, type). An attribute with values of several types has a key for each."""


def write(graph: nx.Graph, losses: Losses) -> Iterator[str]:
    needed = graph.graph.get(FORMAT_KEY)
    own = {FORMAT_KEY: needed if needed in range(1, FORMAT_VERSION + 1) else 1} | {
        key: value for key, value in graph.graph.items() if key != FORMAT_KEY
    }
    keys: _Keys = {}
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield from _declare(keys, "graph", [own])
    yield from _declare(keys, "node", graph.nodes.values())
    yield from _declare(keys, "edge", (data for _, _, data in graph.edges(data=True)))
    yield f'  <graph edgedefault="undirected">\n    {_data(keys, "graph", own)}\n'
    for vertex, data in graph.nodes.items():
        yield _element("node", f'id="{_escaped(vertex)}"', _data(keys, "node", data))
    for u, v, data in graph.edges(data=True):
        yield _element("edge", f'source="{_escaped(u)}" target="{_escaped(v)}"', _data(keys, "edge", data))
    yield "  </graph>\n</graphml>\n"


def _declare(keys: _Keys, owner: str, everything: Iterable[Mapping[Any, Any]]) -> Iterator[str]:
    for number, data in enumerate(everything):
        if not number % 16:
            yield ""  # lets the caller report progress
        for name, value in data.items():
            kind = _kind(value)
            if (owner, str(name), kind) not in keys:
                identity = keys[owner, str(name), kind] = f"d{len(keys)}"
                stated, content = ("string", f"<desc>{JSON_MARK}</desc>") if kind == "json" else (kind, "")
                attributes = (
                    f'id="{identity}" for="{owner}" attr.name="{_escaped(name)}" attr.type="{stated}"'
                )
                yield _element("key", attributes, content, indent="  ")


def _data(keys: _Keys, owner: str, data: Mapping[Any, Any]) -> str:
    parts = []
    for name, value in data.items():
        kind = _kind(value)
        parts.append(f'<data key="{keys[owner, str(name), kind]}">{_escaped(_text(value, kind))}</data>')
    return "".join(parts)


def _element(tag: str, attributes: str, content: str, indent: str = "    ") -> str:
    return (
        f"{indent}<{tag} {attributes}>{content}</{tag}>\n" if content else f"{indent}<{tag} {attributes}/>\n"
    )


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else value  # NumPy's


def _kind(value: Any) -> str:
    value = _plain(value)
    for python_type, kind in ((str, "string"), (float, "double"), (bool, "boolean"), (int, "long")):
        if isinstance(value, python_type):
            return kind
    try:
        json.dumps(value)
    except (TypeError, ValueError):
        return "string"
    return "json"


def _text(value: Any, kind: str) -> str:
    """JSON spells truth values and infinities as GraphML's Java types do."""
    return str(value) if kind == "string" else json.dumps(_plain(value))


def _escaped(text: object) -> str:
    """A character that XML cannot hold is written as U+FFFD and its code in braces."""
    return _SPECIAL.sub(
        lambda match: _REFERENCES.get(match[0]) or f"\ufffd{{{ord(match[0]):04X}}}", str(text)
    )
