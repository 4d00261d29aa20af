"""GEXF 1.0 to 1.3. networkx refuses mixed directions and most spellings of the namespace."""

from collections.abc import Iterator
from typing import Any

from domapp.formats.builder import Builder
from domapp.formats.graphs.markup import Element, records, root_tag
from domapp.formats.source import Fit, Source
from domapp.formats.values import declared, finite, is_whole

_RECORDS = {("gexf", "graph"), ("graph", "attributes"), ("nodes", "node"), ("edges", "edge")}


def fit(source: Source) -> Fit:
    return Fit.CERTAIN if root_tag(source) == "gexf" else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    builder, columns = Builder(source), {"node": _Columns(), "edge": _Columns()}
    for element in records(source, "gexf", _RECORDS):
        given = element.attributes
        if element.tag == "attributes":
            columns["edge" if given.get("class") == "edge" else "node"].add(element)
        elif element.tag == "node":
            builder.declare(element.require("id"), columns["node"].values(element) | _appearance(element))
        elif element.tag == "edge":
            attributes = columns["edge"].values(element)
            if "weight" in given:
                attributes["weight"] = declared(given["weight"], "double")
            one_way = given.get("type", _default_type(element)).lower() == "directed"
            builder.link(element.require("source"), element.require("target"), attributes, one_way=one_way)
        else:
            if given.get("mode") == "dynamic":
                builder.note("the graph changes over time; every vertex and edge that it ever has was read")
            yield builder.finish()
            builder = Builder(source)


class _Columns:
    """The attributes that are declared for vertices, or for edges."""

    def __init__(self) -> None:
        self._declared: dict[str, tuple[str, str]] = {}
        self._defaults: dict[str, Any] = {}

    def add(self, element: Element) -> None:
        for attribute in element.find("attribute"):
            identity, given = attribute.require("id"), attribute.attributes
            title, kind = given.get("title", identity), given.get("type", "string").lower()
            self._declared[identity] = title, kind
            for default in attribute.find("default"):
                self._defaults[title] = declared(default.text, kind)

    def values(self, element: Element) -> dict[str, Any]:
        values = dict(self._defaults)
        for value in element.find("attvalue"):
            identity = value.attributes.get("for") or value.require("id")  # the latter in version 1.0
            title, kind = self._declared.get(identity, (identity, "string"))
            values[title] = declared(value.attributes.get("value", ""), kind)
        if "label" in element.attributes:
            values["label"] = element.attributes["label"]
        return values


def _default_type(edge: Element) -> str:
    graph = edge.parent
    while graph and graph.tag != "graph":
        graph = graph.parent
    return graph.attributes.get("defaultedgetype", "undirected") if graph else "undirected"


def _appearance(node: Element) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for child in node.children:
        given = child.attributes
        if child.tag == "position":
            x, y = finite(given.get("x")), finite(given.get("y"))
            if x is not None and y is not None:
                values |= {"x": x, "y": 0.0 - y}  # Gephi's y points up
        elif child.tag == "size" and "value" in given:
            values["size"] = declared(given["value"], "double")
        elif child.tag == "color" and all(is_whole(given.get(channel, "")) for channel in "rgb"):
            values["color"] = "#" + "".join(f"{int(given[channel]):02x}" for channel in "rgb")
        elif child.tag == "color" and "hex" in given:
            values["color"] = given["hex"]
    return values
