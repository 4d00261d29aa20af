"""Where ``domapp list`` writes, and in which format, as its flags say."""

import argparse
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from domapp.cli.terminal import note
from domapp.errors import ExportError
from domapp.formats.lists import LIST_FORMATS, format_for
from domapp.formats.lists.compression import compression_for
from domapp.formats.lists.output import misnamed
from domapp.questions.kinds import Vertices
from domapp.questions.question import TERMS


def settle_output(arguments: argparse.Namespace) -> None:
    """Fill in the format, make ``output`` None for standard output, and refuse what makes no sense."""
    if arguments.output in ("-", "/dev/stdout"):
        arguments.output = None
    path = arguments.output
    if arguments.each and (path is not None or arguments.format not in (None, "jsonl", "none")):
        arguments.usage_error("--each writes a JSON line for each graph to standard output")
    if arguments.time_limit is not None and not arguments.each:
        arguments.usage_error("--time-limit is for --each; --limit N cuts one list short")
    arguments.in_parts = path is not None and _is_folder(path, arguments.scheduler)
    if arguments.in_parts and (arguments.limit is not None or arguments.shard):
        arguments.usage_error("a folder gets the whole list, so it takes neither --limit nor --shard")
    if arguments.format == "none" and path is not None:
        arguments.usage_error("--format none writes nothing, so it takes no -o")
    is_default = path is not None and not arguments.format and not format_for(path)
    arguments.format = arguments.format or format_for(path or "") or "txt"
    if arguments.format in ("npy", "xlsx") and path is None and sys.stdout.isatty():
        arguments.usage_error(
            f"{arguments.format} is a binary format: name a file with -o, or redirect the output"
        )
    if arguments.in_parts and arguments.format == "xlsx":
        arguments.usage_error("a workbook is one file, not a folder of parts")
    if path and (fault := misnamed(path, arguments.format)):
        raise ExportError(f"{path}: {fault}")
    for source, what in _inputs(arguments):
        if path and source != "-" and _is_same_file(path, source):
            raise ExportError(f"{path}: the list would overwrite {what}; choose another file")
    if is_default and not arguments.in_parts and _names_a_kind(path):
        note(f"{path} is written as txt; --format chooses among {', '.join(LIST_FORMATS)}")


def _inputs(arguments: argparse.Namespace) -> Iterator[tuple[str, str]]:
    """Every file that the command reads, and what it is."""
    yield arguments.source, "its own graph"
    if arguments.vertices:
        yield arguments.vertices, "the table of vertices"
    for name, term in TERMS.items():
        if isinstance(term.kind, Vertices):
            words = getattr(arguments, name) or ()
            yield from ((word[1:], f"the names for {term.option}") for word in words if word.startswith("@"))


def _is_same_file(path: str, other: str) -> bool:
    with suppress(OSError):
        return os.path.isfile(path) and os.path.samefile(path, other)
    return False


def _names_a_kind(path: str) -> bool:
    """Whether the name has an ending, under any of a compression, that could be taken for a format."""
    name = Path(Path(path).stem if compression_for(path) else path)
    return name.suffix[1:2].isalpha()


def _is_folder(path: str, scheduler: str | None) -> bool:
    """For a cluster, so is a new name without a suffix."""
    is_bare = scheduler is not None and not Path(path).suffix and not os.path.exists(path)
    return is_bare or path.endswith(("/", os.sep)) or (scheduler is not None and os.path.isdir(path))
