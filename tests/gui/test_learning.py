"""Each lesson is played through, and what it calls right is held to the enumerator or to the definition."""

import networkx as nx
import pytest
from PySide6.QtCore import QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractSpinBox, QComboBox, QLineEdit, QSlider

from domapp.gui.model import comparison
from domapp.gui.model.comparison import Score
from domapp.gui.model.lessons import lessons
from domapp.gui.model.verdict import verdict
from tests.oracle import brute_force


def step(ui):
    return ui.runs.snapshot.explanation


def named(ui, vertices):
    return " ".join(sorted(ui.names[v] for v in vertices))


def steps_per_set(ui):
    return {s.engine: s.steps_per_set for s in ui.window.frame.compare.scores if s.steps_per_set}


def thriftiest(ui):
    return min(steps_per_set(ui), key=steps_per_set(ui).get)


def lost(ui):
    return named(ui, [cost.vertex for cost in step(ui).indispensable])


def braced(members):
    return "{" + ", ".join(sorted(members)) + "}"


def when(truth, answer):
    return answer if truth else None


TRUTH = {
    (1, 4): lambda ui: when(min(map(len, brute_force(ui.graph()))) == 2, "Yes"),
    (1, 6): lambda ui: when(f"are {len(brute_force(ui.graph()))}." in ui.text("lessonReply"), "About 80"),
    (2, 2): lambda ui: named(ui, step(ui).path[-1:]),
    (2, 3): lambda ui: braced(ui.shown),
    (2, 4): lambda ui: when(ui.shown == set("134") and "No candidate is left" in ui.text("caption"), "No"),
    (2, 5): lambda ui: braced({*"24", min(set(ui.names) - set("24"))}),
    (3, 2): lost,
    (3, 3): lost,
    (3, 4): lambda ui: when(step(ui).costs == ((2, 3, None),), "It has had its turn"),
    (3, 5): lambda ui: when(len(step(ui).visited(ui.runs.run.problem.graph)) == 3, "The vertex's degree"),
    (4, 1): lambda ui: str(max(nx.core_number(ui.graph()).values())),
    (4, 2): lambda ui: when(min(step(ui).path) > max(*(step(ui).status == 0).nonzero()), "All larger"),
    (4, 3): lambda ui: when("Neighbours of 5 visited: 2 of 6" in ui.text("caption"), "2"),
    (4, 4): lambda ui: when(steps_per_set(ui)["EDS"] > 5 * steps_per_set(ui)["EDS-D"], "No, many times more"),
    (5, 1): lambda ui: str(nx.girth(ui.graph())),
    (5, 2): lambda ui: named(ui, [v for v in (8, 9, 10) if step(ui).local[v]]),
    (5, 4): thriftiest,
    (5, 5): thriftiest,
}


def solve(ui, page):
    for place, choice in sorted(enumerate(page.choices), key=lambda each: each[1] == page.answer):
        assert not ui.workspace.tutor.solved
        ui.click(choice) if page.pick and choice == page.answer else ui.push(f"choice{place}")
        assert ("✓" in ui.text("lessonReply")) == (choice == page.answer) == (not page.choices[choice])
    if page.example:
        for name in sorted({*page.example} ^ {*page.show}):
            assert not ui.workspace.tutor.solved
            ui.click(name)
    elif page.goal:
        for _ in range(page.reached - page.sets):
            assert not ui.workspace.tutor.solved
            ui.push("stepButton")
    assert ui.workspace.tutor.solved == bool(page.ask)


def test_the_lessons_play_through_and_leave_the_window_as_it_was(ui, monkeypatch):
    monkeypatch.setattr(comparison, "SECONDS_EACH", 0.02)
    ui.choose("algorithm", "Block")
    ui.push("firstLesson")
    for lesson in lessons():
        for number, page in enumerate(lesson.pages, 1):
            assert (ui.text("lessonTitle"), ui.text("lessonPage").split()[0]) == (lesson.title, str(number))
            assert (ui.runs.snapshot.found if ui.runs.snapshot else 0) == page.sets
            solve(ui, page)
            if page.choices:
                assert TRUTH[lesson.number, number](ui) == page.answer, (lesson.number, number)
            ui.push("lessonNext")
    assert not ui.find("lessonPanel").isVisible() and ui.find("welcome").isVisible()
    assert (ui.runs.algorithm, ui.runs.controls.explain, ui.runs.given_order) == ("block", False, False)


def test_a_lesson_loses_no_work_and_recovers_from_edits(path4):
    ui = path4
    ui.reply("Cancel")
    ui.command("lesson-2")
    assert ui.names == list("abcd") and ui.workspace.tutor.lesson is None
    ui.reply("Discard")
    ui.command("lesson-2")
    ui.drag("1", ui.at("1") + 30)
    ui.push("lessonNext")
    ui.click("1")
    ui.keys("Del")
    assert ui.find("lessonAstray").isVisible()
    ui.reply("Discard")
    ui.push("lessonReset")
    assert not ui.find("lessonAstray").isVisible() and ui.shown == set("123")
    ui.keys("Ctrl+N")
    assert ui.workspace.tutor.lesson is None and not ui.runs.controls.explain


