"""The Choices tab, and what Solutions and the canvas show of the differences between sets."""

import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from domapp.answers import product
from domapp.gui.canvas.marks import _TAG, _clear_spot
from domapp.gui.canvas.outlines import outline_of
from domapp.gui.panels.choice_cards import Kind
from domapp.questions.question import Question
from tests.gui.driver import LEFT, PLAIN, point
from tests.oracle import brute_force

# A star, an edge and a cycle of seven: the hub always, one of two, and one of 14 ways.
GRAPH = "hub a\nhub b\nv10 v9\n" + "".join(f"c{v} c{(v + 1) % 7}\n" for v in range(7))


@pytest.fixture
def choosing(ui):
    ui.open("three.txt", GRAPH)
    ui.push("choicesLink")
    return ui


def click(ui, text, kind):
    view = ui.find("choiceCards")
    [(card, piece)] = [(c, p) for c in view.cards for p in c.pieces if (p.text, p.kind) == (text, kind)]
    QTest.mouseClick(view.viewport(), LEFT, PLAIN, card.box.topLeft() + piece.box.center())
    ui.settle()


def test_the_cards_say_what_all_the_smallest_sets_are(choosing):
    ui = choosing
    summary = "28 smallest sets: 1 member always, and 2 independent choices (14 × 2)"
    assert ui.text("choicesSummary") == summary and not ui.drawing.question.minimum
    ui.push("copyChoices")
    assert QApplication.clipboard().text().splitlines()[1:] == [
        "Always: hub",
        "A: one of 14 ways among c0, c1, c2, c3, c4, c5, c6",
        "B: v9 or v10",
    ]
    assert "a choice" in [meaning for _, meaning in ui.canvas.look.legend]
    ui.click("v9")
    assert ui.workspace.choices.focus.letter == "B"
    ui.ask("connected")
    assert ui.text("choicesMessage") == "No set answers this question."


@pytest.mark.parametrize("tabled", [True, False])
def test_a_click_changes_just_that_part_of_the_shown_set(ui, monkeypatch, tabled):
    monkeypatch.setattr(product, "_MOST_TABLED", 1000 if tabled else 10)
    ui.open("three.txt", GRAPH)
    ui.keys("Ctrl+6")
    expected, before = brute_force(ui.graph(), Question(minimum=True)), ui.shown
    click(ui, "v10", Kind.WAY)
    assert ui.shown ^ before == {"v9", "v10"}
    came, went = ui.workspace.spotlight.shown.changes
    assert (ui.names[came.argmax()], ui.names[went.argmax()]) == ("v10", "v9")
    seen = set()
    for _ in range(14):
        click(ui, "›", Kind.STEP)
        seen.add(ui.shown)
    assert seen == {chosen for chosen in expected if "v10" in chosen}
    for name in ("c3", "c3", "c5"):
        before = ui.shown
        click(ui, name, Kind.MEMBER)
        others = [chosen for chosen in expected if (name in chosen) != (name in before)]
        assert ui.shown in others and len(ui.shown ^ before) == min(len(chosen ^ before) for chosen in others)
    ui.keys("Down", "Right")
    assert "v9" in ui.shown
    ui.push("randomChoices")
    assert ui.shown in expected
    ui.keys("M")
    assert ui.workspace.choices.flags.tolist() == ui.workspace.spotlight.shown.flags.tolist()


def test_every_tab_is_in_sight_once_there_is_a_graph(choosing):
    tabs = choosing.find("drawerTabs")
    assert all(tabs.tabRect(place).right() < tabs.width() for place in range(tabs.count()))


def test_connected_sets_are_one_choice(ui):
    ui.open("ring.txt", "a b\nb c\nc d\nd e\ne a\na leaf\n")
    ui.ask("connected")
    ui.keys("Ctrl+6")
    seen = set()
    for _ in range(3):
        ui.keys("Right")
        seen.add(ui.shown)
    assert seen == brute_force(ui.graph(), Question(connected=True, minimum=True))
    assert ui.text("choicesSummary") == "3 smallest sets: 1 member always, and one choice"


def test_solutions_say_once_what_is_shared(choosing):
    ui = choosing
    ui.push("minimum")
    ui.keys("Ctrl+1")
    model = ui.window.frame.solutions.model
    assert ui.text("shared") == "1 in every set: hub" and not ui.find("alsoShared").isVisible()
    rows = [model.index(row).data().split(", ") for row in range(model.rowCount())]
    assert {frozenset([*row, "hub"]) for row in rows} == brute_force(ui.graph(), Question(minimum=True))
    assert all(row[:3] == sorted(row[:3]) for row in rows)
    assert [name for name, new in model.rest(1) if new] == [name for name in rows[1] if name not in rows[0]]


def test_hovering_over_a_member_shows_whom_it_covers(path4):
    ui = path4
    ui.workspace.spotlight.try_set(["b", "d"])
    QTest.mouseMove(ui.canvas, point(ui.at("b")))
    cover = ui.canvas.marks.cover
    assert ([ui.names[v] for v in cover.alone], [ui.names[v] for v in cover.shared]) == (["a", "b"], ["c"])
    ui.canvas.repaint()
    QTest.mouseMove(ui.canvas, point(ui.at("a")))
    assert ui.canvas.marks.cover is None


def test_up_to_symmetry_each_set_says_how_many_it_stands_for(petersen):
    ui = petersen
    ui.ask("up_to_symmetry")
    ui.keys("Ctrl+2")
    assert len(ui.browser.class_sizes) == 22 and sum(ui.browser.class_sizes) == 653
    assert ui.window.frame.solutions.model.details(0) == "size 3 · class of 10"
    ui.keys("Ctrl+6")
    assert ui.text("choicesSummary").startswith("10 smallest sets, symmetric ones included")


def test_a_set_that_stands_for_a_class_is_listed_whole(petersen):
    ui = petersen
    ui.push("minimal")
    ui.ask("up_to_symmetry")
    ui.window.frame.drawer.open("Solutions")
    model = ui.find("solutionsList").model()
    ui.until(lambda: model.rowCount() == 3)
    assert [len(model.rest(row)) for row in range(3)] == [3, 4, 5] and not ui.text("shared")


def test_an_empty_canvas_shows_no_set(choosing):
    ui = choosing
    ui.command("new")
    assert ui.workspace.spotlight.shown is None and ui.text("choicesMessage").startswith("Draw or open")


def test_the_current_set_is_named_in_natural_order(ui):
    ui.open("apart.txt", "v10 a\nv10 b\nv9 c\nv9 d\n")
    ui.push("showSmallestLink")
    assert ui.text("currentSet") == "v9, v10"


def test_only_a_part_of_the_graph_is_joined_by_bands():
    positions = np.array([(0.0, 0), (1, 0), (3, 0)])
    assert [len(outline_of(np.arange(n), positions).bands) for n in (2, 3)] == [1, 0]


def test_a_tag_keeps_off_the_names_round_its_vertex():
    names = np.array([(0, -12, 40, 6), (0, 12, 40, 6)], dtype=float)
    spot = _clear_spot(np.zeros((1, 2)), 20, names)
    assert abs(spot[1]) >= 12 + 6 + _TAG / 2
