"""The menu that offers the conditions, each with what it means."""

from functools import partial

from PySide6.QtCore import QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QFrame, QWidget

from domapp.gui.model import conditions
from domapp.gui.theme import Colours, blend
from domapp.gui.widgets import column, label, named, row
from domapp.gui.wording import sentence
from domapp.questions.features import SYMMETRY
from domapp.questions.question import Question
from domapp.questions.term import Term

_HEADINGS = ("Who is covered, and how", "Costs and limits", "The shape of the set")
_PADDING, _WIDTH_IN_LETTERS = 7, 20
_WRAPPED = Qt.TextFlag.TextWordWrap


def _column(term: Term) -> int:
    """Its place in the headings."""
    is_shape = term.variant or SYMMETRY in term.features(Question())
    return 0 if term.reach else 2 if is_shape else 1


class _Offer(QAbstractButton):
    def __init__(self, term: Term, meaning: str, colours: Colours) -> None:
        super().__init__()
        named(self, f"add-{term.name}", term.title, text=term.title, accessibleDescription=meaning)
        self._meaning, self._colours = meaning, colours
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFixedSize(self.sizeHint())

    def sizeHint(self) -> QSize:
        metrics, width = self.fontMetrics(), _WIDTH_IN_LETTERS * self.fontInfo().pixelSize()
        meaning = metrics.boundingRect(QRect(0, 0, width, 1000), _WRAPPED, self._meaning)
        return QSize(width + 2 * _PADDING, metrics.lineSpacing() + meaning.height() + 2 * _PADDING - 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, box = self._colours, self.rect().adjusted(_PADDING, _PADDING - 2, -_PADDING, 0)
        faded, bold = blend(colours.muted, colours.panel, 0.3), QFont(self.font())
        bold.setWeight(QFont.Weight.DemiBold)
        with QPainter(self) as painter:
            if self.isEnabled() and (self.hasFocus() or self.underMouse()):
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(colours.accent_soft))
                painter.drawRoundedRect(self.rect(), 5, 5)
            painter.setPen(QColor(colours.muted if self.isEnabled() else faded))
            painter.drawText(
                box.adjusted(0, self.fontMetrics().lineSpacing() + 1, 0, 0), _WRAPPED, self._meaning
            )
            painter.setFont(bold)
            painter.setPen(QColor(colours.text if self.isEnabled() else faded))
            painter.drawText(box, 0, self.text())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)


class ConditionMenu(QFrame):
    """A condition that has no meaning beside those in force is greyed, and says why."""

    chosen = Signal(object)

    def __init__(self, parent: QWidget, question: Question, colours: Colours) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        named(self, "conditionMenu", "Add a condition")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setStyleSheet(f"#conditionMenu {{ border: 1px solid {colours.edge}; }}")
        self.setContentsMargins(8, 10, 8, 8)
        columns: list[list[QWidget]] = [[label(heading, role="heading")] for heading in _HEADINGS]
        # Practical conditions come before the textbook's, which are those that saved format 1 holds.
        for term in sorted(conditions.CONDITIONS.values(), key=lambda term: term.saved_format == 1):
            if term not in question.in_force() and not conditions.is_required(term):
                refusal = conditions.why_not(question, term)
                offer = _Offer(
                    term, sentence(refusal.replace("_", "-") if refusal else term.explanation), colours
                )
                offer.setEnabled(refusal is None)
                offer.clicked.connect(partial(self._choose, term))
                columns[_column(term)].append(offer)
        for heading, *_ in columns:
            heading.setContentsMargins(_PADDING, 0, 0, 4)
        self.setLayout(row(*(column(*each, None, spacing=0) for each in columns if each[1:]), spacing=8))

    def pop_up(self, corner: QPoint) -> None:
        """As near to this point as the window and the screen allow."""
        owner = self.parentWidget()
        assert owner is not None
        self.adjustSize()
        for room in (owner.window().geometry(), owner.screen().availableGeometry()):
            corner = QPoint(
                max(room.left(), min(corner.x(), room.right() - self.width())),
                max(room.top(), min(corner.y(), room.bottom() - self.height())),
            )
        self.move(corner)
        self.show()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Right):
            self.focusNextChild()
        else:
            super().keyPressEvent(event)

    def _choose(self, term: Term, checked: bool = False) -> None:
        self.close()
        self.chosen.emit(term)
