"""The Vertices tab, and exports for people."""

import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from domapp.gui.model import edits
from domapp.gui.model.vertex_columns import LOSS
from tests.gui.driver import LEFT, PLAIN, press, retype

SHIFT = Qt.KeyboardModifier.ShiftModifier


class Table:
    def __init__(self, ui):
        self.ui, self.view = ui, ui.find("vertexTable")
        self.model = self.view.table

    def place(self, title):
        return [column.title for column in self.model.columns].index(title)

    def column(self, title):
        return [self.model.index(row, self.place(title)).data() for row in range(self.model.rowCount())]

    def by_name(self, title):
        return dict(zip(self.column("Name"), self.column(title), strict=True))

    def click(self, name, title, modifier=PLAIN, shift=0):
        index = self.model.index(self.column("Name").index(name), self.place(title))
        self.view.scrollTo(index)
        pixel = self.view.visualRect(index).center() + QPoint(shift, 0)
        QTest.mouseClick(self.view.viewport(), LEFT, modifier, pixel)
        self.ui.settle()

    def sort(self, title):
        header = self.view.horizontalHeader()
        pixel = QPoint(header.sectionViewportPosition(self.place(title)) + 20, 5)
        QTest.mouseClick(header.viewport(), LEFT, PLAIN, pixel)

    def type(self, text):
        for letter in text:
            QTest.keyClick(QApplication.focusWidget(), letter)
        self.ui.keys("Return")

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.ui.keys("Ctrl+V")


@pytest.fixture
def table(ui):
    ui.open("two.txt", "hub v1\nhub v2\nhub v10\nx y\n")
    ui.push("neededLink")
    return Table(ui)


def test_it_tells_who_is_needed_and_sorts_and_filters(table):
    ui = table.ui
    assert ui.drawing.question.minimum and ui.text("roles").startswith("In every set: hub")
    assert table.column("Name") == ["hub", "x", "y", "v1", "v2", "v10"]
    assert table.column("Share")[:4] == ["100%", "50.0%", "50.0%", "0%"]
    assert table.column("Role")[:4] == ["always", "sometimes", "sometimes", "never"]
    table.sort("Name")
    table.sort("Name")
    assert table.column("Name") == ["y", "x", "v10", "v2", "v1", "hub"]
    conditions = ("degree > 1", "degree != 1", "role == always", "role = always")
    for search, found in {"V1": ["v10", "v1"], **{text: ["hub"] for text in conditions}}.items():
        retype(ui.find("vertexSearch"), search)
        assert table.column("Name") == found
    ui.choose("vertexRole", "In no set")
    assert ui.text("verticesMessage") == "No vertex matches."


def test_the_selection_is_that_of_the_canvas(table):
    ui = table.ui
    table.click("x", "Degree")
    table.click("v1", "Degree", SHIFT)
    assert [ui.names[v] for v in ui.workspace.selection.vertices] == ["x", "y", "v1"]
    ui.click("v10")
    assert table.view.selected.sum() == 1 and table.view.currentIndex().row() == 5


def test_the_price_of_a_loss_is_what_ruling_out_costs(table):
    ui = table.ui
    ui.push("priceLosses")
    assert table.by_name("If lost") == {"hub": "+2", "v1": "0", "v2": "0", "v10": "0", "x": "0", "y": "0"}
    table.click("hub", "Pin", shift=12)
    assert ui.drawing.question.exclude == {"hub"} and ui.text("smallest") == "4"
    assert table.by_name("If lost")["v1"] == "no set left" and table.column("Pin")[0] == "out"
    ui.keys("Ctrl+Z")
    assert table.by_name("Pin")["hub"] == "" and table.by_name("If lost")["hub"] == "+2"


def test_the_price_of_a_loss_comes_into_view_in_a_narrow_window(ui):
    ui.open("long.csv", f"source,target\n{'a' * 60},b\n")
    ui.window.resize(900, 600)
    ui.push("neededLink")
    ui.push("priceLosses")
    view = ui.find("vertexTable")
    cell = view.visualRect(view.table.index(0, view.table.place_of(LOSS)))
    assert view.viewport().rect().contains(cell.center())


def test_the_heading_says_which_share_is_which(path4):
    path4.ask("roman")
    path4.push("neededLink")
    assert "Share of value 1 · 2" in [column.title for column in path4.find("vertexTable").table.columns]


