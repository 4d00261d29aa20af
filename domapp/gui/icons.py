"""The bundled icons, in the theme's colours."""

import functools

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QGuiApplication, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton

from domapp.bundled import resource_path
from domapp.gui.theme import Colours, blend

_PROPERTY = "iconName"


def app_icon() -> QIcon:
    return QIcon(str(resource_path("icons", "domapp.svg")))


def _sizes() -> set[int]:
    """In pixels: buttons and the tool bar, on each screen."""
    return {
        round(size * screen.devicePixelRatio()) for size in (16, 20) for screen in QGuiApplication.screens()
    }


@functools.cache
def icon(name: str, colour: str, background: str) -> QIcon:
    source, result = resource_path("icons", f"{name}.svg").read_bytes(), QIcon()
    for mode, ink in ((QIcon.Mode.Normal, colour), (QIcon.Mode.Disabled, blend(colour, background, 0.68))):
        renderer = QSvgRenderer(source.replace(b"currentColor", ink.encode()))
        for size in _sizes():
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            result.addPixmap(pixmap, mode)
    return result


def name_icon(owner: QAction | QAbstractButton, name: str, colours: Colours | None = None) -> None:
    """Give an action or button its icon: now if the colours are given, and at each :func:`recolour`."""
    owner.setProperty(_PROPERTY, name)
    if colours is not None:
        owner.setIcon(icon(name, colours.text, colours.panel))


def recolour(root: QObject, colours: Colours) -> None:
    owners: list[QAction | QAbstractButton] = [
        *root.findChildren(QAction),
        *root.findChildren(QAbstractButton),
    ]
    for owner in owners:
        if name := owner.property(_PROPERTY):
            name_icon(owner, name, colours)
