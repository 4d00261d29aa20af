"""Graphs in JSON: node-link (networkx, d3, graphology, vis.js, JSON Graph Format) and Cytoscape.

networkx reads only its own layout, and takes a missing id or an unknown end for a new vertex.
"""

import json
import math
import re
from collections.abc import Iterator
from typing import Any

import networkx as nx

from domapp.formats import limits
from domapp.formats.builder import Builder, check_size
from domapp.formats.losses import Losses
from domapp.formats.source import Fit, Malformed, NoGraph, Source, check_depth, shown
from domapp.formats.values import Value, scalar

_GAP = re.compile(r"(?:\s++|//[^\n]*+)*+")
_START = re.compile(_GAP.pattern + r"""(?:\{\s*+["'}]|\{\s*+\w+\s*+:|\[\s*+[\[{\]])""")
_ID_KEYS = ("id", "key", "_id", "Id", "ID")
_END_KEYS = (
    ("source", "target"),
    ("from", "to"),
    ("Source", "Target"),
    ("src", "dst"),
    ("u", "v"),
    ("v", "w"),
)
_NESTS = ("attributes", "data", "metadata", "properties", "position")
"""Objects whose members are attributes."""


def fit(source: Source) -> Fit:
    return Fit.CERTAIN if _START.match(source.head) else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    documents = list(documents_in(source))
    if all(map(_is_edge, documents)):  # JSON Lines
        documents = [documents]
    for document in documents:
        for content in _graphs(document):
            source.place = None
            builder = Builder(source)
            _read_graph(content, builder, source)
            yield builder.finish()


def write(graph: nx.Graph, losses: Losses) -> Iterator[str]:
    def text(owner: str, structure: dict[str, str], data: dict[Any, Any]) -> str:
        def fits(key: str, value: Value) -> bool:
            return key not in structure and (not isinstance(value, float) or math.isfinite(value))

        members = structure | losses.keep(owner, data, fits)
        readable = json.dumps(members, ensure_ascii=False)
        return readable if readable.isprintable() else json.dumps(members)

    yield '{\n "directed": false,\n "multigraph": false,\n'
    yield f' "graph": {text("graph", {}, graph.graph)},\n "nodes": ['
    for place, (vertex, data) in enumerate(graph.nodes.items()):
        yield f"{',' if place else ''}\n  {text('vertex', {'id': str(vertex)}, data)}"
    yield '\n ],\n "edges": ['
    for place, (u, v, data) in enumerate(graph.edges(data=True)):
        yield f"{',' if place else ''}\n  {text('edge', {'source': str(u), 'target': str(v)}, data)}"
    yield "\n ]\n}\n"


def documents_in(source: Source) -> Iterator[Any]:
    """The JSON values in the text: one, or one a line."""
    objects = 0

    def watch(content: dict[str, Any]) -> dict[str, Any]:
        nonlocal objects
        objects += 1
        if not objects % 4096:
            source.tick()
        return content

    decoder = json.JSONDecoder(object_hook=watch, strict=False)
    position = 0
    while (gap := _GAP.match(source.text, position)) and gap.end() < len(source.text):
        try:
            document, position = decoder.raw_decode(source.text, gap.end())
        except json.JSONDecodeError as error:
            source.place = error.lineno
            cut = error.msg.startswith("Unterminated") or not source.text[error.pos :].strip()
            cause = "the file is cut short" if cut else f"{error.msg.lower()} at column {error.colno}"
            raise Malformed(f"the JSON is broken: {cause}") from None
        except RecursionError:
            check_depth(limits.DEPTH + 1)
        except ValueError:
            raise Malformed("the JSON holds a number with too many digits") from None
        yield document


def _graphs(document: Any) -> list[Any]:
    if isinstance(document, dict) and not _has_parts(document):
        inner = next(
            (document[key] for key in ("graphs", "graph", "network", "data") if key in document), None
        )
        if _has_parts(inner):
            return [inner]
        if isinstance(inner, list) and inner and all(map(_has_parts, inner)):
            return inner
        if document and all(map(_has_parts, document.values())):
            return list(document.values())
    if isinstance(document, list) and document and all(map(_has_parts, document)):
        return document
    return [document]


