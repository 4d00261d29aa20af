"""Which format a text is in, from its content first and its name second."""

import re
from typing import NamedTuple

from domapp.formats.graphs import edge_list
from domapp.formats.registry import READERS, Reader
from domapp.formats.source import Fit, Malformed, Source

_NEUTRAL_SUFFIXES = (".txt", ".csv", ".tsv", ".tab")
"""These are given to lists and matrices of every kind."""

_UNREAD = (
    (r"(?i)\s*dl\b[\s,]*(n|nr|nc|nm|format)\s*=", "UCINET DL"),
    (r"(?i)\s*nodedef>", "GDF"),
    (r"(?i)\s*\*node data", "Netdraw VNA"),
    (r"(\s*#.*\n)*+\s*LEDA\.GRAPH", "LEDA"),
    (r"\s*Graph \d+, order \d+\.\n\d+ \d+\n", "showg -e"),
    (r"\s*t (# )?\d+.*\nv \d+ .*\nv \d+ ", "gSpan"),
    (r"DGS00\d\n", "GraphStream DGS"),
    (r"\s*\(tlp\b", "Tulip"),
    (r"(?i)\s*33D32945", "SteinLib STP"),
    (r"(?i)\s*(NAME|TYPE)\s*:.*\n(.*\n){0,5}?DIMENSION\s*:", "TSPLIB"),
)


class Choice(NamedTuple):
    reader: Reader
    alternatives: list[str]
    """The other readers that plausibly fit."""
    overruled: Reader | None = None
    """The reader that the suffix names, if the content is in another format."""


def choose_reader(source: Source) -> Choice:
    if edge_list.is_written(source):  # its names could be the marks of any other format
        return Choice(READERS["edgelist"], [])
    _refuse_unread(source)
    fits: dict[Reader, Fit] = {}
    for reader in READERS.values():
        if reader.fit:
            fits[reader] = reader.fit(source)
            if fits[reader] == Fit.CERTAIN:
                return Choice(reader, [])
    named = [reader for reader in fits if source.suffix in reader.suffixes]
    by_name = None if source.suffix in _NEUTRAL_SUFFIXES else max(named, key=fits.__getitem__, default=None)
    best = max(fits, key=fits.__getitem__)
    if by_name and (fits[by_name] > Fit.NO or fits[best] < Fit.TIDY):
        return Choice(by_name, [])
    if fits[best] < Fit.FALLBACK:
        raise Malformed("no edges were found, and it is in no format that domapp reads")
    others = [reader.name for reader, fit in fits.items() if fit >= Fit.POSSIBLE and reader is not best]
    return Choice(best, others, by_name)


def _refuse_unread(source: Source) -> None:
    """Refuse what would otherwise pass for a list of edges."""
    head = source.text[:2000]
    if head.startswith("version https://git-lfs"):
        raise Malformed("this is a Git LFS pointer; fetch the file that it stands for")
    title = next((title for mark, title in _UNREAD if re.match(mark, head)), None)
    if title or source.suffix == ".lgl":
        raise Malformed(f"the {title or 'LGL'} format is not read; convert it to GraphML or an edge list")
