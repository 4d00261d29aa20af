"""Which reading of a text is taken: one that explains all of it, and gives a graph that somebody could mean.

A format with a mark of its own answers for itself. The loose ones, which are just rows of names and numbers,
will make a graph of almost anything, so their results are held to ``objections``.
"""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from domapp.formats.builder import Builder
from domapp.formats.foreign import refuse_text
from domapp.formats.graphs import edge_list
from domapp.formats.graphs.table import table_of
from domapp.formats.objections import objection_to_graph, objection_to_rows
from domapp.formats.registry import READERS, Reader
from domapp.formats.source import Fit, Malformed, NoGraph, Source, UnlikelyGraph, shown

_NEUTRAL_SUFFIXES = (".txt", ".csv", ".tsv", ".tab")
"""These are given to lists and matrices of every kind."""

_LONGEST_TRIED = 1 << 20
"""The other readings of a longer text are offered on their looks, to spare reading it several times."""


class Verdict(NamedTuple):
    reader: Reader
    builders: Iterator[Builder]
    alternatives: list[str]
    """The other readers that pass."""
    overruled: Reader | None = None
    """The reader that the suffix names, if the content is in another format."""


def judge(source: Source) -> Verdict:
    if edge_list.is_written(source):  # its names could be the marks of any other format
        return Verdict(READERS["edgelist"], edge_list.read(source), [])
    refuse_text(source)
    fits, overruled = _candidates(source)
    if next(iter(fits)).loose and (objection := objection_to_rows(table_of(source))):
        source.place = None
        raise NoGraph(objection)
    # What looks like one format and breaks its rules is damaged, not a list of edges.
    bar = min(max(fits.values()), Fit.LIKELY)
    taken: tuple[Reader, Builder, Iterator[Builder]] | None = None
    others, faults = [], []
    for reader, fit in fits.items():
        source.place = None
        if len(fits) == 1 and not reader.loose:
            return Verdict(reader, reader.read(source), [], overruled)
        if taken and len(source.text) > _LONGEST_TRIED:
            others.append(reader.name)
            continue
        try:
            first, rest = _attempt(reader, source)
        except Malformed as error:
            last_resort = fit == Fit.FALLBACK and not isinstance(error, NoGraph)
            faults.append((NoGraph(*error.args) if last_resort else error, source.place))
            continue
        if taken is None and fit >= bar:
            taken = reader, first, rest
        else:
            others.append(reader.name)
    if taken is None:
        fault, source.place = faults[0]
        raise (
            UnlikelyGraph(f"{fault}; it could be {offered(others)}")
            if others and isinstance(fault, NoGraph)
            else fault
        )
    return Verdict(taken[0], chain([taken[1]], taken[2]), others, overruled)


def offered(names: list[str]) -> str:
    return " or ".join(f"{READERS[name].phrase} (--input-format {name})" for name in names)


def _candidates(source: Source) -> tuple[dict[Reader, Fit], Reader | None]:
    """The readers to try, best first: by the content's mark, else by the suffix, else by the rows' shape."""
    fits: dict[Reader, Fit] = {}
    for reader in READERS.values():
        if reader.fit:
            fits[reader] = reader.fit(source)
            if fits[reader] == Fit.CERTAIN:
                return {reader: Fit.CERTAIN}, None
    ranked = sorted(fits, key=fits.__getitem__, reverse=True)
    named = (reader for reader in ranked if source.suffix in reader.suffixes)
    by_name = None if source.suffix in _NEUTRAL_SUFFIXES else next(named, None)
    if by_name and (fits[by_name] > Fit.NO or fits[ranked[0]] < Fit.TIDY):
        return {by_name: Fit.CERTAIN}, None
    if fits[ranked[0]] < Fit.FALLBACK:
        source.place = None
        seen = shown(source.head.strip().partition("\n")[0])
        raise NoGraph(f"no edges were found, and it is in no format that domapp reads; it begins {seen}")
    return {reader: fits[reader] for reader in ranked if fits[reader] >= Fit.POSSIBLE}, by_name


def _attempt(reader: Reader, source: Source) -> tuple[Builder, Iterator[Builder]]:
    """The first graph and the rest, if the reader explains the text and nothing speaks against the result."""
    builders, table = reader.read(source), table_of(source) if reader.loose else None
    first = next(builders, None)
    if first is None:
        raise NoGraph("it holds no graph")
    if table and (objection := objection_to_graph(first, table, from_lists=reader.name == "adjlist")):
        source.place = None
        raise UnlikelyGraph(f"{objection} (--input-format {reader.name} reads it all the same)")
    return first, builders
