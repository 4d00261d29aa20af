"""Reading GraphML, with yEd's labels and positions.

networkx refuses mixed directions, skips nested graphs that are not yEd groups, and expands entities.
"""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from domapp.formats.builder import Builder
from domapp.formats.graphs.markup import Element, records, root_tag
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import declared, finite, typed

FORMAT_KEY = "domapp_format"
FORMAT_VERSION = 2
"""The newest. A graph is written in format 1 unless it says that it needs a later one."""
JSON_MARK = "domapp: the values are JSON"
"""The description of a key whose values have no GraphML type."""

_ESCAPE = re.compile(r"\ufffd\{([0-9A-F]{4})\}")
_RECORDS = {("graphml", "key"), ("graphml", "graph")} | {
    ("graph", tag) for tag in ("data", "node", "edge", "hyperedge")
}
_SAVED_PARTS = {
    "key": {"id", "for", "attr.name", "attr.type"},
    "graph": {"id", "edgedefault"},
    "node": {"id"},
    "edge": {"source", "target"},
    "data": {"key", "xml:space"},
    "desc": set(),
}
"""The elements and XML attributes that saving writes again."""


class _Key(NamedTuple):
    name: str
    kind: str


def fit(source: Source) -> Fit:
    """Any XML but GEXF is taken, so that it is refused for what it is."""
    return Fit.NO if root_tag(source) in (None, "gexf") else Fit.CERTAIN


def read(source: Source) -> Iterator[Builder]:
    keys, builder = _Keys(), Builder(source)
    only_saved_parts = "<!--" not in source.text
    for element in records(source, "graphml", _RECORDS):
        only_saved_parts = only_saved_parts and _is_saved(element)
        if element.tag == "key":
            keys.add(element)
        elif element.tag == "node":
            attributes = keys.values(element)
            if not only_saved_parts:
                attributes = _yed_attributes(element) | attributes
            builder.declare(_unescaped(element.require("id")), attributes)
        elif element.tag == "edge":
            _add_edge(builder, element, keys)
        elif element.tag == "hyperedge":
            _add_hyperedge(builder, element, keys)
        elif element.tag == "data":
            _add_graph_data(builder, element, keys)
        else:
            builder.graph.graph.update(keys.values(element) | builder.graph.graph)
            if not builder.native:
                builder.label_by("name")
            builder.native &= only_saved_parts and not (element.parent and element.parent.children)
            yield builder.finish()
            builder = Builder(source)


class _Keys:
    def __init__(self) -> None:
        self._keys: dict[str, _Key] = {}
        self._defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}, "graph": {}, "hyperedge": {}}

    def add(self, element: Element) -> None:
        identity, given = element.require("id"), element.attributes
        kind = given.get("attr.type", "string").lower()
        if any(description.text == JSON_MARK for description in element.find("desc")):
            kind = "json"
        elif "yfiles.type" in given:
            kind = "graphics"
        key = self._keys[identity] = _Key(_unescaped(given.get("attr.name", identity)), kind)
        for default in element.find("default"):
            for owner, values in self._defaults.items():
                if given.get("for", "all") in (owner, "all"):
                    values.update(_value(key, default))

    def value(self, data: Element) -> dict[str, Any]:
        identity = data.require("key")
        return _value(self._keys.get(identity) or _Key(identity, "undeclared"), data)

    def values(self, element: Element) -> dict[str, Any]:
        values = dict(self._defaults[element.tag])
        for child in element.children:
            if child.tag == "data":
                values.update(self.value(child))
        return values


def _value(key: _Key, element: Element) -> dict[str, Any]:
    """The one attribute that the element gives, or none."""
    text = _unescaped(element.text)
    if element.children or key.kind == "graphics" or (key.kind != "string" and not text.strip()):
        return {}
    if key.kind != "json":
        return {key.name: typed(text) if key.kind == "undeclared" else declared(text, key.kind)}
    try:
        return {key.name: json.loads(text)}
    except (ValueError, RecursionError):
        return {key.name: text}


def _add_edge(builder: Builder, element: Element, keys: _Keys) -> None:
    assert element.parent is not None
    default = element.parent.attributes.get("edgedefault") == "directed"
    one_way = element.attributes.get("directed", str(default)).lower() in ("true", "1")
    attributes = _yed_label(element, "EdgeLabel") | keys.values(element)
    u, v = (_unescaped(element.require(end)) for end in ("source", "target"))
    builder.link(u, v, attributes, one_way=one_way)


def _add_hyperedge(builder: Builder, element: Element, keys: _Keys) -> None:
    ends = [end.require("node") for end in element.find("endpoint")]
    if len(ends) == 2:
        builder.link(ends[0], ends[1], keys.values(element), one_way=False)
    else:
        builder.note("hyperedges that do not have two ends were left out")


def _add_graph_data(builder: Builder, element: Element, keys: _Keys) -> None:
    graph = element.parent
    if not (graph and graph.parent and graph.parent.tag == "graphml"):
        return  # it describes a nested graph
    values = keys.value(element)
    if FORMAT_KEY in values:
        version = values.pop(FORMAT_KEY)
        if finite(version) not in range(1, FORMAT_VERSION + 1):
            raise Malformed(
                f"it was saved by a newer domapp, in format {shown(version)}, and this one reads up to "
                f"format {FORMAT_VERSION}; update domapp to open it"
            )
        builder.native = True
    builder.graph.graph.update(values)


def _yed_attributes(node: Element) -> dict[str, Any]:
    attributes = _yed_label(node, "NodeLabel")
    box = next(node.find("Geometry"), None)
    for axis, extent in (("x", "width"), ("y", "height")):
        corner = finite(box.attributes.get(axis)) if box else None
        if box and corner is not None:
            attributes[axis] = corner + (finite(box.attributes.get(extent)) or 0) / 2
    return attributes


def _yed_label(element: Element, tag: str) -> dict[str, Any]:
    text = next(filter(None, (label.text.strip() for label in element.find(tag))), None)
    return {"label": text} if text else {}


def _is_saved(element: Element) -> bool:
    return (
        element.tag in _SAVED_PARTS
        and element.attributes.keys() <= _SAVED_PARTS[element.tag]
        and (element.tag != "desc" or element.text == JSON_MARK)
        and (element.tag != "graph" or (element.parent is not None and element.parent.tag == "graphml"))
        and all(map(_is_saved, element.children))
    )


def _unescaped(text: str) -> str:
    """Undo the writer's escape for the characters that XML cannot hold."""
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "\ufffd" in text else text