def _has_parts(content: Any) -> bool:
    parts = ("nodes", "vertices", "edges", "links", "elements")
    return isinstance(content, dict) and any(isinstance(content.get(key), list | dict) for key in parts)


def _is_edge(content: Any) -> bool:
    return (
        isinstance(content, dict)
        and any(all(isinstance(content.get(key), str | int) for key in keys) for keys in _END_KEYS)
        and not _has_parts(content)
    )


def _is_dict_of_dicts(content: Any) -> bool:
    """Whether each key is a vertex, and holds the edge's attributes under each neighbour."""
    return (
        isinstance(content, dict)
        and any(content.values())
        and all(
            isinstance(row, dict)
            and all(v in content and isinstance(row[v], dict | int | float) for v in row)
            for row in content.values()
        )
    )


def _read_graph(content: Any, builder: Builder, source: Source) -> None:
    if isinstance(content, list) and content:
        content = {"elements" if isinstance(content[0], dict) and "data" in content[0] else "edges": content}
    if not _has_parts(content) and _is_dict_of_dicts(content):
        rows = [
            [
                (data if isinstance(data, dict) else {"weight": data}) | {"id": v}
                for v, data in row.items()
                if data != 0
            ]
            for row in content.values()
        ]
        content = {"nodes": list(content), "adjacency": rows}
    if not _has_parts(content):
        raise NoGraph("this JSON is not a graph: it has no list of “nodes”, “edges”, “links” or “elements”")
    for key in ("graph", "attributes", "data", "metadata"):
        if isinstance(content.get(key), dict):
            builder.graph.graph.update(attributes_of(content[key], ()))
    options = content.get("options")
    builder.directed = content.get("directed") is True or (
        isinstance(options, dict) and options.get("type") in ("directed", "mixed")
    )
    builder.ordered = content.get("directed") is not False and not (
        isinstance(options, dict) and options.get("type") == "undirected"
    )
    if "elements" in content:
        builder.format, content = "cyjs", _cytoscape_parts(content["elements"])
    nodes = content.get("nodes", content.get("vertices"))
    edges = _items(content.get("edges", content.get("links", [])), "edges")
    if isinstance(nodes, dict):
        nodes = [(data if isinstance(data, dict) else {}) | {"id": key} for key, data in nodes.items()]
    check_size(len(_items(nodes or [], "nodes")), len(edges))
    ends = []
    for number, edge in enumerate(edges, 1):
        source.place = f"edge {number}"
        ends.append(_ends(edge))
        if not number % 2048:
            source.tick()
    names = _add_vertices(nodes or [], ends, builder, source)
    by_place = _ends_are_places(ends, builder, len(names))
    for number, (u, v, attributes) in enumerate(ends, 1):
        source.place = f"edge {number}"
        u, v = (names[u], names[v]) if by_place else (_name(u), _name(v))
        own = False if attributes.get("undirected") is True else attributes.get("directed")
        one_way = own if isinstance(own, bool) else None
        (builder.edge if nodes is None else builder.link)(u, v, attributes, one_way=one_way)
    source.place = None
    if "adjacency" in content:
        _add_adjacency(_items(content["adjacency"], "adjacency"), names, builder)
    elif nodes and not edges and not content.keys() & {"edges", "links"} and builder.format is None:
        builder.note("there is no list of “edges” or “links”, so the graph has no edges")
    if builder.format == "cyjs" or not all(_id_key(_flat(node)) for node in nodes or []):
        builder.label_by("name")


def _cytoscape_parts(elements: Any) -> dict[str, Any]:
    if isinstance(elements, dict):
        return elements
    parts: dict[str, list[Any]] = {"nodes": [], "edges": []}
    for element in _items(elements, "elements"):
        flat = _flat(element)
        parts["edges" if "source" in flat and "target" in flat else "nodes"].append(element)
    return parts


