"""All the best sets of a question, as the members that they share and the choices that remain."""

from __future__ import annotations

import math
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import cycle

import numpy as np

from domapp.answers.family import Family
from domapp.answers.product import Part, Ways
from domapp.answers.shares import Roles
from domapp.answers.smallest import ALWAYS, NEVER, SOMETIMES, smallest_set
from domapp.caching import cached_property
from domapp.errors import OutOfReachError
from domapp.graphs.names import natural_ranks
from domapp.gui.theme import CLASS_COLOURS
from domapp.gui.wording import best_word, listed, one_line
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.rows import Flags, Numbers, unpack
from domapp.wording import counted, in_full, readable, superscript

_HUES = (*(CLASS_COLOURS[name] for name in ("orange", "green", "pink", "red")), "#8a6fdf", "#8ca32b")
"""No blue, which means that a vertex is in the set, and none too pale for an outline."""
_MOST_SPELLED_WAYS, _MOST_SPELLED_NAMES = 6, 12
_MOST_FACTORS = 6
_LISTING_SECONDS = 3


@dataclass(eq=False)
class Choice:
    """One part. Its ways are flags for its ``members``."""

    members: Numbers
    """In natural order."""
    places: Numbers
    """Where the members are in the problem of ``source``."""
    source: Ways
    ways: int | None = None
    """None if they are too many to count."""
    table: Flags | None = None
    letter: str = ""
    hue: str = ""

    @cached_property
    def spelled_out(self) -> bool:
        """Whether all its ways can be read at a glance."""
        if self.table is None or self.table.sum() > _MOST_SPELLED_NAMES:
            return False
        return len(self.table) <= _MOST_SPELLED_WAYS or self.table.sum(axis=1).max() == 1

    def way(self, number: int, progress: Progress) -> Flags:
        return (
            self.source.at([number], progress)[0, self.places] if self.table is None else self.table[number]
        )

    def members_of(self, way: int) -> list[int]:
        return [] if self.table is None else self.members[self.table[way]].tolist()

    def number_of(self, held: Flags) -> int | None:
        return None if self.table is None else int((self.table == held).all(axis=1).argmax())

    def nearest(self, flags: Flags, member: int, memory: int, progress: Progress) -> Flags:
        """Of the ways that treat this member otherwise than the set does, one that changes least."""
        held, own = flags[self.members], self.members == member
        if self.table is not None:
            others = self.table[self.table[:, own.argmax()] != flags[member]]
            return others[(others != held).sum(axis=1).argmin()]
        problem = self.source.family.problem
        newcomers, pinned = np.zeros((2, problem.n), dtype=np.bool_)
        newcomers[self.places], pinned[self.places] = ~held, own
        # A newcomer costs a little more, and all of them together less than one unit of weight.
        unit = len(self.members) + 1
        fits = int(problem.weights.sum()) * unit < 2**50
        biased = (
            replace(problem, costs=problem.weights * unit + newcomers, max_cost=None) if fits else problem
        )
        if flags[member]:
            biased = replace(biased, excluded=problem.excluded | pinned)
        else:
            biased = replace(biased, included=problem.included | pinned)
        return unpack(smallest_set(biased, progress, memory=memory), problem.n)[self.places]


