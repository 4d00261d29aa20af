"""Warns before ``domapp list`` writes an enormous list, and at a terminal offers a limit."""

import os
import shutil
import stat
import sys
from contextlib import suppress
from decimal import Decimal

from domapp.answers.forecast import Forecast, forecast_above
from domapp.cli.terminal import note
from domapp.engines.contract import Enumerator
from domapp.errors import ExportError

_ENORMOUS_BYTES = 5 * 10**9


def is_redirected_to_file() -> bool:
    with suppress(OSError):
        return stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    return False


def limit_after_warning(enumerator: Enumerator, path: str | None, format: str) -> int | None:
    """The limit that the user chooses, if any. A script only gets the warning, and goes on."""
    to_disk = is_redirected_to_file() if path is None else os.path.isfile(path) or not os.path.exists(path)
    counted_first = format == "npy" and (path is None or not to_disk)
    if not to_disk and not counted_first:
        return None
    free = None
    if to_disk and path is not None:
        try:
            free = shutil.disk_usage(os.path.dirname(os.path.realpath(path))).free
        except OSError:
            return None  # the export will say what is wrong with the path
    forecast = forecast_above(enumerator, format, min(_ENORMOUS_BYTES, free or _ENORMOUS_BYTES))
    if forecast is None:
        return None
    note(_describe(forecast) + ("" if free is None else f", and the disk has {_bytes(free)} free"))
    if counted_first:
        note("npy states its length first, so a stream gets nothing until every set has been counted")
    if _is_attended():
        return _ask_for_limit()
    note("going on; --limit N writes only the first N sets")
    return None


def _describe(forecast: Forecast) -> str:
    if forecast.sets is None:
        return "the sets cannot be counted quickly, so this list may be endless"
    sets = f"{forecast.sets:,}" if forecast.sets < 10**15 else f"{Decimal(forecast.sets):.1e}"
    return f"this list has about {sets} sets, {_bytes(forecast.octets)} before any compression"


def _bytes(count: int) -> str:
    for unit, size in (("MB", 10**6), ("GB", 10**9), ("TB", 10**12)):
        if count < 1000 * size:
            return f"{count / size:.1f} {unit}"
    return f"{Decimal(count):.1e} bytes"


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
