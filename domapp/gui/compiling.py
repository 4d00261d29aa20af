"""Compiling ahead of need, and noticing it, so that the window can say why a first answer takes a while."""

import sys
import traceback

from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.engines.contract import Options
from domapp.graphs.indexed import IndexedGraph
from domapp.gui.background import Task
from domapp.questions.problem import pose_indexed
from domapp.questions.question import Question

COMPILING_NOTE = "Compiling for this computer. This happens only the first time."


def load_kernels(task: Task) -> None:
    """Get ready for the first count and the first run while the graph is still being drawn."""
    problem = pose_indexed(IndexedGraph.from_edges(range(4), [(0, 1), (1, 2), (2, 3), (3, 0)]), Question())
    Family(problem).by_size(task.progress)
    start_listing(problem, "auto", Options(tally=True), task.progress).enumerator.close()


def is_compiling() -> bool:
    """Look for the compiler on the threads' stacks: asking Numba would import it on the GUI thread."""
    stacks = map(traceback.walk_stack, sys._current_frames().values())
    return any(
        frame.f_globals.get("__name__") == "numba.core.compiler" for stack in stacks for frame, _ in stack
    )
