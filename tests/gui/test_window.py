"""The window as a whole: its size, what it remembers, and its place on the desktop."""

import configparser
import sys

import pytest
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QToolButton


def test_everything_is_in_reach_from_900_by_600(petersen):
    window = petersen.window
    petersen.command("explain")
    petersen.command("step")
    for tab in window.frame.drawer.pages:
        window.frame.drawer.open(tab)
        petersen.settle()
        assert window.minimumSizeHint().width() <= 900 and window.minimumSizeHint().height() <= 600, tab
    for width in (*range(1100, 899, -20), 1280):
        window.resize(width, 600)
        petersen.settle()
        assert window.width() == width
        hidden = {b.objectName() for b in window.toolbar.findChildren(QToolButton) if not b.isVisible()}
        assert hidden - {"openButton", "saveButton", "undoButton", "redoButton"} == {"qt_toolbar_ext_button"}
        assert window.commands["open"].isVisible()
    assert hidden == {"qt_toolbar_ext_button"}
    assert petersen.find("exportListButton").width() > 60  # its caption is back


@pytest.mark.parametrize("zoomed", [False, True])
def test_undoing_a_layout_brings_its_view_back(petersen, zoomed):
    before = petersen.canvas.viewport
    petersen.command("layout-tree")
    after = petersen.canvas.viewport
    assert after != before
    if zoomed:
        petersen.command("zoomOut")
    petersen.keys("Ctrl+Z")
    assert petersen.canvas.viewport == before
    petersen.command("redo")
    assert petersen.canvas.viewport == after


def test_undoing_a_drag_keeps_the_zoom(petersen):
    petersen.command("zoomOut")
    view, name = petersen.canvas.viewport, petersen.names[0]
    petersen.drag(name, petersen.at(name) + 40)
    assert petersen.document.modified
    petersen.keys("Ctrl+Z")
    assert petersen.canvas.viewport == view


def test_settings_are_stored_without_waiting_for_the_end(ui):
    ui.command("theme-dark")
    assert QSettings().value("theme") == "dark"
    ui.workspace.runs.jobs = 7
    ui.until(lambda: str(QSettings().value("jobs")) == "7")


@pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are Linux's")
def test_the_launcher_starts_this_python(ui, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setattr(sys, "executable", "/my $5 100%/python")
    ui.command("addLauncher")
    entry = configparser.RawConfigParser()
    entry.read(tmp_path / "applications" / "domapp.desktop")
    assert entry["Desktop Entry"]["Exec"] == r'"/my \\$5 100%%/python" -P -m domapp %f'
    assert (tmp_path / "icons/hicolor/scalable/apps/domapp.svg").is_file()
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "applications" / "domapp.desktop"))
    ui.reply("OK")
    ui.command("addLauncher")
    assert ui.prompts[0].startswith("domapp could not be added.")
