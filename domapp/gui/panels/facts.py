"""The graph's invariants, and the exact answers to the question."""

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from domapp.answers.shares import roles_of_vertices
from domapp.answers.smallest import ALWAYS, SOMETIMES
from domapp.gui.actions import Actions
from domapp.gui.model.known import NO_SET, Known, OutOfReach, reason_of, value_of
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.closing import ClosingBounds
from domapp.gui.theme import Theme
from domapp.gui.widgets import action_button, column, enlarged, label, link, named, plain_tip, row, say
from domapp.gui.wording import best_word, listed, one_line, sentence, weight_text
from domapp.questions.question import Question
from domapp.wording import counted, readable

_INVARIANTS = ("vertices", "edges", "components", "maximum degree", "degeneracy", "girth")
_PENDING, _NOT_ASKED = "…", "–"
_LARGEST = (
    "The largest set from which no member can be spared. Without conditions, the upper domination number."
)
_MOST_NAMED = 6


class GraphFacts(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        named(self, "graphFacts")
        self._statistics = workspace.statistics
        self._values = {name: label(name=name.replace(" d", "D")) for name in _INVARIANTS}
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        for line, (name, value) in enumerate(self._values.items()):
            grid.addWidget(label(name.capitalize()), line, 0)
            grid.addWidget(value, line, 1, Qt.AlignmentFlag.AlignRight)
        self.setLayout(column(label("Graph", role="heading"), grid))
        self._statistics.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        known = self._statistics.values
        for name, widget in self._values.items():
            widget.setText(
                _PENDING if name not in known else "∞" if known[name] is None else f"{known[name]:,}"
            )


class AnswerFacts(QWidget):
    choices_wanted = Signal()

    def __init__(self, workspace: Workspace, theme: Theme, actions: Actions) -> None:
        super().__init__()
        named(self, "answerFacts")
        self._workspace, answers = workspace, workspace.answers
        self._heading = label("Number of sets", role="heading")
        self._total = enlarged(label(name="total", wrap=True), 1.35)
        self._smallest_title, self._smallest = label(), label(name="smallest")
        self._largest = label(name="largestMinimal")
        self._reason = label(name="reason", role="muted", wrap=True)
        self._roles = label(name="roles", wrap=True)
        self._show = link("", "showSmallestLink", actions["showSmallest"].trigger)
        self._count = link("Count by listing them", "countByListing", answers.count_by_listing)
        self._solve = link("Keep solving", "keepSolving", answers.keep_solving)
        self._polynomial = link("Show the polynomial", "polynomialLink", actions["showPolynomial"].trigger)
        actions["showPolynomial"].enabledChanged.connect(self._polynomial.setEnabled)
        self._choices = link("What are the choices?", "choicesLink", self.choices_wanted.emit)
        self._needed = link("Who is needed?", "neededLink", actions["showNeeded"].trigger)
        total = row(self._total, action_button(actions["copyTotal"]))
        largest = row(
            named(label("Largest minimal size"), "", toolTip=plain_tip(_LARGEST)), None, self._largest
        )
        smallest = row(self._smallest_title, None, self._smallest)
        closing = ClosingBounds(workspace, theme, actions)
        links = (
            closing,
            self._show,
            closing.uses,
            self._choices,
            self._needed,
            self._polynomial,
            self._solve,
            self._reason,
            self._count,
            self._roles,
        )
        self.setLayout(column(self._heading, total, smallest, largest, *links, spacing=3))
        # Lines come and go only once the answers have settled, or the panel would jump at every edit.
        self._settle = QTimer(self, singleShot=True, interval=250)
        self._settle.timeout.connect(self._tidy)
        answers.changed.connect(self._refresh)
        self._refresh()
        self._tidy()

    def _refresh(self) -> None:
        known, question = self._workspace.answers.known, self._workspace.document.drawing.question
        reason = known.declined or reason_of(known.total) or known.why_empty
        if isinstance(known.total, int):
            self._total.setText(readable(known.total, 12))
        else:
            self._total.setText("Cannot count" if known.declined else "Not counted" if reason else _PENDING)
        self._smallest_title.setText(_smallest_title(question))
        self._smallest.setText(_smallest_text(known))
        self._largest.setText(_largest_text(known))
        self._largest.setToolTip(plain_tip(sentence(reason_of(known.largest_minimal))))
        self._show.setText(_show_text(known, best_word(question)))
        for each in (self._show, self._choices, self._needed):
            each.setEnabled(known.has_best)
        reason = reason or (
            "no set meets all the conditions at once; loosen or remove one" if known.total == 0 else ""
        )
        notes = known.problem.notes if known.problem else ()
        self._reason.setText(one_line(" ".join(map(sentence, [reason, *notes])).strip(), 600))
        self._solve.setToolTip(plain_tip(sentence(reason_of(known.smallest))))
        self._count.setVisible(isinstance(known.total, OutOfReach) and known.total.for_want_of_time)
        self._solve.setVisible(isinstance(known.smallest, OutOfReach))
        self._roles.setText(_roles_text(known))
        for text in (self._reason, self._roles):
            text.setVisible(text.isVisible() or bool(text.text()))
        self.setVisible(self._workspace.document.drawing.structure.n > 0)
        self._settle.start()

    def _tidy(self) -> None:
        for text in (self._reason, self._roles):
            say(text, text.text())


def _smallest_title(question: Question) -> str:
    if question.cost is not None:
        return "Lowest cost"
    plain = all(term.name in ("minimal", "minimum", "max_size") for term in question.in_force())
    return "Domination number" if plain else "Smallest size"


def _smallest_text(known: Known) -> str:
    problem, bound = known.problem, known.bound
    if problem is not None and isinstance(known.smallest, int):
        return weight_text(problem, known.smallest)
    if known.declined:
        return _NOT_ASKED
    if known.total == 0:
        return "none"
    if problem is None or bound is None:
        return "unknown" if reason_of(known.smallest) else _PENDING
    if bound.best is None:
        return f"≥ {weight_text(problem, bound.lower)}"
    return f"{weight_text(problem, bound.lower)}–{weight_text(problem, problem.weight_of(bound.best))}"


def _largest_text(known: Known) -> str:
    size = known.largest_minimal
    if known.declined:
        return _NOT_ASKED
    if known.total == 0 or size == NO_SET:
        return "none"
    return f"{size:,}" if isinstance(size, int) else "unknown" if reason_of(size) else _PENDING


def _show_text(known: Known, best: str) -> str:
    if value_of(known.smallest) is None and known.bound is not None:
        return "Show the best so far"
    if not known.smallest_count or known.smallest_count >= 10**5:
        return f"Show a {best} set"
    if known.smallest_count == 1:
        return f"Show the {best} set"
    return f"Show one of the {readable(known.smallest_count, 7)} {best}"


def _roles_text(known: Known) -> str:
    if (roles := value_of(known.roles)) is None or known.problem is None:
        return ""
    roles = roles_of_vertices(known.problem, roles)
    always = [known.problem.vertex_names[v] for v in np.flatnonzero(roles == ALWAYS).tolist()]
    some = int(np.count_nonzero(roles == SOMETIMES))
    if some == len(roles):
        return ""
    every = listed(always) if len(always) <= _MOST_NAMED else counted(len(always), "vertex", "vertices")
    return f"In every set: {every or 'none'}\nIn some: {some:,}\nIn none: {len(roles) - len(always) - some:,}"
