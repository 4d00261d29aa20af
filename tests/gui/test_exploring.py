import csv

import networkx as nx
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import domapp
from domapp.gui.model import answers, pins
from domapp.questions.question import Question
from tests.gui.driver import LEFT, press, retype
from tests.oracle import brute_force


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_arrowing_through_all_sets_crosses_pages(ui):
    ui.paste("1 2\n2 3\n3 4\n4 5\n5 6\n6 7\n7 1")
    ui.keys("Ctrl+1")
    seen = []
    for _ in range(71):
        ui.keys("Down")
        seen.append(ui.shown)
    assert set(seen) == brute_force(ui.graph()) and list(map(len, seen)) == sorted(map(len, seen))
    assert ui.text("pageRange") == "61–71 of 71"
    view = ui.find("solutionsList")
    QTest.mouseClick(view.viewport(), LEFT, pos=view.visualRect(view.model().index(8)).center())
    assert ui.shown == seen[68]
    for key in (Qt.Key.Key_Home, Qt.Key.Key_End):  # back before the other page has arrived
        QTest.keyClick(view, key)
    ui.settle()
    assert ui.shown == seen[70] and ui.text("pageRange") == "61–71 of 71"


def test_a_huge_family(ui):
    ui.paste(
        "\n".join(f"{u} {v}" for u, v in nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 30)).edges)
    )
    total = domapp.count_dominating_sets(ui.graph())
    assert "× 10²" in ui.text("total")
    ui.push("copyTotalButton")
    assert QApplication.clipboard().text() == str(total)
    ui.keys("Ctrl+1")
    retype(ui.find("goTo"), "10^20")
    QTest.keyClick(ui.find("goTo"), Qt.Key.Key_Return)
    ui.settle()
    assert ui.browser.position == 10**20 - 1 and nx.is_dominating_set(ui.graph(), ui.shown)
    ui.push("randomPosition")
    assert ui.browser.position != 10**20 - 1 and nx.is_dominating_set(ui.graph(), ui.shown)


