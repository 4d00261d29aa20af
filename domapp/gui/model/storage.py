"""A drawing as a networkx graph, which is what the file formats read and write."""

import json
from collections.abc import Hashable, Iterable
from dataclasses import fields, replace
from itertools import chain
from math import isfinite
from typing import Any

import networkx as nx
import numpy as np

from domapp.graphs.layouts import complete_positions, to_canvas_scale
from domapp.gui.model.drawing import Drawing, Points, Structure, vertex_of
from domapp.gui.model.pins import ask
from domapp.progress import Progress, no_progress
from domapp.questions.question import Question

_QUESTION, _STARS = "domapp_question", "domapp_stars"
_FARTHEST = 1e15
_MAX_TERM = 2**31 - 1


def to_networkx(drawing: Drawing, progress: Progress = no_progress) -> nx.Graph:
    structure, graph = drawing.structure, nx.Graph()
    graph.graph.update(drawing.attributes)
    for i, (vertex, (x, y)) in enumerate(zip(structure.ids, drawing.positions.tolist(), strict=True)):
        progress(i, structure.n + structure.m)
        position = {"x": x, "y": y} if isfinite(x) else {}
        graph.add_nodes_from([(vertex, {**structure.attributes[i], **position})])
    for start in range(0, structure.m, 10_000):
        progress(structure.n + start, structure.n + structure.m)
        part = slice(start, start + 10_000)
        rows = zip(structure.edges[part].tolist(), structure.edge_attributes[part], strict=True)
        graph.add_edges_from((structure.ids[u], structure.ids[v], data or {}) for (u, v), data in rows)
    terms = {term.name: getattr(drawing.question, term.name) for term in fields(Question)}
    terms = {name: value for name, value in terms.items() if value != getattr(Question(), name)}
    if terms:
        graph.graph[_QUESTION] = json.dumps(terms, default=_in_order)
    if drawing.stars:
        graph.graph[_STARS] = json.dumps(drawing.stars, default=_in_order)
    return graph


def _in_order(members: Iterable[Hashable]) -> list[Hashable]:
    return sorted(members, key=repr)


def from_networkx(graph: nx.Graph, progress: Progress = no_progress) -> tuple[Drawing, list[str]]:
    """The drawing, with NaN for missing positions, and notes on whatever could not be taken over."""
    index = {vertex: i for i, vertex in enumerate(graph)}
    positions = np.full((len(index), 2), np.nan)
    attributes, pairs, edge_attributes = [], [], []
    for i, (vertex, data) in enumerate(graph.nodes(data=True)):
        progress(i, len(index))
        if all(isinstance(data.get(axis), int | float) and abs(data[axis]) < _FARTHEST for axis in "xy"):
            positions[i] = data["x"], data["y"]
            data = {key: value for key, value in data.items() if key not in ("x", "y")}
        elif "x" in data or "y" in data:  # half a position, which a whole one would overwrite
            data = {f"{key}_value" if key in ("x", "y") else key: value for key, value in data.items()}
        attributes.append(data)
        for other, edge_data in graph.adj[vertex].items():
            if i < index[other]:
                pairs.append((i, index[other]))
                edge_attributes.append(edge_data or None)
    edges = np.fromiter(chain.from_iterable(pairs), dtype=np.int64).reshape(-1, 2)
    structure = Structure(tuple(index), tuple(attributes), edges, np.fromiter(edge_attributes, dtype=object))
    own = {key: value for key, value in graph.graph.items() if not str(key).startswith("domapp_")}
    drawing, notes = Drawing(structure, positions, attributes=own), []
    for key, what, restore in ((_QUESTION, "question", _with_question), (_STARS, "stars", _with_stars)):
        try:
            if key in graph.graph:
                drawing = restore(drawing, json.loads(graph.graph[key]))
        except (TypeError, ValueError, RecursionError) as error:
            notes.append(f"the saved {what} could not be used: {error}")
    return drawing, notes


def _with_question(drawing: Drawing, terms: Any) -> Drawing:
    terms = dict(terms)
    for name, value in terms.items():
        if name in ("include", "exclude"):
            terms[name] = _members(drawing.structure, value)
        elif not hasattr(Question(), name) or not _is_term(name, value):
            raise ValueError(f"{name} cannot be {value!r}")
    return ask(drawing, **terms)


def _is_term(name: str, value: object) -> bool:
    if isinstance(getattr(Question(), name), bool):
        return isinstance(value, bool)
    if name == "tropical":
        return isinstance(value, str | None)
    return value is None or (isinstance(value, int) and value <= _MAX_TERM)


def _with_stars(drawing: Drawing, stars: Any) -> Drawing:
    return replace(drawing, stars=tuple(_members(drawing.structure, star) for star in stars))


def _members(structure: Structure, stored: Any) -> frozenset[Hashable]:
    members = frozenset(tuple(member) if isinstance(member, list) else member for member in stored)
    for member in members:
        if isinstance(member, tuple) and [type(part) for part in member] != [str, int]:
            raise ValueError(f"{list(member)} is not a vertex and a colour")
        if vertex_of(member) not in structure.index:
            raise ValueError(f"the graph has no vertex “{vertex_of(member)}”")
    return members


def placed_positions(drawing: Drawing, progress: Progress, *, rescale: bool) -> Points:
    """A position for every vertex. Those that are known are kept; with ``rescale``, up to their unit."""
    graph, positions = drawing.structure.indexed, drawing.positions
    if rescale:
        positions = to_canvas_scale(graph, positions)
    return complete_positions(graph, positions, progress)