@dataclass(frozen=True, eq=False)
class BestSets:
    problem: Problem
    roles: Roles
    always: Numbers
    """In natural order."""
    choices: list[Choice]
    first: Flags
    """One of the sets."""

    @property
    def adjective(self) -> str:
        return best_word(self.problem.question)

    @property
    def noun(self) -> str:
        return f"{self.adjective} sets"

    @property
    def title(self) -> str:
        return f"{'A' if self.choices else 'The'} {self.adjective} set"

    def holds(self, flags: Flags, *, is_solution: bool) -> bool:
        weights = self.problem.weights
        if weights[flags].sum() != weights[self.first].sum() or flags[self.roles == NEVER].any():
            return False
        return is_solution or self.problem.flaw(flags) is None

    def vertices_of(self, choice: Choice) -> Numbers:
        return np.unique(self.problem.vertex[choice.members])

    def choice_at(self, vertex: int) -> Choice | None:
        return next((c for c in self.choices if vertex in self.problem.vertex[c.members]), None)

    def summary(self) -> str:
        """Such as "3,040 smallest sets: 6 members always, and 6 independent choices (38 × 5 × 2⁴)"."""
        if not self.choices:
            return f"There is just one {self.adjective} set."
        ways = sorted((choice.ways for choice in self.choices if choice.ways), reverse=True)
        counted_all = len(ways) == len(self.choices)
        text = f"{readable(math.prod(ways), 10) if counted_all else 'The'} {self.noun}"
        text += ", symmetric ones included: " if self.problem.symmetry else ": "
        text += f"{counted(len(self.always), 'member')} always, and " * bool(len(self.always))
        if len(self.choices) == 1:
            return text + ("one choice" if len(self.always) else "one choice, which does not fall into parts")
        powers = [readable(f, 7) + superscript(times) * (times > 1) for f, times in Counter(ways).items()]
        product = f" ({' × '.join(powers)})" if counted_all and len(powers) <= _MOST_FACTORS else ""
        return f"{text}{len(self.choices):,} independent choices{product}"

    def way_text(self, choice: Choice, way: int, longest: int = 200) -> str:
        return (
            " + ".join(one_line(self.problem.names[m], longest) for m in choice.members_of(way)) or "nobody"
        )

    def sentence(self, choice: Choice) -> str:
        if choice.spelled_out:
            return f"{choice.letter}: " + " or ".join(
                self.way_text(choice, w) for w in range(choice.ways or 0)
            )
        ways = "many" if choice.ways is None else in_full(choice.ways)
        return f"{choice.letter}: one of {ways} ways among {self._all_named(choice.members)}"

    def text(self) -> str:
        always = [f"Always: {self._all_named(self.always)}"] * bool(len(self.always))
        return "\n".join([self.summary(), *always, *map(self.sentence, self.choices)]) + "\n"

    def _all_named(self, members: Numbers) -> str:
        return listed([self.problem.names[member] for member in members.tolist()], len(members))


def best_sets_of(family: Family, memory: int, progress: Progress) -> BestSets:
    """The best sets of the family's question. Where they do not fall apart, they are one choice."""
    problem = family.problem
    if problem.symmetry:  # a symmetry may swap whole choices, so the classes are no product
        family = Family(problem.without_symmetry(), memory, enumerate_up_to=_LISTING_SECONDS)
    narrowed = family.only_best()
    roles = narrowed.roles(progress)
    ranks, first = natural_ranks(problem.names), roles == ALWAYS

    def natural(members: Numbers) -> Numbers:
        return np.argsort(ranks[members])

    try:
        parts: list[Part] = narrowed.product(progress).parts
        choices = [Choice(members[natural(members)], natural(members), ways) for members, ways in parts]
    except OutOfReachError:
        free = np.flatnonzero(roles == SOMETIMES)
        choices = [Choice(free[natural(free)], free[natural(free)], Ways(narrowed))] if len(free) else []
    for choice in choices:
        first[choice.members] = _fill_in(choice, memory, progress)
    choices.sort(key=lambda choice: (-(choice.ways or math.inf), ranks[choice.members[0]]))
    for number, (choice, hue) in enumerate(zip(choices, cycle(_HUES))):
        choice.letter, choice.hue = _letters(number), hue
    always = np.flatnonzero(roles == ALWAYS)
    return BestSets(problem, roles, always[natural(always)], choices, first)


def _fill_in(choice: Choice, memory: int, progress: Progress) -> Flags:
    """Count the ways and put them in alphabetical order, as far as that is in reach. Return the first."""
    family = choice.source.family
    with suppress(OutOfReachError):
        if (table := choice.source.table(progress)) is not None:
            table = table[:, choice.places]
            choice.table = table[np.lexsort(~table.T[::-1])]
        first, choice.ways = choice.way(0, progress), family.total(progress)
        return first
    return unpack(smallest_set(family.problem, progress, memory=memory), family.problem.n)[choice.places]


def _letters(number: int) -> str:
    """A to Z, and then AA, as a spreadsheet names its columns."""
    return (_letters(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)
