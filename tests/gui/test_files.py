import gzip
import json
import shutil
import sys
from contextlib import suppress
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractSpinBox, QApplication, QComboBox, QLineEdit, QSlider

from domapp.gui.background import Task
from domapp.gui.faults import ErrorReporter
from domapp.gui.menus import BAR, commands_under
from domapp.gui.model.recovery import recovery_folder
from domapp.gui.theme import DARK
from domapp.questions.question import Question
from tests.gui.driver import press, retype
from tests.oracle import brute_force

FOREIGN = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="directed">
<node id="a"/><node id="b"/><edge source="a" target="b"/><edge source="b" target="a"/></graph></graphml>"""


def test_what_is_saved_opens_whole_here_and_in_networkx(ui):
    ui.push("example-karate")
    ui.click(ui.names[5])
    ui.keys("O", "M", "Ctrl+B")
    ui.push("minimum")
    before, path = ui.drawing, ui.write("save", "club.graphml")
    assert not ui.window.isWindowModified()
    assert nx.utils.nodes_equal(nx.read_graphml(path).nodes(data="club"), ui.graph().nodes(data="club"))
    ui.keys("Ctrl+N")
    ui.find("recentMenu").aboutToShow.emit()
    ui.command("recentFile")
    after = ui.drawing
    assert (after.question, after.stars, after.structure.attributes) == (
        before.question,
        before.stars,
        before.structure.attributes,
    )
    assert np.array_equal(after.positions, before.positions) and ui.document.path == path
    assert after.structure.edge_attributes.tolist() == before.structure.edge_attributes.tolist()


def test_a_document_of_format_1_opens_whole(ui):
    shutil.copy(Path(__file__).parent / "format-1.graphml", ui.folder)
    ui.open("format-1.graphml")
    assert (ui.names, ui.edges) == (["Zoë", "b", "c"], {"Zoë b", "b c"})
    assert ui.drawing.positions.tolist() == [[0, 0], [80, 0], [80, -60.5]]
    assert ui.drawing.question == Question(
        minimal=True, max_size=3, rainbow=2, include=[("a", 1)], exclude=["c"]
    )
    assert ui.drawing.stars == ({"b"}, {("a", 1), ("b", 2)}) and ui.drawing.structure.values("colour") == [
        "sky",
        None,
        None,
    ]
    assert ui.document.path is not None


@pytest.mark.parametrize(
    "stored",
    [
        "{",
        "[1]",
        '{"include": ["gone"]}',
        '{"distance": 0}',
        '{"total": "no"}',
        '{"variants": 1}',
        '{"include": [[{}]]}',
    ],
)
def test_a_damaged_question_is_reported_and_its_file_is_not_saved_over(ui, stored):
    graph = nx.path_graph(3)
    graph.graph.update(domapp_format=1, domapp_question=stored)
    nx.write_graphml(graph, ui.folder / "damaged.graphml")
    ui.open("damaged.graphml")
    assert (
        "question could not be used" in ui.text("note") and ui.document.path is None and ui.known.total == 5
    )


def test_vertices_that_a_file_puts_on_one_spot_are_laid_out(ui):
    graph = nx.path_graph(5)
    graph.add_nodes_from(range(5), x=0.0, y=0.0)
    nx.write_graphml(graph, ui.folder / "spot.graphml")
    ui.open("spot.graphml")
    assert len(np.unique(ui.drawing.positions, axis=0)) == 5


def test_a_bad_file_leaves_the_graph_as_it_was(petersen):
    before = petersen.drawing
    petersen.reply("OK", "OK")
    petersen.open("bad.gr", "p ds 2 1\n1 9\n")
    assert "bad.gr, line 2" in petersen.prompts[-1]
    petersen.open("absent.gr")
    assert "absent.gr" in petersen.prompts[-1] and petersen.drawing is before


def test_an_imported_file_is_never_written_over(ui):
    ui.open("theirs.graphml", FOREIGN)
    assert "directions ignored" in ui.text("note")
    ui.keys("N")
    ui.reply("OK", "OK")
    assert (
        ui.write("save", "theirs.graphml").read_text()
        == ui.write("exportGraph", "theirs.graphml").read_text()
        == FOREIGN
    )
    assert ui.window.isWindowModified()


def test_unsaved_work_is_asked_about(path4):
    ui = path4
    ui.reply("Cancel", "Cancel")
    ui.keys("Ctrl+N", "Ctrl+Q")
    assert ui.window.isVisible() and len(ui.names) == 4
    ui.reply("Save", "OK")
    ui.write("quit", "no such folder/kept.graphml")
    assert ui.window.isVisible() and "not saved" in ui.prompts[-1]
    ui.reply("Save")
    assert len(nx.read_graphml(ui.write("quit", "kept.graphml"))) == 4
    ui.until(lambda: not ui.window.isVisible())
    assert not list(recovery_folder().glob("*"))


def test_a_name_that_is_still_being_typed_is_saved(path4):
    path4.double_click("a")
    QTest.keyClicks(path4.find("renameBox"), "z")
    assert "z" in nx.read_graphml(path4.write("save", "renamed.graphml"))


def test_a_damaged_recovery_copy_is_kept_and_offered_once(ui):
    recovery_folder().mkdir(parents=True)
    (recovery_folder() / "lost.graphml").write_text("<graphml><graph>")
    ui.reply("OK")
    for _ in range(2):
        ui.window.opening.offer_recovery(lambda: None)
        ui.settle()
    assert [path.name for path in recovery_folder().iterdir()] == ["lost.damaged"]


def test_a_live_windows_copy_is_not_offered_for_recovery(path4, start):
    path4.until(lambda: list(recovery_folder().glob("*.graphml")))
    went_on = []
    start().window.opening.offer_recovery(lambda: went_on.append(True))
    assert went_on


def test_an_ambiguous_file_is_previewed(ui):
    def choose(dialog):
        first = ui.find("importSummary", dialog).text()
        ui.choose("importFormat", "Edge list", dialog)
        ui.until(dialog.confirm.isEnabled)
        assert ui.find("importSummary", dialog).text() != first
        press(dialog, "Open")

    ui.reply(choose)
    ui.open("three.txt", "0 1 1\n1 0 1\n1 1 0\n")
    assert ui.edges == {"0 1"}


def test_one_graph_of_many_and_other_columns(ui):
    def second(dialog):
        retype(ui.find("graphNumber", dialog), "2")
        ui.until(dialog.confirm.isEnabled)
        press(dialog, "Open")

    def columns(dialog):
        ui.choose("secondEnd", "via", dialog)
        ui.until(dialog.confirm.isEnabled)
        press(dialog, "Open")

    ui.reply(second, columns)
    (ui.folder / "many.g6").write_text("A_\nBw\n")
    ui.write("import", "many.g6")
    assert len(ui.edges) == 3
    (ui.folder / "trips.csv").write_text("source,target,via\na,b,c\n")
    ui.write("import", "trips.csv")
    assert ui.edges == {"a c"}


def export_to(ui, name, *, limit=None):
    def fill(dialog):
        retype(ui.find("exportPath", dialog), name)
        if limit is not None:
            ui.find("limited", dialog).setChecked(bool(limit))
            retype(ui.find("limit", dialog), limit)
        ui.estimate = ui.find("estimate", dialog).text()
        QTest.keyClick(ui.find("exportPath", dialog), Qt.Key.Key_Return)

    return fill


def test_an_export_states_its_rows_and_follows_the_question(petersen):
    ui = petersen
    ui.push("minimal")
    ui.reply(export_to(ui, "sets.jsonl.gz"), export_to(ui, "few.csv", limit="5"))
    ui.keys("Ctrl+E")
    assert ui.estimate.startswith("27 rows, about")
    with gzip.open(ui.folder / "sets.jsonl.gz") as file:
        assert {frozenset(json.loads(line)) for line in file} == brute_force(
            ui.graph(), Question(minimal=True)
        )
    ui.keys("Ctrl+E")
    assert len((ui.folder / "few.csv").read_text().splitlines()) == 6 and "5 sets" in ui.text("note")


@pytest.mark.parametrize("answer", ["Keep", "Discard"])
def test_an_enormous_export_asks_first_and_can_be_cancelled(ui, answer):
    ui.push("example-karate")
    (path := ui.folder / "all.txt.gz").write_bytes(gzip.compress(b"earlier\n"))
    ui.reply(export_to(ui, path.name, limit=""), "Export Anyway", "Replace", answer)
    ui.window.commands["exportList"].trigger()
    assert "5,083,825,033 rows" in ui.prompts[1]
    activity = ui.find("exportActivity")
    ui.until(lambda: activity.isVisible() and activity.worker.task.amounts[0])
    ui.push("exportCancel")
    assert [file.name for file in ui.folder.iterdir()] == [path.name]
    lines = gzip.decompress(path.read_bytes()).decode().splitlines()
    if answer == "Keep":
        assert f"{len(lines):,} sets" in ui.prompts[-1] and nx.is_dominating_set(
            ui.graph(), lines[-1].split()
        )
    else:
        assert lines == ["earlier"]


def test_the_arrangement_and_limits_are_remembered(ui, start):
    def limits(dialog):
        retype(ui.find("memory", dialog), "1")
        press(dialog, "Apply")

    ui.reply(limits)
    ui.command("settings")
    ui.command("theme-dark")
    ui.keys("Ctrl+9", "Ctrl+2", "Ctrl+Q")
    again = start()
    assert again.window.theme.colours is DARK and again.window.frame.drawer.current == "Gallery"
    assert not again.find("livePanel").isVisible() and again.workspace.answers.memory == 2**30


def test_an_unexpected_error_is_reported_and_leaves_the_drawing(petersen, monkeypatch):
    ui, before = petersen, petersen.drawing
    monkeypatch.setattr(sys, "excepthook", ErrorReporter(QApplication.instance()))
    ui.reply("OK")
    ui.runs.worker.start(Task(lambda task: 1 / 0))
    ui.until(lambda: ui.prompts)
    assert "ZeroDivisionError" in ui.prompts[0] and ui.drawing is before


def test_an_error_in_an_event_handler_does_not_end_the_process(petersen, monkeypatch):
    monkeypatch.setattr(petersen.canvas, "vertex_at", lambda pixel: 1 // 0)
    with petersen.qtbot.capture_exceptions() as errors, suppress(ZeroDivisionError):
        petersen.click((5, 5))
        assert [kind for kind, _, _ in errors] == [ZeroDivisionError]


def test_every_command_is_in_a_menu_and_every_control_has_a_name(ui):
    assert {name for words in BAR.values() for name in commands_under(words)} == set(ui.window.commands)
    keys = [key.toString() for action in ui.window.commands.values() for key in action.shortcuts()]
    assert all(keys) and len(keys) == len(set(keys))
    for kind in (QAbstractButton, QAbstractSpinBox, QComboBox, QSlider, QLineEdit):
        for widget in ui.window.findChildren(kind):
            internal = widget.objectName().startswith(("qt_", "Scroll"))
            assert internal or (widget.objectName() and (widget.accessibleName() or widget.text())), widget
    ui.reply("Close")
    ui.keys("F1")
    assert ui.window.minimumSizeHint().width() <= 1280 and ui.window.minimumSizeHint().height() <= 720
