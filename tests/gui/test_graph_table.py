"""The table of graphs, and more than one window."""

import csv

import networkx as nx
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from domapp.gui.model import graph_table
from tests.gui.driver import LEFT, PLAIN, Driver, press, retype
from tests.oracle import brute_force

GRAPHS = [nx.path_graph(4), nx.petersen_graph(), nx.empty_graph(2), nx.cycle_graph(5), nx.star_graph(99)]


def open_graphs(ui, graphs):
    ui.open("many.g6", "".join(nx.to_graph6_bytes(graph, header=False).decode() for graph in graphs))


def section(ui, title):
    model = ui.find("graphTable").model()
    return [model.headerData(i, Qt.Orientation.Horizontal) for i in range(model.columnCount())].index(title)


def column(ui, title, role=Qt.ItemDataRole.DisplayRole):
    model = ui.find("graphTable").model()
    return [model.index(place, section(ui, title)).data(role) for place in range(model.rowCount())]


def click_cell(ui, place, title):
    view = ui.find("graphTable")
    index = view.model().index(place, section(ui, title))
    view.scrollTo(index)
    QTest.mouseClick(view.viewport(), LEFT, PLAIN, view.visualRect(index).center())
    ui.settle()


def click_heading(ui, title):
    header = ui.find("graphTable").horizontalHeader()
    place = QPoint(header.sectionViewportPosition(section(ui, title)) + 12, 8)
    QTest.mouseClick(header.viewport(), LEFT, PLAIN, place)
    ui.settle()


def filter_by(ui, text):
    retype(ui.find("graphFilter"), text)
    QTest.keyClick(ui.find("graphFilter"), Qt.Key.Key_Return)
    ui.settle()


def generate(ui, family, make, **values):
    def fill(dialog):
        ui.choose("family", family, dialog)
        ui.choose("range", make, dialog)
        for name, value in values.items():
            ui.find(name, dialog).setValue(value)
        press(dialog, "Generate")

    ui.reply(fill)
    ui.command("generate")


def test_a_file_opens_as_a_table_that_follows_the_question(ui):
    assert not ui.window.commands["showGraphs"].isEnabled()
    open_graphs(ui, GRAPHS)
    assert (ui.text("graphCount"), len(ui.names)) == ("5 graphs", 4)
    assert column(ui, "Sets") == ["9", "653", "1", "21", "6.3 × 10²⁹"]
    assert column(ui, "Minimum sets") == ["4", "10", "1", "5", "1"]
    assert column(ui, "Girth") == ["none", "5", "none", "5", "none"]
    ui.ask("total")
    assert column(ui, "Minimum") == ["2", "4", "none", "3", "2"]
    click_cell(ui, 1, "Sets")  # nothing asks to save the question, which goes along
    assert (ui.document.title, ui.text("total")) == ("many.g6 (graph 2)", column(ui, "Sets")[1])
    ui.ask("distance", 2)
    expected = [f"{len(brute_force(graph, ui.drawing.question)):,}" for graph in GRAPHS[:4]]
    assert column(ui, "Sets")[:4] == expected
    ui.find("graphTable").setFocus()
    ui.keys("Down", "Down")
    assert len(ui.edges) == 5

    ui.command("addVertex")
    ui.reply("Cancel", "Discard")
    click_cell(ui, 0, "Sets")
    assert len(ui.names) == 6
    ui.command("new")
    assert ui.workspace.table.rows is None and not ui.find("graphTable").isVisible()


def test_costs_and_a_second_core(ui):
    key = '<key id="c" for="node" attr.name="rent" attr.type="double"/>'
    graphs = (
        "<graph edgedefault='undirected'>"
        + "".join(f"<node id='{v}'><data key='c'>{rent}</data></node>" for v, rent in enumerate(rents))
        + "<edge source='0' target='1'/><edge source='1' target='2'/></graph>"
        for rents in ((1, 2, 1), (0.1, 5, 0.2))
    )
    ui.open("two.graphml", f"<graphml>{key}{''.join(graphs)}</graphml>")
    ui.runs.jobs = 2
    ui.ask("cost", "rent")
    assert (column(ui, "Minimum"), column(ui, "Minimum sets")) == (["2", "0.3"], ["2", "1"])


