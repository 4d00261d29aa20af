"""What a workbook says beside the sets: their sizes and costs, each vertex's share, and what was asked."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from domapp.answers.family import Family
from domapp.answers.shares import ROLE_NAMES, roles_from
from domapp.caching import cached_property
from domapp.errors import OutOfReachError
from domapp.formats.lists.spreadsheet import Sheet, Value
from domapp.graphs.invariants import component_count
from domapp.graphs.names import natural_ranks
from domapp.progress import Progress, with_deadline
from domapp.questions.problem import Problem
from domapp.rows import Flags, Numbers

_COUNTING_SECONDS = 20
_LISTING_SECONDS = 3


@dataclass
class Report:
    """Without ``shares``, the vertices are described by the sets that are listed."""

    problem: Problem
    source: str = ""
    """Where the graph came from."""
    total: int | None = None
    shares: list[int] | None = None

    def __post_init__(self) -> None:
        self.names = self.problem.names
        self.headings = ["Size", *["Cost"] * (self.problem.costs is not None)]
        several = self.shares is not None and self.total not in (None, 0, 1)
        self.shared: Flags = np.zeros(self.problem.n, dtype=np.bool_)
        self.shared[:] = [share == self.total for share in self.shares or ()] if several else False

    @classmethod
    def counted(cls, problem: Problem, source: str, memory: int, progress: Progress) -> Report:
        """With the total and the shares, as far as they are soon found."""
        family, total, shares = Family(problem, memory, enumerate_up_to=_LISTING_SECONDS), None, None
        with suppress(TimeoutError, OutOfReachError):
            timed = with_deadline(lambda done, total: progress(0, None), _COUNTING_SECONDS, TimeoutError)
            total = family.total(timed)
            shares = family.shares(timed)
        return cls(problem, source, total, shares)

    def order(self, first: Flags) -> Numbers:
        """What tells the first sets from each other comes first, so that the rows do not all begin alike."""
        return np.lexsort((self._ranks, (first == first[:1]).all(axis=0), self.shared))

    def measures(self, flags: Flags) -> list[list[Value]]:
        problem = self.problem
        sizes = (flags @ problem.values).tolist()
        return [sizes] if problem.costs is None else [sizes, list(map(problem.price, flags @ problem.costs))]

    def sheets(self, listed: int, tally: list[int]) -> list[Sheet]:
        return [self._vertices(listed, tally), self._facts(listed)]

    @cached_property
    def _ranks(self) -> Numbers:
        return natural_ranks(self.names)

    def _vertices(self, listed: int, tally: list[int]) -> Sheet:
        problem, whole = self.problem, self.shares is not None and self.total is not None
        shares, total = (self.shares or [], self.total or 0) if whole else (tally, listed)
        roles, degrees = roles_from(shares, total), problem.vertices.degrees()[problem.vertex].tolist()
        scope = "" if whole else " (of those listed)"
        headings = [
            "Vertex",
            f"Sets{scope}",
            f"Share{scope}",
            f"Role{scope}",
            "Degree",
            *self.headings[1:],
            "Pin",
        ]
        rows: list[list[Value]] = [
            [
                self.names[m],
                shares[m],
                shares[m] / total if total else None,
                ROLE_NAMES[roles[m]],
                degrees[m],
                *([] if problem.costs is None else [problem.price(problem.costs[m])]),
                "in" if problem.included[m] else "out" if problem.excluded[m] else None,
            ]
            for m in sorted(np.argsort(self._ranks).tolist(), key=lambda m: -shares[m])
        ]
        return Sheet("Vertices", headings, rows)

    def _facts(self, listed: int) -> Sheet:
        problem, graph = self.problem, self.problem.vertices
        rows: list[tuple[Value, Value]] = [
            ("Question", problem.question.sentence()),
            *[("Pinned in", self._named(problem.included)), ("Ruled out", self._named(problem.excluded))],
            *[("Note", note) for note in problem.notes],
            ("Sets in all", "not counted" if self.total is None else self.total),
            ("Sets in this workbook", listed),
            ("Graph", self.source),
            ("Vertices", graph.n),
            ("Edges", graph.m),
            ("Components", component_count(graph)),
            ("Maximum degree", int(graph.degrees().max(initial=0))),
        ]
        return Sheet("Question", ["Fact", "Value"], [row for row in rows if row[1] != ""])

    def _named(self, flags: Flags) -> str:
        return ", ".join(self.names[member] for member in np.argsort(self._ranks).tolist() if flags[member])