def test_the_first_screen_stays_calm(ui):
    def tabs():
        bar = ui.find("drawerTabs")
        return [bar.tabText(place) for place in range(bar.count()) if bar.isTabVisible(place)]

    kinds = (QAbstractButton, QAbstractSpinBox, QComboBox, QLineEdit, QSlider)
    controls = [widget for kind in kinds for widget in ui.window.findChildren(kind) if widget.isVisible()]
    assert len(controls) <= 33 and tabs() == ["Edge list"]
    ui.keys("Ctrl+1")
    assert tabs() == ["Solutions", "Edge list"] and ui.find("source").isVisible()
    ui.push("example-tree")
    assert len(tabs()) == 7 and ui.window.frame.drawer.current == "Solutions"


def test_the_start_screen_offers_recent_files_with_no_more_buttons(ui):
    def offered():
        return [b.text() for b in ui.find("welcome").findChildren(QAbstractButton) if b.isVisible()]

    assert len(offered()) == 8 and "dominating set" in ui.text("definition")
    for name in ("a.txt", "b.txt", "c.txt", "d&e.txt"):
        ui.open(name, f"{name[0]} x\n")
    ui.keys("Ctrl+N")
    assert len(offered()) == 8 and {"d&&e.txt", "c.txt", "b.txt"} < set(offered())
    ui.push("recent-1")
    assert ui.names == ["c", "x"] and ui.find("drawerTabs").tabRect(1).left() == 0


def test_the_manual_opens_searches_and_follows_its_links(ui):
    ui.command("manual")
    text, contents = ui.find("manualText"), ui.find("manualContents")
    assert text.toPlainText().startswith("domapp") and contents.count() > 8
    text.anchorClicked.emit(QUrl("docs/algorithms.md#errata"))
    assert contents.currentItem().text() == "Algorithms" and text.verticalScrollBar().value() > 0
    text.anchorClicked.emit(QUrl("window.md"))
    assert contents.currentItem().text() == "The window"
    QTest.keyClicks(ui.find("manualSearch"), "DomList")
    assert contents.currentItem().text() == "Algorithms" and text.textCursor().selectedText() == "DomList"
    QTest.keyClicks(ui.find("manualSearch"), "zzz\r")
    assert ui.find("manualNothing").isVisible()


SPARSE = {"degeneracy": 2, "maximum degree": 150, "girth": 3}


@pytest.mark.parametrize(
    ("speeds", "steps", "facts", "expected"),
    [
        ((1, 9, 5, 90), (99, 9, 14), SPARSE, "Block won, 10 times as fast as EDS-D: it writes whole blocks"),
        ((1, 9, 5, 90), (99, 9, 14), SPARSE, "against 99.0 for EDS: it visits only a vertex's larger"),
        (
            (9, 7, 5, 90),
            (13, 9, 14),
            SPARSE,
            "EDS was fastest, with 13.0 steps per set against 9.0 for EDS-D",
        ),
        ((9, 7, 5, 90), (13, 9, 14), SPARSE, "more steps, but cheaper ones."),
        (
            (9, 7, 5, 90),
            (9, 9, 14),
            {"girth": 9},
            "EDS-G's time per set is constant here, but at 14.0 steps",
        ),
        ((3, 2, 5, 90), (59, 57, 16), {"girth": None}, "only the neighbours that are still in its local"),
        ((9, 9.5, 9.2, 9.9), (13, 9, 14), SPARSE, "Block and EDS-D were about level. The paper's three were"),
        ((9, 3, 2, 1), (0, 0, 0), SPARSE, "EDS won, 3.0 times as fast as EDS-D."),
        ((0, 0, 0, 0), (None,) * 3, SPARSE, "No enumerator found a set"),
    ],
)
def test_the_verdict_follows_the_measurements(speeds, steps, facts, expected):
    scores = list(map(Score, ("EDS", "EDS-D", "EDS-G", "Block"), speeds, (*steps, None)))
    assert expected in verdict(scores, facts, given_order=False)


def test_the_verdict_draws_no_moral_from_a_walkover_or_a_short_list():
    alone = [Score("Block", 0, None, "Block cannot"), Score("Search", 5, None)]
    assert verdict(alone, {}, given_order=False) == "Only Search can answer this question."
    short = [Score("EDS", 9e6, 12.0, total=653), Score("EDS-D", 7e6, 8.0, total=653)]
    assert "cost of starting. EDS-D took the fewest" in verdict(short, {}, given_order=False)
    hard = [Score("Block", 1e3, None, total=653), Score("Search", 9e3, None, total=653)]
    assert verdict(hard, {}, given_order=False).startswith("Search won, 9.0 times as fast as Block")
