"""The installed command in its own process, on a real X server."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import pytest

from domapp.bundled import resource_path

pytestmark = pytest.mark.skipif(
    not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool"
)


def until(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


class Desktop:
    def __init__(self, display, folder):
        self.folder, self.processes = folder, []
        self.environment = {
            name: value
            for name, value in os.environ.items()
            if name not in ("QT_QPA_PLATFORM", "WAYLAND_DISPLAY")
        }
        self.environment |= {
            "DISPLAY": display,
            "XDG_CONFIG_HOME": str(folder),
            "DOMAPP_DATA_DIR": str(folder),
        }

    def xdotool(self, *words):
        return subprocess.run(
            ["xdotool", *words], env=self.environment, capture_output=True, text=True
        ).stdout

    def start(self, *arguments):
        command = [sys.executable, "-m", "domapp", *map(str, arguments)]
        self.processes.append(
            subprocess.Popen(
                command, env=self.environment, cwd=self.folder, stderr=subprocess.PIPE, text=True
            )
        )
        return self.processes[-1]

    def focus(self, title):
        window = until(lambda: self.xdotool("search", "--onlyvisible", "--name", title)).split()[0]
        self.xdotool("windowfocus", "--sync", window, "sleep", "0.3")


@pytest.fixture
def desktop(tmp_path):
    with subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-noreset"],
        stdout=subprocess.PIPE,
        text=True,
    ) as server:
        desktop = Desktop(f":{server.stdout.readline().strip()}", tmp_path)
        yield desktop
        for process in desktop.processes:
            process.kill()
            process.communicate()
        server.terminate()


@pytest.mark.parametrize("keys", [["ctrl+r"], ["ctrl+r", "ctrl+r"]], ids=["running", "paused"])
def test_quitting_during_a_run_exits_cleanly(desktop, keys):
    process = desktop.start(resource_path("examples", "hub-trap.graphml"))
    desktop.focus("hub-trap.*domapp$")
    desktop.xdotool("key", "--delay", "500", "ctrl+shift+r", *keys, "ctrl+q")
    assert "Traceback" not in process.communicate(timeout=120)[1] and process.returncode == 0


def test_a_first_run_and_quitting_do_not_wait_for_the_compiler(desktop):
    cache = desktop.folder / "cache"
    desktop.environment |= {"DOMAPP_CACHE_DIR": str(cache), "DOMAPP_KERNELS": "auto"}
    process = desktop.start(resource_path("examples", "petersen.graphml"))
    desktop.focus("petersen.*domapp$")
    desktop.xdotool("key", "ctrl+r")
    until(lambda: list(cache.glob("*/*/*")))
    assert "llvmlite" not in Path(f"/proc/{process.pid}/maps").read_text()
    desktop.xdotool("key", "ctrl+q")
    assert "Traceback" not in process.communicate(timeout=120)[1] and process.returncode == 0
    assert not list(cache.glob("*/walk_eds_g-*"))  # which comes late in the rehearsal


def test_a_drawing_survives_a_kill(desktop):
    process = desktop.start()
    desktop.focus("Untitled.*domapp$")
    desktop.xdotool("mousemove", "400", "150", "click", "--repeat", "2", "--delay", "30", "1", "key", "n")
    [copy] = until(lambda: list(desktop.folder.glob("recovery/*.graphml")))
    until(lambda: len(nx.read_graphml(copy)) == 2)
    process.kill()
    process.wait()
    desktop.start()
    desktop.focus("^domapp$")
    desktop.xdotool("key", "Return")
    desktop.focus("recovered")
    desktop.xdotool("key", "n")
    until(lambda: len(nx.read_graphml(copy)) == 3)


@pytest.mark.parametrize(("display", "message"), [("", "no display"), ("not a display", "cannot be reached")])
def test_without_a_display_it_says_so(tmp_path, display, message):
    process = Desktop(display, tmp_path).start()
    assert message in process.communicate(timeout=120)[1] and process.returncode == 1
