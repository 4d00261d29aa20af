"""Works the window as a person would: with mouse and key events, and by answering its dialogs."""

import time
from collections import deque

import networkx as nx
import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog

from domapp.gui.background import Worker

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
PATIENCE = 120_000  # milliseconds; a cold cache means compiling


def point(pixel):
    return QPoint(round(pixel[0]), round(pixel[1]))


def press(dialog, caption):
    [button] = [b for b in dialog.findChildren(QAbstractButton) if b.text().replace("&", "") == caption]
    QTest.mouseClick(button, LEFT)


def retype(field, text):
    field.selectAll()
    QTest.keyClicks(field, text)


class Driver:
    def __init__(self, qtbot, window, folder):
        self.qtbot, self.window, self.folder = qtbot, window, folder
        self.workspace, self.canvas, self.document = window.workspace, window.canvas, window.document
        self.runs, self.browser = self.workspace.runs, self.workspace.browser
        self.replies, self.paths, self.prompts = deque(), deque(), []

    @property
    def drawing(self):
        return self.document.drawing

    @property
    def known(self):
        return self.workspace.answers.known

    @property
    def names(self):
        return self.drawing.structure.names

    @property
    def edges(self):
        return {" ".join(sorted(self.names[v] for v in edge)) for edge in self.drawing.structure.edges}

    @property
    def shown(self):
        return self.workspace.spotlight.shown and self.workspace.spotlight.shown.star

    def graph(self):
        graph = nx.Graph()
        structure = self.drawing.structure
        graph.add_nodes_from(zip(structure.ids, map(dict, structure.attributes), strict=True))
        graph.add_edges_from((structure.ids[u], structure.ids[v]) for u, v in structure.edges)
        return graph

    def network(self):
        """The graph with every link, as arcs."""
        graph, ids, links = nx.MultiDiGraph(), self.drawing.structure.ids, self.drawing.structure.links
        graph.add_nodes_from(self.graph().nodes(data=True))
        arcs = zip(*links.arcs(), strict=True)
        graph.add_edges_from((ids[u], ids[v], dict(links.attributes[link])) for u, v, link in arcs)
        return graph

    def find(self, name, parent=None):
        matches = (parent or self.window).findChildren(QObject, name)
        return next((match for match in matches if not isinstance(match, QAction)), None) or matches[0]

    def text(self, name):
        return self.find(name).text()

    def until(self, condition):
        for _ in range(PATIENCE):
            if condition():
                return
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            if not condition():
                time.sleep(0.001)
        raise TimeoutError(condition)

    def settle(self):
        """Wait for all background work but a run that is playing."""
        QApplication.processEvents()
        workers = self.window.findChildren(Worker)
        self.until(
            lambda: not any(w.busy for w in workers if not (w is self.runs.worker and self.runs.playing))
        )
        QApplication.processEvents()

    def reply(self, *replies):
        """For each dialog to come: the caption to press, or a function that is given the dialog."""
        self.replies.extend(replies)

    def run_dialog(self, dialog):
        self.prompts.append(dialog.text() if dialog.objectName() == "prompt" else dialog.objectName())
        assert self.replies, f"an unexpected dialog: {self.prompts[-1]}"
        reply = self.replies.popleft()
        dialog.open()
        press(dialog, reply) if isinstance(reply, str) else reply(dialog)
        assert not dialog.isVisible()
        self.activate()
        dialog.deleteLater()
        return dialog.result() == QDialog.DialogCode.Accepted

    def activate(self):
        self.window.activateWindow()
        QTest.qWaitForWindowActive(self.window)

    def keys(self, *sequences):
        for sequence in sequences:
            combination = QKeySequence(sequence)[0]
            QTest.keyClick(QApplication.focusWidget(), combination.key(), combination.keyboardModifiers())
            self.settle()

    def command(self, name):
        action = self.window.findChild(QAction, name)
        assert action.isEnabled(), name
        action.trigger()
        self.settle()

    def push(self, name):
        button = self.find(name)
        assert button.isVisible() and button.isEnabled(), name
        QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))
        self.settle()

    def choose(self, name, text, parent=None):
        box = self.find(name, parent)
        place = box.findText(text)
        assert place >= 0, text
        box.setCurrentIndex(place)
        box.activated.emit(place)

    def ask(self, term, value=True):
        """Add a condition from the menu, unless it is in force, and give it a value."""
        if not self.find(f"{term}Row").isVisible():
            self.push("addConditionLink")
            self.push(f"add-{term}")
            self.activate()
        if isinstance(value, str):
            self.choose(term, value)
        elif value is not True:
            retype(self.find(term), f"{value}\r")
        self.canvas.setFocus()
        self.settle()

    def at(self, place):
        """A pixel, or the pixel of the vertex with this name."""
        return self.canvas.pixels()[self.names.index(place)] if isinstance(place, str) else np.array(place)

    def rim(self, name):
        return self.at(name) + np.array([self.canvas.radius, 0])

    def click(self, place, modifier=PLAIN):
        QTest.mouseClick(self.canvas, LEFT, modifier, point(self.at(place)))
        self.settle()

    def double_click(self, place):
        QTest.mouseDClick(self.canvas, LEFT, PLAIN, point(self.at(place)))
        QTest.mouseRelease(self.canvas, LEFT, PLAIN, point(self.at(place)))
        self.settle()

    def drag(self, start, end, button=LEFT):
        start, end = self.at(start), self.at(end)
        QTest.mousePress(self.canvas, button, PLAIN, point(start))
        QTest.mouseMove(self.canvas, point((start + end) / 2))
        self.canvas.repaint()
        QTest.mouseRelease(self.canvas, button, PLAIN, point(end))
        self.settle()

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.canvas.setFocus()
        self.keys("Ctrl+V")

    def open(self, name, content=None):
        if content is not None:
            (self.folder / name).write_text(content, encoding="utf-8")
        self.paths.append(self.folder / name)
        self.keys("Ctrl+O")

    def write(self, command, name):
        self.paths.append(self.folder / name)
        self.command(command)
        return self.folder / name

    def pace(self, key):
        QTest.keyClick(self.find("pace"), key)

    def run_to_the_end(self):
        self.pace(Qt.Key.Key_End)
        self.push("runButton")
        self.until(lambda: not self.runs.active)
        self.settle()
