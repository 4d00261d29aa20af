"""Small widgets that the panels share. None reads its text as HTML, since much of it is the user's."""

from collections.abc import Callable
from html import escape
from typing import TypeVar

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from domapp.gui.icons import name_icon

Text = TypeVar("Text", bound=QWidget)
Named = TypeVar("Named", bound=QObject)
Item = QWidget | QLayout | int | None
"""In a row or column: a widget, a layout, a gap in pixels, or None for a gap that stretches."""


def named(thing: Named, name: str, spoken: str = "", **properties: object) -> Named:
    """Give an object its stable name, the name that a screen reader speaks, and any Qt properties."""
    thing.setObjectName(name)
    for key, value in (properties | ({"accessibleName": spoken} if spoken else {})).items():
        thing.setProperty(key, value)
    return thing


def label(text: str = "", name: str = "", *, role: str = "", wrap: bool = False) -> QLabel:
    widget = named(QLabel(text, wordWrap=wrap, textFormat=Qt.TextFormat.PlainText), name)
    widget.setProperty("role", role)
    if wrap:
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        widget.setSizePolicy(policy)
    return widget


def enlarged(widget: Text, factor: float) -> Text:
    font = widget.font()
    font.setPointSizeF(font.pointSizeF() * factor)
    font.setBold(True)
    widget.setFont(font)
    return widget


def say(widget: QLabel, text: str) -> None:
    """Set a label that takes no room when it has nothing to say."""
    widget.setText(text)
    widget.setVisible(bool(text))


def is_undo_or_redo(event: QKeyEvent) -> bool:
    return event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)


def plain_tip(text: str) -> str:
    """A tool tip that shows this text as it is."""
    return "<qt>" + escape(text).replace("\n", "<br>") + "</qt>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&").replace("\t", " ")


def link(text: str, name: str, clicked: Callable[[], object]) -> QPushButton:
    button = named(QPushButton(text, flat=True, autoDefault=False), name)
    button.setCursor(Qt.CursorShape.PointingHandCursor)
    button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
    button.setProperty("role", "link")
    button.clicked.connect(lambda: clicked())
    return button


def icon_button(icon: str, tip: str, name: str, clicked: Callable[[], object]) -> QToolButton:
    button = named(QToolButton(), name, tip, toolTip=tip)
    name_icon(button, icon)
    button.clicked.connect(lambda: clicked())
    return button


def action_button(action: QAction) -> QToolButton:
    button = named(QToolButton(), f"{action.objectName()}Button")
    button.setDefaultAction(action)
    button.setAccessibleName(action.iconText())
    return button


def row(*items: Item, spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, spacing)


def column(*items: Item, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, spacing)


def _filled(layout: QBoxLayout, items: tuple[Item, ...], spacing: int) -> QBoxLayout:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch()
        elif isinstance(item, int):
            layout.addSpacing(item)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


class Bar(QProgressBar):
    """A progress bar for amounts beyond Qt's 32 bits."""

    def __init__(self, name: str) -> None:
        super().__init__(textVisible=False)
        named(self, name, "Progress")

    def show_amounts(self, done: int, total: int | None) -> None:
        state = (0 if total is None else 1000), (1000 * min(done, total) // total if total else 0)
        if state != (self.maximum(), self.value()):
            # Otherwise Qt repaints the window at once, when a change may have reached only half of it.
            self.setUpdatesEnabled(False)
            self.setMaximum(state[0])
            self.setValue(state[1])
            self.setUpdatesEnabled(True)


class OrMessage(QStackedWidget):
    """A widget, or in its place a message that says why it is empty."""

    def __init__(self, content: QWidget, message_name: str) -> None:
        super().__init__()
        self._content, self._message = content, label(name=message_name, role="muted", wrap=True)
        self._message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._message.setContentsMargins(24, 4, 24, 4)
        self.addWidget(content)
        self.addWidget(self._message)

    def say(self, message: str) -> None:
        """An empty message brings the widget back, with the focus if that was here."""
        focused = self._content.hasFocus() or self._message.hasFocus()
        self._message.setText(message)
        if self.currentIndex() != bool(message):
            self.setCurrentIndex(bool(message))
            if focused:
                (self._message if message else self._content).setFocus()


class Line(QWidget):
    """Text that may change at every frame. It is cut to fit, so it never moves its neighbours."""

    def __init__(self, name: str, lines: int = 1) -> None:
        super().__init__()
        named(self, name)
        self._text, self._lines = "", lines
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        if text != self._text:
            self._text = text
            self.setAccessibleName(text)
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(40, self._lines * self.fontMetrics().lineSpacing() + 2)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, rest = self.fontMetrics(), self._text
        with QPainter(self) as painter:
            for line in range(self._lines):
                part = metrics.elidedText(rest, Qt.TextElideMode.ElideRight, self.width())
                if part != rest and line < self._lines - 1:
                    part = rest[: part.rfind(" ") + 1 or len(part) - 1]
                painter.drawText(0, 1 + metrics.ascent() + line * metrics.lineSpacing(), part)
                rest = rest[len(part) :]


class GrowingLine(Line):
    """It takes as many lines as its text fills, within a range."""

    def __init__(self, name: str, allowed: range) -> None:
        super().__init__(name, allowed[0])
        self._allowed = allowed

    def show_text(self, text: str, *, steady: bool) -> None:
        """While it is ``steady`` it gives no line back, so that its neighbours do not shake."""
        self.setText(text)
        self._make_room(self._lines if steady else 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._make_room(0)

    def _make_room(self, least: int) -> None:
        metrics = self.fontMetrics()
        room = self.width() - metrics.maxWidth()  # for the dots with which Line finds the end of a line
        filled = metrics.boundingRect(0, 0, room, 0, Qt.TextFlag.TextWordWrap, self._text).height()
        lines = min(max(round(filled / metrics.lineSpacing()), least, self._allowed[0]), self._allowed[-1])
        if lines != self._lines:
            self._lines = lines
            self.updateGeometry()
