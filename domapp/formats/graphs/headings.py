"""What the headings of an edge table say about its columns."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

_ROLES = (
    {"source", "src", "from", "origin", "sender"},
    {"target", "targets", "tgt", "trg", "dst", "dest", "destination", "to", "receiver", "recipient"},
)
_WEAK_PAIRS = (
    ("head", "tail"),
    ("start", "end"),
    ("parent", "child"),
    ("ego", "alter"),
    ("id", "parentid"),
    ("id", "managerid"),
    ("subject", "object"),
    ("startid", "endid"),
    ("quelle", "ziel"),
    ("von", "nach"),
    ("origen", "destino"),
    ("origem", "destino"),
    ("source", "cible"),
)
_QUALIFIERS = re.compile(r"node|vertex|id|name|key")
_NUMBERED = re.compile(r"([a-z]{2,}?)(?:([12])|([ab]))")
_NOUN = re.compile(
    "node|vertex|id|name|person|people|friend|user|follower|followee|member|group|actor|movie|author|paper|"
    "gene|protein|interactor|city|station|airport|character|item|word|country|neighbour|neighbor|employee|"
    "manager|first|second|left|right|endpoint|species|predator|prey"
)
_NEIGHBOURS = re.compile("neighbou?rs|adjacent(nodes|vertices)|adjacencylist")
_NTH_NEIGHBOUR = re.compile(r"(neighbou?r|friend|target|adjacent)\d+")
_COUNTERPARTS = {
    *_WEAK_PAIRS,
    *(
        ("a", "b"),
        ("0", "1"),
        ("1", "2"),
        ("i", "j"),
        ("u", "v"),
        ("f", "t"),
        ("o", "d"),
        ("in", "out"),
        ("up", "down"),
        ("upstream", "downstream"),
    ),
    *(("init", "term"), ("left", "right"), ("first", "second"), ("home", "away"), ("begin", "end")),
    *((first, second) for first in _ROLES[0] for second in _ROLES[1]),
}
_LENGTHS = {
    "length",
    "len",
    "distance",
    "dist",
    "km",
    "miles",
    "time",
    "minutes",
    "duration",
    "cost",
    "price",
}
_PRESENCE = {
    "connected",
    "adjacent",
    "adjacency",
    "edge",
    "link",
    "linked",
    "tie",
    "exists",
    "present",
    "value",
    "count",
    "freq",
}
_MEASURES = _LENGTHS | {
    *("weight", "value", "score", "rating", "count", "amount", "capacity", "freq", "frequency", "age"),
    *("date", "year", "timestamp", "lat", "lon", "latitude", "longitude", "population", "demand"),
    *("type", "kind", "relation", "relationship", "predicate"),
}
_ROW_NUMBERS = re.compile(r"(edge|link|arc|line|row|branch)?(id|no|nr|number|index)?|unnamed0")

TAGS = {"e", "edge", "a", "arc", "link", "n", "v", "node", "vertex"}
"""The words with which some formats begin each line."""
TOTALS = ("total", "totals", "sum")

_AXES = (
    (
        r"lon|lng|long|longitude|longitud|longitudine|länge|laenge|längengrad",
        r"lat|latitude|latitud|latitudine|breite|breitengrad",
    ),
    (r"x|xcoord|xcoordinate|xpos|posx|coordx|easting", r"y|ycoord|ycoordinate|ypos|posy|coordy|northing"),
)


class Axes(NamedTuple):
    """The columns of the two coordinates. They are the same if it holds ``POINT (x y)``."""

    east: int
    north: int
    on_globe: bool


def coordinate_columns(cells: Sequence[str]) -> Axes | None:
    """The columns that give a place. A table with two of each has a row for a pair of places, not for one."""
    words = [{_key(cell), *_words(cell)} if len(_words(cell)) < 4 else set() for cell in cells[:200]]
    for system, axes in enumerate(_AXES):
        found = [
            [i for i, some in enumerate(words) if any(re.fullmatch(axis, word) for word in some)]
            for axis in axes
        ]
        exact = [
            [i for i in places if re.fullmatch(axis, _key(cells[i]))]
            for axis, places in zip(axes, found, strict=True)
        ]
        east, north = (sure or places for sure, places in zip(exact, found, strict=True))
        if len(east) == len(north) == 1 and east != north:
            return Axes(east[0], north[0], system == 0)
    shape = next((i for i, cell in enumerate(cells) if _key(cell) in ("wkt", "geometry", "geom")), None)
    return None if shape is None else Axes(shape, shape, False)


def id_rank(heading: str) -> int:
    """How surely a heading stands over the ids of vertices, from 0 to 3."""
    key, words = _key(heading), _words(heading)
    if re.fullmatch("(node|vertex)?(id|key)|node|vertex", key):
        return 3
    return 2 if words[-1:] in (["id"], ["code"]) else int(key == "label" or is_name(heading))


def is_name(heading: str) -> bool:
    return _words(heading)[-1:] == ["name"]


def has_named_ends(cells: Sequence[str]) -> bool:
    return _by_role(cells) is not None


def named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns whose headings name the two ends: source and target, Node 1 and Node 2, and the like."""
    keys = [_key(cell) for cell in cells]
    ends = _by_role(cells)
    for place, key in enumerate(keys):
        match = _NUMBERED.fullmatch(key)
        if ends is None and match and _NOUN.fullmatch(match[1]) and key[-1] in "1a":
            other = match[1] + ("2" if match[2] else "b")
            ends = (place, keys.index(other)) if other in keys else None
    for first, second in _WEAK_PAIRS:
        if ends is None and first in keys and second in keys:
            ends = keys.index(first), keys.index(second)
    return ends


