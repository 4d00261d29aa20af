"""Puts domapp in a Linux desktop's menu of applications, for this user."""

import re
import sys
from pathlib import Path

import platformdirs

from domapp.bundled import resource_path
from domapp.formats.atomic import atomic_write


def install_launcher() -> Path:
    """Write the desktop entry and its icon, and return the entry's path."""
    home = platformdirs.user_data_path()
    entry = resource_path("domapp.desktop").read_text(encoding="utf-8")
    # The command may be in a virtual environment that the desktop's PATH does not reach.
    entry = entry.replace("\nExec=domapp", f"\nExec={_escaped(_quoted(sys.executable))} -P -m domapp")
    entry = entry.replace("\nTryExec=domapp", f"\nTryExec={_escaped(sys.executable)}")
    path = home / "applications" / "domapp.desktop"
    files = {
        home / "icons/hicolor/scalable/apps/domapp.svg": resource_path("icons", "domapp.svg").read_bytes(),
        path: entry.encode(errors="surrogateescape"),
    }
    for target, content in files.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        with atomic_write(target) as file:
            file.write(content)
    return path


def _quoted(argument: str) -> str:
    """As the Desktop Entry Specification wants an argument of ``Exec``."""
    return '"' + re.sub(r'["`$\\]', r"\\\g<0>", argument).replace("%", "%%") + '"'


def _escaped(value: str) -> str:
    return value.replace("\\", "\\\\").replace("\n", "\\n")
