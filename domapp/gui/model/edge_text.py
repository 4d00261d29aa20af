"""The graph as text: a line holds the two ends of an edge, or a vertex without edges.

Under a directed question a line leads from its first name to its second, and a two-way edge takes two.
"""

from dataclasses import dataclass, replace

import numpy as np

from domapp.formats.typed_lines import read_line, word_for
from domapp.graphs.layouts import complete_positions
from domapp.gui.model import directions, edits
from domapp.gui.model.drawing import BACK, FORTH, Drawing, Indices, edge_keys
from domapp.progress import Progress

MAX_LINES = 20_000


@dataclass(frozen=True)
class Parsed:
    names: list[str]
    pairs: list[tuple[str, str]]
    faults: dict[int, str]
    """By line, from 0."""


def lines_of(drawing: Drawing) -> list[str]:
    structure = drawing.structure
    words = list(map(word_for, structure.names))
    alone = np.flatnonzero(~structure.flags(structure.edges.ravel()))
    return [f"{words[u]} {words[v]}" for u, v in _pairs(drawing).tolist()] + [
        word_for(structure.names[v], alone=True) for v in alone
    ]


def _pairs(drawing: Drawing) -> Indices:
    edges = drawing.structure.edges
    if not drawing.question.directed:
        return edges
    return np.stack([edges, edges[:, ::-1]], axis=1)[
        drawing.structure.directions[:, None] & (FORTH, BACK) > 0
    ]


def parse(lines: list[str]) -> Parsed:
    names: dict[str, None] = {}
    pairs, faults = [], {}
    for number, line in enumerate(lines):
        try:
            words, two_way = read_line(line, first=not names)
        except ValueError as error:
            faults[number] = str(error)
            continue
        if len(words) == 2 and words[0] == words[1]:
            faults[number] = "an edge joins two different vertices"
        else:
            names.update(dict.fromkeys(words))
            if len(words) == 2:
                pairs += [(words[0], words[1]), (words[1], words[0])][: 1 + two_way]
    return Parsed(list(names), pairs, faults)


def apply(parsed: Parsed, base: Drawing, latest: Drawing, progress: Progress) -> Drawing:
    """The drawing that the text describes, or ``latest`` itself if it already is that.

    ``base`` is the drawing from before the typing began, so a vertex or edge that was gone for a few
    keystrokes comes back with its position, attributes and pins. While a line is bad nothing is removed.
    """
    if parsed.faults:
        present = parse(lines_of(latest))
        parsed = Parsed(list(dict.fromkeys(present.names + parsed.names)), present.pairs + parsed.pairs, {})
    if _describes(parsed, latest):
        return latest
    wanted = set(parsed.names)
    staying = [name for name in base.structure.names if name in wanted]
    drawing = edits.remove(base, (v for v, name in enumerate(base.structure.names) if name not in wanted))
    index = {name: v for v, name in enumerate(staying)}
    new = [name for name in parsed.names if name not in index]
    index |= {name: len(staying) + i for i, name in enumerate(new)}
    recent = dict(zip(latest.structure.names, latest.positions, strict=True))
    taken, fresh = drawing.structure.index, edits.unused_ids(drawing.structure, wanted)
    drawing = edits.add_vertices(
        drawing,
        [recent.get(name, (np.nan, np.nan)) for name in new],
        [next(fresh) if name in taken else name for name in new],
        [{"label": name} if name in taken else {} for name in new],
    )
    pairs = np.array([(index[u], index[v]) for u, v in parsed.pairs], dtype=np.int64).reshape(-1, 2)
    gone = ~np.isin(edge_keys(drawing.structure.edges), edge_keys(pairs))
    drawing = edits.add_edges(edits.remove(drawing, edges=np.flatnonzero(gone)), pairs)
    if drawing.question.directed:
        drawing = directions.direct_as(drawing, pairs)
    if drawing.drawn or not drawing.structure.small_enough_to_draw:
        return drawing
    return replace(
        drawing, positions=complete_positions(drawing.structure.indexed, drawing.positions, progress)
    )


def _describes(parsed: Parsed, drawing: Drawing) -> bool:
    names, kind = drawing.structure.names, tuple if drawing.question.directed else frozenset
    edges = {kind((names[u], names[v])) for u, v in _pairs(drawing).tolist()}
    return set(parsed.names) == set(names) and set(map(kind, parsed.pairs)) == edges
