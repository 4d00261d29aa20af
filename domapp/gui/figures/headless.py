"""A figure straight from a graph, with no window."""

import sys
from collections.abc import Hashable, Iterable
from dataclasses import replace
from pathlib import Path

import networkx as nx
from PySide6.QtGui import QGuiApplication

from domapp.errors import ExportError
from domapp.gui.canvas.looks import plain_look, set_look
from domapp.gui.figures.figure import Figure
from domapp.gui.figures.files import write_figure
from domapp.gui.model.drawing import MAX_DRAWN_EDGES, MAX_DRAWN_VERTICES
from domapp.gui.model.storage import from_networkx, placed_positions
from domapp.gui.model.trial import judge
from domapp.gui.theme import LIGHT
from domapp.progress import Progress
from domapp.questions.problem import pose_indexed
from domapp.questions.question import Question


def draw(
    graph: nx.Graph, highlight: Iterable[Hashable], path: Path, progress: Progress, *, rescale: bool
) -> None:
    """Vertices that the highlighted set leaves undominated are marked."""
    drawing, _ = from_networkx(graph, progress, foreign=rescale)
    structure = drawing.structure
    if not structure.small_enough_to_draw:
        raise ExportError(
            f"{path}: figures stop at {MAX_DRAWN_VERTICES:,} vertices and {MAX_DRAWN_EDGES:,} edges"
        )
    drawing = replace(drawing, positions=placed_positions(drawing, progress, rescale=rescale))
    flags, look = (
        structure.flags(structure.index[str(vertex)] for vertex in highlight),
        plain_look(structure.n, LIGHT),
    )
    if flags.any():
        look = set_look(flags, None, judge(pose_indexed(structure.indexed, Question()), flags), LIGHT)
        look.badges, look.strokes = [], []
    if (
        QGuiApplication.instance() is None
    ):  # fonts need one; only Windows and macOS need their own plugin for them
        QGuiApplication(["domapp"] + ["-platform", "offscreen"] * (sys.platform not in ("win32", "darwin")))
    write_figure(Figure(drawing, look), path, progress)
