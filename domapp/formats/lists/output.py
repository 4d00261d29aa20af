"""A list on its way to a file or a stream."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import PurePath
from typing import BinaryIO

from domapp.errors import ExportError, is_closed_pipe
from domapp.formats.atomic import atomic_write
from domapp.formats.lists.compression import compression_for
from domapp.formats.lists.registry import LIST_FORMATS
from domapp.formats.lists.sink import Sink
from domapp.formats.lists.workbook import Report, WorkbookWriter
from domapp.formats.lists.writer import ListWriter
from domapp.progress import Cancelled

Destination = str | os.PathLike[str] | BinaryIO
"""A path, whose suffix chooses any compression, or an open stream, which is left open."""

_OTHER_ARCHIVES = {".7z", ".br", ".lz4", ".npz", ".zip", ".zst"}
_OTHER_WORKBOOKS = {".fods", ".numbers", ".ods", ".xls", ".xlsb", ".xlsm"}


def misnamed(path: str | os.PathLike[str], format: str) -> str | None:
    """Why the file's name would promise what it does not hold."""
    suffix = PurePath(path).suffix.lower()
    if suffix in _OTHER_ARCHIVES:
        return f"a list cannot be written as {suffix}; compress it as .gz, .bz2 or .xz"
    if suffix in _OTHER_WORKBOOKS:
        return f"a list cannot be written as {suffix}; a workbook ends in .xlsx"
    if suffix == ".xlsx" and format != "xlsx":
        return f"that is the name of a workbook, and the format is {format}"
    if format == "xlsx" and compression_for(path):
        return f"a workbook is compressed already; leave out {suffix}"
    return None


class Output:
    """Until it is kept, an earlier file at its path is untouched."""

    def __init__(
        self,
        destination: Destination,
        names: Sequence[str],
        format: str,
        jobs: int = 1,
        report: Report | None = None,
    ) -> None:
        """A workbook needs the ``report``."""
        if format not in LIST_FORMATS:
            raise ExportError(f"there is no list format “{format}”: choose {', '.join(LIST_FORMATS)}")
        create = LIST_FORMATS[format].encoder
        if isinstance(destination, str | os.PathLike) and (fault := misnamed(destination, format)):
            raise ExportError(f"{os.fspath(destination)}: {fault}")
        self._name, self._stack = "the output", ExitStack()
        with self.discarding_on_failure():
            self._file = (
                self._open(destination) if isinstance(destination, str | os.PathLike) else destination
            )
            self._sink = Sink(self._file, self._name)
            self.is_temporary = self._file is not destination and self._sink.on_disk
            self.writer: ListWriter | WorkbookWriter
            if create is None:
                assert report is not None
                self.writer = WorkbookWriter(self._sink.write, report, self._name)
            else:
                compress = compression_for(self._name)
                self.writer = ListWriter(self._sink.write, create(names), len(names), compress, jobs)
            self._stack.callback(self.writer.close)

    def _open(self, path: str | os.PathLike[str]) -> BinaryIO:
        self._name = os.fspath(path)
        if not os.path.basename(path):
            raise ExportError(f"“{self._name}” is not the name of a file")
        return self._stack.enter_context(atomic_write(path))

    @property
    def rows(self) -> int:
        return self.writer.rows

    def begin(self, count_rows: Callable[[], int]) -> None:
        """Write the header. The rows are counted only if it states them and cannot be rewritten later."""
        if isinstance(self.writer, ListWriter):
            ahead = self.writer.counts_rows and not self.is_temporary
            self._sink.write(self.writer.header(count_rows() if ahead else 0))

    def keep(self) -> None:
        """Put the file in place, with the rows that the writer has flushed."""
        with self.discarding_on_failure():
            if isinstance(self.writer, WorkbookWriter):
                self.writer.finish()
            elif self.writer.counts_rows and self.is_temporary and not self._file.closed:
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
            if isinstance(error, OSError) and not is_closed_pipe(error):
                raise ExportError(f"cannot write {self._name}: {error.strerror or error}") from error
            raise
