"""Which sets are wanted. The fields of :class:`Question` are the registry of terms."""

# ruff: noqa: RUF009 - _term() returns a field

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, fields
from decimal import Decimal
from pkgutil import resolve_name
from typing import Any, TypedDict

from domapp.questions.features import Feature
from domapp.questions.term import Labels, Term


def _term(location: str) -> Any:
    """The field for the term at ``module:NAME`` in the package ``terms``."""
    term: Term = resolve_name(f"{__package__}.terms.{location}")
    return field(default=term.kind.default, metadata={"term": term})


@dataclass(frozen=True)
class Question:
    """A choice among the dominating sets, applied in this order.

    1. The variants define a family.
    2. ``minimal`` keeps the family's inclusion-minimal members.
    3. The pins, the sizes and the budget filter them.
    4. ``minimum`` keeps the smallest of what is left; with a ``cost``, the cheapest.
    5. ``up_to_symmetry`` keeps one set of each class.
    """

    minimal: bool = _term("minimal:MINIMAL")
    minimum: bool = _term("minimum:MINIMUM")
    min_size: int | None = _term("sizes:MIN_SIZE")
    max_size: int | None = _term("sizes:MAX_SIZE")
    include: frozenset[Hashable] = _term("pins:INCLUDE")
    exclude: frozenset[Hashable] = _term("pins:EXCLUDE")
    total: bool = _term("total:TOTAL")
    independent: bool = _term("independent:INDEPENDENT")
    connected: bool = _term("connected:CONNECTED")
    distance: int = _term("distance:DISTANCE")
    tropical: str | None = _term("tropical:TROPICAL")
    rainbow: int | None = _term("rainbow:RAINBOW")
    cost: str | None = _term("cost:COST")
    max_cost: Decimal | None = _term("cost:MAX_COST")
    targets: frozenset[Hashable] | None = _term("targets:TARGETS")
    k_tuple: int | None = _term("redundancy:K_TUPLE")
    k_fold: int | None = _term("redundancy:K_FOLD")
    radius: Decimal | None = _term("radius:RADIUS")
    length: str | None = _term("radius:LENGTH")
    directed: bool = _term("directed:DIRECTED")
    roman: bool = _term("roman:ROMAN")
    up_to_symmetry: bool = _term("symmetry:UP_TO_SYMMETRY")

    def __post_init__(self) -> None:
        for name, term in TERMS.items():
            if (value := getattr(self, name)) is not term.kind.default:
                object.__setattr__(self, name, term.kind.checked(name, value))

    def in_force(self) -> list[Term]:
        return [term for name, term in TERMS.items() if getattr(self, name) != term.kind.default]

    def variants(self) -> list[str]:
        """What the variants in force put before "dominating sets"."""
        return [term.adjective(self) for term in self.in_force() if term.variant and term.adjective]

    def phrase(self) -> str:
        """Such as "cheapest connected dominating sets for 5 targets, by rent"."""
        terms = self.in_force()
        adjectives = [term.adjective(self) for term in terms if term.adjective]
        # What defines the family comes first, before what chooses among it.
        terms.sort(key=lambda term: not term.variant)
        clauses = [term.clause(self) for term in terms if term.clause]
        return " ".join([*adjectives, "dominating sets", ", ".join(dict.fromkeys(clauses))]).rstrip()

    def sentence(self) -> str:
        return f"{'The' if self.minimum else 'All'} {self.phrase()}"

    def refusal(self) -> str | None:
        """Why the terms have no meaning together, on any graph."""
        terms = self.in_force()
        for term in terms:
            if term.part_of and TERMS[term.part_of] not in terms:
                return f"{term.name} means nothing without {term.part_of}"
            if reason := term.refusal(self):
                return reason
        return None

    def unsupported(self, supports: frozenset[Feature]) -> list[str]:
        """What is asked here that a route with these features cannot do, on any graph."""
        tasks = (term.task for term in self.in_force() if not term.features(self) <= supports)
        return list(dict.fromkeys(tasks))

    @property
    def labels(self) -> Labels | None:
        """None if the members are just the vertices."""
        return next((term.labels(self) for term in self.in_force() if term.labels), None)


class QuestionKeywords(TypedDict, total=False):
    """The same terms for a type checker, as the keywords that every API function takes."""

    minimal: bool
    minimum: bool
    min_size: int | None
    max_size: int | None
    include: Iterable[Hashable] | None
    exclude: Iterable[Hashable] | None
    total: bool
    independent: bool
    connected: bool
    distance: int
    tropical: str | None
    rainbow: int | None
    cost: str | None
    max_cost: float | Decimal | str | None
    targets: Iterable[Hashable] | None
    k_tuple: int | None
    k_fold: int | None
    radius: float | Decimal | str | None
    length: str | None
    directed: bool
    roman: bool
    up_to_symmetry: bool


TERMS: dict[str, Term] = {entry.name: entry.metadata["term"] for entry in fields(Question)}
