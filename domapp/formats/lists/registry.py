"""Every list format."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import PurePath

import numpy as np

from domapp.formats.lists.compression import compression_for
from domapp.formats.lists.encoder import SLACK, Encoder
from domapp.formats.lists.npy import Npy
from domapp.formats.lists.text import Csv, Jsonl, Txt
from domapp.formats.lists.workbook import workbook_bytes


@dataclass(frozen=True)
class ListFormat:
    name: str
    title: str
    suffix: str
    encoder: Callable[[Sequence[str]], Encoder] | None
    """None for the workbook, which is more than a run of rows and has a writer of its own."""


LIST_FORMATS = {
    entry.name: entry
    for entry in (
        ListFormat("txt", "Text, a set on each line", ".txt", Txt),
        ListFormat("xlsx", "Workbook, for people to read", ".xlsx", None),
        ListFormat("csv", "CSV, a 0/1 column for each vertex", ".csv", Csv),
        ListFormat("jsonl", "JSON Lines", ".jsonl", Jsonl),
        ListFormat("npy", "NumPy bit rows", ".npy", Npy),
    )
}


def format_for(path: str | os.PathLike[str]) -> str | None:
    """The format that a file's suffix names, under any suffix of a compression."""
    name = PurePath(path)
    suffix = PurePath(name.stem if compression_for(name) else name).suffix.lower()
    return next((entry.name for entry in LIST_FORMATS.values() if entry.suffix == suffix), None)


def estimate_bytes(names: Sequence[str], format: str, sets: int, mean_size: float) -> int:
    """About how long the list is before any compression."""
    if (create := LIST_FORMATS[format].encoder) is None:
        return workbook_bytes(len(names), sets, mean_size)
    encoder = create(names)
    return sum(map(len, encoder.header(0))) + round(sets * Fraction(encoder.row_bytes(float(mean_size))))


def load_encoder(format: str) -> None:
    """Compile or load what the format needs, so that a timing can leave that out."""
    if (create := LIST_FORMATS[format].encoder) is not None:
        create([]).encode(np.empty((0, 0), dtype=np.uint64), np.empty(SLACK, dtype=np.uint8))