def _items(value: Any, key: str) -> list[Any]:
    if isinstance(value, dict):
        return list(value.values())
    if not isinstance(value, list):
        raise Malformed(f"“{key}” must be a list")
    return value


def _flat(item: Any) -> dict[str, Any]:
    """An object with the members of its nested attribute objects drawn up."""
    if not isinstance(item, dict):
        return {"id": item}
    nested = [key for key in _NESTS if isinstance(item.get(key), dict)]
    if not nested:
        return item
    inner = {name: value for key in nested for name, value in item[key].items()}
    return inner | {key: value for key, value in item.items() if key not in nested}


def _id_key(node: dict[str, Any]) -> str | None:
    return next((key for key in _ID_KEYS if key in node), None)


def _add_vertices(nodes: list[Any], ends: list[Any], builder: Builder, source: Source) -> list[str]:
    """Vertices without an id are known by their name if the edges use names, and else by their place."""
    uses_names = any(isinstance(end, str) for u, v, _ in ends[:100] for end in (u, v))
    names = []
    for place, node in enumerate(nodes):
        source.place = f"node {place + 1}"
        flat = _flat(node)
        key = (_id_key(node) if isinstance(node, dict) else None) or _id_key(flat)
        if key is None and uses_names:
            key = next((key for key in ("name", "label") if key in flat), None)
        names.append(_name(flat[key]) if key else str(place))
        builder.declare(names[-1], attributes_of(flat, (key,)))
    return names


def _ends(edge: Any) -> tuple[Any, Any, dict[str, Value]]:
    if isinstance(edge, list) and len(edge) in (2, 3):
        extra = edge[2] if len(edge) == 3 else {}
        return edge[0], edge[1], attributes_of(extra if isinstance(extra, dict) else {"weight": extra}, ())
    flat = _flat(edge)
    for keys in _END_KEYS:
        if keys[0] in flat and keys[1] in flat:
            return flat[keys[0]], flat[keys[1]], attributes_of(flat, keys)
    raise Malformed("an edge needs a “source” and a “target”")


def _ends_are_places(ends: list[Any], builder: Builder, count: int) -> bool:
    """d3 and old networkx give the ends as places in the list of nodes, even when the nodes have ids."""
    if not all(type(end) is int and 0 <= end < count for u, v, _ in ends for end in (u, v)):
        return False
    if all(str(end) in builder for u, v, _ in ends for end in (u, v)):
        return False
    builder.note("the edges' ends are not ids, and were read as places in the list of nodes, from 0")
    return True


def _add_adjacency(rows: list[Any], names: list[str], builder: Builder) -> None:
    if len(rows) != len(names):
        raise Malformed("“adjacency” must have one list for each node")
    for name, row in zip(names, rows, strict=True):
        for neighbour in map(_flat, _items(row, "adjacency")):
            other = _name(neighbour.get("id"))
            if other not in builder:
                raise Malformed(f"an edge ends at {shown(other)}, which is not among the vertices")
            builder.edge(name, other, attributes_of(neighbour, ("id",)), mirrored=True)


def _name(value: Any) -> str:
    if isinstance(value, dict):  # d3 replaces each end with its node
        value = next((value[key] for key in (*_ID_KEYS, "index") if key in value), None)
    if value is None:
        raise Malformed("a vertex id is missing or null")
    return str(int(value) if isinstance(value, float) and value.is_integer() else _scalar(value))


def attributes_of(content: dict[str, Any], structure: tuple[str | None, ...]) -> dict[str, Value]:
    return {
        key: _scalar(value) for key, value in content.items() if key not in structure and value is not None
    }


def _scalar(value: Any) -> Value:
    level, depth = [value], 0
    while level := [inner for inner in level if isinstance(inner, list | dict)]:
        check_depth(depth := depth + 1)
        level = [item for inner in level for item in (inner.values() if isinstance(inner, dict) else inner)]
    return scalar(value)
