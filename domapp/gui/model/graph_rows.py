"""The rows of the table of graphs under one question, and the work of filling them in."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from domapp.answers.family import Family
from domapp.answers.smallest import smallest_set
from domapp.batch.catalogues import Catalogue
from domapp.batch.columns import MISSED, NONE, PENDING, Column, Value
from domapp.batch.entries import Entry
from domapp.batch.facts import FACTS, facts_of, facts_of_lines
from domapp.batch.masks import Text
from domapp.batch.survey import Outcome, survey, within
from domapp.batch.truth import Counted, Terms, small_terms
from domapp.errors import DomappError, NoSolutionError, OutOfReachError
from domapp.executors.contract import Executor
from domapp.formats.reading import Loaded
from domapp.gui.model.storage import from_networkx
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.questions.question import Question

ANSWERS = ("Sets", "Minimum", "Minimum sets")

_STRETCH_SECONDS = 0.1
"""Rows are taken in stretches of about this long, between which those in view can go first."""

_LONGEST_STRETCH = 1 << 14
_MOST_REASONS = 10_000


class _Row(NamedTuple):
    values: list[Value]
    """The answers, then the facts."""
    reason: str
    """Why some were missed."""


@dataclass(frozen=True)
class _Measuring:
    """The survey's job. Each answer may take ``seconds``."""

    question: Question
    memory: int
    seconds: float

    @property
    def terms(self) -> Terms | None:
        return small_terms(self.question)

    def for_small(self, text: Text, counted: Counted) -> NDArray[np.float32]:
        least = np.argmax(counted.by_size > 0, axis=1)
        answers = (
            counted.by_size.sum(axis=1),
            np.where(counted.smallest < 0, NONE, least),
            counted.by_size[np.arange(len(least)), least],
        )
        return np.column_stack([*answers, facts_of_lines(text, len(least))]).astype(np.float32)

    def for_one(self, loaded: Loaded, progress: Progress) -> _Row:
        drawing, _ = from_networkx(loaded.graph, progress, loaded.links, foreign=not loaded.native)
        facts = facts_of(drawing.structure.indexed, progress)
        try:
            answers, reason = self._answers(
                replace(drawing, question=self.question).problem(progress), progress
            )
        except DomappError as error:
            answers, reason = [MISSED] * len(ANSWERS), str(error)
        return _Row([*answers, *facts], reason)

    def _answers(self, problem: Problem, progress: Progress) -> tuple[list[Value], str]:
        family, reasons = Family(problem, self.memory, enumerate_up_to=self.seconds), [""]

        def attempt(work: Callable[[Progress], Value]) -> Value:
            try:
                return within(self.seconds, work, progress)
            except OutOfReachError as error:
                reasons.append(str(error))
                return MISSED

        def count_smallest(progress: Progress) -> Value:
            return (family.smallest(progress) or (0, 0))[1]

        def least(progress: Progress) -> Value:
            """The solver may find it where the best sets cannot be counted."""
            if count != MISSED:
                return problem.price(best[0]) if (best := family.smallest(progress)) else NONE
            try:
                return problem.price(problem.weight_of(smallest_set(problem, progress, memory=self.memory)))
            except NoSolutionError:
                return NONE

        total, count = attempt(family.total), attempt(count_smallest)
        return [total, attempt(least), count], reasons[-1]


class GraphRows:
    """One thread fills them in while others read."""

    def __init__(
        self, catalogue: Catalogue, headings: list[Column], facts: list[Column] | None = None
    ) -> None:
        self.catalogue, self.headings = catalogue, headings
        self.answers = [Column(title, catalogue.rows) for title in ANSWERS]
        self.facts = facts or [Column(title, catalogue.rows) for title in FACTS]
        taken = {heading.title for heading in headings}
        self.columns = [*headings, *self.answers, *(fact for fact in self.facts if fact.title not in taken)]
        self.reasons: dict[int, str] = {}
        """For the first rows that miss an answer, why."""
        self.in_view: list[int] = []
        """The rows to fill in first."""

    def unanswered(self) -> GraphRows:
        """The same graphs and facts, for another question."""
        return GraphRows(self.catalogue, self.headings, self.facts)

    def missed(self) -> NDArray[np.bool_]:
        return np.logical_or.reduce([column.keys == MISSED for column in self.answers])

    def fill(
        self, question: Question, memory: int, seconds: float, executor: Executor | None, progress: Progress
    ) -> None:
        """Work out every row that lacks an answer."""
        wanted = self.missed() | np.isnan(self.answers[-1].keys)
        for column in self.answers:
            column.keys[column.keys == MISSED] = PENDING
        asked: deque[range] = deque()
        began, done, total = time.monotonic(), 0, int(wanted.sum())

        def entries() -> Iterator[Entry]:
            while wanted[start := next((row for row in self.in_view if wanted[row]), int(np.argmax(wanted)))]:
                length = int(done * _STRETCH_SECONDS / (time.monotonic() - began + _STRETCH_SECONDS)) + 1
                ahead = wanted[start : start + min(length, _LONGEST_STRETCH)]
                stop = start + int(np.argmin(np.append(ahead, False)))
                wanted[start:stop] = False
                asked.append(range(start, stop))
                yield from self.catalogue.entries(start, stop)

        job = _Measuring(question, memory, seconds)
        with closing(survey(entries(), job, executor, lambda *_: progress(done, total))) as outcomes:
            for outcome in outcomes:
                self._store(asked[0].start, outcome)
                done, asked[0] = done + outcome.graphs, asked[0][outcome.graphs :]
                if not asked[0]:
                    asked.popleft()

    def _store(self, row: int, outcome: Outcome) -> None:
        columns, result = [*self.answers, *self.facts], outcome.result
        if isinstance(result, np.ndarray):
            for column, values in zip(columns, result.T, strict=True):
                column.keys[row : row + len(values)] = values
            return
        values, reason = result or _Row([MISSED] * len(columns), str(outcome.error))
        for column, value in zip(columns, values, strict=True):
            if value != MISSED or np.isnan(column.keys[row]):  # an earlier attempt may have found it
                column[row] = value
        if reason and (row in self.reasons or len(self.reasons) < _MOST_REASONS):
            self.reasons[row] = reason
