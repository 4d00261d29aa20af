"""What every executor offers, and the way to get results from one in order."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import Generic, TypeVar

from domapp.progress import Progress

Result = TypeVar("Result")

POLL_SECONDS = 0.02
_PIECES_PER_WORKER = 16
"""How far the workers may run ahead of a slow piece."""


@dataclass(frozen=True)
class Piece(Generic[Result]):
    """Work that can be pickled, and that gives the same result if it has to be run again."""

    work: Callable[[Progress], Result]
    compiled: bool = False
    """Whether it spends its time in kernels, which release the GIL, so that a thread serves as a core."""


class Executor(ABC):
    """Runs pieces elsewhere, and runs one again if its worker is lost. It must be closed."""

    slice_seconds: float
    """How long a piece should take, for the cost of handing it out to be small."""

    @property
    @abstractmethod
    def width(self) -> int:
        """How many pieces can run at once: at least 1. A cluster's may change."""

    @abstractmethod
    def submit(self, piece: Piece[Result]) -> Future[Result]: ...

    @abstractmethod
    def close(self) -> None:
        """Abandon whatever is unfinished."""


def in_order(
    executor: Executor | None,
    pieces: Iterable[Piece[Result]],
    progress: Progress,
    stalled: Callable[[], bool] = lambda: False,
) -> Generator[Result, None, None]:
    """The pieces' results, with a bounded number under way. Without an executor they run here.

    ``stalled`` says whether asking for another piece might block. Results are then delivered first.
    If ``pieces`` fails, the results before that point are still delivered.
    """
    if executor is None:
        yield from (piece.work(progress) for piece in pieces)
        return
    futures: deque[Future[Result]] = deque()
    rest: Iterator[Piece[Result]] | None = iter(pieces)
    failure = None
    try:
        while rest is not None or futures:
            progress(0, None)
            if futures and futures[0].done():
                yield futures.popleft().result()
            elif (
                rest is None or len(futures) >= _PIECES_PER_WORKER * executor.width or (futures and stalled())
            ):
                wait([futures[0]], POLL_SECONDS)
            else:
                try:
                    futures.append(executor.submit(next(rest)))
                except StopIteration:
                    rest = None
                except Exception as error:
                    rest, failure = None, error
    finally:
        for future in futures:
            future.cancel()
    if failure is not None:
        raise failure
