"""MATPOWER's power grids, as in its manual: buses are the vertices, and branches in service the edges.

The libraries that read them need pandas, or run the file in Octave.
"""

import re
from collections.abc import Iterator

from domapp.formats.builder import Builder
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import finite, typed
from domapp.wording import counted

_OPENING = re.compile(r"^[ \t]*(?:\w+\.)?(bus|branch|bus_name)[ \t]*=[ \t]*[\[{]", re.MULTILINE)
_MARK = re.compile(r"^[ \t]*(?:mpc\.\w+|baseMVA)[ \t]*=", re.MULTILINE)
_QUOTED = re.compile(r"'((?:[^']|'')*+)'|%.*|(\})")
_BUS = ("type", "Pd", "Qd", "Gs", "Bs", "area", "Vm", "Va", "baseKV", "zone", "Vmax", "Vmin")
_BRANCH = ("r", "x", "b", "rateA", "rateB", "rateC", "ratio", "angle", "status", "angmin", "angmax")


def fit(source: Source) -> Fit:
    return Fit.CERTAIN if "=" in source.head and _MARK.search(source.head) else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    builder, lines = Builder(source), source.lines()
    found, labels, switched_off = set(), [], 0
    for line in lines:
        opening = _OPENING.match(line)
        if opening is None:
            continue
        found.add(opening[1])
        if opening[1] == "bus_name":
            labels = list(_names(line[opening.end() :], lines))
        elif opening[1] == "bus":
            for row in _rows(line[opening.end() :], lines, "bus"):
                builder.declare(_bus(row[0]), dict(zip(_BUS, map(typed, row[1:]), strict=False)))
        else:
            for row in _rows(line[opening.end() :], lines, "branch"):
                data = dict(zip(_BRANCH, map(typed, row[2:]), strict=False))
                if data.get("status") == 0:
                    switched_off += 1
                else:
                    builder.link(_bus(row[0]), _bus(row[1]), data)
    for part in ("bus", "branch"):
        if part not in found:
            raise Malformed(f"this MATPOWER case has no table “mpc.{part}”; is it cut short?")
    if len(labels) == len(builder.graph):
        for name, label in zip(builder.graph, labels, strict=True):
            builder.vertex(name, {"label": label})
    if switched_off:
        builder.note(f"{counted(switched_off, 'branch', 'branches')} left out for being out of service")
    yield builder.finish()


def _rows(line: str | None, following: Iterator[str], part: str) -> Iterator[list[str]]:
    """The rows of a matrix, which semicolons or line ends part, up to its closing bracket."""
    carried = ""
    while line is not None:
        text, dots, _ = line.partition("%")[0].partition("...")
        text, closing, _ = text.partition("]")
        *rows, carried = f"{carried} {text}{'' if dots and not closing else ';'}".split(";")
        for row in filter(None, (row.replace(",", " ").split() for row in rows)):
            if len(row) < 2:
                raise Malformed(f"a row of “mpc.{part}” has only one number")
            yield row
        if closing:
            return
        line = next(following, None)
    raise Malformed(f"the file is cut short inside “mpc.{part}”")


def _names(line: str | None, following: Iterator[str]) -> Iterator[str]:
    while line is not None:
        for match in _QUOTED.finditer(line):
            if match[2]:
                return
            if match[1] is not None:
                yield " ".join(match[1].replace("''", "'").split())
        line = next(following, None)


def _bus(word: str) -> str:
    number = finite(word)
    if number is None or not number.is_integer():
        raise Malformed(f"expected the number of a bus, found {shown(word)}")
    return str(int(number))
