"""Lists of sets as txt, xlsx, csv, jsonl and npy."""

from domapp.formats.lists.compression import COMPRESSIONS
from domapp.formats.lists.registry import LIST_FORMATS, ListFormat, estimate_bytes, format_for, load_encoder
from domapp.formats.lists.text import csv_cell, pace_solution, set_text

__all__ = [
    "COMPRESSIONS",
    "LIST_FORMATS",
    "ListFormat",
    "csv_cell",
    "estimate_bytes",
    "format_for",
    "load_encoder",
    "pace_solution",
    "set_text",
]
