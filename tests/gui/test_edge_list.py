import networkx as nx
import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication


@pytest.fixture
def pane(path4):
    path4.keys("Ctrl+5")
    return path4.window.frame.edges


def type_line(ui, pane, text):
    ui.keys("Ctrl+End", "Return")
    QTest.keyClicks(pane.editor, text)


def test_text_and_drawing_follow_each_other(path4, pane):
    ui, before = path4, path4.drawing
    assert pane.editor.toPlainText() == "a b\nb c\nc d"
    type_line(ui, pane, 'd "e f"')
    ui.until(lambda: not pane.pending)
    assert "d e f" in ui.edges and np.array_equal(ui.drawing.positions[:4], before.positions)
    ui.keys("Ctrl+Z")
    assert ui.drawing is before and pane.editor.toPlainText() == "a b\nb c\nc d"
    ui.click("b")
    ui.keys("Del")
    assert pane.editor.toPlainText() == "c d\na"


def test_a_bad_line_is_marked_and_outlives_a_change_to_the_drawing(path4, pane):
    ui, before = path4, path4.drawing
    type_line(ui, pane, "x y z")
    ui.until(pane.editor.extraSelections)
    assert ui.text("edgeListStatus").startswith("Line 4:") and ui.drawing is before
    ui.click("a")
    ui.keys("Del")
    assert pane.editor.toPlainText() == "b c\nc d\nx y z"
    pane.editor.setFocus()
    ui.keys("Ctrl+End", "Backspace")
    ui.until(lambda: not pane.pending)
    assert ui.edges == {"b c", "c d", "x y"}


def test_a_vertex_that_is_retyped_comes_back_whole(path4, pane):
    ui = path4
    ui.click("d")
    ui.keys("O")
    before = ui.drawing
    pane.editor.setFocus()
    ui.keys("Ctrl+End", "Backspace")
    ui.until(lambda: "d" not in ui.names)
    QTest.keyClicks(pane.editor, "d")
    ui.until(lambda: "d" in ui.names)
    assert np.array_equal(ui.drawing.positions, before.positions) and ui.drawing.question == before.question


def test_saving_and_quitting_lose_nothing_that_was_typed(path4, pane):
    ui = path4
    type_line(ui, pane, "x y z w")
    type_line(ui, pane, "p q")
    assert nx.read_graphml(ui.write("save", "typed.graphml")).has_edge("p", "q")
    assert "1 marked line" in ui.text("note")
    ui.reply("Cancel")
    ui.keys("Ctrl+Q")
    assert ui.window.isVisible() and "x y z w" in pane.editor.toPlainText()


def test_the_spellings_of_a_file_are_edges_here_too(path4, pane):
    for line in ("1,2", "2-3", "3,4,5"):
        type_line(path4, pane, line)
    path4.until(lambda: {"1 2", "2 3"} <= path4.edges)
    assert path4.text("edgeListStatus").startswith("Line 6:") and len(path4.names) == 7


@pytest.mark.parametrize("command", ["copyTotal", "copyPolynomial", "showPolynomial", "rename"])
def test_a_command_that_the_typing_has_voided_says_so(path4, pane, command):
    ui = path4
    ui.click("d")
    QApplication.clipboard().setText("earlier")
    pane.editor.setPlainText("a b\nb c")
    ui.command(command)
    assert ui.edges == {"a b", "b c"} and QApplication.clipboard().text() == "earlier"
    assert "was not done" in ui.text("hint")
