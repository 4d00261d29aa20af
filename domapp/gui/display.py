"""Why Qt cannot start, found out beforehand: Qt itself would abort the process."""

import ctypes
import os
import sys
from importlib.util import find_spec
from pathlib import Path

from domapp.errors import DomappError

_HELP = "`make run` in a checkout installs them on Debian and Ubuntu; the README names them for other systems"


def require_qt() -> None:
    try:
        import PySide6.QtWidgets  # noqa: F401
    except ImportError as error:
        raise DomappError(f"Qt lacks a system library ({error}). {_HELP}") from None


def require_display() -> None:
    if sys.platform in ("win32", "darwin") or os.environ.get("QT_QPA_PLATFORM", "xcb") not in ("xcb", ""):
        require_qt()
        return
    wayland, x11 = os.environ.get("WAYLAND_DISPLAY"), os.environ.get("DISPLAY")
    if not wayland and not x11:
        raise DomappError(
            "there is no display to open the window on. The commands need none: see domapp --help"
        )
    require_qt()
    if not wayland:
        _require_x11(x11)


def _require_x11(name: str | None) -> None:
    package = find_spec("PySide6")
    plugin = (
        Path(package.origin).parent / "Qt/plugins/platforms/libqxcb.so"
        if package and package.origin
        else None
    )
    try:
        if plugin is not None and plugin.exists():
            ctypes.CDLL(str(plugin))
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError as error:
        raise DomappError(f"Qt lacks a system library ({error}). {_HELP}") from None
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # The connection stays open: a bare X server resets when its last client leaves.
    if xcb.xcb_connection_has_error(connection):
        raise DomappError(f"the display {name} cannot be reached. The commands need none: see domapp --help")
