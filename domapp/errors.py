"""The errors that domapp reports to people. Their messages are complete and fit to show."""

import errno
import sys


class DomappError(Exception):
    """Something that was asked for cannot be done; the message says why."""


class GraphFileError(DomappError, ValueError):
    """A graph file cannot be read or written. The message names the file, the line if any, and the cause."""


class QuestionError(DomappError, ValueError):
    """A question is malformed, or is declined."""


class NoSolutionError(DomappError, ValueError):
    """A set was asked for and the question has none."""


class OutOfReachError(DomappError):
    """An exact answer would take more memory or time than allowed."""


class OutOfTimeError(OutOfReachError):
    """Only the caller's own time limit stood in the way, so trying again without one could help."""


class ExportError(DomappError):
    """A list or figure cannot be written."""


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader has gone. Windows says EINVAL for that, as it does for a bad file name."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or on_windows
