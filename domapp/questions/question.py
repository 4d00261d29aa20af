"""Which sets are wanted."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from numbers import Integral
from typing import TypedDict

from domapp.errors import QuestionError


class QuestionKeywords(TypedDict, total=False):
    """The keywords that every API function takes; see :class:`Question`."""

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


@dataclass(frozen=True)
class Question:
    """A choice among the dominating sets, applied in this order.

    1. The variants define a family. ``distance``: every vertex is within that many edges of the set.
       ``total``: of a member other than itself. ``independent`` and ``connected`` speak of the subgraph that
       the set induces. ``tropical``: every value of that vertex attribute appears. ``rainbow``: members are
       pairs (vertex, colour from 1), and a vertex without a colour sees all of them on its neighbours.
    2. ``minimal`` keeps the family's inclusion-minimal members.
    3. The pins ``include`` and ``exclude``, and the sizes, filter them.
    4. ``minimum`` keeps the smallest of what is left.
    """

    minimal: bool = False
    minimum: bool = False
    min_size: int | None = None
    max_size: int | None = None
    include: frozenset[Hashable] = frozenset()
    exclude: frozenset[Hashable] = frozenset()
    total: bool = False
    independent: bool = False
    connected: bool = False
    distance: int = 1
    tropical: str | None = None
    rainbow: int | None = None

    def __post_init__(self) -> None:
        for name, least in (("min_size", 0), ("max_size", 0), ("distance", 1), ("rainbow", 1)):
            value = getattr(self, name)
            if value is None and name != "distance":
                continue
            if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
                raise QuestionError(f"{name} must be a whole number of at least {least}, not {value!r}")
            object.__setattr__(self, name, int(value))  # NumPy's integers overflow
        if isinstance(self.tropical, bool) or not isinstance(self.tropical, Hashable):
            raise QuestionError('tropical takes the name of a vertex attribute, such as "colour"')
        for name in ("include", "exclude"):
            pins = () if getattr(self, name) is None else getattr(self, name)
            if isinstance(pins, str | bytes) or not isinstance(pins, Iterable):
                raise QuestionError(f"{name} takes a collection of vertices, such as [{pins!r}]")
            object.__setattr__(self, name, frozenset(pins))

    def variants(self) -> list[str]:
        """The names of the variants in force."""
        active = {
            "total": self.total,
            "independent": self.independent,
            "connected": self.connected,
            f"distance-{self.distance}": self.distance > 1,
            "tropical": self.tropical is not None,
            f"{self.rainbow}-rainbow": self.rainbow is not None,
        }
        return [name for name, on in active.items() if on]
