"""Every command, declared once. The menus, the tool bar and the shortcut sheet are made from this."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence

from domapp.gui.icons import name_icon
from domapp.gui.widgets import named, plain_tip


class Command(NamedTuple):
    text: str
    keys: tuple[str, ...] = ()
    icon: str = ""
    tip: str = ""
    checkable: bool = False


COMMANDS = {
    "new": Command("&New", ("Ctrl+N",), "new"),
    "newWindow": Command("New &Window", ("Ctrl+Shift+N",)),
    "open": Command("&Open…", ("Ctrl+O",), "open", "Open a graph file"),
    "import": Command("&Import with Preview…", ("Ctrl+Shift+O",), tip="Choose how a file is read"),
    "importVertices": Command("Import &Vertex Table…", tip="Add costs, names or coordinates, matched by id"),
    "save": Command("&Save", ("Ctrl+S",), "save"),
    "saveAs": Command("Save &As…", ("Ctrl+Shift+S",)),
    "exportList": Command("&Export…", ("Ctrl+E",), "export", "Write the list of sets to a file"),
    "exportBest": Command("Export the &Best Set So Far…"),
    "exportStars": Command("Export S&tarred Sets…"),
    "exportSet": Command("Export Shown Set as &PACE Solution…"),
    "exportFigure": Command(
        "Export &Figure…", ("Ctrl+Shift+E",), "figure", "Export as SVG, PDF, PNG or TikZ"
    ),
    "exportAnimation": Command("Export Ani&mation…", (), "export", "Export step by step, as a GIF or a PDF"),
    "exportSheet": Command("Export Ga&llery Page as PDF…", (), "export"),
    "exportGraph": Command("Export &Graph…"),
    "exportPolynomial": Command("Export Counts by Si&ze…"),
    "exportShares": Command("Export &Heat Map…"),
    "plotColumn": Command("&Plot the Column…"),
    "copySequence": Command("&Copy the Column as a Sequence"),
    "exportSequence": Command("Export the Column as an OEIS &b-file…"),
    "exportTable": Command("Export the &Table as CSV…"),
    "closeWindow": Command("&Close Window", ("Ctrl+W",)),
    "quit": Command("&Quit", ("Ctrl+Q",)),
    "undo": Command("&Undo", ("Ctrl+Z",), "undo"),
    "redo": Command("&Redo", ("Ctrl+Shift+Z", "Ctrl+Y"), "redo"),
    "cut": Command("Cu&t", ("Ctrl+X",)),
    "copy": Command("&Copy", ("Ctrl+C",)),
    "paste": Command("&Paste", ("Ctrl+V",), tip="Paste vertices, a graph6 string or an edge list"),
    "duplicate": Command("D&uplicate", ("Ctrl+D",)),
    "delete": Command("&Delete", ("Del", "Backspace")),
    "rename": Command("Re&name", ("F2",)),
    "selectAll": Command("Select &All", ("Ctrl+A",)),
    "find": Command("&Find Vertex…", ("Ctrl+F",)),
    "selectNext": Command("Select Next Vertex", ("]",)),
    "selectPrevious": Command("Select Previous Vertex", ("[",)),
    "selectAlso": Command("Also Select Next Vertex", ("}",)),
    "copyGraph6": Command("Copy &graph6", ("Ctrl+Shift+G",)),
    "copySet": Command("Copy Shown &Set", ("Ctrl+Shift+C",), "copy", "Copy the shown set"),
    "copyFigure": Command("Copy &Figure"),
    "copyTikz": Command("Copy &TikZ", ("Ctrl+Shift+T",)),
    "copyTotal": Command("Copy &Number of Sets", (), "copy", "Copy the number in full"),
    "copyPolynomial": Command("Copy &Polynomial"),
    "copyLatex": Command("Copy Polynomial as &LaTeX"),
    "toolSelect": Command("&Select Tool", ("S",), "select", "Select, move and draw", True),
    "toolVertex": Command("&Vertex Tool", ("V",), "vertex", "Add vertices", True),
    "toolEdge": Command("&Edge Tool", ("E",), "edge", "Add edges", True),
    "toolTry": Command("&Try a Set", ("T",), "try", "Try a set by hand", True),
    "toolPin": Command("&Pin Tool", ("P",), "pin", "Pin vertices in or out", True),
    "toolPaint": Command("P&aint Tool", ("C",), "paint", "Paint colours, for tropical sets", True),
    "addVertex": Command("Add &Vertex", ("N", "Ins")),
    "makePath": Command("&Join as Path", ("J",)),
    "makeCycle": Command("Join as &Cycle", ("Shift+J",)),
    "makeClique": Command("Join as Cli&que", ("K",)),
    "subdivide": Command("Su&bdivide Edges", ("B",)),
    "complement": Command("Co&mplement", ("Shift+K",)),
    "joinNear": Command("Join &Near Places…", tip="Join every two vertices within a distance"),
    "oneWay": Command(
        "Make &One-Way", ("W",), tip="An edge between selected vertices leads to the later one"
    ),
    "reverse": Command("&Reverse", ("Shift+R",)),
    "twoWay": Command("Make &Two-Way", ("Shift+W",)),
    "setLength": Command("Set &Length…"),
    "addCondition": Command("Add a &Condition…", ("A",), tip="Costs, targets, a radius, directions and more"),
    "target": Command("&Target", ("Shift+T",), tip="Only targets must be dominated", checkable=True),
    "toggleMember": Command("Toggle in &Your Set", ("Y",)),
    "pinIn": Command("Pin &In", ("I",)),
    "pinOut": Command("Pin &Out", ("O",)),
    "unpin": Command("&Unpin", ("U",)),
    "clearPins": Command("Clear &All Pins", ("Shift+U",)),
    "generate": Command("&Generate…", ("Ctrl+G",), "generate", "Make a graph of a known family"),
    "generateTable": Command("&Make a Table of a Family…"),
    "layout": Command("&Automatic Layout", ("Ctrl+L",), "layout", "Lay the graph out"),
    "run": Command("&Run", ("Ctrl+R", "F5"), "run", "Run, pause or resume"),
    "step": Command("&Step", (".", "F10"), "step", "Step to the next set"),
    "stepBack": Command("Step &Back", (",", "F9"), "step-back", "Step to the previous set"),
    "stop": Command("S&top", ("Ctrl+.",), "stop"),
    "faster": Command("&Faster", (">",)),
    "slower": Command("S&lower", ("<",)),
    "fullSpeed": Command("F&ull Speed", ("Ctrl+Shift+R",)),
    "explain": Command("E&xplain", ("X",), "explain", "Explain each step of EDS, EDS-D or EDS-G", True),
    "nextLine": Command("&Next Line", ("L", "F11"), tip="Run one line of the pseudocode"),
    "restartExplained": Command("Restart, Explaine&d", tip="Drop what the paper's algorithms cannot serve"),
    "givenOrder": Command(
        "Keep the Vertices' Own &Order",
        tip="For EDS, EDS-D and EDS-G, in place of a degeneracy order",
        checkable=True,
    ),
    "showPolynomial": Command("Show the &Polynomial…", ("D",), tip="The number of sets of each size"),
    "compare": Command("&Compare Enumerators", (), "compare", "Time each enumerator on this graph"),
    "settings": Command("Cores and &Memory…"),
    "showSmallest": Command("Show a S&mallest Set", ("M",)),
    "randomSet": Command("Show a R&andom Set", ("R",), "random"),
    "star": Command("Star the Shown Set", ("*", "Ctrl+B"), "star", checkable=True),
    "hideSet": Command("Hide the Shown Set", (), "close"),
    "heat": Command("&Heat Map", ("H",), "heat", "Heat map: how many of the sets hold each vertex", True),
    "fit": Command("&Fit", ("F", "Ctrl+0"), "fit", "Fit the graph in the view"),
    "zoomIn": Command("Zoom &In", ("Ctrl++", "Ctrl+="), "zoom-in"),
    "zoomOut": Command("Zoom &Out", ("Ctrl+-",), "zoom-out"),
    "snap": Command("Snap to &Grid", ("G",), checkable=True),
    "showQuestion": Command("Graph and &Question", ("Ctrl+8",), checkable=True),
    "showLive": Command("&Live Panel", ("Ctrl+9",), checkable=True),
    "showGraphs": Command("Table of Gra&phs", ("Ctrl+T",)),
    "showSolutions": Command("&Solutions", ("Ctrl+1",)),
    "showChoices": Command("C&hoices", ("Ctrl+6",), tip="All the best sets, as a few independent choices"),
    "showVertices": Command("&Vertices", ("Ctrl+7",)),
    "showNeeded": Command("&Who Is Needed?", tip="Ask for the best sets, and see who is in all of them"),
    "showGallery": Command("Gall&ery", ("Ctrl+2",)),
    "showTree": Command("Family &Tree", ("Ctrl+3",)),
    "showCompare": Command("&Compare", ("Ctrl+4",)),
    "showEdges": Command("E&dge List", ("Ctrl+5",)),
    "manual": Command("&Manual", ("Shift+F1",)),
    "shortcuts": Command("&Shortcuts", ("F1", "?"), "help"),
    "addLauncher": Command("Add to A&pplications Menu"),
    "about": Command("&About domapp"),
}


class Actions(dict[str, QAction]):
    def __init__(self, owner: QObject) -> None:
        super().__init__()
        for name, command in COMMANDS.items():
            action = self[name] = named(QAction(command.text, owner, checkable=command.checkable), name)
            action.setShortcuts([QKeySequence(key) for key in command.keys])
            action.setIconText(action.iconText().removesuffix("…"))
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(plain_tip((command.tip or action.iconText()) + (f" ({keys})" if keys else "")))
            action.setIconVisibleInMenu(False)
            if command.icon:
                name_icon(action, command.icon)

    def bind(self, **handlers: Callable[[], object]) -> None:
        """A handler runs only while its command is enabled, which an earlier slot may have ended."""

        def run(action: QAction, handler: Callable[[], object], checked: bool = False) -> None:
            if action.isEnabled():
                handler()

        for name, handler in handlers.items():
            self[name].triggered.connect(partial(run, self[name], handler))

    def enable(self, **states: object) -> None:
        for name, state in states.items():
            self[name].setEnabled(bool(state))
