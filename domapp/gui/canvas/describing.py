"""What there is to say about one vertex."""

import numpy as np

from domapp.gui.model.workspace import Workspace
from domapp.gui.wording import listed, one_line, readable

_MOST_ATTRIBUTES = 8


def describe_vertex(workspace: Workspace, vertex: int) -> str:
    drawing, shown, known = workspace.document.drawing, workspace.spotlight.shown, workspace.answers.known
    structure, colours = drawing.structure, drawing.question.rainbow or 1
    name, degree = structure.names[vertex], int(np.count_nonzero(structure.edges == vertex))
    lines = [one_line(name), f"degree {degree:,}"]
    if name != structure.ids[vertex]:
        lines.append(f"id: {one_line(structure.ids[vertex])}")
    attributes = [(key, value) for key, value in structure.attributes[vertex].items() if key != "label"]
    lines += [one_line(f"{key}: {value}", 60) for key, value in attributes[:_MOST_ATTRIBUTES]]
    for member in range(vertex * colours, (vertex + 1) * colours):
        prefix = f"colour {member % colours + 1}: " if drawing.question.rainbow else ""
        if known.shares and known.total:
            share = known.shares[member]
            lines.append(
                f"{prefix}in {readable(share)} of {readable(known.total)} sets ({share / known.total:.1%})"
            )
        if shown is not None:
            need = shown.problem.needs[member]
            dominators = [shown.problem.names[other] for other in need[shown.flags[need]]]
            lines.append(
                prefix + (f"dominated by {listed(dominators, 8)}" if dominators else "not dominated")
            )
    return "\n".join(lines)
