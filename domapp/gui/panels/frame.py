"""The arrangement of the panels round the canvas."""

from PySide6.QtWidgets import QSplitter, QWidget

from domapp.gui.actions import Actions
from domapp.gui.canvas.stage import Stage
from domapp.gui.model.run_control import State
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.choices import ChoicesPanel
from domapp.gui.panels.compare import ComparePanel
from domapp.gui.panels.drawer import Drawer
from domapp.gui.panels.edge_list import EdgeListPanel
from domapp.gui.panels.facts import AnswerFacts, GraphFacts
from domapp.gui.panels.graph_table import GraphTablePanel
from domapp.gui.panels.lesson import LessonPanel
from domapp.gui.panels.live import LivePanel
from domapp.gui.panels.pseudocode import PseudocodePanel
from domapp.gui.panels.question import QuestionPanel
from domapp.gui.panels.scrolling import ScrollingColumn
from domapp.gui.panels.solutions import SolutionsPanel
from domapp.gui.panels.tree import TreeView
from domapp.gui.panels.vertices import VerticesPanel
from domapp.gui.theme import Theme
from domapp.gui.widgets import column, named

_SIDE_WIDTHS = (236, 256)
_LESSON_SHARE = 0.25


class Frame(QSplitter):
    def __init__(self, workspace: Workspace, theme: Theme, actions: Actions) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        named(self, "frame")
        self._workspace, self._actions = workspace, actions
        self.stage, self.live = Stage(workspace, theme, actions), LivePanel(workspace, theme)
        self.solutions, self.tree = SolutionsPanel(workspace, theme, actions), TreeView(workspace, theme)
        self.compare, self.edges = ComparePanel(workspace, theme, actions), EdgeListPanel(workspace, theme)
        self.choices, self.vertices = ChoicesPanel(workspace, theme), VerticesPanel(workspace, theme)
        self.graphs = GraphTablePanel(workspace.table, theme, actions)
        tabs = {
            "showGraphs": ("Graphs", self.graphs),
            "showSolutions": ("Solutions", self.solutions),
            "showChoices": ("Choices", self.choices),
            "showVertices": ("Vertices", self.vertices),
            "showGallery": ("Gallery", self.solutions),
            "showTree": ("Family tree", self.tree),
            "showCompare": ("Compare", self.compare),
            "showEdges": ("Edge list", self.edges),
        }
        self.drawer = Drawer(self.stage, dict(tabs.values()))
        self._offer_graphs()
        self._calm_if_empty()
        asking, answers = QWidget(), AnswerFacts(workspace, theme, actions)
        asking.setLayout(
            column(QuestionPanel(workspace, theme, actions), answers, GraphFacts(workspace), None, spacing=18)
        )
        self.lesson, self._question = LessonPanel(workspace.tutor, actions), ScrollingColumn(asking)
        left = QWidget()
        left.setLayout(column(self._question, self.lesson))
        self.lesson.hide()
        self._usual_sizes: list[int] = []
        code, right = PseudocodePanel(workspace.runs, theme, actions), QWidget()
        right.setLayout(column(code, self.live, spacing=0))
        self._sides = sides = {"showQuestion": left, "showLive": ScrollingColumn(right)}
        for content in (asking, code, self.live):
            content.setContentsMargins(12, 10, 12, 6)
        for side, width in zip(sides.values(), _SIDE_WIDTHS, strict=True):
            side.setMinimumWidth(round(width * max(1, self.fontInfo().pixelSize() / 12)))
        for widget in (sides["showQuestion"], self.drawer, sides["showLive"]):
            self.addWidget(widget)
        self.setStretchFactor(1, 1)
        self.setSizes([1, 2000, 1])
        for name in sides:
            actions[name].setChecked(True)
            actions[name].toggled.connect(self._show_sides)
        for name, (title, _) in tabs.items():
            actions[name].triggered.connect(lambda checked=False, title=title: self._toggle(title))
        actions.bind(showNeeded=self._show_needed, compare=self._compare)
        workspace.tutor.changed.connect(self._show_lesson)
        workspace.runs.state_changed.connect(self._show_sides)
        workspace.document.graph_changed.connect(self._calm_if_empty)
        workspace.table.replaced.connect(self._offer_graphs)
        self.drawer.opened.connect(self._prepare_tab)
        self.live.size_chosen.connect(self._browse_size)
        answers.choices_wanted.connect(lambda: self.drawer.open("Choices"))
        self.choices.losses_wanted.connect(self._show_losses)
        for signal in (workspace.choices.wanted_in_view, self.vertices.view.chosen):
            signal.connect(self.stage.canvas.bring_into_view)
        for signal in (self.choices.view.menu_requested, self.vertices.view.menu_requested):
            signal.connect(self.stage.canvas.menu_requested)
        self.edges.applied.connect(self.stage.canvas.reveal_all)

    def _show_sides(self) -> None:
        """A lesson's page shows the live panel only for a run, as its counts would answer the questions."""
        page, actions = self._workspace.tutor.page, self._actions
        quiet = page is not None and not page.sets and self._workspace.runs.state is State.READY
        self._sides["showQuestion"].setVisible(actions["showQuestion"].isChecked() or page is not None)
        self._sides["showLive"].setVisible(actions["showLive"].isChecked() and not quiet)

    def _show_lesson(self) -> None:
        """A lesson takes the question's place, and a little more room."""
        learning = self._workspace.tutor.lesson is not None
        if learning == self.lesson.isHidden():
            self._question.setVisible(not learning)
            self.lesson.setVisible(learning)
            if learning:
                left, middle, right = self._usual_sizes = self.sizes()
                more = max(0, round(_LESSON_SHARE * self.width()) - left)
                self.setSizes([left + more, middle - more, right])
            else:
                self.setSizes(self._usual_sizes)
        self._show_sides()

    def _offer_graphs(self) -> None:
        self.drawer.offer("Graphs", self._workspace.table.rows is not None)

    def _calm_if_empty(self) -> None:
        """Without a graph, the only tab of use is the one that makes a graph."""
        is_empty = not self._workspace.document.drawing.structure.n
        self.drawer.tuck_away(self.drawer.pages.keys() - {"Graphs", "Edge list"} if is_empty else set())

    def _toggle(self, title: str) -> None:
        if self.drawer.current == title:
            self.drawer.shut()
            self.stage.canvas.setFocus()
        else:
            self.drawer.open(title)

    def _prepare_tab(self, title: str) -> None:
        if title in ("Solutions", "Gallery"):
            self.solutions.show_pictures(title == "Gallery")
            self.solutions.view.setFocus()
        elif title == "Choices":
            self.choices.view.setFocus()
        elif title == "Vertices":
            self.vertices.view.setFocus()
        elif title == "Family tree":
            self._actions["explain"].setChecked(True)
        elif title == "Graphs":
            self.graphs.setFocus()
        elif title == "Edge list":
            self.edges.editor.setFocus()

    def _show_needed(self) -> None:
        self.drawer.open("Vertices")
        self.vertices.show_needed()

    def _show_losses(self) -> None:
        self._show_needed()
        self.vertices.show_losses(True)

    def _compare(self) -> None:
        self.drawer.open("Compare")
        self.compare.start()

    def _browse_size(self, size: int) -> None:
        by_size = self._workspace.answers.known.by_size
        if by_size and size < len(by_size) and by_size[size]:
            self.drawer.open("Gallery" if self.drawer.current == "Gallery" else "Solutions")
            self._workspace.browser.go_to_size(size)
