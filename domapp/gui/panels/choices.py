"""The Choices tab: all the best sets at once, as the members that they share and the decisions left."""

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QGuiApplication,
    QHelpEvent,
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip, QWidget

from domapp.gui.model.menu import Choice, Menu
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.choice_cards import GAP, Card, Kind, Piece, arrange, card_for, paint_card
from domapp.gui.theme import Theme
from domapp.gui.widgets import Line, OrMessage, column, icon_button, link, named, plain_tip, row

Key = Qt.Key
_MOST_CARDS = 3_000


class CardView(QAbstractScrollArea):
    """Up and Down go from choice to choice, and Left and Right through the ways of one."""

    menu_requested = Signal(str, QPoint)

    def __init__(self, workspace: Workspace, theme: Theme) -> None:
        super().__init__()
        named(self, "choiceCards", "Choices", frameShape=QFrame.Shape.NoFrame)
        self.cards: list[Card] = []
        self._workspace, self._choices, self._theme = workspace, workspace.choices, theme
        self._unfolded: set[Choice | None] = set()
        self._menu: Menu | None = None
        self._hovered: Piece | None = None
        self.viewport().setMouseTracking(True)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or the cards would reflow
        self.verticalScrollBar().setSingleStep(20)
        self._choices.changed.connect(self._start_over)
        self._choices.moved.connect(self.viewport().update)
        self._choices.focused.connect(self._follow_focus)

    def paintEvent(self, event: QPaintEvent) -> None:
        seen, choices = event.rect().translated(self._scrolled()), self._choices
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(-self._scrolled())
            for card in self.cards if choices.menu else ():
                if card.box.intersects(seen):
                    focused = card.choice is not None and card.choice is choices.focus
                    paint_card(painter, card, choices, self._theme.colours, focused, self._hovered)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hover(*self._at(event.position().toPoint()))

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._hover(None, None)
        elif isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), plain_tip(self._tip(*self._at(event.pos()))), self)
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        card, piece = self._at(event.position().toPoint())
        if event.button() != Qt.MouseButton.LeftButton:
            return
        choice, kind = card.choice if card else None, piece.kind if piece else None
        self._choices.set_focus(choice)
        if piece is None:
            return
        if kind is Kind.FOLD:
            self._unfolded ^= {choice}
            self._fill()
        elif choice is None:
            self._select(piece)
            self._choices.wanted_in_view.emit(self._workspace.selection.vertices, False)
        elif kind is Kind.WAY:
            self._choices.take(choice, piece.value)
        elif kind is Kind.STEP:
            self._choices.step(choice, piece.value)
        elif kind is Kind.MEMBER:
            self._choices.toggle(choice, piece.value)
        elif kind is Kind.TAG:
            self._choices.bring_into_view(closely=True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        choices, key = self._choices, event.key()
        order = [card.choice for card in self.cards if card.choice is not None]
        if key in (Key.Key_Up, Key.Key_Down) and order:
            place = -1 if choices.focus not in order else order.index(choices.focus)
            choices.set_focus(order[min(max(place + (1 if key == Key.Key_Down else -1), 0), len(order) - 1)])
        elif key in (Key.Key_Left, Key.Key_Right) and order:
            choices.set_focus(choice := choices.focus or order[0])
            choices.step(choice, 1 if key == Key.Key_Right else -1)
        elif key in (Key.Key_Return, Key.Key_Enter):
            choices.bring_into_view(closely=True)
        elif key == Key.Key_Escape:
            choices.set_focus(None)
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        card, piece = self._at(event.pos())
        if card is not None and piece is not None and piece.kind in (Kind.MEMBER, Kind.WAY):
            self._select(piece, card.choice)
            self.menu_requested.emit("member", event.globalPos())

    def _select(self, piece: Piece, choice: Choice | None = None) -> None:
        if (menu := self._choices.menu) is not None:
            members = menu.always.tolist() if piece.kind is Kind.TAG else self._members(choice, piece)
            self._workspace.selection.set(menu.problem.vertex[members].tolist())

    def _members(self, choice: Choice | None, piece: Piece | None) -> list[int]:
        if piece is not None and piece.kind is Kind.WAY and choice is not None:
            return choice.members_of(piece.value)
        return [piece.value] if piece is not None and piece.kind is Kind.MEMBER else []

    def _tip(self, card: Card | None, piece: Piece | None) -> str:
        if card is None or piece is None or (menu := self._choices.menu) is None:
            return ""
        if piece.kind is Kind.MEMBER:
            name = menu.problem.names[piece.value]
            if card.choice is None:
                return f"{name} is in every one of the {menu.noun}"
            return f"Go to the nearest way {'without' if self._choices.flags[piece.value] else 'with'} {name}"
        if piece.kind is Kind.TAG:
            return "Select them all" if card.choice is None else "Zoom to this choice (Enter)"
        return {-1: "Previous way (←)", 1: "Next way (→)"}[piece.value] if piece.kind is Kind.STEP else ""

    def _hover(self, card: Card | None, piece: Piece | None) -> None:
        self._hovered, choice = piece, card.choice if card else None
        cursor = Qt.CursorShape.PointingHandCursor if piece else Qt.CursorShape.ArrowCursor
        self.viewport().setCursor(cursor)
        self._choices.point_at(choice, self._members(choice, piece))
        self.viewport().update()

    def _at(self, pixel: QPoint) -> tuple[Card | None, Piece | None]:
        point = pixel + self._scrolled()
        card = next((card for card in self.cards if card.box.contains(point)), None)
        if card is None:
            return None, None
        point -= card.box.topLeft()
        return card, next((p for p in card.pieces if p.clickable and p.box.contains(point)), None)

    def _scrolled(self) -> QPoint:
        return QPoint(0, self.verticalScrollBar().value())

    def _start_over(self) -> None:
        if self._choices.menu is not self._menu:
            self._menu, self._unfolded = self._choices.menu, set()
            self._fill()

    def _fill(self) -> None:
        self.cards = []
        if (menu := self._choices.menu) is not None:
            choices = [*[None] * bool(len(menu.always)), *menu.choices[:_MOST_CARDS]]
            self.cards = [card_for(menu, choice, choice in self._unfolded) for choice in choices]
            if more := len(menu.choices[_MOST_CARDS:]):
                self.cards.append(Card(None, [Piece(Kind.WORDS, f"and {more:,} more choices")]))
        self._arrange()

    def _arrange(self) -> None:
        height = arrange(self.cards, self.fontMetrics(), self.viewport().width())
        self.verticalScrollBar().setRange(0, max(height - self.viewport().height(), 0))
        self.verticalScrollBar().setPageStep(self.viewport().height())
        self.viewport().update()

    def _follow_focus(self) -> None:
        focus, menu, bar = self._choices.focus, self._choices.menu, self.verticalScrollBar()
        for box in (card.box for card in self.cards if focus is not None and card.choice is focus):
            if box.height() < bar.pageStep() or not box.top() <= bar.value() < box.bottom():
                bar.setValue(min(max(bar.value(), box.bottom() + GAP - bar.pageStep()), box.top() - GAP))
        self.setAccessibleDescription(menu.sentence(focus) if menu and focus else "")
        self.viewport().update()


class ChoicesPanel(QWidget):
    losses_wanted = Signal()

    def __init__(self, workspace: Workspace, theme: Theme) -> None:
        super().__init__()
        named(self, "choicesPanel")
        self._workspace, choices = workspace, workspace.choices
        self.view = CardView(workspace, theme)
        self._summary = Line("choicesSummary")
        self._losses = link("What if one is lost?", "lossesLink", self.losses_wanted.emit)
        self._random = icon_button("random", "Choose at random", "randomChoices", choices.shuffle)
        copy = icon_button("copy", "Copy all the choices as text", "copyChoices", self._copy)
        self._bar = QWidget()
        self._bar.setLayout(row(self._summary, 8, self._losses, 8, self._random, copy, spacing=3))
        self._bar.setContentsMargins(12, 2, 8, 2)
        self._body = OrMessage(self.view, "choicesMessage")
        self.setLayout(column(self._bar, self._body, spacing=0))
        choices.changed.connect(self._refresh)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._workspace.choices.set_watched(True)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._workspace.choices.set_watched(False)

    def _copy(self) -> None:
        if (menu := self._workspace.choices.menu) is not None:
            QGuiApplication.clipboard().setText(menu.text())
            self._workspace.told.emit("Copied the choices.")

    def _refresh(self) -> None:
        menu = self._workspace.choices.menu
        self._summary.setText(summary := menu.summary() if menu else "")
        self._summary.setToolTip(plain_tip(summary))
        self._losses.setVisible(bool(menu and len(menu.always)))
        self._random.setEnabled(bool(menu and menu.choices))
        self._bar.setVisible(menu is not None)
        self._body.say(self._workspace.choices.why_nothing)
