"""The look of one step of the paper's algorithms."""

from dataclasses import replace

import numpy as np

from domapp.engines.explanation import CANDIDATE, FIXED, Explanation
from domapp.graphs.indexed import IndexedGraph
from domapp.gui.canvas.look import Badge, Look, Stroke, Style
from domapp.gui.theme import Colours, blend, ink_on

_MOST_NUMBERED = 400
_COSTS = {1: "Del₁: its neighbours are out", 2: "Del₂: a last dominator", 3: "Del₃: later in the order"}


def explained_look(explanation: Explanation, graph: IndexedGraph, colours: Colours) -> Look:
    removed = Style(colours.canvas, colours.muted, colours.muted, dashed=True)
    look = Look([removed], np.zeros(graph.n, dtype=np.int64))
    candidate = Style(colours.accent_soft, colours.accent, colours.text, 2.5)
    look.restyle(explanation.status == CANDIDATE, candidate, "candidate")
    look.restyle(
        explanation.status == FIXED, Style(colours.accent, colours.accent, ink_on(colours.accent)), "fixed"
    )
    look.legend.append((removed, "removed"))
    if explanation.local is not None:
        _dim_outside(look, explanation, graph, colours)
    latest = np.isin(np.arange(graph.n), explanation.path[-1:])
    look.restyle(latest, Style(colours.warning_soft, colours.warning, colours.text, 3.5), "just removed")
    if graph.n <= _MOST_NUMBERED:
        for place, vertex in enumerate(explanation.order.tolist()):
            look.badges.append(
                (Badge(f"#{place + 1}", colours.canvas, (-1, -1), minor=True), np.array([vertex]))
            )
        look.legend.append((Badge("#1", colours.canvas, minor=True), "place in the order"))
    if explanation.larger is not None and explanation.dominators is not None:
        pairs = np.column_stack([explanation.larger.owners(), explanation.larger.items])
        look.join(pairs, Stroke(colours.edge, 1.5), "larger neighbour")
        for count in np.unique(explanation.dominators[explanation.dominators > 0]).tolist():
            look.mark(explanation.dominators == count, Badge(str(count), colours.good, (1, 1)))
        look.legend.append((Badge("2", colours.good), "dominators"))
    for kind, meaning in _COSTS.items():
        badge = Badge(f"D{kind}", colours.warning)
        look.mark(
            np.isin(np.arange(graph.n), [cost.vertex for cost in explanation.costs if cost.kind == kind]),
            badge,
        )
        look.legend.append((badge, meaning))
    depending = [(cost.dependant, cost.vertex) for cost in explanation.costs if cost.kind == 2]
    stroke = Stroke(colours.warning, 3)
    look.join(np.array(depending, dtype=np.int64), stroke)
    look.legend.append((stroke, "now depends on"))
    return look


def _dim_outside(look: Look, explanation: Explanation, graph: IndexedGraph, colours: Colours) -> None:
    assert explanation.local is not None
    look.style_of += len(look.styles) * ~explanation.local
    look.styles += [
        replace(
            style,
            fill=blend(style.fill, colours.canvas, 0.6),
            ring=blend(style.ring, colours.canvas, 0.6),
            ink=colours.muted,
        )
        for style in look.styles
    ]
    look.faint_edges = True
    edges, stroke = graph.edges(), Stroke(colours.muted, 2, arrow=False)
    look.join(edges[explanation.local[edges].all(axis=1)], stroke)
    look.legend.append((stroke, "local structure"))