def test_a_histogram_bar_leads_to_its_size(petersen):
    histogram = petersen.find("histogram")
    QTest.mouseClick(histogram, LEFT, pos=QPoint(histogram.width() * 5 // 16, 50))
    petersen.settle()
    assert (len(petersen.shown), petersen.browser.position) == (5, 85)


def test_the_polynomial_is_copied_and_exported(path4):
    def read_and_copy(dialog):
        assert path4.find("polynomial", dialog).toPlainText().replace("\u202f", "") == "x⁴ + 4x³ + 4x²"
        press(dialog, "Copy")

    path4.reply(read_and_copy)
    path4.push("polynomialLink")
    assert QApplication.clipboard().text() == "x^4 + 4*x^3 + 4*x^2"
    path4.reply("Copy as LaTeX")
    path4.command("showPolynomial")
    assert QApplication.clipboard().text() == "x^{4} + 4x^{3} + 4x^{2}"
    rows = read_csv(path4.write("exportPolynomial", "sizes.csv"))
    assert rows == [["size", "count"], ["0", "0"], ["1", "0"], ["2", "4"], ["3", "4"], ["4", "1"]]


def test_pins_reach_the_counts_the_heat_map_and_the_run(path4):
    ui = path4
    ui.keys("H", "P")
    ui.click("a")
    assert ui.known.total == len(brute_force(ui.graph(), Question(include=["a"])))
    ui.click("a")
    assert ui.text("total") == "3" and ui.text("roles") == "In every set: b\nIn some: 2\nIn none: 1"
    assert read_csv(ui.write("exportShares", "shares.csv"))[1:4] == [
        ["a", "never", "0", "0"],
        ["b", "always", "3", "1"],
        ["c", "sometimes", "2", "0.666667"],
    ]
    ui.run_to_the_end()
    assert ui.text("found") == "3"
    ui.click("b")
    ui.click("b")
    assert ui.text("total") == "0" and " a " in ui.text("reason").replace("“", "").replace("”", "")
    ui.push("remove-exclude")
    assert ui.text("total") == "9"


def test_trying_a_set_by_hand(path4):
    ui = path4
    ui.keys("T")
    ui.click("a")
    assert ui.text("caption") == "Your set: 1 vertex. Not dominated: c, d."
    ui.click("c")
    assert ui.text("caption").endswith("Dominating, and minimal.")
    trial = ui.workspace.spotlight.shown.trial
    assert sorted(zip(map(tuple, trial.links.tolist()), trial.sole, strict=True)) == [
        ((0, 1), False),
        ((2, 1), False),
        ((2, 3), True),
    ]
    ui.click("b")
    assert ui.text("caption").endswith("Redundant: a, b.")
    ui.keys("S")
    ui.click((ui.at("c") + ui.at("d")) / 2)
    ui.keys("Del")
    assert ui.text("caption").endswith("Not dominated: d.")


def test_stars_are_listed_and_exported(path4):
    ui = path4
    ui.keys("M", "Ctrl+B")
    star = ui.shown
    ui.keys("Ctrl+Shift+C", "Esc", "Ctrl+2")
    assert ui.shown is None and set(QApplication.clipboard().text().split()) == star
    ui.choose("source", "Starred sets")
    ui.keys("Right")
    assert ui.shown == star and ui.window.commands["star"].isChecked()
    assert ui.write("exportStars", "stars.txt").read_text() == " ".join(sorted(star)) + "\n"
    assert ui.write("exportSet", "set.sol").read_text().split()[0] == "2"
    assert ui.write("exportSheet", "sheet.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    "terms",
    [
        {"total": True},
        {"independent": True},
        {"connected": True},
        {"distance": 2},
        {"rainbow": 2},
        {"min_size": 3, "max_size": 3},
    ],
)
def test_each_control_of_the_question(path4, terms):
    ui = path4
    for name, value in terms.items():
        ui.ask(name, value)
    ui.run_to_the_end()
    expected = brute_force(ui.graph(), Question(**terms))
    assert ui.drawing.question == Question(**terms) and ui.shown in expected
    assert ui.known.total == ui.runs.snapshot.found == len(expected)


def test_a_number_counts_without_enter_and_does_not_trap_the_keys(petersen):
    ui, field = petersen, petersen.find("max_size")
    ui.ask("max_size")
    field.setFocus()
    retype(field, "4")
    ui.run_to_the_end()
    assert ui.text("found") == "85"
    field.setFocus()
    ui.keys("Ctrl+A", "Del", "Return")
    assert ui.text("total") == "653"
    ui.keys("Ctrl+Z")
    assert ui.text("total") == "85"
    ui.keys("H")
    assert ui.workspace.heat


def test_closing_the_drawer_gives_its_room_back(petersen):
    height = petersen.canvas.height()
    petersen.keys("Ctrl+1")
    assert petersen.canvas.height() < height
    petersen.push("closeDrawer")
    assert petersen.canvas.height() == height


def test_painted_colours_make_a_tropical_question(path4):
    ui = path4
    ui.keys("C")
    for name in "add":
        ui.click(name)
    ui.ask("tropical", "colour")
    assert ui.known.total == 4 and "green, orange" in ui.find("legend").accessibleDescription()


def test_a_declined_question_says_why(path4):
    path4.document.edit("Ask", pins.ask(path4.drawing, total=True, rainbow=2))
    path4.settle()
    assert path4.text("total") == "Cannot count"
    assert "does not combine" in path4.text("reason") and not path4.find("runButton").isEnabled()
    assert not path4.window.commands["exportList"].isEnabled()


def test_out_of_reach_falls_back_on_the_solver_and_on_listing(ui, monkeypatch):
    monkeypatch.setattr(answers, "_UNASKED_LISTING_SECONDS", 0)
    ui.workspace.answers.memory = 1
    ui.paste("a b\nb c\nc d\nd e\nd f\ne f")
    ui.ask("connected")
    ui.push("minimum")
    ui.keys("H")
    assert (ui.text("total"), ui.text("smallest")) == ("Not counted", "3") and "out of reach" in ui.text(
        "reason"
    )
    assert ui.text("roles").startswith("In every set: b, c, d\n")
    ui.push("showSmallestLink")
    assert ui.shown == set("bcd")
    ui.push("countByListing")
    assert ui.text("total") == "1"
