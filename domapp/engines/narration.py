"""What one of the paper's algorithms has just done and why, in plain words."""

from collections.abc import Sequence

import numpy as np

from domapp.engines.explanation import CANDIDATE, OUT, Cost, Explanation, Line
from domapp.graphs.indexed import IndexedGraph

_MOST_NAMES = 4
_MOST_REASONS = 2
_LONGEST_NAME = 24
_THE_END = "No branch is left, so every set has been listed."


def narrate(explanation: Explanation, graph: IndexedGraph, names: Sequence[str]) -> str:
    """A few sentences, however large the graph is."""
    step = _Narrator(explanation, graph, names)
    match explanation.line:
        case None if explanation.path:
            parts = [
                step.backtracking(),
                step.removal(),
                step.fixing(explanation.indispensable),
                step.outlook(),
            ]
        case None | Line.START:
            parts = [step.start()]
        case Line.PUT_BACK:
            parts = [step.backtracking()]
        case Line.REMOVE:
            parts = [step.removal()]
        case Line.VISIT:
            parts = [step.visit()]
        case Line.DEL1 | Line.DEL2:
            kind = 1 if explanation.line is Line.DEL1 else 2
            parts = [step.fixing([cost for cost in explanation.costs if cost.kind == kind])]
        case Line.SHRINK:
            parts = [step.shrinking()]
        case Line.STOP:
            parts = [_THE_END]
    return " ".join(filter(None, parts))


class _Narrator:
    def __init__(self, explanation: Explanation, graph: IndexedGraph, names: Sequence[str]) -> None:
        self._step, self._graph, self._names = explanation, graph, names

    def start(self) -> str:
        status = self._step.status
        start = "every vertex that is not excluded" if OUT in status else "every vertex"
        count = int(np.count_nonzero(status == CANDIDATE))
        if not count:
            return f"Started with {start}. None of them may be removed, so this is the only set."
        spared = "one of them: that is" if count == 1 else f"any one of {count:,} of them: those are"
        return f"Started with {start}. The set can spare {spared} the candidate{'s' * (count > 1)}."

    def backtracking(self) -> str:
        if not (returned := self._step.returned):
            return ""
        return (
            f"Put back {self._listed(returned)}, as no candidate was left. The sets without "
            f"{self._name(returned[-1])} on this branch are all listed, so it is fixed."
        )

    def removal(self) -> str:
        removed = self._step.path[-1]
        neighbours = self._graph.adjacency[removed]
        dominators = neighbours[self._step.status[neighbours] != OUT].tolist()
        why = f"{self._listed(dominators)} still {'dominates' if len(dominators) == 1 else 'dominate'} it"
        return f"Removed {self._name(removed)}, the largest candidate: {why}."

    def visit(self) -> str:
        step, removed = self._step, self._step.path[-1]
        count, degree = len(step.visited(self._graph)), len(self._graph.adjacency[removed])
        if step.larger is not None:
            why = "Whatever is out is larger, so the smaller ones are all in the set and need no recount."
        elif step.local is not None:
            why = (
                "Outside the local structure, every vertex is fixed or has a fixed neighbour to dominate it."
            )
        else:
            why = "Each has lost a dominator, and may be down to its last."
        return f"Neighbours of {self._name(removed)} visited: {count:,} of {degree:,}. {why}"

    def fixing(self, costs: Sequence[Cost]) -> str:
        parts = []
        for vertex, _, dependant in costs[:_MOST_REASONS]:
            assert dependant is not None
            last = f"it is the last dominator of {self._name(dependant)}"
            why = "all its neighbours are out" if dependant == vertex else last
            parts.append(f"Vertex {self._name(vertex)} must now stay: {why}.")
        if rest := [cost.vertex for cost in costs[_MOST_REASONS:]]:
            parts.append(f"So must {self._listed(rest)}.")
        return " ".join(parts)

    def shrinking(self) -> str:
        assert self._step.local is not None
        return (
            f"The local structure now holds {np.count_nonzero(self._step.local):,} of the {self._graph.n:,} "
            "vertices. No other can force a candidate to stay, so no other is visited below this set."
        )

    def outlook(self) -> str:
        if self._step.last:
            return _THE_END
        if CANDIDATE not in self._step.status:
            return "No candidate is left."
        return "" if self._step.indispensable else "The set can still spare each smaller candidate."

    def _name(self, member: int) -> str:
        name = self._names[member]
        return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"

    def _listed(self, members: Sequence[int]) -> str:
        words = [self._name(member) for member in members[:_MOST_NAMES]]
        if len(members) > _MOST_NAMES:
            words[-1] = f"{len(members) - _MOST_NAMES + 1:,} more"
        return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} and {words[-1]}"
