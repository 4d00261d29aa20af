"""The Question panel, and the window under each condition."""

import shutil
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication

from domapp.cli.main import main
from domapp.gui.model.conditions import CONDITIONS
from domapp.questions.kinds import Vertices
from domapp.questions.question import Question
from tests.gui.driver import LEFT, press, retype
from tests.oracle import brute_force


@pytest.fixture
def town(ui):
    """a → b ⇄ c → d, with two roads from b to c."""
    graph = nx.MultiDiGraph()
    for name, price, zone in zip("abcd", (0.1, 0.3, 0.2, 0.25), "NNSS", strict=True):
        graph.add_node(name, price=price, zone=zone)
    for u, v, length in (
        ("a", "b", "1.5"),
        ("b", "c", "9"),
        ("b", "c", "2"),
        ("c", "b", "4"),
        ("c", "d", "1"),
    ):
        graph.add_edge(u, v, length=length)
    nx.write_graphml(graph, ui.folder / "town.graphml")
    ui.open("town.graphml")
    ui.source = graph
    return ui


def arrows(ui):
    return {ui.names[u] + ui.names[v] for u, v in ui.canvas.scene().arrows}


def test_every_condition_can_be_added_counted_saved_and_removed(town):
    ui = town
    ui.click("a")
    for name, term in CONDITIONS.items():
        if name == "length":
            continue
        if isinstance(term.kind, Vertices):
            ui.reply(lambda dialog: (ui.settle(), press(dialog, "Choose")))
        ui.ask(name)
        question = ui.drawing.question
        assert term in question.in_force() and ui.text("sentence") == question.sentence() + "."
        assert ui.known.total == (6 if question.up_to_symmetry else len(brute_force(ui.source, question))), (
            name
        )
        path = ui.write("saveAs", f"{name}.graphml")
        assert nx.read_graphml(path).graph["domapp_format"] == term.saved_format
        ui.open(path.name)
        assert ui.drawing.question == question and ui.document.path == path
        ui.push(f"remove-{term.part_of or name}")
        assert ui.drawing.question == Question() and not ui.find(f"{name}Row").isVisible()
        ui.click("a")


def test_the_menu_works_by_keyboard_and_says_why_a_condition_is_greyed(path4):
    ui = path4
    ui.ask("rainbow")
    ui.keys("A")
    menu = QApplication.activePopupWidget()
    offers = {offer.objectName(): offer for offer in menu.findChildren(QAbstractButton)}
    assert "add-rainbow" not in offers and "add-length" not in offers
    assert (
        not offers["add-total"].isEnabled() and "not combine" in offers["add-total"].accessibleDescription()
    )
    QTest.keyClick(menu, Qt.Key.Key_Down)
    assert menu.focusWidget() is offers["add-targets"]
    offers["add-directed"].setFocus()
    QTest.keyClick(offers["add-directed"], Qt.Key.Key_Return)
    assert ui.drawing.question == Question(rainbow=2, directed=True) and not QApplication.activePopupWidget()


def test_costs_make_the_best_sets_the_cheapest(town):
    ui = town
    ui.ask("cost")
    assert (ui.text("smallest"), ui.text("minimum")) == ("0.3", "Cheapest")
    ui.known.bound = None  # as when the count is quicker than the solver
    ui.push("showSmallestLink")
    assert ui.shown == {"a", "c"} and ui.text("showSmallestLink") == "Show the cheapest set"
    ui.push("minimum")
    ui.keys("H", "M")
    assert ui.text("sentence") == "The cheapest dominating sets by price."
    assert ui.text("caption") == "A cheapest set: 2 vertices, cost 0.3." and ui.shown == {"a", "c"}
    assert ui.known.shares == [1, 0, 1, 0]
    assert "in every cheapest set" in ui.find("legend").accessibleDescription()
    ui.keys("H", "T")
    ui.click("d")
    assert ui.text("caption").endswith("cost 0.55. Dominating. Redundant: c, d. The cheapest sets cost 0.3.")
    ui.push("all")
    ui.ask("max_cost", 0.35)
    assert ui.text("total") == "2"
    ui.ask("max_cost", -1)
    assert "not a number of zero or more" in ui.text("hint") and ui.text("max_cost") == "0.35"
    ui.keys("N")
    assert ui.text("total") == "Cannot count" and "ertex 1 has no “price”" in ui.text("reason")


def test_a_drawing_without_numbers_is_given_some_in_one_step(path4):
    ui, before = path4, path4.drawing
    ui.ask("radius")
    assert ui.drawing.question == Question(radius=2, length="length") and "right-click" in ui.text("note")
    ui.click((ui.at("a") + ui.at("b")) / 2)
    ui.reply(lambda dialog: (retype(ui.find("lengthText", dialog), "2,5"), press(dialog, "Set")))
    ui.command("setLength")
    assert ui.text("smallest") == "2" and ui.known.total == 7
    ui.keys("Ctrl+Z", "Ctrl+Z")
    assert ui.drawing is before


