"""Changes to the graph: each takes a drawing and returns another, or the same one if nothing changes."""

from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from domapp.errors import DomappError
from domapp.gui.model.drawing import (
    BOTH,
    MAX_DRAWN_EDGES,
    MAX_DRAWN_VERTICES,
    Drawing,
    Indices,
    Link,
    Points,
    Structure,
    edge_keys,
    vertex_of,
)
from domapp.questions.kinds import Vertices
from domapp.questions.question import Question


def unused_ids(structure: Structure, also_taken: Container[str] = ()) -> Iterator[str]:
    """The smallest whole numbers from 1 that are no vertex's id or name."""
    names = set(structure.names)
    numbers = map(str, count(1))
    return (n for n in numbers if n not in structure.index and n not in names and n not in also_taken)


def add_vertices(
    drawing: Drawing,
    points: ArrayLike,
    ids: Sequence[str] | None = None,
    attributes: Sequence[Mapping[str, Any]] | None = None,
) -> Drawing:
    old, new = drawing.structure, np.asarray(points, dtype=np.float64).reshape(-1, 2)
    if not len(new):
        return drawing
    if ids is None:
        ids = [name for name, _ in zip(unused_ids(old), new, strict=False)]
    attributes = attributes or [{}] * len(new)
    structure = replace(old, ids=(*old.ids, *ids), attributes=(*old.attributes, *attributes))
    return replace(drawing, structure=structure, positions=np.concatenate([drawing.positions, new]))


def find_edges(structure: Structure, pairs: Indices) -> Indices:
    """The edge between each pair of vertices, which must be there."""
    keys = edge_keys(structure.edges)
    order = np.argsort(keys)
    return order[np.searchsorted(keys, edge_keys(pairs), sorter=order)]


def add_edges(drawing: Drawing, pairs: ArrayLike, attributes: NDArray[np.object_] | None = None) -> Drawing:
    """Two-way edges. Loops and edges that are already there are passed over."""
    old, new = drawing.structure, np.sort(np.asarray(pairs, dtype=np.int64).reshape(-1, 2), axis=1)
    keys, firsts = np.unique(edge_keys(new), return_index=True)
    firsts = np.sort(firsts[~np.isin(keys, edge_keys(old.edges)) & (new[firsts, 0] != new[firsts, 1])])
    nothing, ways = np.full(len(firsts), None), np.full(len(firsts), BOTH, dtype=np.int8)
    added = nothing if attributes is None else attributes[firsts]
    return _with_edges_of(drawing, Structure((), (), new[firsts], added, ways, nothing))


def _with_edges_of(drawing: Drawing, part: Structure, offset: int = 0) -> Drawing:
    if not part.m:
        return drawing
    old = drawing.structure
    structure = replace(
        old,
        edges=np.concatenate([old.edges, part.edges + offset]),
        edge_attributes=np.concatenate([old.edge_attributes, part.edge_attributes]),
        ways=np.concatenate([old.ways, part.ways]),
        parallels=np.concatenate([old.parallels, part.parallels]),
    )
    return replace(drawing, structure=structure)


def remove(drawing: Drawing, vertices: Iterable[int] = (), edges: Iterable[int] = ()) -> Drawing:
    old = drawing.structure
    kept = ~old.flags(vertices)
    kept_edges = kept[old.edges[:, 0]] & kept[old.edges[:, 1]]
    kept_edges[np.fromiter(edges, dtype=np.int64)] = False
    if kept.all() and kept_edges.all():
        return drawing
    places = np.flatnonzero(kept).tolist()
    structure = Structure(
        tuple(old.ids[v] for v in places),
        tuple(old.attributes[v] for v in places),
        (np.cumsum(kept) - 1)[old.edges[kept_edges]],
        old.edge_attributes[kept_edges],
        old.ways[kept_edges],
        old.parallels[kept_edges],
    )
    drawing = replace(drawing, structure=structure, positions=drawing.positions[kept])
    return map_members(drawing, lambda member: member if vertex_of(member) in structure.index else None)


def map_members(drawing: Drawing, change: Callable[[Hashable], Hashable | None]) -> Drawing:
    """Keep the pins, targets and stars in step with the vertices; a member that maps to None is dropped."""

    def changed(members: frozenset[Hashable]) -> frozenset[Hashable]:
        return frozenset(map(change, members)) - {None}

    old = drawing.question
    naming = [term.name for term in old.in_force() if isinstance(term.kind, Vertices)]
    question = replace(old, **{name: cast(Any, changed(getattr(old, name))) for name in naming})
    return replace(drawing, question=question, stars=tuple(dict.fromkeys(map(changed, drawing.stars))))


def move(drawing: Drawing, vertices: Sequence[int], points: Points) -> Drawing:
    positions = drawing.positions.copy()
    positions[list(vertices)] = points
    return drawing if np.array_equal(positions, drawing.positions) else replace(drawing, positions=positions)