def test_cells_are_edited_with_undo(table):
    ui = table.ui
    table.click("hub", "Cost")
    table.type("3.5")
    assert ui.drawing.question.cost == "cost" and ui.text("smallest") == "4"
    table.type("dear")
    assert "cost of hub must be a number" in ui.text("note") and table.by_name("Cost")["hub"] == "3.5"
    table.click("v1", "Target")
    assert ui.drawing.question.targets == set(ui.names) - {"v1"} and ui.text("smallest") == "3"
    table.click("x", "Name")
    ui.keys("Del", "F2")
    table.type("z")
    assert sorted(ui.names)[-2:] == ["y", "z"]
    ui.keys("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert ui.drawing.question.cost is None and not ui.drawing.structure.attribute_names


def test_cells_are_pasted_from_a_spreadsheet_in_one_step(table):
    ui = table.ui
    table.paste("Station\tcode\tPin\trent\r\ny\t007\tout\t2\r\nhub\t'=A1\t\t1,5\r\n")
    assert ui.drawing.question.exclude == {"y"}
    assert [table.by_name("code")[name] for name in ("y", "hub", "x")] == ["007", "=A1", ""]
    table.click("v1", "rent")
    table.paste("7\n8\n9\n")
    assert table.column("rent")[-4:] == ["2", "7", "8", "9"]
    table.click("v1", "code")
    table.paste("x\tnew\n")
    assert table.by_name("code")["x"] == "new"
    table.click("v1", "rent")
    before = ui.drawing
    for text, cause in (
        ("1\n" * 9, "do not fit"),
        ("id\trent\nx\t1\ny\t2\nzed\t1", "no vertex called “zed”"),
    ):
        table.paste(text)
        assert cause in ui.text("note") and ui.drawing is before
    ui.keys("Ctrl+A")
    table.paste("4")
    assert table.column("rent") == ["4"] * 6
    ui.keys("Ctrl+Z", "Ctrl+C")
    table.paste(QApplication.clipboard().text())
    assert ui.drawing is before


def test_opening_the_places_of_the_open_graph_offers_to_add_them(ui):
    ui.open("roads.csv", "from,to\na,b\n")
    ui.reply("Add to the Graph")
    ui.open("spots.csv", "id,lat,lon,rent\na,50,8,3\nb,51,8,4\n")
    assert ui.edges == {"a b"} and dict(ui.graph().nodes(data="rent")) == {"a": 3, "b": 4}


def test_a_workbook_is_previewed_smallest_first_within_the_limits_of_excel(ui):
    ui.push("example-karate")
    previewed = []

    def fill(dialog):
        retype(ui.find("exportPath", dialog), "sets.csv")
        retype(ui.find("limit", dialog), "2e6")
        assert (
            "Excel's 1,048,576 rows" in ui.find("exportWarning", dialog).text() and dialog.confirm.isEnabled()
        )
        retype(ui.find("exportPath", dialog), "sets.xlsx")
        assert "Excel's 1,048,576 rows" in ui.find("exportWarning", dialog).text()
        assert not dialog.confirm.isEnabled() and dialog.smallest_first
        retype(ui.find("limit", dialog), "12")
        ui.settle()
        previewed.extend(ui.find("firstRows", dialog).item(1, place).text() for place in range(6))
        press(dialog, "Export")

    ui.reply(fill)
    ui.keys("Ctrl+E")
    _, *rows = openpyxl.load_workbook(ui.folder / "sets.xlsx")["Sets"].values
    assert [row[1] for row in rows] == [4] * 9 + [5] * 3 and list(map(str, rows[0][:6])) == previewed


@pytest.mark.parametrize("where", ["canvas", "table"])
def test_a_name_being_typed_never_goes_to_another_vertex(path4, where):
    ui = path4
    ui.workspace.selection.set([1])
    if where == "canvas":
        ui.keys("F2")
        editor = ui.find("renameBox")
        # Whatever moves the view while the graph changes ends the typing.
        ui.document.problem_changed.connect(ui.canvas.view_changed)
    else:
        ui.window.frame.drawer.open("Vertices")
        ui.settle()
        table = Table(ui)
        table.view.setCurrentIndex(table.model.index(1, table.place("Name")))
        table.view.edit(table.view.currentIndex())
        editor = table.view.indexWidget(table.view.currentIndex())
        # So does a change of the current row, which can come before the rows are brought up to date.
        ui.document.outdated.connect(
            lambda: table.view.commitData(editor), Qt.ConnectionType.SingleShotConnection
        )
    editor.setText("typed")
    ui.document.edit("Delete", edits.remove(ui.drawing, [0]))
    ui.settle()
    assert ui.names == ["b", "c", "d"]
