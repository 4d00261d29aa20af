"""Writing a list of sets to a file or a stream, in constant memory."""

from collections.abc import Callable, Sequence
from contextlib import closing

from domapp.answers.family import Family
from domapp.engines.contract import UNLIMITED, Enumerator
from domapp.formats.lists.output import Destination, Output
from domapp.formats.lists.workbook import Report
from domapp.progress import Cancelled, Progress, no_progress
from domapp.rows import Rows

_PAGE = 10_000


class ExportCancelled(Cancelled):
    """An export was cancelled. ``partial`` holds ``partial.rows`` whole rows: keep it, or discard it."""

    def __init__(self, partial: Output) -> None:
        super().__init__()
        self.partial = partial


def export_list(
    enumerator: Enumerator,
    path: Destination,
    format: str,
    *,
    limit: int | None = None,
    progress: Progress = no_progress,
    keep_partial: bool = False,
    report: Report | None = None,
) -> int:
    """Write the enumerator's remaining sets, or the first ``limit``, and return how many. It is then closed.

    ``progress`` gets the rows done and the limit. With ``keep_partial``, cancelling an export to a file
    raises :class:`ExportCancelled`. A workbook needs the ``report``.
    """

    def fill(room: Rows, written: int) -> int | None:
        return None if enumerator.done else enumerator.advance(len(room), room)

    def count() -> int:
        return discard_sets(enumerator.fork(), limit, lambda done, total: progress(0, limit))

    with closing(enumerator):
        output = Output(path, enumerator.problem.names, format, enumerator.options.jobs, report)
        return _export(output, fill, count, limit, progress, keep_partial)


def export_ranked(
    family: Family,
    path: Destination,
    format: str,
    *,
    limit: int | None = None,
    progress: Progress = no_progress,
    keep_partial: bool = False,
    report: Report | None = None,
) -> int:
    """The same for the sets of a family, smallest first."""
    total = family.total(lambda done, total: progress(0, limit))
    count = total if limit is None else min(total, limit)

    def fill(room: Rows, written: int) -> int:
        page = family.sets(written, min(len(room), _PAGE), lambda done, total: progress(written, count))
        room[: len(page)] = page
        return len(page)

    output = Output(path, family.problem.names, format, report=report)
    return _export(output, fill, lambda: count, count, progress, keep_partial)


def export_rows(
    names: Sequence[str],
    rows: Rows,
    path: Destination,
    format: str,
    progress: Progress = no_progress,
    report: Report | None = None,
) -> None:
    """Write sets that are at hand."""

    def fill(room: Rows, written: int) -> int:
        room[:] = rows[written : written + len(room)]
        return len(room)

    _export(Output(path, names, format, report=report), fill, lambda: len(rows), len(rows), progress, False)


def _export(
    output: Output,
    fill: Callable[[Rows, int], int | None],
    count: Callable[[], int],
    limit: int | None,
    progress: Progress,
    keep_partial: bool,
) -> int:
    """``fill`` gets room and the rows written so far, and says how many it has added, or None at the end."""

    def report(done: int, total: int | None) -> None:
        progress(done, limit)

    most, writer, cancelled = UNLIMITED if limit is None else limit, output.writer, False
    with output.discarding_on_failure():
        output.begin(count)
        try:
            while writer.rows < most:
                room = writer.room()
                if (added := fill(room[: min(len(room), most - writer.rows)], writer.rows)) is None:
                    break
                writer.add(added, report)
            writer.flush(report)
        except Cancelled:
            if not (keep_partial and output.is_temporary):
                raise
            cancelled = True
            writer.flush(no_progress)
    if cancelled:
        raise ExportCancelled(output)
    output.keep()
    return output.rows


def discard_sets(enumerator: Enumerator, limit: int | None = None, progress: Progress = no_progress) -> int:
    """Produce the remaining sets, or the first ``limit``, for nobody. Return how many, and close it."""
    most, done = UNLIMITED if limit is None else min(limit, UNLIMITED), 0
    with closing(enumerator):
        while not enumerator.done and done < most:
            done += enumerator.advance(most - done)
            progress(done, limit)
    return done