def are_nouns(cells: Sequence[str]) -> bool:
    """Whether the first two cells are the kind of word that heads a column."""
    return len(cells) > 1 and all(_NOUN.fullmatch(_key(cell)) for cell in cells[:2])


def are_symbols(cells: Sequence[str], below: list[list[str]]) -> bool:
    """Whether the first two cells are u and v, or R's V1 and V2, above names of another kind."""
    names = [name for row in below for name in row[:2]]
    if list(cells[:2]) in (["u", "v"], ["i", "j"], ["x", "y"]):
        return all(len(name) > 1 and name[0] not in "uvwxyz" for name in names[:2])
    return list(cells[:2]) == ["V1", "V2"] and not any(re.fullmatch(r"\w\d+", name) for name in names)


def lists_neighbours(cells: Sequence[str]) -> bool:
    """Whether these are the headings of a vertex and of all its neighbours."""
    if len(cells) > 2:
        return not _key(cells[0])[-1:].isdecimal() and all(
            _NTH_NEIGHBOUR.fullmatch(_key(c)) for c in cells[1:]
        )
    return len(cells) == 2 and _NEIGHBOURS.fullmatch(_key(cells[1])) is not None


def are_paired(first: str, second: str) -> bool:
    """Whether two headings differ only as those of two ends do: bus0 and bus1, or Gene A and Gene B."""
    if (first[:1] + second[:1]).lower() == "ft" and first[1:] == second[1:] and len(first) > 3:
        return True
    words = _words(first), _words(second)
    differences = [pair for pair in zip(*words, strict=False) if pair[0] != pair[1]]
    return len(words[0]) == len(words[1]) and len(differences) == 1 and differences[0] in _COUNTERPARTS


def is_measure(heading: str) -> bool:
    """Whether a heading stands over a quantity or a kind, and so not over vertices."""
    return not _MEASURES.isdisjoint(_words(heading)) or _key(heading) in ("w", "label", "interaction")


def is_length(heading: str) -> bool:
    return not _LENGTHS.isdisjoint(_words(heading))


def is_presence(heading: str) -> bool:
    """Whether a heading stands over cells that say if there is an edge at all."""
    return _key(heading).removeprefix("is").removeprefix("has") in _PRESENCE


def is_row_number(heading: str) -> bool:
    return _ROW_NUMBERS.fullmatch(_key(heading)) is not None


def is_plural(heading: str) -> bool:
    return re.fullmatch(r".{2,}[^su]s", _key(heading)) is not None


def _by_role(cells: Sequence[str]) -> tuple[int, int] | None:
    """A heading that is just the role wins over one such as "Source name"."""
    keys = [_key(cell) for cell in cells[:200]]
    for spellings in (keys, [_QUALIFIERS.sub("", key) for key in keys]):
        for roles in (({"source"}, {"target"}), _ROLES):
            first, second = (
                next((i for i, key in enumerate(spellings) if key in role), None) for role in roles
            )
            if first is not None and second is not None:
                return first, second
    return None


@lru_cache(maxsize=1024)
def _words(cell: str) -> list[str]:
    """As in “stop_lat”, “Latitude (deg)”, “decimalLatitude” and “bus0”."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub("(?<=[a-z])(?=[A-Z])", " ", cell[:100]).lower())


@lru_cache(maxsize=1024)
def _key(cell: str) -> str:
    return re.sub(r"[\W_]+", "", cell[:100].lower())
