"""How kernels are run, which each thread may choose for itself."""

import enum
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Mode(enum.Enum):
    AUTO = "auto"
    """Small jobs run as Python unless their machine code is at hand."""
    COMPILED = "compiled"
    """Always wait for machine code: for whoever measures speed."""
    PYTHON = "python"
    """Run the portable kernels as Python, however long that takes: for tests."""
    CACHED = "cached"
    """Raise NoCode rather than compile."""


class NoCode(Exception):
    """The cache has no machine code for a kernel, with arguments of these types."""


class _Thread(threading.local):
    mode = {mode.value: mode for mode in Mode}.get(os.environ.get("DOMAPP_KERNELS", ""), Mode.AUTO)
    is_cancelled: Callable[[], bool] = staticmethod(lambda: False)
    """Asked while the thread waits for another process to compile."""
    python_seconds = 0.0
    """The processor time that it has spent on uncompiled kernels."""
    interpreting = False
    compiling = False


this_thread = _Thread()


@contextmanager
def running(mode: Mode) -> Iterator[None]:
    previous, this_thread.mode = this_thread.mode, mode
    try:
        yield
    finally:
        this_thread.mode = previous
