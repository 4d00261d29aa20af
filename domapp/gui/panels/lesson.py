"""A page of a lesson. It takes the place of the question, whose answers would give the game away."""

import re
from functools import partial
from html import escape

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QWidget

from domapp.gui.actions import Actions
from domapp.gui.model.lessons import Page, lessons
from domapp.gui.model.tutor import Tutor
from domapp.gui.panels.scrolling import ScrollingColumn
from domapp.gui.widgets import action_button, column, enlarged, icon_button, label, named, row, say

_MOST_CHOICES = 3
_ASTRAY = "The graph or the question is no longer this page's. The arrow above sets the page up again."


class LessonPanel(QWidget):
    page_wanted = Signal(object, int)
    """A lesson and the number of its page; None to end the lesson."""

    def __init__(self, tutor: Tutor, actions: Actions) -> None:
        super().__init__()
        named(self, "lessonPanel", "Lesson")
        self._tutor = tutor
        self._place, self._count = label(role="heading"), label(name="lessonPage", role="muted")
        self._title = enlarged(label(name="lessonTitle", wrap=True), 1.25)
        self._text, self._ask, self._reply = (_prose(f"lesson{name}") for name in ("Text", "Ask", "Reply"))
        self._astray = label(name="lessonAstray", role="warning", wrap=True)
        self._choices = [named(QPushButton("Choice"), f"choice{place}") for place in range(_MOST_CHOICES)]
        for button in self._choices:
            button.clicked.connect(partial(self._choose, button))
        self._task = named(QFrame(), "lessonTask")
        self._task.setLayout(column(self._ask, *self._choices, self._reply))
        self._task.setContentsMargins(10, 10, 10, 10)
        self._back = named(QPushButton("Back"), "lessonBack")
        self._next = named(QPushButton("Next"), "lessonNext")
        self._back.clicked.connect(lambda: self._turn(-1))
        self._next.clicked.connect(lambda: self._turn(1))
        tools = (
            icon_button("undo", "Set this page up again", "lessonReset", partial(self._turn, 0)),
            action_button(actions["exportAnimation"]),
            icon_button("close", "End the lesson", "lessonEnd", lambda: self.page_wanted.emit(None, 0)),
        )
        head, body, foot = QWidget(), QWidget(), QWidget()
        head.setLayout(row(self._place, None, *tools, spacing=2))
        body.setLayout(column(self._title, self._astray, self._text, self._task, None, spacing=10))
        foot.setLayout(row(self._back, None, self._count, None, self._next))
        for part, top, bottom in ((head, 6, 0), (body, 2, 6), (foot, 6, 10)):
            part.setContentsMargins(12, top, 12, bottom)
        self._scroller = ScrollingColumn(body)
        self.setLayout(layout := column(head, self._scroller, foot, spacing=0))
        layout.setStretch(1, 1)
        tutor.changed.connect(self._refresh)

    def _choose(self, button: QPushButton, checked: bool = False) -> None:
        self._tutor.choose(button.text())

    def _turn(self, pages: int) -> None:
        lesson, number = self._tutor.lesson, self._tutor.number + pages
        if lesson is not None and number == len(lesson.pages):
            lesson, number = next(iter(lessons()[lesson.number :]), None), 0
        self.page_wanted.emit(lesson, number)

    def _refresh(self) -> None:
        tutor, lesson, page = self._tutor, self._tutor.lesson, self._tutor.page
        if lesson is None or page is None:
            return
        self._place.setText(f"Lesson {lesson.number} of {len(lessons())}")
        self._count.setText(f"{tutor.number + 1} / {len(lesson.pages)}")
        self._title.setText(lesson.title)
        self._text.setText(_marked_up(page.text))
        say(self._astray, "" if tutor.on_track else _ASTRAY)
        self._back.setEnabled(tutor.number > 0)
        ending = "Finish" if lesson is lessons()[-1] else "Next lesson"
        self._next.setText("Next" if tutor.number + 1 < len(lesson.pages) else ending)
        self._next.setProperty("role", "primary" if tutor.solved or not page.ask else "")
        self._next.style().polish(self._next)
        self._show_task(page)

    def _show_task(self, page: Page) -> None:
        solved, mistake = self._tutor.solved, self._tutor.mistake
        self._task.setVisible(bool(page.ask))
        self._ask.setText(f"<b>{escape(page.ask)}</b>")
        if solved and any(button.hasFocus() for button in self._choices):
            self._next.setFocus()
        texts = [] if solved else list(page.choices)
        for place, button in enumerate(self._choices):
            button.setText(texts[place] if place < len(texts) else "Choice")
            button.setVisible(place < len(texts))
        if solved:
            reply = f"*✓ {page.answer or 'Done'}.* {page.then}"
        else:
            reply = f"*✗ {mistake}.* {page.choices[mistake]}" if mistake else ""
        say(self._reply, _marked_up(reply))
        # The reply is at the foot of the page, and its place is known only after the next layout.
        bar = self._scroller.verticalScrollBar()
        QTimer.singleShot(30, bar, lambda: bar.setValue(bar.maximum() if reply else 0))


def _prose(name: str) -> QLabel:
    widget = label(name=name, wrap=True)
    font = widget.font()
    font.setPointSizeF(1.1 * font.pointSizeF())
    widget.setFont(font)
    widget.setTextFormat(Qt.TextFormat.RichText)
    return widget


def _marked_up(text: str) -> str:
    unbroken = re.sub(r"{.*?}", lambda members: members[0].replace(" ", "&nbsp;"), escape(text))
    paragraphs = re.sub(r"\*(.+?)\*", r"<b>\1</b>", unbroken).split("\n\n")
    return "".join(f"<p style='line-height: 112%'>{each}</p>" for each in paragraphs if each)
