"""Thousands of random gestures and commands, mostly without waiting for the last to finish.

``DOMAPP_RANDOM_ACTIONS=100000`` makes a long run of it, in a new window for each 1,000.
"""

import os
import random
from dataclasses import replace
from itertools import product
from math import prod

import networkx as nx
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractSpinBox, QApplication, QSpinBox

from domapp.gui import prompts
from domapp.gui.background import Worker
from domapp.gui.model import comparison
from domapp.gui.model.browser import Source
from domapp.gui.model.conditions import CONDITIONS
from domapp.gui.model.run_control import State
from tests.gui.driver import LEFT, PLAIN, point, press, retype
from tests.oracle import brute_force, classes_of

ACTIONS_EACH = 1000
SEEDS = range(1, int(os.environ.get("DOMAPP_RANDOM_ACTIONS", 2000)) // ACTIONS_EACH + 1)
MOST_VERTICES = 8
SKIPPED = {
    "addCondition",
    "quit",
    "addLauncher",
    "about",
    "manual",
    "shortcuts",
    "showPolynomial",
    "closeWindow",
}
TABLES = {
    "places.csv": "name,lat,lon,price\na,53,8,1\nb,53.01,8,2.5\nc,53,8.02,0\nd,53.03,8,1\n",
    "roads.csv": "source,target,time\na,b,1\nb,a,2\nb,c,0.5\nd,c,1\n",
}
OFTEN = [
    "run",
    "run",
    "step",
    "step",
    "stepBack",
    "undo",
    "undo",
    "redo",
    "addVertex",
    "selectNext",
    "selectAlso",
]


class Monkey:
    def __init__(self, ui, seed):
        self.ui, self.random = ui, random.Random(seed)
        self.commands = [name for name in ui.window.commands if name not in SKIPPED] + 4 * OFTEN
        self.files = [ui.folder / name for name in ("a.txt", "b.g6", "bad.gr", "absent.txt", "saved.graphml")]
        for path, text in zip(
            self.files, ("a b\nb c\nc a\nc d\n", "Dhc\nBg\nA?\nC~\n", "p ds 1 1\n1 2\n"), strict=False
        ):
            path.write_text(text)
        for name, text in TABLES.items():
            self.files.append(ui.folder / name)
            self.files[-1].write_text(text)
        self.checks = 0

    def answer(self, dialog):
        ui, captions = self.ui, ["Cancel"]
        dialog.open()
        if dialog.objectName() == "prompt":
            captions = [button.text().replace("&", "") for button in dialog.buttons()]
            assert "unexpected" not in dialog.text()
        elif dialog.objectName() == "exportDialog":
            retype(ui.find("exportPath", dialog), self.random.choice(["s.txt", "s.csv", "s.xlsx"]))
            captions = ["Export" if dialog.confirm.isEnabled() else "Cancel"]
        elif dialog.objectName() == "plotDialog":
            captions = ["Close"]
        elif dialog.objectName() == "generateDialog":
            ui.choose("range", "A table by vertices", dialog)
            ui.find("nLast", dialog).setValue(4)
            captions = ["Cancel", "Generate", "Generate"]
        elif dialog.objectName() in ("figureDialog", "animationDialog"):
            for count in dialog.findChildren(QSpinBox, "stepCount"):
                count.setValue(2)
            captions = ["Cancel", "Export…"]
        elif dialog.objectName() in ("chooseDialog", "lengthDialog"):
            if dialog.objectName() == "lengthDialog":
                retype(ui.find("lengthText", dialog), self.random.choice(["0.5", "2", "-1"]))
            ui.until(lambda: not any(worker.busy for worker in dialog.findChildren(Worker)))
            captions = [dialog.confirm.text() if dialog.confirm.isEnabled() else "Cancel"]
        elif dialog.objectName() in ("joinDialog", "importDialog"):
            if (field := ui.find("joinWithin", dialog)).isVisible():
                retype(field, self.random.choice(["2km", "100", "far"]))
                field.settled.emit()
            ui.until(lambda: not any(worker.busy for worker in dialog.findChildren(Worker)))
            captions = [dialog.confirm.text() if dialog.confirm.isEnabled() else "Cancel"]
        press(dialog, self.random.choice(captions))
        accepted = dialog.result() == 1
        dialog.close()
        dialog.deleteLater()
        return accepted

    def pixel(self):
        pixels = self.ui.canvas.pixels()
        if len(pixels) and self.random.random() < 0.7:
            return point(self.random.choice(pixels) + self.random.choice([0, 0, 12]))
        return point((self.random.randrange(10, 230), self.random.randrange(10, 130)))

    def act(self):
        ui, choice, roll = self.ui, self.random.choice, self.random.random()
        if len(ui.names) > MOST_VERTICES:
            ui.workspace.selection.set(range(4, len(ui.names)))
            ui.window.commands["delete"].trigger()
        elif roll < 0.04:
            self.learn()
        elif roll < 0.14:
            self.explore()
        elif roll < 0.2:
            self.tabulate()
        elif roll < 0.55:
            ui.window.commands[choice(self.commands)].trigger()
        elif roll < 0.8:
            start = self.pixel()
            choice([QTest.mousePress, QTest.mousePress, QTest.mouseDClick])(ui.canvas, LEFT, PLAIN, start)
            if self.random.random() < 0.1:
                ui.window.commands[choice(OFTEN)].trigger()
            QTest.mouseRelease(ui.canvas, LEFT, PLAIN, choice([start, self.pixel()]))
        elif roll < 0.83:
            ui.find(choice(["all", "all", "minimal", "minimum"])).click()
        elif roll < 0.88:
            self.change_a_condition()
        elif roll < 0.9:
            ui.choose("algorithm", choice(["Auto", "EDS", "EDS-D", "EDS-G", "Block"]))
        elif roll < 0.93:
            ui.choose("source", choice(list(Source)).value)
        elif roll < 0.98:
            QTest.keyClick(ui.find("solutionsList"), choice([Qt.Key.Key_Down, Qt.Key.Key_End, Qt.Key.Key_Up]))
        else:
            ui.find("edgeList").insertPlainText(choice(["\n1 2", "\n3", " "]))

    def learn(self):
        """Take a lesson carelessly, and wander over the family tree."""
        ui, tree = self.ui, self.ui.window.frame.tree
        if tree.picture is not None and self.random.random() < 0.4:
            spot = point(self.random.choice(tree.picture.centres))
            QTest.mouseMove(tree, spot)
            if self.random.random() < 0.3:
                QTest.mouseClick(tree, LEFT, pos=spot)
        elif ui.workspace.tutor.lesson is None:
            ui.find(f"lesson-{self.random.randint(1, 5)}").trigger()
        elif buttons := [b for b in ui.window.frame.lesson.findChildren(QAbstractButton) if b.isVisible()]:
            self.random.choice(buttons).click()

    def explore(self):
        """Click, type and paste at random in the Choices or the Vertices tab."""
        ui, choice, frame = self.ui, self.random.choice, self.ui.window.frame
        while frame.drawer.current not in ("Choices", "Vertices"):
            frame.drawer.open(choice(["Choices", "Vertices"]))
            ui.settle()
        view = frame.drawer.pages[frame.drawer.current].view
        spot = point((self.random.randrange(5, 520), self.random.randrange(5, 70)))
        QTest.mouseMove(view.viewport(), spot)
        choice([QTest.mouseClick, QTest.mouseClick, QTest.mouseDClick])(view.viewport(), LEFT, PLAIN, spot)
        QTest.mouseRelease(view.viewport(), LEFT, PLAIN, spot)
        if view is frame.choices.view:
            QTest.keyClick(view, choice([Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Return]))
        elif self.random.random() < 0.5:
            QApplication.clipboard().setText(choice(["2", "out", "0.5\n1", "id\tcolour\n1\tred", "\t\n"]))
            view.paste()
        else:
            QTest.keyClicks(view.focusWidget() or view, choice(["3\r", "\r", "2"]))
            choice([ui.find("priceLosses").click, lambda: view.horizontalHeader().sectionClicked.emit(2)])()

    def tabulate(self):
        """Click, sort and filter in the table of graphs, and close any other window."""
        ui, choice, view = self.ui, self.random.choice, self.ui.find("graphTable")
        for window in ui.window.windows.everyone[1:]:
            window.close()
        if ui.workspace.table.rows is None:
            choice([ui.window.commands["generate"].trigger, lambda: ui.window.opening.open(self.files[1])])()
            return
        ui.window.frame.drawer.open("Graphs")
        spot = point((self.random.randrange(5, 520), self.random.randrange(5, 120)))
        QTest.mouseClick(view.viewport(), LEFT, PLAIN, spot)
        QTest.keyClick(view, choice([Qt.Key.Key_Down, Qt.Key.Key_Up, Qt.Key.Key_Space]))
        retype(ui.find("graphFilter"), choice(["\b\r", "\b\r", "sets = max\r", "edges > 9\r", "girth <"]))

    def change_a_condition(self):
        ui, choice = self.ui, self.random.choice
        in_force = [term.name for term in ui.drawing.question.in_force() if term.name in CONDITIONS]
        if self.random.random() > len(in_force) / 3:
            ui.window.commands["addCondition"].trigger()
            menu = QApplication.activePopupWidget()
            choice([offer for offer in menu.findChildren(QAbstractButton) if offer.isEnabled()]).click()
        elif isinstance(field := ui.find(f"{choice(in_force)}Row").control, QAbstractSpinBox):
            retype(field, choice(["1\r", "2\r", "3\r", "\b\r"]))
        else:
            ui.find(f"{choice(in_force)}Row").removed.emit()

    def check_nothing_is_stale(self):
        ui, shown = self.ui, self.ui.workspace.spotlight.shown
        for problem in (
            ui.known.problem,
            shown and shown.problem,
            ui.workspace.choices.best and ui.workspace.choices.best.problem,
            ui.runs.run and ui.runs.run.listing.enumerator.problem,
        ):
            if problem:
                assert problem.question == ui.drawing.question
                assert problem.vertices is ui.drawing.structure.indexed

    def check_against_brute_force(self):
        ui = self.ui
        ui.settle()
        if ui.known.problem is None or ui.known.problem.n > MOST_VERTICES:
            return
        self.checks += 1
        table = ui.workspace.table
        if table.rows is not None and not ui.document.undo_stack.count() and ui.known.total:
            assert table.rows.answers[0][table.current] == ui.known.total
        question = ui.drawing.question
        if question.labels:
            labels = range(1, question.labels.number + 1)
            question = replace(question, exclude=product(question.exclude, labels))
        expected, shown = brute_force(ui.network(), question), ui.workspace.spotlight.shown
        total = len(expected)
        if question.up_to_symmetry:
            total = len(set(classes_of(ui.network(), question).values()))
        assert ui.text("total") == f"{total:,}", (ui.graph().edges, question)
        assert ui.text("edges") == str(nx.number_of_edges(ui.graph()))
        if found := ui.workspace.choices.best:
            best = brute_force(ui.network(), replace(question, minimum=True))
            assert prod(each.ways for each in found.choices) == len(best)
        assert shown is None or shown.trial or shown.star in expected
        assert ui.runs.state is not State.FINISHED or ui.runs.snapshot.found == total
        if ui.browser.source is not Source.STARS:
            assert {ui.known.problem.members_of(row) for row in ui.browser.rows} <= expected


@pytest.mark.parametrize("seed", SEEDS)
def test_random_use(ui, monkeypatch, seed):
    monkey = Monkey(ui, seed)
    monkeypatch.setattr(comparison, "SECONDS_EACH", 0.001)
    monkeypatch.setattr(prompts, "run_dialog", monkey.answer)
    monkeypatch.setattr(prompts, "path_to_open", lambda *_: monkey.random.choice(monkey.files))
    monkeypatch.setattr(
        prompts,
        "path_to_save",
        lambda _, __, ___, kinds: ui.folder / f"saved{monkey.random.choice(list(kinds))}",
    )
    for turn in range(ACTIONS_EACH):
        monkey.act()
        monkey.check_nothing_is_stale()
        if turn % 2:
            QApplication.processEvents()
        if turn % 10 == 0:
            monkey.check_against_brute_force()
    assert monkey.checks > 20
