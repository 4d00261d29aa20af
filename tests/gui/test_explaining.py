import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from domapp.gui.model.run_control import State
from domapp.questions.question import Question
from tests.gui.driver import LEFT, point
from tests.oracle import brute_force


def legend(ui):
    return ui.find("legend").accessibleDescription().split(", ")


def current_line(ui):
    return ui.find("pseudocode").accessibleDescription()


@pytest.mark.parametrize("engine", ["EDS", "EDS-D", "EDS-G"])
def test_the_family_tree_is_the_one_the_run_walked(path4, engine):
    ui, view, seen = path4, path4.window.frame.tree, []
    ui.choose("algorithm", engine)
    ui.keys("Ctrl+3")
    for _ in range(9):
        ui.keys(".")
        seen.append(ui.shown)
        assert ui.text("caption").startswith(("Started", "Removed", "Put back"))
        assert ui.text("pseudocodeTitle") == f"How {engine} works"
    assert set(seen) == brute_force(ui.graph()) and len(view.tree.parents) == len(set(view.tree.cells)) == 9
    for node, centre in enumerate(view.picture.centres):
        QTest.mouseMove(view, point(centre))
        assert ui.shown == seen[node]
        assert not node or len(seen[view.tree.parents[node]] - seen[node]) == 1
    QTest.mouseMove(view, QPoint(view.width() - 2, 2))
    assert ui.shown == seen[-1] and ui.workspace.spotlight.shown.explanation
    QTest.mouseClick(view, LEFT, pos=point(view.picture.centres[2]))
    QTest.mouseMove(view, QPoint(view.width() - 2, 2))
    assert ui.shown == seen[2]
    ui.keys(",", ",")
    assert ui.shown == seen[6] and len(view.tree.parents) == 7


def test_a_deep_and_wide_tree_fits_its_pane(ui):
    ui.push("example-karate")
    ui.keys("Ctrl+3")
    ui.runs.go_to(400)
    ui.settle()
    view = ui.window.frame.tree
    assert len(view.tree.parents) == 400 and len(view.tree.current) > 15
    assert all(view.rect().contains(point(centre)) for centre in view.picture.centres)


def test_a_step_can_be_taken_line_by_line(path4):
    ui = path4
    ui.command("givenOrder")
    ui.keys("L")
    assert current_line(ui).startswith("X ← all") and legend(ui) == ["candidate", "place in the order"]
    ui.push("nextLineLink")
    assert current_line(ui).startswith("remove") and "fixed" not in legend(ui)
    ui.keys("L")
    assert current_line(ui).startswith("recount") and "visited: 0 of 1" in ui.text("caption")
    ui.keys("L")
    assert ui.text("caption") == "Vertex c must now stay: it is the last dominator of d."
    assert {"fixed", "Del₂: a last dominator", "now depends on"} < set(legend(ui))
    ui.keys(".", "L")
    assert current_line(ui).startswith("undo") and "put back" in legend(ui) and ui.text("found") == "4"
    ui.keys(".")
    assert ui.shown == {"b", "c"} and "now depends on" not in legend(ui)
    while ui.runs.state is not State.FINISHED:
        ui.keys("L")
    assert current_line(ui).endswith("stop") and ui.text("found") == "9"


def test_explain_picks_one_of_the_papers_algorithms_and_is_idle_when_off(petersen):
    petersen.keys("X", ".")
    assert petersen.text("state") == "Paused · EDS-D" and petersen.runs.snapshot.explanation
    petersen.keys("X", ".")
    assert petersen.runs.snapshot.explanation is None and not petersen.runs.snapshot.trail
    assert not petersen.find("pseudocode").isVisible()


def test_a_run_that_cannot_be_explained_offers_one_that_can(petersen):
    petersen.keys(".", "X")
    petersen.push("restartLink")
    assert petersen.text("state") == "Paused · EDS-D" and petersen.runs.snapshot.explanation
    petersen.keys("Ctrl+.", "X")
    assert petersen.workspace.spotlight.shown.explanation is None


def test_a_question_that_cannot_be_explained_offers_one_that_can(ui):
    ui.push("example-queens")
    ui.keys("]", "I", "X")
    asked = ui.drawing.question
    assert "do not answer this question" in ui.text("caption")
    ui.push("restartLink")
    assert ui.drawing.question == Question(include=asked.include) and ui.runs.snapshot.explanation
    ui.keys("Ctrl+Z")
    assert ui.drawing.question == asked
