"""A worker process: it reads work from standard input, and writes results to standard output."""

import os
import pickle
import queue
import sys
import threading
import traceback
from contextlib import suppress

from domapp.progress import no_progress


def _listen(requests: queue.SimpleQueue[bytes]) -> None:
    """The end of the input means that the parent is gone, so any work under way is for nobody."""
    with suppress(OSError, EOFError, pickle.UnpicklingError):
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    os._exit(0)


def _serve() -> None:
    sys.set_int_max_str_digits(0)
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # what a library prints must not pass for a result
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    while True:
        try:
            reply = pickle.dumps((pickle.loads(requests.get())(no_progress), None))
        except Exception as error:
            error.add_note(traceback.format_exc())
            reply = pickle.dumps((None, error))
        try:
            results.write(reply)
            results.flush()
        except OSError:
            os._exit(0)


if __name__ == "__main__":
    _serve()
