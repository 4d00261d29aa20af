"""The Solutions list and the gallery: two views of one page."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QFrame, QLineEdit, QListView, QWidget

from domapp.gui.actions import Actions
from domapp.gui.model.browser import PAGE, Browser, Source
from domapp.gui.model.known import reason_of
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.page_model import (
    MOST_PICTURED,
    PICTURE,
    Index,
    LineDelegate,
    PageModel,
    PictureDelegate,
)
from domapp.gui.theme import Theme
from domapp.gui.widgets import Line, OrMessage, action_button, column, icon_button, named, plain_tip, row
from domapp.gui.wording import parse_count, sentence
from domapp.wording import readable

Key = Qt.Key
_MOST_SHARED = 200
_EMPTY = {
    Source.ALL: "No set answers this question.",
    Source.RUN: "Press Run or Step, and the sets appear here.",
    Source.STARS: "Star a shown set (*) to keep it here, and in the saved file.",
}


class _PageView(QListView):
    """The arrow keys run on past the ends of the page."""

    def __init__(self, browser: Browser) -> None:
        super().__init__(uniformItemSizes=True)
        named(self, "solutionsList", "Solutions")
        self._browser = browser
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.pressed.connect(self._choose)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        browser = self._browser
        across = max(1, self.viewport().width() // PICTURE.width()) if self.isWrapping() else 1
        steps = {Key.Key_Left: -1, Key.Key_Right: 1, Key.Key_Up: -across, Key.Key_Down: across}
        steps |= {Key.Key_PageUp: -PAGE, Key.Key_PageDown: PAGE}
        if event.key() in steps:
            browser.go_to(
                browser.start if browser.position is None else browser.position + steps[Key(event.key())]
            )
        elif event.key() in (Key.Key_Home, Key.Key_End):
            browser.go_to(0 if event.key() == Key.Key_Home else browser.length or 0)
        else:
            event.ignore()

    def _choose(self, index: Index) -> None:
        self._browser.go_to(self._browser.start + index.row())


class SolutionsPanel(QWidget):
    def __init__(self, workspace: Workspace, theme: Theme, actions: Actions) -> None:
        super().__init__()
        named(self, "solutionsPanel")
        self._workspace, browser = workspace, workspace.browser
        self.model, self.view = PageModel(workspace, self), _PageView(browser)
        self._delegates = LineDelegate(self.model, theme), PictureDelegate(self.model, theme)
        self.view.setModel(self.model)
        self._source = named(QComboBox(), "source", "Which list")
        self._source.addItems([source.value for source in Source])
        self._source.activated.connect(lambda place: browser.set_source(list(Source)[place]))
        self._go_to = named(QLineEdit(placeholderText="Go to…"), "goTo", "Go to position")
        self._go_to.setToolTip("A position such as 5000, 1e9 or 10^20")
        self._go_to.setFixedWidth(110)
        self._go_to.returnPressed.connect(self._go)
        self._range, self._sheet = Line("pageRange"), action_button(actions["exportSheet"])
        self._previous = icon_button(
            "previous", "Previous page", "previousPage", lambda: browser.go_to(browser.start - PAGE)
        )
        self._next = icon_button("next", "Next page", "nextPage", lambda: browser.go_to(browser.start + PAGE))
        self._random = icon_button(
            "random", "A random set of this list", "randomPosition", browser.go_to_random
        )
        self._body = OrMessage(self.view, "solutionsMessage")
        self._shared = [Line("shared"), Line("alsoShared")]
        shared = column(*self._shared, spacing=0)
        shared.setContentsMargins(12, 0, 8, 2)
        bar = row(
            self._source,
            4,
            self._range,
            self._go_to,
            self._random,
            self._previous,
            self._next,
            self._sheet,
            spacing=3,
        )
        bar.setContentsMargins(8, 4, 8, 4)
        self.setLayout(column(bar, shared, self._body, spacing=0))
        browser.page_changed.connect(self._reload)
        browser.length_changed.connect(self._describe)
        workspace.answers.changed.connect(self._say_what_is_shared)
        browser.moved.connect(self._select)
        workspace.document.changed.connect(self.view.viewport().update)
        workspace.document.replaced.connect(self._go_to.clear)
        self.show_pictures(False)

    def show_pictures(self, pictures: bool) -> None:
        self.view.setItemDelegate(self._delegates[pictures])
        self.view.setFlow(QListView.Flow.LeftToRight if pictures else QListView.Flow.TopToBottom)
        self.view.setWrapping(pictures)
        self._sheet.setVisible(pictures)
        self._reload()

    def showEvent(self, event: QShowEvent) -> None:
        self._workspace.browser.set_watched(True)
        self._say_what_is_shared()

    def hideEvent(self, event: QHideEvent) -> None:
        self._workspace.browser.set_watched(False)
        self._workspace.answers.want_shares(self, False)

    def _go(self) -> None:
        position, browser = parse_count(self._go_to.text()), self._workspace.browser
        if position is None or not 1 <= position <= (browser.length or 0):
            self._workspace.told.emit(
                f"Type a position from 1 to {readable(browser.length or 1)}, such as 500 or 1e6."
            )
        else:
            browser.go_to(position - 1)
            self.view.setFocus()

    def _reload(self) -> None:
        self.model.reload()
        self._describe()
        self._say_what_is_shared()
        self._select()

    def _select(self) -> None:
        browser = self._workspace.browser
        place = -1 if browser.position is None else browser.position - browser.start
        index = self.model.index(place) if 0 <= place < len(browser.rows) else QModelIndex()
        jumped = abs(index.row() - self.view.currentIndex().row()) > 1
        hidden = not self.view.viewport().rect().intersects(self.view.visualRect(index))
        self.view.setCurrentIndex(index)
        if jumped and hidden:
            self.view.scrollTo(index, QListView.ScrollHint.PositionAtCenter)

    def _describe(self) -> None:
        browser, count = self._workspace.browser, self.model.rowCount()
        length = browser.length or 0
        self._source.setCurrentIndex(list(Source).index(browser.source))
        first, last = readable(browser.start + 1, 9), readable(browser.start + count, 9)
        self._range.setText(
            f"{first if first == last else f'{first}–{last}'} of {readable(length)}" if count else ""
        )
        self._previous.setEnabled(browser.start > 0)
        self._next.setEnabled(browser.start + PAGE < length)
        self._random.setEnabled(length > 0)
        self._body.say(self._why_nothing())

    def _say_what_is_shared(self) -> None:
        """Who is in every set is worth finding out unasked only for the best sets."""
        listing = self.isVisible() and not self.view.isWrapping()
        self._workspace.answers.want_shares(
            self, listing and self._workspace.document.drawing.question.minimum
        )
        sentences = self.model.shared(_MOST_SHARED) if listing else []
        for line, text in zip(self._shared, [*sentences, "", ""], strict=False):
            line.setText(text)
            line.setToolTip(plain_tip(text))
            line.setVisible(bool(text))

    def _why_nothing(self) -> str:
        browser, known = self._workspace.browser, self._workspace.answers.known
        drawing = self._workspace.document.drawing
        if self.view.isWrapping() and (
            drawing.structure.n + drawing.structure.m > MOST_PICTURED or not drawing.drawn
        ):
            return (
                f"The gallery stops at {MOST_PICTURED:,} vertices and edges. The Solutions list has no limit."
            )
        if browser.failure:
            return sentence(browser.failure)
        if browser.length is None:
            if reason := reason_of(known.total):
                return f"{sentence(reason)}\nChoose “{Source.RUN.value}” to browse a run."
            return sentence(known.declined) or "Counting…"
        return "" if browser.length else _EMPTY[browser.source]
