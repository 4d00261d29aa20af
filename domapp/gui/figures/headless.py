"""A figure straight from a graph, with no window."""

import sys
from collections.abc import Hashable, Iterable
from dataclasses import replace
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from domapp.errors import ExportError
from domapp.formats.reading import Loaded
from domapp.gui.canvas.looks import plain_look, set_look
from domapp.gui.figures.figure import Figure
from domapp.gui.figures.files import write_figure
from domapp.gui.model.drawing import MAX_DRAWN_EDGES, MAX_DRAWN_VERTICES
from domapp.gui.model.storage import from_networkx, placed_positions
from domapp.gui.model.trial import judge
from domapp.gui.theme import LIGHT
from domapp.progress import Progress
from domapp.questions.question import Question


def draw(
    loaded: Loaded, highlight: Iterable[Hashable], path: Path, progress: Progress, *, directed: bool
) -> None:
    """Vertices that the highlighted set leaves undominated are marked."""
    rescale = not loaded.native
    drawing, _ = from_networkx(loaded.graph, progress, loaded.links, foreign=rescale)
    drawing = replace(drawing, question=Question(directed=directed))
    structure = drawing.structure
    if not structure.small_enough_to_draw:
        raise ExportError(
            f"{path}: figures stop at {MAX_DRAWN_VERTICES:,} vertices and {MAX_DRAWN_EDGES:,} edges"
        )
    drawing = replace(drawing, positions=placed_positions(drawing, progress, rescale=rescale))
    flags = structure.flags(structure.index[str(vertex)] for vertex in highlight)
    look = plain_look(structure.n, LIGHT)
    if flags.any():
        problem = drawing.problem(progress)
        look = set_look(problem, flags, judge(problem, flags), LIGHT)
        look.badges, look.strokes = [], []
    # Fonts need an application, and only on Windows and macOS the platform's own plugin.
    if QGuiApplication.instance() is None:
        QGuiApplication(["domapp"] + ["-platform", "offscreen"] * (sys.platform not in ("win32", "darwin")))
    write_figure(Figure(drawing, look), path, progress)