def test_targets_on_the_canvas_and_in_bulk(town):
    ui = town
    ui.click("d")
    ui.keys("Shift+T")
    look = ui.canvas.look
    assert [bool(look.styles[style].outer) for style in look.style_of] == [False, False, False, True]
    ui.keys("Y")
    assert ui.text("caption").endswith("Dominating, and minimal.")

    def by_value(dialog):
        ui.choose("attribute", "zone", dialog)
        ui.settle()
        assert ui.find("chosenNames", dialog).text() == "2 vertices: a, b"
        press(dialog, "Choose")

    def by_file(dialog):
        for text, said in (("a\nzz\n", "names.txt, line 2"), ("b, c\n", "2 vertices: b, c")):
            (ui.folder / "names.txt").write_text(text)
            ui.paths.append(ui.folder / "names.txt")
            QTest.mouseClick(ui.find("browse", dialog), LEFT)
            ui.settle()
            assert said in ui.find("chosenNames", dialog).text()
            assert dialog.confirm.isEnabled() == said.startswith("2")
        press(dialog, "Choose")

    ui.reply(by_value, by_file)
    ui.push("targets")
    assert ui.text("targetsNames") == "a, b, d"
    ui.ask("exclude")
    assert ui.drawing.question == Question(targets=set("abd"), exclude={"b", "c"})
    ui.keys("Del")
    assert ui.drawing.question.targets == {"a", "b"}


def test_edges_are_drawn_one_way_reversed_and_made_two_way(town, capsys):
    ui = town
    assert not arrows(ui)
    ui.ask("directed")
    assert arrows(ui) == {"ab", "cd"}
    ui.click((ui.at("a") + ui.at("b")) / 2)
    ui.keys("Shift+R")
    assert arrows(ui) == {"ba", "cd"}
    ui.keys("Shift+W")
    ui.drag(ui.rim("d"), "a")
    assert arrows(ui) == {"cd", "da"}
    ui.click("c")
    ui.click("b", Qt.KeyboardModifier.ShiftModifier)
    ui.keys("W")
    assert arrows(ui) == {"cd", "da", "cb"}
    assert main(["count", str(ui.write("save", "drawn.graphml")), "--directed"]) == 0
    expected = brute_force(nx.DiGraph(["ab", "ba", "cd", "da", "cb"]), Question(directed=True))
    assert int(capsys.readouterr().out) == ui.known.total == len(expected)
    ui.keys(*["Ctrl+Z"] * 4)
    assert arrows(ui) == {"ab", "cd"}


def test_under_a_directed_question_a_line_of_the_edge_list_is_one_direction(town):
    ui, editor = town, town.find("edgeList")
    ui.command("showEdges")
    assert editor.toPlainText().split("\n")[:3] == ["a b", "b c", "c d"]
    ui.ask("directed")
    assert editor.toPlainText().split("\n")[:4] == ["a b", "b c", "c b", "c d"]
    editor.setPlainText("b a\nb c\nc d\nd c\nd a")
    ui.command("fit")
    assert arrows(ui) == {"ba", "bc", "da"}


def test_trying_a_set_follows_the_question(town):
    ui = town
    ui.keys("T")
    ui.click("b")
    for term, value, verdict in (
        ("directed", True, "Not dominated: a, d."),
        ("radius", 3, "Not dominated: a."),
        ("directed", None, "Dominating, and minimal."),
        ("k_tuple", 2, "Too few dominators: a, b, c, d."),
    ):
        ui.push(f"remove-{term}") if value is None else ui.ask(term, value)
        assert ui.text("caption").endswith(verdict)


def test_a_roman_set_is_tried_value_by_value(path4):
    ui = path4
    ui.ask("roman")
    ui.keys("T")
    for name, expected in (("b", {("b", 1)}), ("b", {("b", 2)}), ("d", {("b", 2), ("d", 1)})):
        ui.click(name)
        assert ui.shown == expected
    assert ui.text("caption") == "Your set: 3 guards. Dominating, and minimal."
    ui.click("b")
    assert ui.shown == {("d", 1)}


def test_a_document_of_format_2_opens_whole(ui):
    shutil.copy(Path(__file__).parent / "format-2.graphml", ui.folder)
    ui.open("format-2.graphml")
    assert ui.drawing.question == Question(
        minimum=True,
        cost="rent",
        max_cost=Decimal("12.5"),
        targets={"b", "c"},
        radius=400,
        length="length",
        directed=True,
    )
    assert ui.drawing.positions.tolist() == [[0, 0], [80, 0], [80, -60.5]]
    assert ui.drawing.structure.values("y") == [48.94, 48.94, 48.942]
    assert arrows(ui) == {"ab"} and sorted(ui.drawing.structure.links.values("length")) == [120, 220, 300.5]
    assert (ui.text("smallest"), ui.document.path) == ("2.5", ui.folder / "format-2.graphml")


def test_the_number_of_covers_is_not_mistaken_for_the_number_of_failures(path4):
    path4.ask("k_tuple")
    assert path4.text("k_tupleUpshot") == "Survives 1 failure"
    path4.ask("k_tuple", 1)
    assert path4.text("k_tupleUpshot") == "Survives no failure"
    path4.ask("k_fold", 3)
    assert path4.text("k_foldUpshot") == "Non-members have 2 backups"


def test_a_question_alone_is_no_work_to_save(ui):
    ui.push("minimal")
    ui.push("example-petersen")
    assert len(ui.names) == 10 and not ui.prompts
