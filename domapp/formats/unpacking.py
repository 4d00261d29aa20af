"""The bytes of a file or of standard input, with any gzip, bzip2 or xz taken off."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from pathlib import PurePath
from typing import Any

from domapp.formats import limits
from domapp.formats.source import Malformed
from domapp.progress import Progress

COMPRESSIONS: dict[str, Any] = {".gz": gzip, ".bz2": bz2, ".xz": lzma}

_MARKS = {
    ".gz": re.compile(rb"\x1f\x8b"),
    ".bz2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"),
    ".xz": re.compile(rb"\xfd7zXZ\x00"),
}
_CHUNK = 1 << 17
_UNMEASURED = 1 << 24
"""Past this many unpacked bytes, the rest is measured before any more is kept."""


def format_suffix(name: str) -> str:
    """The suffix that tells the format: ``.csv`` for ``Edges.CSV.gz``."""
    path = PurePath(name.lower())
    return PurePath(path.stem).suffix if path.suffix in COMPRESSIONS else path.suffix


class Unpacked:
    """A stream that is read once, in chunks."""

    def __init__(self, file: Any, size: int | None, packed: bool, progress: Progress) -> None:
        """``size`` is that of the file on disk, or None for a pipe."""
        self._stored = size
        self._file, self._progress, self._packed = file, progress, packed
        self._size = 0
        self.head = self._read()
        """The first bytes that arrived. Nothing more is waited for."""

    def chunks(self, *, limited: bool) -> Iterator[bytes]:
        chunk = self.head
        while chunk:
            if limited:
                check_bytes(self._size)
            yield chunk
            chunk = self._read()

    def whole(self) -> bytes:
        check_bytes(self._stored or 0)
        unmeasured = self._packed and self._stored is not None
        kept = io.BytesIO()
        for chunk in self.chunks(limited=True):
            kept.write(chunk)
            if unmeasured and self._size > _UNMEASURED:
                unmeasured = False
                self._measure()
        return kept.getvalue()

    def _measure(self) -> None:
        """Unpack to the end without keeping anything, and come back."""
        reached = self._size
        while self._read():
            check_bytes(self._size)
        self._file.seek(0)
        self._size = 0
        while self._size < reached and self._read(min(_CHUNK, reached - self._size)):
            pass

    def _read(self, most: int = _CHUNK) -> bytes:
        self._progress(self._size, None)
        try:
            chunk = self._file.read1(most)
        except EOFError:
            raise Malformed("the compressed data is cut short") from None
        except (OSError, zlib.error, lzma.LZMAError) as error:
            if not self._packed:
                raise
            raise Malformed(f"the compressed data is damaged ({error})") from None
        self._size += len(chunk)
        return chunk


def check_bytes(size: int) -> None:
    if size > limits.BYTES:
        raise Malformed(f"the unpacked file is larger than the limit of {limits.BYTES >> 20:,} MiB")


@contextmanager
def unpack(path: str | os.PathLike[str], progress: Progress) -> Iterator[Unpacked]:
    """Open a file, or standard input for ``-``. Compression is known by content, not by name."""
    with ExitStack() as stack:
        file: Any
        if path != "-":
            file = stack.enter_context(open(path, "rb"))
        elif sys.stdin is None:
            raise Malformed("it is closed")
        else:
            file = sys.stdin.buffer
            if not hasattr(file, "peek"):
                file = io.BufferedReader(file)
                stack.callback(file.detach)
        size = os.path.getsize(path) if path != "-" and os.path.isfile(path) else None
        yield stack.enter_context(unpacked(file, size, progress))


@contextmanager
def unpacked(file: Any, size: int | None, progress: Progress) -> Iterator[Unpacked]:
    start = file.peek(16)
    suffix = next((suffix for suffix, mark in _MARKS.items() if mark.match(start)), None)
    with COMPRESSIONS[suffix].open(file) if suffix else nullcontext(file) as inner:
        yield Unpacked(inner, size, suffix is not None, progress)
