"""All the solutions of a problem at once: counted by the index, or part by part, or else by enumeration."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from enum import Enum, auto
from functools import partial
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

import numpy as np

from domapp.answers.planner import (
    INDEX,
    NEARLY_PROVED,
    PARTS,
    counts_by_table,
    parts_before_index,
    require_a_route,
    simplified,
    solver_patience,
    worth_splitting,
)
from domapp.answers.product import Product
from domapp.answers.shares import Roles, roles_from
from domapp.answers.smallest import Bound, classify
from domapp.answers.table import Table
from domapp.counting.budget import DEFAULT_MEMORY as DEFAULT_MEMORY
from domapp.errors import NoSolutionError, OutOfReachError, OutOfTimeError, QuestionError
from domapp.executors.contract import Executor
from domapp.progress import Detour, Progress, no_progress, taking, with_deadline
from domapp.questions.obstacles import no_solution
from domapp.questions.problem import Problem
from domapp.rows import Rows

if TYPE_CHECKING:
    from domapp.counting.index import Index

_FEW_ROWS = 10_000
_BYTES_PER_POSITION = 200
_SPLITTING_PATIENCE = 10
"""Finding the parts may take this many times as long as enumeration may, being far likelier to end."""

_UNCERTAIN = Detour("Counting", "this is a large count, and it may yet prove out of reach", is_usual=True)
_SOLVING = Detour(
    "Finding who is needed",
    "the solver is finding who is in every best set, which cannot be forecast and may be out of reach",
)

Answer = TypeVar("Answer")


class _Topic(NamedTuple):
    name: str
    cheaper: str
    """What to try instead when the index holds every set and this is still too much."""


_TOTAL = _Topic("the number of sets", "Counting the smallest sets, or without a size range, is cheaper")
_BY_SIZE = _Topic("counting by size", "The total, the smallest sets and a low size limit are cheaper")
_SMALLEST = _Topic("the number of smallest sets", "Finding one smallest set is cheaper")
_SHARES = _Topic("the share of each vertex", "The total and the number of smallest sets are cheaper")
_POSITIONS = _Topic("going to that position", "Earlier positions, random sets and listing are cheaper")
_SAMPLE = _Topic("drawing random sets", "The total and listing are cheaper")


class _Kept(Enum):
    """What a family remembers: its sources, and its answers."""

    INDEX, TABLE, PARTS, CENSUS, CLASSES = auto(), auto(), auto(), auto(), auto()
    TOTAL, BY_SIZE, SMALLEST, LARGEST, SHARES, ROLES = auto(), auto(), auto(), auto(), auto(), auto()
    PRODUCT, PARTS_FIRST = auto(), auto()


class _Overdue(Exception):
    """Ends the search for parts. It is no refusal, so it is not remembered, and no callback raises it."""


class _Source(Protocol):
    """What the index, a table, a product and a census all answer."""

    def total(self, progress: Progress) -> int: ...
    def by_size(self, progress: Progress) -> list[int]: ...
    def smallest(self, progress: Progress) -> tuple[int, int] | None: ...
    def shares(self, progress: Progress) -> list[int]: ...
    def ranked(self, positions: Sequence[int], progress: Progress) -> Rows: ...
    def numbered(self, numbers: Sequence[int], progress: Progress) -> Rows: ...


class Family:
    """Exact answers about every set that a problem asks for.

    Nothing is computed until it is asked for, and answers are remembered. A method that is out of reach
    raises OutOfReachError, which says nothing about the others. A cancelled call leaves the family usable.
    One thread uses it at a time.

    ``memory`` is in bytes. ``enumerate_up_to`` is the seconds that may be spent counting by enumeration: None
    sets no limit, though a hopeless count is still refused, and 0 forbids it. Where enumeration is hopeless,
    it is also how long a count waits for the solver, and None then stands for a few seconds. A refusal that
    is due to this limit alone is an OutOfTimeError. An ``executor`` shares out the enumeration. ``is_part``
    says that the problem falls apart no further.
    """

    def __init__(
        self,
        problem: Problem,
        memory: int = DEFAULT_MEMORY,
        *,
        enumerate_up_to: float | None = None,
        is_part: bool = False,
        executor: Executor | None = None,
    ) -> None:
        require_a_route(problem)
        self.problem = problem
        self._simplified = simplified(problem)
        self._memory, self._seconds, self._executor = memory, enumerate_up_to, executor
        self._is_part, self._is_tabled = is_part, counts_by_table(self._simplified, memory)
        self._splits = not is_part and enumerate_up_to != 0 and worth_splitting(self._simplified)
        self._known: dict[_Kept, Any] = {}
        self._refused: dict[_Kept, OutOfReachError] = {}
        self._smallest_sets: Family | None = None

    def total(self, progress: Progress = no_progress) -> int:
        return self._remember(_Kept.TOTAL, lambda: self._ask(_TOTAL, lambda s: s.total(progress), progress))

    def by_size(self, progress: Progress = no_progress) -> list[int]:
        """How many sets have each size from 0 to ``problem.full_size``."""
        ask = partial(self._ask, _BY_SIZE, lambda source: source.by_size(progress), progress)
        return list(self._remember(_Kept.BY_SIZE, ask))

    def smallest(self, progress: Progress = no_progress) -> tuple[int, int] | None:
        """The least weight (cost, or else size) and how many sets have it, or None if there is no set."""
        if self._serves_smallest(progress):
            ask = partial(self._ask, _SMALLEST, lambda source: source.smallest(progress), progress)
            return self._remember(_Kept.SMALLEST, ask)
        return self.only_best().smallest(progress)

    def largest_minimal(self, progress: Progress = no_progress) -> tuple[int, int] | None:
        """The greatest size of a minimal set and how many have it, or None. ``minimum`` is set aside.

        Of the plain question, that is the upper domination number.
        """
        return self._remember(_Kept.LARGEST, partial(self._find_largest, progress))

    def shares(self, progress: Progress = no_progress) -> list[int]:
        """For each member, how many sets hold it."""
        ask = partial(self._ask, _SHARES, lambda source: source.shares(progress), progress)
        return list(self._remember(_Kept.SHARES, ask))

    def roles(self, progress: Progress = no_progress) -> Roles:
        """Who is in every set, in some or in none. For the best sets that is known even without counts."""
        return self._remember(_Kept.ROLES, partial(self._find_roles, progress))

    def product(self, progress: Progress = no_progress) -> Product:
        """The sets of a minimum question as independent choices. OutOfReachError if they are not that."""
        return self._remember(_Kept.PRODUCT, partial(self._find_product, progress))

    def only_best(self) -> Family:
        """The smallest or cheapest of these sets."""
        if self._simplified.minimum:
            return self
        if self._smallest_sets is None:
            problem = replace(self._simplified, minimum=True)
            self._smallest_sets = Family(
                problem, self._memory, enumerate_up_to=self._seconds, executor=self._executor
            )
            if not self._simplified.minimal and _Kept.INDEX in self._refused:
                self._smallest_sets._refused[_Kept.INDEX] = self._refused[_Kept.INDEX]
        return self._smallest_sets

    def sets(self, start: int, count: int, progress: Progress = no_progress) -> Rows:
        """The sets at ``count`` positions from ``start``, or as many as there are.

        Positions count from 0, smallest sets first. The order within one size is repeatable.
        """
        if start < 0 or count < 0:
            raise QuestionError("a position and a number of sets cannot be negative")
        start, count = int(start), int(count)
        if count > _FEW_ROWS:
            count = min(count, max(self.total(progress) - start, 0))
            self._require_room(count)
        return self.at(range(start, start + count), progress)

    def at(self, positions: Sequence[int], progress: Progress = no_progress) -> Rows:
        """The sets at these positions. Any past the last set are left out."""
        # Two sources order the sets differently, so all the pages must come from one.
        return self._ask(_POSITIONS, lambda source: source.ranked(positions, progress), progress, mix=False)

    def sample(self, k: int, seed: int | Random | None = None, progress: Progress = no_progress) -> Rows:
        """``k`` independent, uniformly random sets. NoSolutionError if there is none to draw.

        A longer sample with the same seed begins with the shorter. Pass a Random to draw one in parts.
        """
        if isinstance(k, bool) or not isinstance(k, int | np.integer) or k < 0:
            raise QuestionError(f"the number of sets to draw must be a whole number of at least 0, not {k!r}")
        if k == 0:
            return np.empty((0, self.problem.words), dtype=np.uint64)
        self._require_room(int(k))
        total = self.total(progress)
        if not total:
            raise NoSolutionError(no_solution(self.problem))
        random = (
            seed if isinstance(seed, Random) else Random(int(seed) if isinstance(seed, np.integer) else seed)
        )
        numbers = []
        for drawn in range(k):
            if drawn % _FEW_ROWS == 0:
                progress(drawn, k)
            numbers.append(random.randrange(total))
        return self._ask(_SAMPLE, lambda source: source.numbered(numbers, progress), progress)

    def _ask(
        self, topic: _Topic, query: Callable[[_Source], Answer], progress: Progress, *, mix: bool = True
    ) -> Answer:
        refusals = []
        for name, create in self._sources(progress):
            try:
                with taking(_UNCERTAIN):
                    return query(self._remember(name, partial(create, progress)))
            except OutOfReachError as error:
                refusals.append(copy(error))
            # What is too much for one part is too much for a census of the whole.
            if (name == _Kept.PARTS or not mix) and self._holds_every_set(name):
                break
        is_late = any(isinstance(refusal, OutOfTimeError) for refusal in refusals)
        kind = OutOfTimeError if is_late else OutOfReachError
        raise kind(self._explain(topic, [str(refusal) for refusal in refusals]))

    def _sources(self, progress: Progress) -> list[tuple[_Kept, Callable[[Progress], _Source]]]:
        """In the order in which they are asked."""
        if self._simplified.symmetry:
            return [(_Kept.CLASSES, self._create_classes)]
        if self._is_tabled:
            return [(_Kept.TABLE, partial(Table, self._simplified))]
        index, census = (_Kept.INDEX, self._create_index), (_Kept.CENSUS, self._create_census)
        if not self._splits:
            return [index, census]
        parts = (_Kept.PARTS, self._create_parts)
        return [parts, index, census] if self._parts_come_first(progress) else [index, parts, census]

    def _holds_every_set(self, source: _Kept) -> bool:
        return source in self._known and (source != _Kept.INDEX or self._known[source].is_built)

    def _remember(self, name: _Kept, compute: Callable[[], Answer]) -> Answer:
        """Compute once, whether that gives an answer or turns out to be out of reach."""
        if name not in self._known and name not in self._refused:
            try:
                self._known[name] = compute()
            except OutOfReachError as error:
                self._refused[name] = copy(error)  # without the traceback, which holds the work done
        if name in self._refused:
            raise copy(self._refused[name])
        return self._known[name]

    def _create_index(self, progress: Progress) -> Index:
        from domapp.counting.index import Index

        if reason := INDEX.declines(self._simplified):
            raise OutOfReachError(reason)
        return Index(self._simplified, self._memory, progress)

    def _find_largest(self, progress: Progress) -> tuple[int, int] | None:
        from domapp.counting.best import largest_sets

        problem, family = replace(self.problem, minimal=True, minimum=False), self
        is_bounded = problem.size_bounded or problem.max_cost is not None or problem.symmetry
        if self.problem.minimum or not (self.problem.minimal or self.problem.minimal_anyway):
            family = Family(problem, self._memory, enumerate_up_to=self._seconds, executor=self._executor)
        if not (
            is_bounded
            or family._is_tabled
            or _Kept.BY_SIZE in family._known
            or _Kept.CENSUS in family._known
            or INDEX.declines(problem)
        ):
            try:
                return largest_sets(problem, self._memory, progress)
            except OutOfReachError as error:
                if family is not self and not problem.minimal_anyway:
                    family._refused[_Kept.INDEX] = copy(error)  # all of them would be no less work
        return max(((size, sets) for size, sets in enumerate(family.by_size(progress)) if sets), default=None)

    def _create_classes(self, progress: Progress) -> _Source:
        from domapp.answers.symmetric import Symmetric

        family_of = partial(Family, memory=self._memory, enumerate_up_to=self._seconds)
        return Symmetric(self._simplified, family_of, self._memory, self._seconds, progress)

    def _parts_come_first(self, progress: Progress) -> bool:
        return self._remember(_Kept.PARTS_FIRST, partial(parts_before_index, self._simplified, progress))

    def _create_parts(self, progress: Progress) -> _Source:
        from domapp.answers.outlook import Outlook
        from domapp.answers.vigil import Unproved, Vigil

        seconds = None if self._seconds is None else _SPLITTING_PATIENCE * self._seconds
        outlook, patience = Outlook(self._seconds), max(self._seconds or 0, solver_patience(self._simplified))
        vigil = Vigil(self._simplified, outlook)
        watched = vigil.watch(with_deadline(progress, seconds, _Overdue), patience, NEARLY_PROVED)
        try:
            self._remember(_Kept.ROLES, partial(self._find_roles, watched, vigil.report))
            return self.product(watched)
        except _Overdue:
            raise OutOfTimeError(f"finding who is in every one takes more than {seconds:g} s") from None
        except Unproved:
            self._refused[_Kept.CENSUS] = OutOfReachError(outlook.refusal())
            reason = f"after {patience:.0f} s {vigil.bounds()}"
            if self._seconds is None:
                raise OutOfReachError(f"{reason} (--time-limit gives the solver longer)") from None
            raise OutOfTimeError(reason) from None

    def _find_product(self, progress: Progress) -> Product:
        if not self._simplified.minimum:
            raise OutOfReachError("only the best sets fall into independent choices")
        if reason := PARTS.declines(self._simplified):
            raise OutOfReachError(reason)
        roles = self.roles(progress)
        if not roles.any() and self._simplified.flaw(roles.astype(np.bool_)):
            raise OutOfReachError(no_solution(self.problem))
        family_of = partial(Family, memory=self._memory, enumerate_up_to=self._seconds, is_part=True)
        return Product(self._simplified, roles, family_of, progress)

    def _find_roles(self, progress: Progress, report: Callable[[Bound], None] | None = None) -> Roles:
        if self._simplified.symmetry:  # those of all the sets, since any could stand for its class
            every_set = self._simplified.without_symmetry()
            return Family(every_set, self._memory, enumerate_up_to=self._seconds).roles(progress)
        if self._is_tabled or not self._simplified.minimum:
            return roles_from(self.shares(progress), self.total(progress))
        with suppress(OutOfReachError):
            if _Kept.SHARES in self._known or _Kept.CENSUS in self._known:
                return roles_from(self.shares(progress), self.total(progress))
            if not self._parts_come_first(progress):
                index = self._remember(_Kept.INDEX, partial(self._create_index, progress))
                return roles_from(index.shares(progress), index.total(progress))
        try:
            with taking(_SOLVING):
                return classify(self._simplified, progress, self._memory, report)
        except NoSolutionError:
            return roles_from([0] * self.problem.n, 0)

    def _create_census(self, progress: Progress) -> _Source:
        from domapp.answers.census import Census

        memory = self._memory // 4 if self._holds_every_set(_Kept.INDEX) else self._memory
        return Census(self._simplified, memory, self._seconds, progress, self._executor)

    def _serves_smallest(self, progress: Progress) -> bool:
        """Otherwise the smallest sets alone are an easier question than the whole family."""
        if self._simplified.minimum:
            return True
        if self._simplified.costs is not None or self._simplified.symmetry:
            return False
        if self._is_tabled or _Kept.CENSUS in self._known:
            return True
        try:
            self._remember(_Kept.INDEX, partial(self._create_index, progress)).build(progress)
        except OutOfReachError:
            return False
        return True

    def _require_room(self, rows: int) -> None:
        if rows * (_BYTES_PER_POSITION + 24 * self.problem.words) > max(self._memory, 2**26):
            raise OutOfReachError(f"{rows:,} sets at once would not fit in memory; ask for fewer at a time")

    def _explain(self, topic: _Topic, reasons: list[str]) -> str:
        if self._is_part:  # the family of the whole says the rest
            return f"one of their independent choices, among {self.problem.n:,} members, has too many ways"
        if self._holds_every_set(_Kept.INDEX):
            cheaper = topic.cheaper
        elif self._simplified.minimum or topic is _SMALLEST:
            cheaper = "Finding one smallest set, or one that is nearly so, is cheaper"
        else:
            cheaper = "Finding one smallest set, listing the first sets, and pins or a size limit are cheaper"
        return f"{topic.name} is out of reach: {', and '.join(reasons)}. {cheaper}."
