"""The window's figures. Each is measured by ``window_probe`` in a process of its own, on a virtual screen."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from functools import partial

from tests.benchmarks.harness import Figure, best_seconds

_SHOW = "w.show(); QTimer.singleShot(0, lambda: (w.repaint(), os._exit(0))); a.exec()"
_QT = "import os; from PySide6.QtCore import QTimer; from PySide6.QtWidgets import QApplication, QMainWindow;"
BARE = f"{_QT} import networkx, pyqtgraph; a = QApplication([]); w = QMainWindow(); {_SHOW}"
OURS = (
    f"{_QT} import domapp.cli.main, domapp.cli.window;"
    "from domapp.gui.application import MainWindow, configure;"
    f"a = QApplication([]); configure(a); w = MainWindow(); {_SHOW}"
)


@contextmanager
def screen():
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-noreset"]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server,
    ):
        try:
            own = {"DISPLAY": f":{server.stdout.readline().strip()}", "QT_QPA_PLATFORM": "xcb"}
            # The bare window's libraries start from bytecode, as an installed domapp does.
            yield (
                os.environ
                | own
                | {"PYTHONDONTWRITEBYTECODE": ""}
                | {"XDG_CONFIG_HOME": folder, "DOMAPP_DATA_DIR": folder, "DOMAPP_KERNELS": "compiled"}
            )
        finally:
            server.terminate()


def figures():
    with screen() as environment:

        def python(*arguments):
            return subprocess.check_output([sys.executable, *arguments], env=environment, text=True)

        def probe(*words):
            return json.loads(python("-m", "tests.benchmarks.window_probe", *words))

        turns = [[best_seconds(partial(python, "-c", code), 1) for code in (BARE, OURS)] for _ in range(7)]
        bare, ours = map(min, zip(*turns, strict=True))
        yield Figure("window up, against a bare one", ours / bare, "×", at_most=2, detail=f"{ours:.2f} s")
        for engine, least in (("eds-d", 0.8), ("block", 0.7)):
            run = probe("full_speed", engine)
            job = f"window at full speed, {engine}"
            yield Figure(
                f"{job}, against headless",
                run["share"],
                "×",
                least,
                detail=f"{run['rate'] / 1e6:,.0f} M sets/s",
            )
            yield Figure(f"{job}: frames", run["frames"], "a second", at_least=30)
            yield Figure(f"{job}: slowest of 10 pauses", run["pause"], "ms", at_most=100)
        memory = probe("memory")
        yield Figure(
            "window memory, EDS-D, at 10⁹ sets against 10⁸",
            memory["ratio"],
            "×",
            at_most=1.1,
            detail=f"{memory['megabytes']:.0f} MB",
        )
        for kind in ("grid", "random"):
            for action, frames in probe("large", kind).items():
                yield Figure(f"5,000 vertices, {kind}: {action}", frames, "frames a second", at_least=20)
        for name, milliseconds in probe("pins").items():
            yield Figure(
                f"a pin updates the window, {name}", milliseconds, "ms", at_most=100, detail="median of 15"
            )
