"""Writes a list in constant memory: other threads encode and compress chunks while the caller writes."""

import math
import os
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np

from domapp.formats.lists.compression import Compress
from domapp.formats.lists.encoder import SLACK, Encoder, Octets
from domapp.progress import Progress
from domapp.rows import Rows, words_for

_CHUNK_BYTES = 1 << 21
_FLUSH_SECONDS = 0.1
_POLL_SECONDS = 0.02


class _Chunk(NamedTuple):
    rows: Rows
    space: Octets


class ListWriter:
    """The caller fills :meth:`room` and calls :meth:`add`. Whatever has been written is whole rows.

    Progress is reported only where a cancel leaves the writer fit to :meth:`flush`.
    """

    def __init__(
        self,
        write: Callable[[bytes | memoryview], None],
        encoder: Encoder,
        members: int,
        compress: Compress | None,
        jobs: int,
    ) -> None:
        self.rows, self.counts_rows = 0, encoder.counts_rows
        self._write, self._encoder, self._compress = write, encoder, compress
        self._words, self._longest = words_for(members), math.ceil(encoder.row_bytes(members))
        self._jobs = min(jobs, os.cpu_count() or 1)
        self._pool = ThreadPoolExecutor(self._jobs, "encoder")
        self._pending: deque[tuple[_Chunk, Future[bytes | memoryview]]] = deque()
        self._spare: list[_Chunk] = []
        self._begin_chunk()

    def header(self, rows: int) -> bytes:
        """The start of the file. Its length is the same for any number of rows."""
        pieces = self._encoder.header(rows)
        return b"".join(map(self._compress, pieces or [b""]) if self._compress else pieces)

    def room(self) -> Rows:
        """Where the next rows go; there is room for at least one."""
        return self._chunk.rows[self._filled :]

    def add(self, count: int, progress: Progress) -> None:
        """Accept the first ``count`` rows of the room."""
        self.rows += count
        self._filled += count
        # A slow listing shows its sets as they come. Compressed bytes must not depend on the clock.
        if self._compress is None and time.monotonic() > self._due:
            self.flush(progress)
        elif self._filled == len(self._chunk.rows):
            self._submit()
            self._write_pending(self._jobs + 1, progress)
        progress(self.rows, None)

    def flush(self, progress: Progress) -> None:
        self._submit()
        self._write_pending(0, progress)

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)

    def _begin_chunk(self) -> None:
        if not self._spare:
            count = 1 + _CHUNK_BYTES // max(self._longest, 8 * self._words, 1)
            rows = np.empty((count, self._words), dtype=np.uint64)
            self._spare.append(_Chunk(rows, np.empty(count * self._longest + SLACK, dtype=np.uint8)))
        self._chunk, self._filled = self._spare.pop(), 0
        self._due = time.monotonic() + _FLUSH_SECONDS

    def _submit(self) -> None:
        if self._filled:
            self._pending.append((self._chunk, self._pool.submit(self._encode, self._chunk, self._filled)))
            self._begin_chunk()

    def _encode(self, chunk: _Chunk, count: int) -> bytes | memoryview:
        encoded = self._encoder.encode(chunk.rows[:count], chunk.space)
        return self._compress(encoded) if self._compress else encoded

    def _write_pending(self, leave: int, progress: Progress) -> None:
        while len(self._pending) > leave:
            while not self._pending[0][1].done():
                progress(self.rows, None)
                wait([self._pending[0][1]], _POLL_SECONDS)
            chunk, encoded = self._pending.popleft()
            self._write(encoded.result())
            self._spare.append(chunk)
