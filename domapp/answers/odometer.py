"""Lists a product of independent choices, the way an odometer counts."""

import threading
import time
from itertools import accumulate
from operator import mul

from domapp.answers.product import Product
from domapp.engines.batched import BatchEnumerator
from domapp.engines.contract import Options
from domapp.progress import Progress, no_progress
from domapp.questions.problem import Problem
from domapp.rows import Rows

_CHUNK_WORDS = 1 << 16
_FEWEST_HEADS, _MOST_HEADS = 256, 4096
"""Assembled at a time."""
_SECONDS = 0.008

_ASSEMBLING = threading.Lock()
"""Forks share their product, which one thread may use at a time."""


class Odometer(BatchEnumerator):
    """Every set is a *head*, which settles the first parts, joined to a row of the table of all *tails*."""

    def __init__(self, problem: Problem, options: Options, product: Product, progress: Progress) -> None:
        super().__init__(problem, options)
        room, counts = max(_CHUNK_WORDS // max(problem.words, 1), 1), product.counts(progress)
        tails = [1, *(count for count in accumulate(reversed(counts), mul) if count <= room)]
        cut = len(counts) + 1 - len(tails)
        self._product, self._first_parts, self._total = product, product.parts[:cut], product.total(progress)
        self._tails = product.assembled(product.parts[cut:], range(tails[-1]), progress)
        self._heads_in_chunk = min(room // tails[-1], _MOST_HEADS)
        self._heads = product.assembled(self._first_parts, [0], progress)
        self._chunk = self._tails[:0]
        self._first_head = self._first_in_chunk = 0

    def advance(self, limit: int, rows: Rows | None = None) -> int:
        produced, deadline = 0, time.monotonic() + _SECONDS
        while produced < limit and not self.done and not (produced and time.monotonic() > deadline):
            if self.found == self._first_in_chunk + len(self._chunk):
                self._first_in_chunk, self._chunk = self.found, self._next_chunk()
            sets = self._chunk[self.found - self._first_in_chunk :][: limit - produced]
            produced += self._deliver(sets, None if rows is None else rows[produced:])
            self.done = self.found == self._total
        return produced

    def _next_chunk(self) -> Rows:
        head, heads = self.found // len(self._tails), self._total // len(self._tails)
        if head == self._first_head + len(self._heads):
            count = min(max(self._heads_in_chunk, _FEWEST_HEADS), heads - head)
            with _ASSEMBLING:
                self._heads = self._product.assembled(
                    self._first_parts, range(head, head + count), no_progress
                )
            self._first_head = head
        chosen = self._heads[head - self._first_head :][: self._heads_in_chunk]
        return (chosen[:, None] | self._tails).reshape(len(chosen) * len(self._tails), self.problem.words)
