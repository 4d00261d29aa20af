"""Where a list's bytes go: a file whose disk is never filled, or a pipe."""

import os
import shutil
import stat
import sys
from contextlib import suppress
from typing import BinaryIO

from domapp.errors import ExportError

_RESERVE = 1 << 29
"""What is left free on the disk, or a tenth of what was free at the start if that is less."""

_UNCHECKED_BYTES = 1 << 24
_PIPE_BYTES = 1 << 20


class Sink:
    def __init__(self, file: BinaryIO, name: str) -> None:
        self._file, self._name = file, name
        self._written = self._allowed = 0
        mode = 0
        with suppress(OSError):  # a stream in memory has no descriptor
            mode = os.fstat(file.fileno()).st_mode
            if sys.platform == "linux" and stat.S_ISFIFO(mode):
                import fcntl

                fcntl.fcntl(file.fileno(), fcntl.F_SETPIPE_SZ, _PIPE_BYTES)  # so that the ends seldom wait
        self.on_disk = stat.S_ISREG(mode)
        self._reserve = min(_RESERVE, (self._free_bytes() or 0) // 10)

    def write(self, octets: bytes | memoryview) -> None:
        if self._written + len(octets) > self._allowed:
            self._require_room(len(octets))
        rest = memoryview(octets)
        while len(rest):  # an unbuffered stream may take only a part
            rest = rest[self._file.write(rest) :]
        self._file.flush()
        self._written += len(octets)

    def _require_room(self, length: int) -> None:
        free = self._free_bytes()
        room = sys.maxsize if free is None else free - self._reserve
        if length > room:
            raise ExportError(
                f"{self._name}: stopped after {self._written / 1e6:,.0f} MB, as the disk is nearly full; "
                "set a limit, ask for fewer sets, or compress the list"
            )
        self._allowed = self._written + min(room // 2, _UNCHECKED_BYTES)

    def _free_bytes(self) -> int | None:
        """None if there is no disk, or it does not tell."""
        if not self.on_disk:
            return None
        try:
            folder = os.path.dirname(os.path.abspath(self._name))
            usage = shutil.disk_usage(folder if sys.platform == "win32" else self._file.fileno())
        except OSError:
            return None
        return usage.free if usage.total else None
