"""What there is to say about one vertex or edge."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from domapp.gui.model.drawing import BACK, BOTH, FORTH, Drawing
from domapp.gui.model.known import Known
from domapp.gui.model.spotlight import Shown
from domapp.gui.model.workspace import Workspace
from domapp.gui.wording import listed, one_line
from domapp.wording import readable

_MOST_ATTRIBUTES, _MOST_LINKS = 8, 3
_ARROWS = {FORTH: "→", BACK: "←", BOTH: "—"}


def describe_vertex(workspace: Workspace, vertex: int) -> str:
    drawing, shown = workspace.document.drawing, workspace.spotlight.shown
    structure = drawing.structure
    name, degree = structure.names[vertex], int(np.count_nonzero(structure.edges == vertex))
    lines = [one_line(name), f"degree {degree:,}"]
    if name != structure.ids[vertex]:
        lines.append(f"id: {one_line(structure.ids[vertex])}")
    lines += _attribute_lines(structure.attributes[vertex], drawing.question.cost)
    lines += _share_lines(workspace.answers.known, vertex)
    return "\n".join([*lines, *(() if shown is None else [_dominators(shown, vertex)])])


def describe_edge(drawing: Drawing, edge: int) -> str:
    structure, lines = drawing.structure, []
    first, second = (one_line(structure.names[end], 40) for end in structure.edges[edge].tolist())
    for way, attributes in structure.links_of(edge)[:_MOST_LINKS]:
        lines.append(f"{first} {_ARROWS[way if drawing.question.directed else BOTH]} {second}")
        lines += _attribute_lines(attributes or {}, drawing.question.length)
    return "\n".join(lines)


def _attribute_lines(attributes: Mapping[str, Any], asked: str | None) -> list[str]:
    """The one that the question asks about comes first."""
    names = sorted((name for name in attributes if name != "label"), key=lambda name: name != asked)
    return [one_line(f"{name}: {attributes[name]}", 60) for name in names[:_MOST_ATTRIBUTES]]


def _share_lines(known: Known, vertex: int) -> Iterator[str]:
    if known.problem is not None and known.shares and known.total:
        labels = known.problem.question.labels
        for label, member in enumerate(np.flatnonzero(known.problem.vertex == vertex).tolist(), 1):
            prefix, share = f"{labels.noun} {label}: " if labels else "", known.shares[member]
            yield f"{prefix}in {readable(share)} of {readable(known.total)} sets ({share / known.total:.1%})"


def _dominators(shown: Shown, vertex: int) -> str:
    problem = shown.problem
    needs = problem.needs.select(np.flatnonzero(problem.vertex[problem.subjects] == vertex))
    if not len(needs):
        return "not a target"
    if not needs.count_in(shown.flags).all():
        return "not dominated"
    members = np.unique(needs.items[shown.flags[needs.items]]).tolist()
    return f"dominated by {listed([problem.names[member] for member in members], 8)}"
