"""Places, tables of vertices and archives in the window."""

import zipfile

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from tests.gui.driver import LEFT, PLAIN, press, retype

TOWNS = "name,lat,lon,rent\nBremen,53.08,8.80,3\nHamburg,53.55,9.99,5\nKiel,54.32,10.12,2\n"


def drop(ui, **files):
    content = QMimeData()
    for name, text in files.items():
        (ui.folder / f"{name}.csv").write_text(text)
    content.setUrls([QUrl.fromLocalFile(ui.folder / f"{name}.csv") for name in files])
    ui.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, content, LEFT, PLAIN))
    ui.settle()


def joining(ui, distance, caption):
    def reply(dialog):
        field, said = ui.find("joinWithin", dialog), "importNotes" if caption == "Open" else "joinOutcome"
        assert dialog.focusWidget() is field
        retype(field, "90")
        ui.until(lambda: "needs a unit" in ui.find(said, dialog).text())
        assert not dialog.confirm.isEnabled()
        retype(field, distance)
        ui.until(dialog.confirm.isEnabled)
        press(dialog, caption)

    return reply


def test_places_are_joined_in_the_preview_and_again_by_the_command(ui):
    ui.reply(joining(ui, "100km", "Open"))
    ui.open("towns.csv", TOWNS)
    assert ui.edges == {"Bremen Hamburg", "Hamburg Kiel"}
    assert ui.at("Kiel")[1] < ui.at("Hamburg")[1] < ui.at("Bremen")[1]
    ui.reply(joining(ui, "90km", "Join"))
    ui.command("joinNear")
    assert ui.edges == {"Hamburg Kiel"}
    ui.keys("Ctrl+Z")
    assert len(ui.edges) == 2


def test_x_and_y_keep_their_units_when_the_picture_is_scaled(ui):
    def join(dialog):
        retype(ui.find("joinWithin", dialog), "0.15\r")  # Enter comes before the result
        ui.until(lambda: not dialog.isVisible())

    ui.reply("Open", join)
    ui.open("spots.csv", "id,x,y\na,0,0\nb,0.1,0\nc,0.3,0\n")
    assert "Graph ▸ Join Near Places" in ui.text("note")
    ui.command("joinNear")
    assert ui.edges == {"a b"}


def test_a_table_of_vertices_is_one_undo_step_and_reports_strangers(ui):
    ui.open("roads.txt", "Bremen Hamburg\nHamburg Celle\n")
    before = ui.drawing
    (ui.folder / "towns.csv").write_text(TOWNS)
    ui.write("importVertices", "towns.csv")
    assert dict(ui.graph().nodes(data="rent")) == {"Bremen": 3, "Hamburg": 5, "Celle": None, "Kiel": 2}
    assert ui.drawing.drawn and ui.at("Kiel")[1] < ui.at("Bremen")[1]
    assert "“Kiel”" in ui.text("note") and "“Celle”" in ui.text("note")
    ui.keys("Ctrl+Z")
    ui.reply("OK")
    (ui.folder / "other.csv").write_text("id,rent\nRome,1\n")
    ui.write("importVertices", "other.csv")
    assert "no column holds the ids" in ui.prompts[-1] and ui.drawing is before


def test_two_dropped_files_are_a_graph_and_its_vertices(ui):
    drop(ui, costs="id,cost\na,1\nb,2\n", roads="from,to\na,b\n")
    assert ui.edges == {"a b"} and dict(ui.graph().nodes(data="cost")) == {"a": 1, "b": 2}
    ui.reply("Cancel")
    drop(ui, one="from,to\nc,d\n", two="from,to\ne,f\n")
    assert ui.edges == {"a b"}


def choosing(ui, box, text):
    def reply(dialog):
        ui.choose(box, text, dialog)
        ui.until(dialog.confirm.isEnabled)
        press(dialog, "Open")

    return reply


def test_an_archive_of_several_graphs_has_a_chooser(ui):
    with zipfile.ZipFile(ui.folder / "both.zip", "w") as archive:
        archive.writestr("one.txt", "a b\n")
        archive.writestr("two.dot", "graph { c -- d }")
    ui.reply(choosing(ui, "graphPart", "two.dot"))
    ui.open("both.zip")
    assert ui.edges == {"c d"}


def test_a_refused_reading_can_be_chosen_all_the_same(ui):
    ui.reply("Choose How to Read It…", choosing(ui, "importFormat", "Edge list"))
    ui.open("odd.txt", "0.1 0.25\n0.3 0.47\n")
    assert "measurements" in ui.prompts[0] and "--" not in ui.prompts[0]
    assert ui.edges == {"0.1 0.25", "0.3 0.47"}
