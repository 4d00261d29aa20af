"""Opens the real window, takes one measurement and prints it as JSON."""

import json
import re
import statistics
import sys
import time
from pathlib import Path

import networkx as nx
from PySide6.QtCore import QEvent, QEventLoop, QObject, QTimer
from PySide6.QtWidgets import QApplication

from domapp.answers.listing import start_listing
from domapp.gui.application import configure
from domapp.gui.background import Worker
from domapp.gui.model import pins as pinning
from domapp.gui.model.opening import prepare
from domapp.gui.model.run_control import State
from domapp.gui.window import MainWindow
from domapp.progress import no_progress
from tests.benchmarks.harness import grid

SECONDS = 4


class Probe(QObject):
    def __init__(self):
        super().__init__()
        self.window, self.frames = MainWindow(), 0
        self.workspace, self.canvas, self.runs = (
            self.window.workspace,
            self.window.canvas,
            self.window.workspace.runs,
        )
        self.canvas.installEventFilter(self)
        self.window.show()

    def eventFilter(self, watched, event):
        self.frames += event.type() == QEvent.Type.Paint
        return False

    def wait(self, condition, poll=2):
        loop, timer = QEventLoop(), QTimer(interval=poll)
        timer.timeout.connect(lambda: condition() and loop.quit())
        timer.start()
        loop.exec()
        timer.stop()

    def idle(self, seconds):
        self.wait(lambda: True, round(1000 * seconds))

    def settle(self):
        workers = self.window.findChildren(Worker)
        self.wait(lambda: not any(worker.busy for worker in workers))

    def open(self, graph, *, count=True):
        opened = prepare(nx.relabel_nodes(graph, str), no_progress, rescale=True)
        self.window.document.replace(opened.drawing, "benchmark")
        if opened.unplaced is not None:
            self.window.commands["layout"].trigger()
        if not count:
            self.wait(lambda: self.workspace.answers.known.problem)
            self.workspace.answers.stop_counting()
            self.workspace.answers.stop_solving()
        self.settle()

    def play(self, engine):
        self.runs.set_algorithm(engine)
        self.window.commands["fullSpeed"].trigger()
        self.window.commands["run"].trigger()
        self.wait(lambda: self.runs.snapshot)

    def full_speed(self, engine):
        self.open(grid(7, 8))
        enumerator, start = (
            start_listing(self.workspace.answers.known.problem, engine).enumerator,
            time.perf_counter(),
        )
        while time.perf_counter() - start < SECONDS:
            enumerator.advance(2**61)
        headless = enumerator.found / (time.perf_counter() - start)
        self.play(engine)
        self.frames, found, start, pauses = 0, self.runs.snapshot.found, time.perf_counter(), []
        self.idle(SECONDS)
        seconds = time.perf_counter() - start
        rate, frames = (self.runs.snapshot.found - found) / seconds, self.frames / seconds
        for _ in range(10):
            start = time.perf_counter()
            self.window.commands["run"].trigger()
            self.wait(lambda: not self.runs.worker.busy)
            pauses.append(1000 * (time.perf_counter() - start))
            self.window.commands["run"].trigger()
            self.idle(0.1)
        return {"rate": rate, "share": rate / headless, "frames": frames, "pause": max(pauses)}

    def memory(self):
        self.open(grid(6, 7))
        self.play("eds-d")
        sizes = []
        for sets in (10**8, 10**9):
            self.wait(lambda sets=sets: self.runs.snapshot.found >= sets, 50)
            # Not ru_maxrss, which a process inherits from its parent.
            sizes.append(int(re.search(r"VmRSS:\s*(\d+)", Path("/proc/self/status").read_text())[1]))
        return {"ratio": sizes[1] / sizes[0], "megabytes": sizes[1] / 1000}

    def large(self, kind):
        self.open(
            nx.convert_node_labels_to_integers(nx.grid_2d_graph(50, 100, periodic=True))
            if kind == "grid"
            else nx.gnm_random_graph(5000, 10_000, seed=1),
            count=False,
        )
        canvas = self.canvas
        moves = {
            "panning": lambda turn: canvas.set_viewport(
                canvas.viewport.panned(*[(3, 2), (-3, -2)][turn // 20 % 2])
            ),
            "zooming": lambda turn: canvas.zoom([1.1, 1 / 1.1][turn // 30 % 2]),
        }
        rates = {}
        for action, move in moves.items():
            canvas.fit()
            start = time.perf_counter()
            for turn in range(120):
                move(turn)
                canvas.repaint()
                QApplication.processEvents()
            rates[action] = 120 / (time.perf_counter() - start)
        canvas.fit()
        self.play("eds-d")
        self.frames, start = 0, time.perf_counter()
        self.idle(2)
        assert self.runs.state is State.RUNNING
        return rates | {"live highlight": self.frames / (time.perf_counter() - start)}

    def pins(self):
        self.window.commands["heat"].setChecked(True)
        self.window.frame.drawer.open("Solutions")
        document, medians = self.window.document, {}
        for name, graph in (
            ("karate club", nx.karate_club_graph()),
            ("Les Misérables", nx.les_miserables_graph()),
        ):
            self.open(graph)
            plain, times = document.drawing, []
            for vertex in range(15):
                start = time.perf_counter()
                document.edit("Pin", pinning.pin(plain, [vertex], vertex % 2 == 0))
                self.settle()
                self.window.repaint()
                times.append(1000 * (time.perf_counter() - start))
                assert self.workspace.answers.known.shares and len(self.workspace.browser.rows)
            medians[name] = statistics.median(times)
        return medians


if __name__ == "__main__":
    configure(QApplication([]))
    probe = Probe()
    result = getattr(probe, sys.argv[1])(*sys.argv[2:])
    probe.window.frame.drawer.shut()
    probe.window.shut_down()
    print(json.dumps(result))
