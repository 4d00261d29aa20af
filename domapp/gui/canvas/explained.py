"""The look of one step of the paper's algorithms. A mark appears only where the step has a use for it."""

from collections.abc import Sequence

import numpy as np

from domapp.engines.explanation import CANDIDATE, FIXED, OUT, Explanation, Line
from domapp.graphs.indexed import IndexedGraph
from domapp.gui.canvas.look import Badge, Look, Stroke, Style
from domapp.gui.theme import Colours, ink_on
from domapp.questions.problem import Problem

_MOST_NUMBERED = 400
_COSTS = {1: "Del₁: its neighbours are out", 2: "Del₂: a last dominator", 3: "Del₃: it had its turn"}


def explained_look(step: Explanation, problem: Problem, colours: Colours) -> Look:
    graph = problem.graph
    removed = step.path[-1:] if step.line is not Line.PUT_BACK else ()
    latest = np.isin(np.arange(graph.n), removed)
    look = Look([], np.zeros(graph.n, dtype=np.int64))
    for flags, style, meaning in (
        (
            step.status == CANDIDATE,
            Style(colours.accent_soft, colours.accent, colours.text, 2.5),
            "candidate",
        ),
        (step.status == FIXED, Style(colours.accent, colours.accent, ink_on(colours.accent)), "fixed"),
        (latest, Style(colours.warning_soft, colours.warning, colours.text, 3.5), "just removed"),
        (
            (step.status == OUT) & ~latest,
            Style(colours.canvas, colours.muted, colours.muted, dashed=True),
            "out",
        ),
    ):
        if flags.any():
            look.restyle(flags, style, meaning)
    if step.local is not None:
        edges, look.faint_edges = graph.edges(), True
        look.join(
            edges[step.local[edges].all(axis=1)], Stroke(colours.muted, 3, arrow=False), "local structure"
        )
    if step.line is Line.PUT_BACK:
        look.mark(np.isin(np.arange(graph.n), step.returned), Badge("+", colours.good), "put back")
    if step.line is Line.VISIT:
        _mark_visit(look, step, graph, colours)
    else:
        _mark_order(look, step, problem.names, colours)
        _mark_costs(look, step, graph, colours)
    return look


def _mark_order(look: Look, step: Explanation, names: Sequence[str], colours: Colours) -> None:
    """Only the candidates' places matter, and they go without saying if the vertices are named by them."""
    places = np.flatnonzero(step.status[step.order] == CANDIDATE).tolist()
    if not 0 < len(places) <= _MOST_NUMBERED:
        return
    if all(names[step.order[place]] == str(place + 1) for place in places):
        return
    for place in places:
        badge = Badge(f"#{place + 1}", colours.canvas, (-1, -1), minor=True)
        look.badges.append((badge, step.order[place : place + 1]))
    look.legend.append((Badge("#1", colours.canvas, minor=True), "place in the order"))


def _mark_visit(look: Look, step: Explanation, graph: IndexedGraph, colours: Colours) -> None:
    removed, visited = step.path[-1], step.visited(graph)
    look.join(
        np.column_stack([np.full(len(visited), removed), visited]), Stroke(colours.good, 2.5), "visited"
    )
    in_set = step.status != OUT
    dominators = step.dominators if step.dominators is not None else graph.adjacency.count_in(in_set) + in_set
    counted = np.isin(np.arange(graph.n), [removed, *visited]) & (dominators > 0)
    for count in np.unique(dominators[counted]).tolist():
        look.mark(counted & (dominators == count), Badge(str(count), colours.good, (1, 1)))
    look.legend.append((Badge(str(dominators[removed]), colours.good), "dominators left"))


def _mark_costs(look: Look, step: Explanation, graph: IndexedGraph, colours: Colours) -> None:
    for kind, meaning in _COSTS.items():
        # Del₃ was paid on the way back up, so it is news only after a backtrack.
        lost = [cost.vertex for cost in step.costs if cost.kind == kind and (kind < 3 or step.returned)]
        badge = Badge(f"D{kind}", colours.warning if kind < 3 else colours.muted)
        look.mark(np.isin(np.arange(graph.n), lost), badge, meaning)
    depending = [(cost.dependant, cost.vertex) for cost in step.costs if cost.kind == 2]
    look.join(np.array(depending, dtype=np.int64), Stroke(colours.warning, 3), "now depends on")
