"""The types of value that terms take. The flags and the Question panel have one control for each."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral
from typing import Any, Literal

from domapp.errors import QuestionError
from domapp.questions.amounts import amount
from domapp.wording import in_full

_MOST_SAVED = 2**31 - 1


class Kind(ABC):
    @property
    def default(self) -> Any:
        """The value of a term that is not in force."""
        return None

    @abstractmethod
    def checked(self, name: str, value: Any) -> Any:
        """A caller's value in its one proper form. QuestionError if it has none."""

    def saved(self, value: Any) -> Any:
        """The value as JSON holds it."""
        return value

    def restored(self, name: str, saved: Any) -> Any:
        """The reverse. ValueError or TypeError if domapp would not have saved that."""
        return self.checked(name, saved)


@dataclass(frozen=True)
class Switch(Kind):
    @property
    def default(self) -> bool:
        return False

    def checked(self, name: str, value: Any) -> bool:
        return bool(value)

    def restored(self, name: str, saved: Any) -> bool:
        if not isinstance(saved, bool):
            raise ValueError(f"{name} cannot be {saved!r}")
        return saved


@dataclass(frozen=True)
class Whole(Kind):
    least: int
    usual: int
    """What to offer first."""
    letter: str = "K"
    off: int | None = None

    @property
    def default(self) -> int | None:
        return self.off

    def checked(self, name: str, value: Any) -> int | None:
        if value is None and self.off is None:
            return None
        if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < self.least:
            raise QuestionError(f"{name} must be a whole number of at least {self.least}, not {value!r}")
        return int(value)  # NumPy's integers overflow

    def restored(self, name: str, saved: Any) -> int | None:
        if isinstance(saved, int) and saved > _MOST_SAVED:
            raise ValueError(f"{name} cannot be {saved!r}")
        return self.checked(name, saved)


@dataclass(frozen=True)
class Amount(Kind):
    """An exact decimal of zero or more."""

    letter: str

    def checked(self, name: str, value: Any) -> Decimal | None:
        number = amount(value)
        if value is not None and (number is None or number < 0):
            raise QuestionError(f"{name} must be a number of zero or more, not {value!r}")
        return number

    def saved(self, value: Decimal) -> str:
        return in_full(value)


@dataclass(frozen=True)
class Attribute(Kind):
    of: Literal["vertex", "edge"]
    example: str
    numeric: bool = False

    def checked(self, name: str, value: Any) -> Any:
        if isinstance(value, bool) or not isinstance(value, Hashable):
            article = "an" if self.of == "edge" else "a"
            raise QuestionError(
                f'{name} takes the name of {article} {self.of} attribute, such as "{self.example}"'
            )
        return value

    def restored(self, name: str, saved: Any) -> str | None:
        if not isinstance(saved, str | None):
            raise ValueError(f"{name} cannot be {saved!r}")
        return saved


@dataclass(frozen=True)
class Vertices(Kind):
    """A set of vertices. ``pins`` may also be labelled members, and to have none is to have no condition."""

    pins: bool

    @property
    def default(self) -> frozenset[Hashable] | None:
        return frozenset() if self.pins else None

    def checked(self, name: str, value: Any) -> frozenset[Hashable] | None:
        if value is None:
            return self.default
        if isinstance(value, str | bytes) or not isinstance(value, Iterable):
            raise QuestionError(f"{name} takes a collection of vertices, such as [{value!r}]")
        return frozenset(value)

    def saved(self, value: frozenset[Hashable]) -> list[Hashable]:
        return sorted(value, key=repr)

    def restored(self, name: str, saved: Any) -> frozenset[Hashable]:
        return frozenset(tuple(member) if isinstance(member, list) else member for member in saved)
