"""A list as a folder of parts, each a shard. A part's file exists only once it is complete."""

import dataclasses
import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from functools import partial
from pathlib import Path

import numpy as np

from domapp.answers.export import export_list
from domapp.engines.contract import Options
from domapp.engines.registry import ENGINES
from domapp.errors import ExportError
from domapp.executors.contract import Executor, Piece, in_order
from domapp.executors.edition import edition
from domapp.formats.atomic import atomic_write
from domapp.formats.lists import LIST_FORMATS
from domapp.formats.lists.compression import compression_for
from domapp.progress import Progress
from domapp.questions.problem import Problem

_RECORD = ".domapp-parts.json"
_LEAST_PARTS = 16
_PARTS_PER_WORKER = 4


def export_folder(
    problem: Problem,
    engine: str,
    folder: Path,
    format: str,
    executor: Executor | None,
    note: Callable[[str], None],
    progress: Progress,
) -> int:
    """Write the parts that are missing, and return how many sets those hold.

    A suffix of the folder's name chooses any compression.
    """
    folder = folder.absolute()
    suffix = LIST_FORMATS[format].suffix + (folder.suffix.lower() if compression_for(folder) else "")
    digest = hashlib.sha256(b"".join(_contents(problem))).hexdigest()
    described = {"version": edition(), "graph or question": digest, "algorithm": engine, "format": suffix}
    parts = _claim(
        folder, described, max(_LEAST_PARTS, _PARTS_PER_WORKER * executor.width if executor else 0)
    )
    paths = {k: folder / f"part-{k:0{len(str(parts))}}-of-{parts}{suffix}" for k in range(1, parts + 1)}
    missing = {k: path for k, path in paths.items() if not path.exists()}
    if len(missing) < parts:
        note(f"{folder.name} already holds {parts - len(missing)} of its {parts} parts")
    pieces = (
        Piece(partial(_write_part, problem, engine, (k, parts), path, format), compiled=True)
        for k, path in missing.items()
    )
    counts: list[int] = []
    with closing(in_order(executor, pieces, lambda *_: progress(len(counts), len(missing)))) as results:
        for count in results:
            counts.append(count)
    for leftover in folder.glob(".part-*.part"):  # of workers that were killed
        with suppress(OSError):
            leftover.unlink()
    return sum(counts)


def _claim(folder: Path, described: dict[str, str], parts: int) -> int:
    """Record what the folder is for, or check that it was for the same. Return its number of parts."""
    record = folder / _RECORD
    try:
        folder.mkdir(exist_ok=True)
        if not record.exists():
            if any(folder.glob("part-*")):
                raise ExportError(f"{folder} holds parts of some other list; choose another folder")
            with atomic_write(record) as file:
                file.write(json.dumps(described | {"parts": parts}, indent=1).encode())
        earlier = json.loads(record.read_bytes())
        if differing := [key for key, value in described.items() if earlier[key] != value]:
            raise ExportError(
                f"{folder} holds a list with another {differing[0]}; remove it, or choose another folder"
            )
        return int(earlier["parts"])
    except OSError as error:
        raise ExportError(f"cannot write {folder}: {error.strerror or error}") from None
    except (ValueError, LookupError, TypeError):
        raise ExportError(f"{record} is damaged; remove the folder, or choose another") from None


def _contents(value: object) -> Iterator[bytes]:
    """All that a value holds. Unlike a pickle, it is the same in every process."""
    if dataclasses.is_dataclass(value):
        names = (field.name for field in dataclasses.fields(value))
        value = [getattr(value, name) for name in names if not name.startswith("_")]  # those are caches
    if isinstance(value, np.ndarray) and value.dtype != object:
        yield repr(value.shape).encode() + value.tobytes()
    elif isinstance(value, list | tuple | np.ndarray):
        yield b"%d[" % len(value)
        for item in value:
            yield from _contents(item)
    else:
        yield ascii(sorted(map(repr, value)) if isinstance(value, frozenset) else value).encode()


def _write_part(
    problem: Problem, engine: str, shard: tuple[int, int], path: Path, format: str, progress: Progress
) -> int:
    if not path.with_name(_RECORD).exists():
        raise ExportError(f"a worker cannot see {path.parent}; it must be shared, under the same path")
    return export_list(ENGINES[engine].create(problem, Options(shard=shard)), path, format, progress=progress)
