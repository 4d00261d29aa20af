"""Compiling ahead of need, in other processes, so that neither the window nor quitting waits for it."""

from contextlib import suppress

from domapp.gui.background import Task
from domapp.jit.child import Compilers
from domapp.jit.modes import Mode, NoCode, running

COMPILING_NOTE = "Compiling for large jobs, this once"

_DELAY_SECONDS = 0.7


def load_kernels(compilers: Compilers, task: Task) -> None:
    """Get ready for large jobs while the graph is still being drawn."""
    task.sleep(_DELAY_SECONDS)
    from domapp.answers.rehearsal import rehearse

    with running(Mode.CACHED):
        try:
            rehearse(task.progress)
        except NoCode:
            compilers.call(rehearse, urgent=False)
            with suppress(NoCode):  # what is still missing is compiled when it is needed
                rehearse(task.progress)


def is_compiling() -> bool:
    return Compilers.current is not None and Compilers.current.busy
