"""The best set so far, while the solver has no proof."""

import threading

import networkx as nx
import openpyxl
import pytest

from domapp.answers.family import Family
from domapp.answers.smallest import Bound, smallest_set
from domapp.errors import OutOfReachError
from domapp.gui.model import answers
from domapp.gui.panels import closing
from domapp.rows import pack


def too_wide(*_):
    raise OutOfReachError("the graph is too wide")


@pytest.fixture
def solving(ui, monkeypatch):
    """A ring of nine with costs, whose solver reports five members, and goes on only when it is let."""
    let, attempts = threading.Event(), []

    def slowly(problem, progress, report, memory, since):
        attempts.append(since)
        report(since or Bound(pack([0, 2, 4, 6, 8], 9), 2))
        while not let.wait(0.005):
            progress(0, None)
        return smallest_set(problem, progress, report, memory, since)

    ring = nx.cycle_graph(9)
    nx.set_node_attributes(ring, 1, "price")
    ui.open("ring.graphml", "\n".join(nx.generate_graphml(ring)))
    monkeypatch.setattr(answers, "smallest_set", slowly)
    monkeypatch.setattr(Family, "smallest", too_wide)
    monkeypatch.setattr(closing, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(ui, "settle", lambda: ui.until(lambda: not ui.workspace.answers.index_worker.busy))
    assert not ui.find("closingBounds").isVisible()
    ui.ask("cost", "price")
    ui.until(ui.find("starBestLink").isVisible)
    return let, attempts


def test_it_is_shown_starred_and_exported_as_unproved(ui, solving):
    assert ui.text("smallest") == "2–5" and ui.text("unproved").startswith("Not proved after")
    assert ui.known.closing.steps()[1:, -1].tolist() == [2, 5]
    ui.push("starBestLink")
    assert ui.drawing.stars == (ui.shown,) and len(ui.shown) == 5
    assert ui.workspace.spotlight.shown.title == "The best so far, not proved cheapest"
    ui.paths.append(path := ui.folder / "best.xlsx")
    ui.push("exportBestLink")
    ui.until(path.exists)
    facts = dict(openpyxl.load_workbook(path)["Question"].values)
    assert facts["Note"] == "not proved cheapest: the proved lower bound is 2"

    solving[0].set()
    ui.until(lambda: ui.workspace.spotlight.shown.title == "A cheapest set")
    assert ui.text("smallest") == "3" and len(ui.shown) == 3
    assert not ui.find("closingBounds").isVisible() and not ui.find("starBestLink").isVisible()


def test_solving_goes_on_from_where_it_was_stopped(ui, solving):
    let, attempts = solving
    ui.workspace.answers.stop_solving()
    stopped_at, bound = ui.known.closing.seconds, ui.known.bound
    ui.until(ui.find("keepSolving").isVisible)
    assert ui.find("closingBounds").isVisible() and ui.known.closing.seconds == stopped_at
    let.set()
    ui.push("keepSolving")
    ui.until(lambda: ui.text("smallest") == "3")
    assert attempts[-1] is bound


def test_the_solver_ends_once_a_count_has_the_answer(ui, solving):
    ui.workspace.answers._take_smallest((3, 3))
    ui.until(lambda: not ui.workspace.answers.solver_worker.busy)
    assert ui.text("smallest") == "3" and not ui.find("closingBounds").isVisible()
    ui.push("showSmallestLink")
    assert len(ui.shown) == 3
