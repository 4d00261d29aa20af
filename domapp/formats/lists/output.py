"""A list on its way to a file or a stream."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import PurePath
from typing import BinaryIO

from domapp.errors import ExportError
from domapp.formats.atomic import atomic_write
from domapp.formats.lists.compression import compression_for
from domapp.formats.lists.registry import LIST_FORMATS
from domapp.formats.lists.sink import Sink
from domapp.formats.lists.writer import ListWriter
from domapp.progress import Cancelled

Destination = str | os.PathLike[str] | BinaryIO
"""A path, whose suffix chooses any compression, or an open stream, which is left open."""

_MISLEADING_SUFFIXES = {".7z", ".br", ".lz4", ".npz", ".xlsx", ".zip", ".zst"}


class Output:
    """Until it is kept, an earlier file at its path is untouched."""

    def __init__(self, destination: Destination, names: Sequence[str], format: str, jobs: int = 1) -> None:
        if format not in LIST_FORMATS:
            raise ExportError(f"there is no list format “{format}”: choose {', '.join(LIST_FORMATS)}")
        self._encoder = LIST_FORMATS[format].encoder(names)
        self._name, self._stack = "the output", ExitStack()
        with self.discarding_on_failure():
            self._file = (
                self._open(destination) if isinstance(destination, str | os.PathLike) else destination
            )
            self._sink = Sink(self._file, self._name)
            self.is_temporary = self._file is not destination and self._sink.on_disk
            compress = compression_for(self._name)
            self.writer = ListWriter(self._sink.write, self._encoder, len(names), compress, jobs)
            self._stack.callback(self.writer.close)

    def _open(self, path: str | os.PathLike[str]) -> BinaryIO:
        self._name = os.fspath(path)
        if (suffix := PurePath(path).suffix.lower()) in _MISLEADING_SUFFIXES:
            raise ExportError(
                f"{self._name}: a list cannot be written as {suffix}; compress it as .gz, .bz2 or .xz"
            )
        if not os.path.basename(path):
            raise ExportError(f"“{self._name}” is not the name of a file")
        return self._stack.enter_context(atomic_write(path))

    @property
    def rows(self) -> int:
        return self.writer.rows

    def begin(self, count_rows: Callable[[], int]) -> None:
        """Write the header. The rows are counted only if it states them and cannot be rewritten later."""
        ahead = self._encoder.counts_rows and not self.is_temporary
        self._sink.write(self.writer.header(count_rows() if ahead else 0))

    def keep(self) -> None:
        """Put the file in place, with the rows that the writer has flushed."""
        with self.discarding_on_failure():
            if self._encoder.counts_rows and self.is_temporary and not self._file.closed:
                self._file.seek(0)
                self._file.write(self.writer.header(self.rows))
            self._stack.close()

    def discard(self) -> None:
        """Remove the temporary file, unless it has been kept."""
        with suppress(OSError):  # closing flushes, which fails again on a full disk
            self._stack.__exit__(Cancelled, Cancelled(), None)

    @contextmanager
    def discarding_on_failure(self) -> Iterator[None]:
        """Discard the file if the block fails, and turn the system's errors into messages."""
        try:
            yield
        except BaseException as error:
            self.discard()
            if isinstance(error, OSError) and not isinstance(error, BrokenPipeError):
                raise ExportError(f"cannot write {self._name}: {error.strerror or error}") from error
            raise
