"""The lessons, as ``resources/lessons`` describes them."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

import networkx as nx

from domapp.bundled import resource_path
from domapp.engines.explanation import Line
from domapp.formats.reading import load
from domapp.gui.model.drawing import Drawing
from domapp.gui.model.opening import prepare
from domapp.progress import no_progress


@dataclass(frozen=True)
class Page:
    """Each page sets its whole scene, so pages can be visited in any order. Texts mark *emphasis* so."""

    text: str
    graph: str
    """One of the lesson's own graphs, or a bundled example."""
    algorithm: str = "auto"
    given_order: bool = False
    tab: str = ""
    """The tab to open below the canvas. Compare starts once the question is answered."""
    sets: int = 0
    """The set at which an explained run stands; 0 for no run."""
    show: list[str] | None = None
    """A set to show as if it had been tried by hand."""
    ask: str = ""
    """What to predict, from ``choices``, or to do, until ``goal`` is met."""
    choices: dict[str, str] = field(default_factory=dict)
    """Each with what is wrong with it."""
    answer: str = ""
    pick: bool = False
    """The choices are vertices, which may be clicked instead."""
    goal: Literal["", "dominating", "minimal", "minimum", "reached"] = ""
    example: list[str] | None = None
    """A set that meets the goal."""
    reached: int = 0
    """The set at which the run stands once the page is solved."""
    line: str = ""
    """The line of the pseudocode at which it then stands, if not at the end of the step."""
    then: str = ""
    """What to say once the page is solved."""

    @property
    def reached_line(self) -> Line | None:
        return Line[self.line.upper()] if self.line else None


@dataclass(frozen=True, eq=False)
class Lesson:
    number: int
    title: str
    pages: list[Page]
    graphs: dict[str, Any]
    """By name: ``vertices`` with their places, in order, and ``paths`` that cover the edges."""


@cache
def lessons() -> list[Lesson]:
    found = []
    for number, path in enumerate(sorted(resource_path("lessons").glob("*.toml")), 1):
        data = tomllib.loads(path.read_text(encoding="utf-8"))
        pages = [Page(**data["scene"] | page) for page in data["pages"]]
        found.append(Lesson(number, data["title"], pages, data["graphs"]))
    return found


@cache
def drawing_of(lesson: Lesson, name: str) -> Drawing:
    if name in lesson.graphs:
        graph = nx.Graph()
        graph.add_nodes_from((v, {"x": x, "y": y}) for v, (x, y) in lesson.graphs[name]["vertices"].items())
        for path in lesson.graphs[name]["paths"]:
            nx.add_path(graph, path.split())
    else:
        graph = load(resource_path("examples", f"{name}.graphml")).graph
    return prepare(graph, no_progress, rescale=False).drawing
