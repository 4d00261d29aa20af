import pytest
from PySide6.QtCore import Qt

import domapp
from domapp.gui.background import Task
from domapp.gui.model import comparison
from domapp.gui.model.run_control import State


@pytest.mark.parametrize("engine", ["EDS", "EDS-D", "EDS-G", "Block", "Search"])
def test_pausing_and_stepping_lose_and_repeat_nothing(petersen, engine):
    ui = petersen
    ui.choose("algorithm", engine)
    order = list(domapp.dominating_sets(ui.graph(), algorithm=engine.lower()))
    ui.keys(*[">"] * 3)
    for _ in range(3):
        found = ui.runs.snapshot.found if ui.runs.snapshot else 0
        ui.push("runButton")
        ui.until(lambda found=found: ui.runs.snapshot and ui.runs.snapshot.found > found)
        ui.push("runButton")
        found = ui.runs.snapshot.found
        assert ui.text("runButton") == "Resume" and ui.shown == order[found - 1]
        ui.keys(".", ".", ",")
        assert (ui.runs.snapshot.found, ui.shown) == (found + 1, order[found])
    ui.run_to_the_end()
    assert ui.text("state").startswith("Finished") and ui.text("found") == "653"
    assert ui.find("histogram").found.tolist() == [0, 0, 0, 10, 75, 192, 200, 120, 45, 10, 1]
    assert ui.text("smallestSoFar") == "Smallest so far: 3" and ui.text("why")
    ui.push("showSmallestSoFar")
    assert len(ui.shown) == 3 and ui.shown in order
    ui.keys(",")
    assert ui.shown == order[-2]


def test_the_clock_stands_during_a_pause(petersen):
    petersen.keys(".")
    before = petersen.runs.snapshot.seconds
    petersen.qtbot.wait(50)
    petersen.keys("X")
    assert petersen.runs.snapshot.seconds == before


def test_editing_ends_a_run_and_moving_does_not(ui):
    ui.push("example-karate")
    ui.choose("algorithm", "EDS")
    ui.pace(Qt.Key.Key_End)
    ui.push("runButton")
    ui.until(lambda: ui.shown)
    ui.drag(ui.names[0], (30, 30))
    assert ui.runs.state is State.RUNNING
    ui.keys("Del")
    assert (ui.runs.state, ui.shown, ui.text("found")) == (State.READY, None, "0")
    assert "changed" in ui.text("why")


def test_stop_keeps_the_results_and_run_starts_again(petersen):
    petersen.keys(".", ".", "Ctrl+.")
    assert petersen.text("state").startswith("Stopped") and petersen.text("found") == "2"
    petersen.keys(".")
    assert petersen.text("found") == "1"


def test_eds_g_says_when_its_bound_does_not_apply(petersen):
    petersen.choose("algorithm", "EDS-G")
    petersen.keys(".")
    assert "bound does not apply" in petersen.text("why")


def test_an_enumerator_that_cannot_serve_is_greyed_with_the_reason(petersen):
    ui, box = petersen, petersen.find("algorithm")
    ui.choose("algorithm", "EDS-D")
    ui.push("minimal")
    item = box.model().item(box.findText("EDS-D"))
    assert not item.isEnabled() and "minimal" in item.toolTip() and box.currentText() == "Auto"
    ui.run_to_the_end()
    assert ui.text("found") == "27"


def test_any_place_in_a_long_run_can_be_replayed_from_few_checkpoints(ui):
    ui.push("example-grid")
    ui.choose("algorithm", "EDS-D")
    ui.run_to_the_end()
    history, enumerator = ui.runs.run.history, ui.runs.run.history.replay(0, Task(None).progress)
    ui.keys("Ctrl+1")
    ui.choose("source", "This run, in its order")
    ui.browser.go_to(7_654_320)
    ui.settle()
    for tick in range(1, 2000):
        history.record(enumerator, 1000.0 * tick)
    assert len(history.checkpoints) <= 128
    while enumerator.found < 7_654_321:
        enumerator.advance(7_654_321 - enumerator.found)
    assert ui.shown == enumerator.problem.members_of(enumerator.current())


def test_compare_shows_eds_behind_on_the_hub_trap(ui, monkeypatch):
    monkeypatch.setattr(comparison, "SECONDS_EACH", 0.02)
    ui.push("example-hub-trap")
    ui.command("compare")
    scores = {score.engine: score for score in ui.window.frame.compare.scores}
    assert scores["EDS"].steps_per_set > 5 * scores["EDS-D"].steps_per_set
    assert scores["Block"].steps_per_set is None and scores["Block"].sets_per_second > 0
    assert "degeneracy" in ui.text("compareFacts") and "steps per set" in ui.text("verdict")
    ui.canvas.setFocus()
    ui.keys("N")
    assert not ui.window.frame.compare.scores


def test_a_step_back_that_waits_behind_the_last_step_leaves_the_run_paused(ui):
    ui.paste("a b")
    ui.choose("algorithm", "EDS")
    ui.keys(".", ".")
    ui.runs.step()
    ui.runs.step_back()
    ui.settle()
    assert (ui.runs.state, ui.runs.snapshot.found) == (State.PAUSED, 2)


def test_a_roman_run_on_the_empty_canvas_shows_the_empty_set(ui):
    ui.ask("roman")
    ui.runs.step()
    ui.settle()
    assert ui.shown == frozenset() and not len(ui.canvas.look.style_of)