def test_sorting_and_filtering(ui):
    open_graphs(ui, GRAPHS)
    for order in ("31425", "52413", "12345"):
        click_heading(ui, "Sets")
        assert "".join(column(ui, "Graph")) == order
    filter_by(ui, "sets = max, vertices <= 10 and girth != none")
    assert (column(ui, "Graph"), ui.text("graphCount")) == (["2"], "1 of 5 graphs")
    filter_by(ui, "colour = 3")
    assert "no column “colour”" in ui.text("graphFilterMistake") and column(ui, "Graph") == ["2"]


def test_a_series_is_copied_exported_and_plotted(ui):
    generate(ui, "Grid", "A table with both the same", rowsLast=4)
    assert column(ui, "Rows") == ["1", "2", "3", "4"]
    ui.command("copySequence")
    assert QApplication.clipboard().text() == "1, 11, 291, 28661"

    generate(ui, "Path", "A table by vertices", nLast=6)
    ui.ask("total")
    click_cell(ui, 3, "Minimum")
    assert ui.write("exportSequence", "b.txt").read_text() == "2 2\n3 2\n4 2\n5 3\n6 4\n"
    rows = list(csv.DictReader(ui.write("exportTable", "t.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["vertices"], row["minimum"]) for row in rows[:2]] == [("1", "none"), ("2", "2")]

    def look(dialog):
        x, y = ui.find("columnPlot", dialog).listDataItems()[0].getData()
        assert (x.tolist(), y.tolist()) == ([2, 3, 4, 5, 6], pytest.approx([2, 2, 2, 3, 4]))
        press(dialog, "Close")

    ui.reply(look)
    ui.command("plotColumn")


def test_a_damaged_line_and_a_slow_graph_cost_only_their_rows(ui, monkeypatch):
    monkeypatch.setattr(graph_table, "_FIRST_SECONDS", 1e-9)
    ui.open("odd.g6", "Bw\n# note\nB\n" + nx.to_graph6_bytes(nx.path_graph(21), header=False).decode())
    assert column(ui, "Sets") == ["7", "unknown", "unknown"]
    assert "line 3" in column(ui, "Sets", Qt.ItemDataRole.ToolTipRole)[1]
    assert ui.text("graphsGoOn") == "Try 2 for longer"
    for _ in range(12):
        if column(ui, "Sets")[2] == "unknown":
            ui.push("graphsGoOn")
    assert column(ui, "Sets") == ["7", "unknown", "289,329"]


def test_a_new_window_has_its_own_graph_and_quit_asks_for_each(path4, qtbot):
    path4.keys("Ctrl+Shift+N")
    first, second = everyone = path4.window.windows.everyone
    other = Driver(qtbot, second, path4.folder)
    other.activate()
    other.paste("x y")
    assert (path4.text("total"), other.text("total")) == ("9", "3")
    other.command("theme-dark")
    assert first.theme.colours is second.theme.colours and path4.find("theme-dark").isChecked()
    other.command("theme-system")

    path4.reply("Cancel", "Discard", "Cancel")
    path4.command("quit")
    assert everyone == [first, second]
    path4.command("quit")
    path4.until(lambda: not path4.replies)
    assert everyone == [first] and first.isVisible()


def test_a_table_gets_room_also_in_a_drawer_that_is_open(path4):
    drawer = path4.window.frame.drawer
    drawer.open_height = 120
    drawer.open("Solutions")
    path4.reply("Discard")
    open_graphs(path4, GRAPHS[:2])
    assert drawer.current == "Graphs" and drawer.sizes()[1] > 0.4 * drawer.height()


def test_a_new_table_answers_the_question_that_was_being_asked(path4):
    ui = path4
    ui.push("minimal")
    ui.ask("up_to_symmetry")
    ui.ask("cost")

    def cycles(dialog):
        ui.choose("family", "Cycle", dialog)
        retype(ui.find("nLast", dialog), "7\t")
        press(dialog, "Generate")

    ui.reply(cycles, "Discard")
    ui.command("generateTable")
    assert ui.text("sentence") == "All minimal dominating sets up to symmetry."
    assert column(ui, "Sets") == ["1", "2", "1", "2", "2"]
