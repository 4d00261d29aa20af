"""A Dask cluster. Dask places the pieces, and runs one again when its worker is lost."""

import logging
import os
import pickle
import time
from collections.abc import Callable
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from functools import partial
from typing import Any

from domapp.errors import DomappError
from domapp.executors.contract import Executor, Piece, Result
from domapp.executors.edition import edition
from domapp.progress import Cancelled, Progress

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2


class Cluster(Executor):
    slice_seconds = 1.0

    def __init__(self, address: str, note: Callable[[str], None]) -> None:
        """Connect to the scheduler at an address, or to the one that a scheduler file describes."""
        try:
            from distributed import Client
        except ImportError:
            raise DomappError('--scheduler needs Dask: pip install "domapp[cluster]"') from None
        if not address.strip():  # given no address, Dask would start a cluster of its own
            raise DomappError("the scheduler's address is empty")
        if address.endswith(".json") and not os.path.isfile(address):  # Dask would wait for it for ever
            raise DomappError(f"{address}: there is no such scheduler file")
        # Dask logs tracebacks for what is reported here in a sentence.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL + 1)
        self._address, self._runner = address, _runner()
        where = {"scheduler_file" if os.path.isfile(address) else "address": address}
        try:
            self._client = Client(**where, timeout=_CONNECT_SECONDS, set_as_default=False, name="domapp")
        except Exception as error:  # what Dask raises depends on the protocol, and on how far it came
            raise DomappError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._pool = self._client.get_executor(pure=False)
        self._threads, self._counted = 0, -float("inf")
        self._count_threads()
        if not self._threads:
            note(f"the scheduler at {address} has no worker yet; waiting for one")

    @property
    def width(self) -> int:
        self._count_threads()
        return max(self._threads, 1)

    def submit(self, piece: Piece[Result]) -> Future[Result]:
        ours: Future[Result] = Future()
        try:
            theirs = self._pool.submit(self._runner, edition(), pickle.dumps(piece.work))
        except Exception:
            if self._client.status == "running":
                raise
            raise self._lost() from None
        theirs.add_done_callback(partial(self._relay, ours))
        return ours

    def close(self) -> None:
        with suppress(OSError):
            self._client.close()

    def _count_threads(self) -> None:
        if time.monotonic() > self._counted + _RECOUNT_SECONDS and self._client.status == "running":
            with suppress(OSError):  # if the scheduler is gone, the pieces will say so
                self._threads = sum(self._client.nthreads().values())
            self._counted = time.monotonic()

    def _lost(self) -> DomappError:
        return DomappError(f"the Dask scheduler at {self._address} was lost, or cancelled the work")

    def _relay(self, ours: Future[Any], theirs: Future[tuple[str, bytes]]) -> None:
        """Pass a result on, with Dask's failures put in our words."""
        from distributed import KilledWorker

        with suppress(InvalidStateError):  # ours has been cancelled
            if theirs.cancelled():
                ours.set_exception(self._lost())
            elif isinstance(error := theirs.exception(), KilledWorker):
                cause = "several workers in turn died on the same piece of work, perhaps for lack of memory"
                ours.set_exception(DomappError(cause))
            elif error is not None:
                ours.set_exception(error)
            elif refusal := theirs.result()[0]:
                ours.set_exception(DomappError(refusal))
            else:
                ours.set_result(pickle.loads(theirs.result()[1]))


def _runner() -> Callable[[str, bytes], tuple[str, bytes]]:
    """What a worker runs: it gives a refusal or else a pickled result.

    Dask sends a local function whole, and not by name. So it runs on a worker that has another domapp or
    none, also one that joins late, and the scheduler needs no domapp at all.
    """

    def domapp_piece(wanted: str, work: bytes) -> tuple[str, bytes]:
        from importlib.metadata import PackageNotFoundError, version

        from distributed import get_worker

        try:
            from domapp.executors.edition import edition

            found = f"domapp {edition()}"
        except ImportError:
            try:
                found = f"domapp {version('domapp')}"
            except PackageNotFoundError:
                found = "no domapp"
        if found != f"domapp {wanted}":
            advice = "install the same version on every worker"
            return (
                f"the worker at {get_worker().address} has {found}, but this is version {wanted}; {advice}",
                b"",
            )
        from domapp.executors.cluster import until_abandoned

        return "", pickle.dumps(pickle.loads(work)(until_abandoned()))

    return domapp_piece


def until_abandoned() -> Progress:
    """On a worker: a callback that ends the current piece once nobody waits for it. Dask itself cannot."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())

    def progress(done: int, total: int | None) -> None:
        if task is not None and task.state == "cancelled":
            raise Cancelled

    return progress
