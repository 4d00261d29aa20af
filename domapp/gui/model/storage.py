"""A drawing as a networkx graph, which is what the file formats read and write."""

import json
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from math import isfinite
from typing import Any

import networkx as nx
import numpy as np

from domapp.formats.graphs.graphml import FORMAT_KEY
from domapp.graphs.layouts import complete_positions, to_canvas_scale
from domapp.graphs.layouts.maps import Attributes, map_positions
from domapp.graphs.links import Links, as_one_edge
from domapp.gui.model.drawing import BACK, BOTH, FORTH, Drawing, Points, Structure, vertex_of
from domapp.gui.model.pins import ask
from domapp.progress import Progress, no_progress
from domapp.questions.kinds import Vertices
from domapp.questions.question import TERMS

_QUESTION, _STARS = "domapp_question", "domapp_stars"
_AXES, _MAP_AXES = ("x", "y"), ("domapp_x", "domapp_y")
"""Where a position is saved. On a map, ``x`` and ``y`` may hold the true coordinates."""
_FARTHEST = 1e15
_SLICE = 10_000


def to_networkx(drawing: Drawing, progress: Progress = no_progress, *, links: bool = True) -> nx.Graph:
    """With ``links``, an edge's attributes also tell its direction and its parallel edges."""
    structure, graph = drawing.structure, nx.Graph()
    graph.graph.update(drawing.attributes)
    axes = _MAP_AXES if any("x" in data or "y" in data for data in structure.attributes) else _AXES
    for i, (vertex, position) in enumerate(zip(structure.ids, drawing.positions.tolist(), strict=True)):
        progress(i, structure.n + structure.m)
        place = dict(zip(axes, position, strict=True)) if isfinite(position[0]) else {}
        graph.add_nodes_from([(vertex, {**structure.attributes[i], **place})])
    for start in range(0, structure.m, _SLICE):
        progress(structure.n + start, structure.n + structure.m)
        graph.add_edges_from(_edges(structure, slice(start, start + _SLICE), links))
    question = drawing.question
    if terms := question.in_force():
        saved = {term.name: term.kind.saved(getattr(question, term.name)) for term in terms}
        graph.graph[_QUESTION] = json.dumps(saved)
    if (version := max([1 if axes is _AXES else 2, *(term.saved_format for term in terms)])) > 1:
        graph.graph[FORMAT_KEY] = version
    if drawing.stars:
        graph.graph[_STARS] = json.dumps(drawing.stars, default=_in_order)
    return graph


def _edges(structure: Structure, part: slice, links: bool) -> Iterator[tuple[str, str, Attributes]]:
    columns = structure.edges, structure.ways, structure.edge_attributes, structure.parallels
    for (u, v), way, data, others in zip(*(column[part].tolist() for column in columns), strict=True):
        if links and (way != BOTH or others):
            tails = {FORTH: structure.ids[u], BACK: structure.ids[v]}
            data = as_one_edge([(tails.get(its), own or {}) for its, own in ((way, data), *(others or ()))])
        yield structure.ids[u], structure.ids[v], data or {}


def _in_order(members: Iterable[Hashable]) -> list[Hashable]:
    return sorted(members, key=repr)


def from_networkx(
    graph: nx.Graph, progress: Progress = no_progress, links: Links | None = None, *, foreign: bool = False
) -> tuple[Drawing, list[str]]:
    """The drawing, with NaN for missing positions, and notes on whatever could not be taken over.

    ``links`` are those of the graph's file. A ``foreign`` graph, which domapp did not save, may be a map.
    """
    own = {key: value for key, value in graph.graph.items() if not str(key).startswith("domapp_")}
    positions, attributes = _places(list(graph.nodes.values()), own, foreign, progress)
    structure = Structure.of(tuple(graph), tuple(attributes), Links.of(graph) if links is None else links)
    drawing, notes = Drawing(structure, positions, attributes=own), []
    for key, what, restore in ((_QUESTION, "question", _with_question), (_STARS, "stars", _with_stars)):
        try:
            if key in graph.graph:
                drawing = restore(drawing, json.loads(graph.graph[key]))
        except (TypeError, ValueError, RecursionError) as error:
            notes.append(f"the saved {what} could not be used: {error}")
    return drawing, notes


def _places(
    vertices: list[Attributes], own: Attributes, foreign: bool, progress: Progress
) -> tuple[Points, list[Attributes]]:
    """The positions, and the attributes that are left. A map's coordinates stay among those, unchanged."""
    axes = _MAP_AXES if any(_MAP_AXES[0] in data for data in vertices) else _AXES
    may_be_map = foreign and axes is _AXES and ("crs" in own or not any("x" in data for data in vertices))
    if may_be_map and (places := map_positions(own, vertices)) is not None:
        return places, vertices
    positions, attributes = np.full((len(vertices), 2), np.nan), []
    for i, data in enumerate(vertices):
        progress(i, len(vertices))
        if all(isinstance(data.get(axis), int | float) and abs(data[axis]) < _FARTHEST for axis in axes):
            positions[i] = [data[axis] for axis in axes]
            data = {key: value for key, value in data.items() if key not in axes}
        elif any(axis in data for axis in axes):  # half a position, which a whole one would overwrite
            data = {f"{key}_value" if key in axes else key: value for key, value in data.items()}
        attributes.append(data)
    return positions, attributes


def _with_question(drawing: Drawing, saved: Any) -> Drawing:
    terms = {}
    for name, value in dict(saved).items():
        if name not in TERMS:
            raise ValueError(f"a question has no condition “{name}”")
        kind = TERMS[name].kind
        terms[name] = kind.restored(name, value)
        if isinstance(kind, Vertices):
            _members(drawing.structure, value, labelled=kind.pins)
    return ask(drawing, **terms)


def _with_stars(drawing: Drawing, stars: Any) -> Drawing:
    return replace(drawing, stars=tuple(_members(drawing.structure, star) for star in stars))


def _members(structure: Structure, stored: Any, *, labelled: bool = True) -> frozenset[Hashable]:
    members = frozenset(tuple(member) if isinstance(member, list) else member for member in stored)
    for member in members:
        if isinstance(member, tuple) and not (labelled and list(map(type, member)) == [str, int]):
            raise ValueError(f"{list(member)} is not a vertex{' and a label' * labelled}")
        if vertex_of(member) not in structure.index:
            raise ValueError(f"the graph has no vertex “{vertex_of(member)}”")
    return members


def placed_positions(drawing: Drawing, progress: Progress, *, rescale: bool) -> Points:
    """A position for every vertex. Those that are known are kept; with ``rescale``, up to their unit."""
    graph, positions = drawing.structure.indexed, drawing.positions
    if rescale:
        positions = to_canvas_scale(graph, positions)
    return complete_positions(graph, positions, progress)
