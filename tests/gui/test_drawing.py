from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, QRectF, Qt, QUrl
from PySide6.QtGui import QContextMenuEvent, QDropEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from domapp.gui.canvas import names
from domapp.gui.model import drawing
from tests.gui.driver import LEFT, PLAIN, point, press, retype

SHIFT = Qt.KeyboardModifier.ShiftModifier


def pentagon(radius):
    return [
        (390 + radius * np.sin(turn), 280 - radius * np.cos(turn)) for turn in np.arange(5) * 2 * np.pi / 5
    ]


def test_the_petersen_graph_without_changing_tools(ui):
    for corner in pentagon(220):
        ui.double_click(corner)
    for i, inner in enumerate(pentagon(110)):
        ui.drag(ui.rim(str(i + 1)), str((i + 1) % 5 + 1))
        ui.drag(ui.rim(str(i + 1)), inner)
    for i in range(5):
        ui.drag(ui.rim(str(6 + i)), str(6 + (i + 2) % 5))
    assert nx.is_isomorphic(ui.graph(), nx.petersen_graph())
    facts = ("vertices", "edges", "components", "maximumDegree", "degeneracy", "girth", "total", "smallest")
    assert [ui.text(name) for name in facts] == ["10", "15", "1", "3", "3", "5", "653", "3"]
    assert ui.document.undo_stack.count() == 20
    ui.keys(*["Ctrl+Z"] * 20)
    assert not ui.names and not ui.window.isWindowModified() and ui.find("welcome").isVisible()
    ui.keys(*["Ctrl+Shift+Z"] * 20)
    assert ui.text("total") == "653"


def test_the_vertex_and_edge_tools(ui):
    ui.keys("V")
    for corner in pentagon(200)[:3]:
        ui.click(corner)
    ui.keys("E")
    ui.drag("1", "2")
    ui.drag("2", "1")
    ui.click("2")
    ui.click("3")
    assert ui.edges == {"1 2", "2 3"}
    assert ui.document.undo_stack.count() == 5


def test_a_graph_from_the_keyboard_alone(ui):
    ui.keys("N", "N", "N", "N", "Esc", "]", "}", "}", "Shift+J", "Esc", "[", "[", "O")
    assert ui.edges == {"1 2", "2 3", "1 3"}
    assert ui.drawing.question.exclude == {"4"}


def test_moving_nudging_and_snapping(path4):
    ui, before = path4, path4.drawing.positions
    ui.drag("a", (200, 100))
    assert np.allclose(ui.at("a"), (200, 100), atol=1)
    assert np.array_equal(ui.drawing.positions[1:], before[1:])
    ui.keys("Right")
    assert ui.at("a")[0] > 202
    ui.keys("G")
    ui.drag("b", (333, 111))
    assert not (ui.drawing.positions[1] % 20).any()
    ui.keys("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert ui.drawing.positions is before


def test_selection_and_deletion(path4):
    ui = path4
    ui.click((ui.at("a") + ui.at("b")) / 2)
    ui.keys("Del")
    assert ui.edges == {"b c", "c d"}
    ui.click("a")
    ui.click("d", SHIFT)
    ui.keys("Del")
    assert (ui.names, ui.edges) == (["b", "c"], {"b c"})
    ui.drag((2, 2), (ui.canvas.width() - 2, ui.canvas.height() - 2))
    ui.keys("Del")
    assert not ui.names


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (["J"], nx.path_graph(5)),
        (["Shift+J"], nx.cycle_graph(5)),
        (["K"], nx.complete_graph(5)),
        (["J", "Shift+K"], nx.complement(nx.path_graph(5))),
        (["Shift+J", "B"], nx.cycle_graph(10)),
        (["J", "Ctrl+D"], nx.disjoint_union(nx.path_graph(5), nx.path_graph(5))),
        (["J", "Ctrl+C", "Ctrl+V"], nx.disjoint_union(nx.path_graph(5), nx.path_graph(5))),
        (["J", "Ctrl+X", "Ctrl+V"], nx.path_graph(5)),
    ],
)
def test_commands_on_a_boxed_selection(ui, keys, expected):
    for corner in (0, 2, 4, 1, 3):
        ui.double_click(pentagon(200)[corner])
    ui.drag((5, 5), (700, 520))
    ui.keys(*keys)
    assert nx.is_isomorphic(ui.graph(), expected)
    if keys == ["Shift+J"]:
        assert ui.edges == {"1 4", "2 4", "2 5", "3 5", "1 3"}  # round the pentagon, not across it


def test_renaming_keeps_pins_and_refuses_a_taken_name(path4):
    ui = path4
    ui.click("a")
    ui.keys("I")
    ui.double_click("a")
    QTest.keyClicks(ui.find("renameBox"), "<b>x y")
    ui.keys("Return")
    assert ui.names[0] == "<b>x y" and ui.drawing.question.include == {"<b>x y"}
    assert ui.find("includeNames").textFormat() == Qt.TextFormat.PlainText
    ui.keys("F2")
    QTest.keyClicks(ui.find("renameBox"), "b")
    ui.keys("Return")
    assert ui.names[0] == "<b>x y" and "already called" in ui.text("note")


