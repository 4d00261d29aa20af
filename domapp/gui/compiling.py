"""Whether Numba is compiling, so that the window can say why a first answer takes a while."""

import sys

COMPILING_NOTE = "Compiling for this computer. This happens only the first time."


def is_compiling() -> bool:
    """Look for the compiler on the threads' stacks: asking Numba would import it on the GUI thread."""
    for top in sys._current_frames().values():
        frame = top
        while frame.f_back is not None:
            if frame.f_globals.get("__name__") == "numba.core.compiler":
                return True
            frame = frame.f_back
    return False
