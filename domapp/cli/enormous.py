"""Warns before ``domapp list`` writes an enormous list, and at a terminal offers a limit."""

import os
import shutil
import stat
import sys
from contextlib import suppress

from domapp.answers.forecast import Forecast, forecast_above, typical_bytes
from domapp.cli.terminal import note
from domapp.engines.contract import Enumerator
from domapp.errors import ExportError
from domapp.progress import Progress
from domapp.wording import file_size, readable

_ENORMOUS_BYTES = 5 * 10**9
_ADVICE = "--limit N writes only the first N sets"


def is_redirected_to_file() -> bool:
    with suppress(OSError):
        return stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    return False


class SizeWatch:
    """Warns once: beforehand if the size can be foreseen, or else as the list passes it."""

    def __init__(self, enumerator: Enumerator, path: str | None, format: str) -> None:
        self._enumerator, self._row_bytes = enumerator, typical_bytes(enumerator, format)
        to_disk = (
            is_redirected_to_file() if path is None else os.path.isfile(path) or not os.path.exists(path)
        )
        self._counts_first = format == "npy" and (path is None or not to_disk)
        self._watching = to_disk or self._counts_first
        self._free = None
        if to_disk and path is not None:
            try:
                self._free = shutil.disk_usage(os.path.dirname(os.path.realpath(path))).free
            except OSError:
                self._watching = False  # the export will say what is wrong with the path

    def warn(self) -> bool:
        """Whether the list is foreseen to be enormous, which is then noted."""
        enormous = min(_ENORMOUS_BYTES, self._free or _ENORMOUS_BYTES)
        forecast = forecast_above(self._enumerator, self._row_bytes, enormous) if self._watching else None
        if forecast is None:
            return False
        self._watching = False
        note(
            _describe(forecast)
            + ("" if self._free is None else f", and the disk has {file_size(self._free)} free")
        )
        return True

    def choose_limit(self) -> int | None:
        """The limit that the user chooses, if any. A script only gets the warning, and goes on."""
        if not self.warn():
            return None
        if self._counts_first:
            note("npy states its length first, so a stream gets nothing until every set has been counted")
        if _is_attended():
            return _ask_for_limit()
        note(f"going on; {_ADVICE}")
        return None

    def around(self, progress: Progress) -> Progress:
        def watch(done: int, total: int | None) -> None:
            if self._watching and done * self._row_bytes > _ENORMOUS_BYTES:
                self._watching = False
                note(f"this list has passed {file_size(_ENORMOUS_BYTES)} before any compression; {_ADVICE}")
            progress(done, total)

        return watch


def _describe(forecast: Forecast) -> str:
    sets = readable(forecast.sets, ascii=True)
    if not forecast.complete:
        return f"this list may be endless: its first {sets} sets alone take {file_size(forecast.octets)}"
    return f"this list has about {sets} sets, {file_size(forecast.octets)} before any compression"


def _is_attended() -> bool:
    """Whether someone is there to answer. A job in the background would be stopped for reading."""
    if sys.stdin is None or not (sys.stdin.isatty() and sys.stderr.isatty()):
        return False
    with suppress(OSError):
        return sys.platform == "win32" or os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
    return False


def _ask_for_limit() -> int | None:
    while True:
        print("How many sets? (a number, “all”, or Enter to cancel) ", end="", file=sys.stderr, flush=True)
        answer = sys.stdin.readline().strip().lower().replace(",", "")
        if not answer:
            raise ExportError("nothing was written")
        if answer == "all":
            return None
        if answer.isdecimal():
            return int(answer)