def test_zoom_keeps_the_point_under_the_mouse_and_fit_undoes_it(petersen):
    ui, name = petersen, petersen.names[3]
    fitted, where = ui.canvas.viewport, QPointF(*ui.at(name))
    wheel = QWheelEvent(
        where,
        where,
        QPoint(),
        QPoint(0, 240),
        Qt.MouseButton.NoButton,
        PLAIN,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(ui.canvas, wheel)
    assert ui.canvas.viewport.scale > fitted.scale and np.allclose(ui.at(name), where.toTuple())
    ui.drag((10, 10), (60, 40), Qt.MouseButton.MiddleButton)
    assert np.allclose(ui.at(name) - where.toTuple(), (50, 30))
    ui.keys("F")
    assert ui.canvas.viewport == fitted and not ui.document.modified


def test_context_menus(path4):
    ui = path4
    for kind, place, command in (
        ("background", (40, 40), "addVertex"),
        ("edge", (ui.at("a") + ui.at("b")) / 2, "subdivide"),
        ("vertex", "d", "delete"),
    ):
        pixel = point(ui.at(place))
        QApplication.sendEvent(
            ui.canvas, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, pixel, ui.canvas.mapToGlobal(pixel))
        )
        menu = ui.find(f"{kind}Menu")
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(ui.window.commands[command]).center())
        assert not menu.isVisible()
    assert (ui.names, ui.edges) == (["a", "b", "c", "1", "2"], {"2 a", "2 b", "b c"})


def test_graph6_in_and_out(ui):
    ui.paste("IheA@GUAo")
    assert nx.is_isomorphic(ui.graph(), nx.petersen_graph())
    QApplication.clipboard().clear()
    ui.keys("Ctrl+Shift+G")
    assert QApplication.clipboard().text() == "IheA@GUAo"


def test_a_dropped_file_opens(ui):
    (path := ui.folder / "drop.gr").write_text("p ds 3 1\n1 2\n")
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(path)])
    ui.window.dropEvent(QDropEvent(QPointF(400, 300), Qt.DropAction.CopyAction, content, LEFT, PLAIN))
    ui.settle()
    assert (ui.names, ui.window.windowTitle()) == (["1", "2", "3"], "drop.gr[*] — domapp")


def test_generating_and_laying_out(ui):
    def fill(dialog):
        ui.choose("family", "Grid", dialog)
        retype(ui.find("rows", dialog), "4")
        retype(ui.find("columns", dialog), "4")
        press(dialog, "Generate")

    ui.reply(fill)
    ui.keys("Ctrl+G")
    assert ui.text("total") == "28,661"
    before = ui.drawing
    ui.command("layout-circular")
    assert np.ptp(np.hypot(*ui.drawing.positions.T)) < 1
    ui.keys("Ctrl+Z")
    assert ui.drawing is before


def test_an_impossible_layout_says_so(petersen):
    petersen.reply("OK")
    petersen.command("layout-planar")
    assert "planar" in petersen.prompts[-1] and not petersen.document.modified


def test_finding_a_vertex(path4):
    def find(dialog):
        QTest.keyClicks(path4.find("findText", dialog), "C")
        QTest.keyClick(path4.find("findText", dialog), Qt.Key.Key_Return)

    path4.reply(find)
    path4.keys("Ctrl+F", "Del")
    assert path4.names == ["a", "b", "d"]


def test_a_graph_too_large_to_draw_still_works(ui, monkeypatch):
    monkeypatch.setattr(drawing, "MAX_DRAWN_VERTICES", 3)
    ui.open("path.txt", "1 2\n2 3\n3 4\n")
    ui.double_click((100, 100))
    ui.run_to_the_end()
    assert not ui.drawing.drawn and (ui.text("found"), ui.text("total")) == ("9", "9")
    assert nx.read_graphml(ui.write("save", "path.graphml")).number_of_edges() == 3


def test_a_large_graph_opens_first_and_is_laid_out_after(ui):
    ui.open("long.txt", "".join(f"{v} {v + 1}\n" for v in range(900)))
    ends = ui.drawing.positions[ui.drawing.structure.edges]
    assert np.median(np.hypot(*(ends[:, 0] - ends[:, 1]).T)) < 200
    assert not ui.document.modified and not ui.document.undo_stack.canUndo()


def test_long_names_never_cover_each_other_and_the_selected_one_is_shown(ui, monkeypatch):
    written = []

    def record(painter, name, x, y, colours):
        width, height = painter.fontMetrics().horizontalAdvance(name), painter.fontMetrics().height() - 2
        written.append((name, QRectF(x - width / 2, y - height / 2, width, height)))

    ui.paste("\n".join(f"{u} {v}" for u, v in nx.les_miserables_graph().edges))
    ui.keys("Ctrl+1")
    monkeypatch.setattr(names, "paint_outer_name", record)
    ui.canvas.repaint()
    [hidden, *_] = sorted(set(ui.names) - dict(written).keys())
    ui.workspace.selection.set([ui.names.index(hidden)])
    written.clear()
    ui.canvas.repaint()
    assert len(written) > 10 and hidden in dict(written)
    assert not any(first.intersects(second) for (_, first), (_, second) in combinations(written, 2))