def rename(drawing: Drawing, vertex: int, name: str) -> Drawing:
    """Change the vertex's label if it has one, else its id."""
    old, name = drawing.structure, name.strip()
    if not name or name == old.names[vertex]:
        return drawing
    if name in old.names:
        raise DomappError(f"another vertex is already called “{name}”")
    if "label" in old.attributes[vertex] or name in old.index:
        return set_attribute(drawing, [vertex], "label", name)

    def renamed(member: Hashable) -> Hashable:
        if vertex_of(member) != old.ids[vertex]:
            return member
        return (name, member[1]) if isinstance(member, tuple) else name

    structure = replace(old, ids=(*old.ids[:vertex], name, *old.ids[vertex + 1 :]))
    return map_members(replace(drawing, structure=structure), renamed)


def set_attribute(drawing: Drawing, vertices: Iterable[int], name: str, value: object) -> Drawing:
    """None removes the attribute."""
    return set_values(drawing, {name: dict.fromkeys(vertices, value)})


def set_values(drawing: Drawing, columns: Mapping[str, Mapping[int, object]]) -> Drawing:
    """For each attribute, the new value at some vertices. None removes it there."""
    attributes, changed = list(drawing.structure.attributes), False
    for name, values in columns.items():
        for vertex, value in values.items():
            if attributes[vertex].get(name) != value:
                attributes[vertex] = own = {**attributes[vertex], name: value}
                changed = True
                if value is None:
                    del own[name]
    if not changed:
        return drawing
    return replace(drawing, structure=replace(drawing.structure, attributes=tuple(attributes)))


def set_edge_attribute(drawing: Drawing, edges: Iterable[int], name: str, value: object) -> Drawing:
    """All the links of each edge get the value."""
    old = drawing.structure
    attributes, parallels = old.edge_attributes.copy(), old.parallels.copy()
    for edge in edges:
        first, *rest = (Link(way, {**(data or {}), name: value}) for way, data in old.links_of(edge))
        attributes[edge], parallels[edge] = first.attributes, tuple(rest) or None
    return replace(drawing, structure=replace(old, edge_attributes=attributes, parallels=parallels))


def paint_next(drawing: Drawing, vertex: int, attribute: str, colours: Sequence[str]) -> Drawing:
    """Step a vertex through the attribute's values in use, the unused colours, and no value."""
    used = {str(value): value for value in drawing.structure.values(attribute) if value is not None}
    choices = [None, *(used[text] for text in sorted(used) if text not in colours), *colours]
    old = drawing.structure.attributes[vertex].get(attribute)
    place = choices.index(old) if old in choices else 0
    return set_attribute(drawing, [vertex], attribute, choices[(place + 1) % len(choices)])


def make_clique(drawing: Drawing, vertices: Sequence[int]) -> Drawing:
    if len(vertices) * (len(vertices) - 1) // 2 > MAX_DRAWN_EDGES:
        raise DomappError(f"that would make over {MAX_DRAWN_EDGES:,} edges, too many to draw")
    pairs = np.column_stack(np.triu_indices(len(vertices), 1))
    return add_edges(drawing, np.asarray(vertices, dtype=np.int64)[pairs])


def edges_within(structure: Structure, vertices: Iterable[int]) -> list[int]:
    return np.flatnonzero(structure.flags(vertices)[structure.edges].all(axis=1)).tolist()


def complement(drawing: Drawing, vertices: Sequence[int]) -> Drawing:
    return remove(make_clique(drawing, vertices), edges=edges_within(drawing.structure, vertices))


def subdivide(drawing: Drawing, edges: Sequence[int]) -> Drawing:
    if drawing.structure.n + len(edges) > MAX_DRAWN_VERTICES:
        raise DomappError(f"that would make over {MAX_DRAWN_VERTICES:,} vertices, too many to draw")
    ends, ways = drawing.structure.edges[list(edges)], drawing.structure.directions[list(edges)]
    middles = np.repeat(drawing.structure.n + np.arange(len(ends)), 2)
    drawing = add_vertices(remove(drawing, edges=edges), drawing.positions[ends].mean(axis=1))
    # The middle is the larger end of both halves, so the second half is written backwards.
    ways = np.column_stack([ways, np.where(ways == BOTH, BOTH, BOTH - ways)]).astype(np.int8).ravel()
    halves, nothing = np.column_stack([ends.ravel(), middles]), np.full(len(middles), None)
    return _with_edges_of(drawing, Structure((), (), halves, nothing, ways, nothing))


def extract(drawing: Drawing, vertices: Iterable[int]) -> Drawing:
    """The induced subgraph, with no stars, and of the question only whether it is directed."""
    others = np.flatnonzero(~drawing.structure.flags(vertices))
    return remove(
        Drawing(drawing.structure, drawing.positions, Question(directed=drawing.question.directed)), others
    )


def insert(drawing: Drawing, part: Drawing, offset: ArrayLike) -> Drawing:
    """Add a disjoint copy of ``part``. A vertex whose id is taken gets a new one."""
    old, new = drawing.structure, part.structure
    taken, fresh = {*old.ids, *old.names}, unused_ids(old, new.index)
    ids = [next(fresh) if vertex in taken else vertex for vertex in new.ids]
    drawing = add_vertices(drawing, part.positions + np.asarray(offset), ids, new.attributes)
    return _with_edges_of(drawing, new, old.n)
