"""The paper's algorithms as they are built here, with its errata corrected."""

from typing import NamedTuple

from domapp.engines.explanation import Explanation, Line


class Statement(NamedTuple):
    depth: int
    text: str
    line: Line | None = None


_WALK = (
    Statement(0, "X ← all vertices; output X. Those that X can spare are candidates", Line.START),
    Statement(0, "repeat"),
    Statement(1, "while there is no candidate"),
    Statement(2, "if X is the root, stop", Line.STOP),
    Statement(2, "undo the last removal, and fix that vertex", Line.PUT_BACK),
    Statement(1, "remove the largest candidate v; output X", Line.REMOVE),
)
_EDS = (
    Statement(1, "recount the dominators of v and all its neighbours", Line.VISIT),
    Statement(2, "if one is out and has one left, fix that dominator", Line.DEL2),
    Statement(2, "if one has only itself, fix it", Line.DEL1),
)
_EDS_D = (
    Statement(1, "recount the dominators of v and its larger neighbours", Line.VISIT),
    Statement(2, "if one is out and has one left, fix that dominator", Line.DEL2),
    Statement(1, "fix each candidate whose neighbours are all out, v being the smallest", Line.DEL1),
)
_EDS_G = (
    Statement(1, "recount the dominators of v and its neighbours in the local structure", Line.VISIT),
    *_EDS[1:],
    Statement(1, "drop from the structure whatever is fixed, or out with a fixed neighbour", Line.SHRINK),
)
PSEUDOCODE = {"EDS": _WALK + _EDS, "EDS-D": _WALK + _EDS_D, "EDS-G": _WALK + _EDS_G}
"""By the engine's title."""


def algorithm_of(explanation: Explanation) -> str:
    """The title of the engine that an explanation is from."""
    return "EDS-D" if explanation.larger is not None else "EDS" if explanation.local is None else "EDS-G"


def current_line(explanation: Explanation) -> Line:
    """After a whole step, it is the last line that decided something, rather than the bookkeeping."""
    bookkeeping = (Line.VISIT, Line.SHRINK)
    return explanation.line or [line for line in explanation.lines() if line not in bookkeeping][-1]
