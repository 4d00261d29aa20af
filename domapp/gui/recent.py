"""The files that were opened or saved last."""

from pathlib import Path

from PySide6.QtCore import QSettings

_MOST_RECENT = 10


def recent_files() -> list[Path]:
    names = QSettings().value("recent", [], list)
    return [Path(str(name)) for name in names] if isinstance(names, list) else []


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    QSettings().setValue("recent", list(map(str, paths))[:_MOST_RECENT])
