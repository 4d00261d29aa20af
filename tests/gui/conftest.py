from types import SimpleNamespace

import pytest
from PySide6.QtCore import QEvent, QSettings, QThread

from domapp.gui import prompts
from domapp.gui.application import configure
from domapp.gui.window import MainWindow
from tests.gui.driver import Driver


@pytest.fixture(scope="session")
def application(qapp):
    configure(qapp)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    yield qapp
    qapp.clipboard().clear()


@pytest.fixture
def start(application, qtbot, tmp_path, monkeypatch):
    """Opens windows that share their settings, and fails a test that leaves a thread or a reply behind."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setenv("DOMAPP_DATA_DIR", str(tmp_path / "data"))
    (folder := tmp_path / "files").mkdir()
    monkeypatch.chdir(folder)
    drivers = []

    def start():
        driver = Driver(qtbot, MainWindow(), folder)
        drivers.append(driver)

        def chosen(*arguments):
            return str(driver.paths.popleft()), ""

        monkeypatch.setattr(prompts, "run_dialog", driver.run_dialog)
        monkeypatch.setattr(
            prompts, "QFileDialog", SimpleNamespace(getOpenFileName=chosen, getSaveFileName=chosen)
        )
        driver.window.resize(1280, 720)
        driver.window.show()
        driver.activate()
        driver.settle()
        return driver

    yield start
    for driver in drivers:
        driver.window.shut_down()
        running = [thread for thread in driver.window.findChildren(QThread) if thread.isRunning()]
        driver.window.deleteLater()
        application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        assert not running
        assert not driver.replies


@pytest.fixture
def ui(start):
    return start()


@pytest.fixture
def petersen(ui):
    ui.push("example-petersen")
    return ui


@pytest.fixture
def path4(ui):
    ui.paste("a b\nb c\nc d")
    return ui
