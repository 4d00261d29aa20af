"""The tabs below the canvas. Closed, only their names show."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabBar, QWidget

from domapp.gui.widgets import column, icon_button, named, row

_UNBOUNDED = 2**24 - 1
_USUAL_HEIGHT = 230
_OFFERED_SHARE = 0.45
_LEAST_WIDTH = 360
"""A page that would like more is squeezed, so that no tab widens the window."""


class Drawer(QSplitter):
    opened = Signal(str)

    def __init__(self, above: QWidget, pages: dict[str, QWidget]) -> None:
        """``pages`` maps the tabs' titles to widgets; two tabs may share one."""
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        named(self, "drawer")
        self.current = ""
        self.open_height = _USUAL_HEIGHT
        self.pages = pages
        self._tucked_away: set[str] = set()
        self._tabs = named(QTabBar(drawBase=False, expanding=False), "drawerTabs", "Panels")
        self._stack = QStackedWidget()
        self._stack.setMinimumWidth(_LEAST_WIDTH)
        for title, page in pages.items():
            self._tabs.addTab(title)
            self._stack.addWidget(page)
        self._close = icon_button("close", "Close the panel", "closeDrawer", self.shut)
        self._lower = QWidget()
        bar = row(self._tabs, self._close, 8)
        bar.setStretch(0, 1)  # or tabs that appear would be scrolled away before the bar has grown
        self._lower.setLayout(column(bar, self._stack, spacing=0))
        self.addWidget(above)
        self.addWidget(self._lower)
        self.setStretchFactor(0, 1)
        self._tabs.tabBarClicked.connect(self._click)
        self._tabs.currentChanged.connect(self._arrive)
        self.splitterMoved.connect(self._remember_height)
        self.shut()

    def offer(self, title: str, offered: bool) -> None:
        """Show a tab and open it, or take it away."""
        if offered or self.current == title:
            self.shut()  # an offered tab opens afresh, at its own height
        self._show_tab(title, offered)
        if offered:
            self.open_height = max(self.open_height, round(_OFFERED_SHARE * self.height()))
            self.open(title)

    def tuck_away(self, titles: set[str]) -> None:
        """Hide these tabs, in place of any hidden so before. One that is open, or is opened, shows anyway."""
        before, self._tucked_away = self._tucked_away, titles - {self.current}
        for title in before ^ self._tucked_away:
            self._show_tab(title, title in before)

    def open(self, title: str) -> None:
        self.tuck_away(self._tucked_away - {title})
        if not self._tabs.isTabVisible(list(self.pages).index(title)):
            return
        was_shut, self.current = not self.current, title
        self._tabs.setCurrentIndex(list(self.pages).index(title))
        self._stack.setCurrentWidget(self.pages[title])
        self._set_open(True)
        if was_shut:
            self.setSizes([max(self.height() - self.open_height, 1), self.open_height])
        self.opened.emit(title)

    def shut(self) -> None:
        self.current = ""
        self._set_open(False)
        self.setSizes([max(self.height(), 1), 1])

    def _show_tab(self, title: str, visible: bool) -> None:
        place = list(self.pages).index(title)
        if self._tabs.isTabVisible(place) == visible:
            return  # a call that changes nothing makes Qt forget that the tabs must be measured again
        with QSignalBlocker(self._tabs):  # Qt would move on to the next tab, which would open it
            self._tabs.setTabVisible(place, visible)
        self._tabs.updateGeometry()

    def _set_open(self, is_open: bool) -> None:
        self._stack.setVisible(is_open)
        self._close.setVisible(is_open)
        self._lower.setMaximumHeight(_UNBOUNDED if is_open else self._tabs.sizeHint().height())
        self._tabs.setProperty("open", is_open)
        self._tabs.style().polish(self._tabs)
        self._tabs.update()

    def _click(self, place: int) -> None:
        if place >= 0 and self._tabs.tabText(place) == self.current:
            self.shut()
        elif place >= 0:
            self.open(self._tabs.tabText(place))

    def _arrive(self, place: int) -> None:
        if self._tabs.tabText(place) != self.current:
            self.open(self._tabs.tabText(place))

    def _remember_height(self) -> None:
        if self.current:
            self.open_height = self.sizes()[1]
