"""Writing a list of sets to a file or a stream, in constant memory."""

from collections.abc import Sequence
from contextlib import closing

from domapp.engines.contract import UNLIMITED, Enumerator
from domapp.formats.lists.output import Destination, Output
from domapp.progress import Cancelled, Progress, no_progress
from domapp.rows import Rows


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
) -> int:
    """Write the enumerator's remaining sets, or the first ``limit``, and return how many. It is then closed.

    ``progress`` gets the rows done and the limit. With ``keep_partial``, cancelling an export to a file
    raises :class:`ExportCancelled`.
    """

    def report(done: int, total: int | None) -> None:
        progress(done, limit)

    most = UNLIMITED if limit is None else limit
    output = Output(path, enumerator.problem.names, format, enumerator.options.jobs)
    writer, cancelled = output.writer, False
    with output.discarding_on_failure(), closing(enumerator):
        output.begin(lambda: discard_sets(enumerator.fork(), limit, lambda done, total: report(0, None)))
        try:
            while not enumerator.done and writer.rows < most:
                room = writer.room()
                writer.add(enumerator.advance(min(len(room), most - writer.rows), room), report)
            writer.flush(report)
        except Cancelled:
            if not (keep_partial and output.is_temporary):
                raise
            cancelled = True
            writer.flush(no_progress)
            writer.close()
    if cancelled:
        raise ExportCancelled(output)
    output.keep()
    return output.rows


def export_rows(
    names: Sequence[str], rows: Rows, path: Destination, format: str, progress: Progress = no_progress
) -> None:
    """Write sets that are at hand."""
    output = Output(path, names, format)
    with output.discarding_on_failure():
        output.begin(lambda: len(rows))
        while output.rows < len(rows):
            room = output.writer.room()[: len(rows) - output.rows]
            room[:] = rows[output.rows : output.rows + len(room)]
            output.writer.add(len(room), progress)
        output.writer.flush(progress)
    output.keep()


def discard_sets(enumerator: Enumerator, limit: int | None = None, progress: Progress = no_progress) -> int:
    """Produce the remaining sets, or the first ``limit``, for nobody. Return how many, and close it."""
    most, done = UNLIMITED if limit is None else min(limit, UNLIMITED), 0
    with closing(enumerator):
        while not enumerator.done and done < most:
            done += enumerator.advance(most - done)
            progress(done, limit)
    return done
