"""Where the commands stand in the menus."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMainWindow, QMenu

from domapp.gui.actions import Actions
from domapp.gui.widgets import named

# A word is a command or a submenu, and "-" is a separator.
BAR = {
    "&File": "new newWindow open recent examples import importVertices - save saveAs - exportList "
    "exportFigure exportAnimation exportMore - closeWindow quit",
    "&Edit": "undo redo - cut copy copyAs paste duplicate delete - rename find selectAll selecting - tools",
    "&Graph": "generate table layouts - addVertex makePath makeCycle makeClique joinNear subdivide "
    "complement edges - paint",
    "&Sets": "addCondition - showSmallest showNeeded randomSet showPolynomial heat - "
    "toggleMember star hideSet - "
    "pinIn pinOut unpin clearPins target",
    "&Run": "run step stepBack stop - faster slower fullSpeed - "
    "engines givenOrder compare - explain nextLine restartExplained - settings",
    "&View": "fit zoomIn zoomOut snap - showGraphs showSolutions showChoices showVertices showGallery "
    "showTree showCompare showEdges - "
    "showQuestion showLive - themes",
    "&Help": "lessons manual shortcuts - addLauncher about",
}
_SUBMENUS = {
    "recent": ("Open &Recent", ""),
    "examples": ("E&xamples", ""),
    "exportMore": (
        "Export O&ther",
        "exportGraph - exportStars exportBest exportSet exportSheet - exportPolynomial exportShares",
    ),
    "copyAs": (
        "C&opy Special",
        "copyGraph6 copySet - copyFigure copyTikz - copyTotal copyPolynomial copyLatex",
    ),
    "selecting": ("&Select", "selectNext selectPrevious selectAlso"),
    "tools": ("Too&l", "toolSelect toolVertex toolEdge toolTry toolPin toolPaint"),
    "table": ("&Table of Graphs", "generateTable - plotColumn copySequence exportSequence - exportTable"),
    "layouts": ("&Layout", "layout"),
    "paint": ("&Paint", ""),
    "pinLabel": ("Pin In With", ""),
    "edges": ("Ed&ges", "oneWay reverse twoWay - setLength"),
    "engines": ("&Enumerator", ""),
    "lessons": ("&Learn", ""),
    "themes": ("The&me", ""),
}
_CONTEXT = {
    "vertex": "rename duplicate delete - makePath makeCycle makeClique subdivide complement edges - "
    "toggleMember pinIn pinLabel pinOut unpin target paint",
    "member": "pinIn pinLabel pinOut unpin target",
    "edge": "oneWay reverse twoWay setLength - subdivide delete",
    "background": "addVertex paste selectAll - layouts fit snap - copyAs exportFigure",
}


class Menus:
    """A submenu that is declared empty is filled by the commands that it belongs to."""

    def __init__(self, window: QMainWindow, actions: Actions) -> None:
        self._actions = actions
        self.sub = {
            name: named(QMenu(title, window), f"{name}Menu") for name, (title, _) in _SUBMENUS.items()
        }
        self._context = {kind: named(QMenu(window), f"{kind}Menu") for kind in _CONTEXT}
        for name, (_, words) in _SUBMENUS.items():
            self._fill(self.sub[name], words.split())
        for kind, words in _CONTEXT.items():
            self._fill(self._context[kind], words.split())
        for title, words in BAR.items():
            menu = QMenu(title, window)
            self._fill(menu, words.split())
            window.menuBar().addMenu(menu)

    def choose(self, submenu: str, name: str) -> None:
        """Take one of the choices that a submenu was filled with."""
        next(action for action in self.sub[submenu].actions() if action.objectName() == name).trigger()

    def show_context(self, kind: str, point: QPoint) -> None:
        self._context[kind].popup(point)

    def _fill(self, menu: QMenu, words: Sequence[str]) -> None:
        for word in words:
            if word == "-":
                menu.addSeparator()
            elif word in self.sub:
                menu.addMenu(self.sub[word])
            else:
                menu.addAction(self._actions[word])


def commands_under(words: str) -> list[str]:
    """The commands of a menu, with those of its submenus."""
    names = []
    for word in words.split():
        names += commands_under(_SUBMENUS[word][1]) if word in _SUBMENUS else [word] * (word != "-")
    return names
