"""Opens a file of many graphs in a real window, uses the table, and prints the figures as JSON."""

import json
import sys
import time
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from domapp.gui.application import MainWindow, configure
from domapp.gui.background import Worker
from tests.benchmarks.harness import peak_megabytes


def main(path):
    application = QApplication([])
    configure(application)
    window, ticks = MainWindow(), []
    window.show()
    table, workers = window.workspace.table, window.findChildren(Worker)
    timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()

    def settle():
        until = len(ticks) + 3
        while len(ticks) < until or any(worker.busy for worker in workers):
            application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)

    (few := path.with_name("few.g6")).write_bytes(path.read_bytes()[:8000].rpartition(b"\n")[0])
    window.opening.open(few)  # loads the kernels
    settle()
    ticks.clear()
    before, began = peak_megabytes(), time.perf_counter()
    window.opening.open(path)
    settle()
    filled, bar = time.perf_counter() - began, window.frame.graphs.view.verticalScrollBar()
    for step in (lambda: table.sort("Sets"), lambda: table.filter("edges > 12"), lambda: table.filter("")):
        step()
        for tenth in range(11):
            bar.setValue(bar.maximum() * tenth // 10)
            settle()
    assert table.is_complete and not table.missed
    stall = 1000 * max(later - earlier for earlier, later in pairwise(ticks))
    figures = {
        "rows": len(table.shown),
        "filled": filled,
        "stall": stall,
        "memory": peak_megabytes() - before,
    }
    print(json.dumps(figures))
    window.shut_down()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
