"""The cards of the Choices tab, with the mouse and the keys."""

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from domapp.gui.model.best_sets import BestSets, Choice
from domapp.gui.model.workspace import Workspace
from domapp.gui.panels.choice_cards import GAP, Card, Kind, Piece, arrange, card_for, paint_card
from domapp.gui.theme import Theme
from domapp.gui.widgets import named, plain_tip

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
        self._best: BestSets | None = None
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
            for card in self.cards if choices.best else ():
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
        if (best := self._choices.best) is not None:
            members = best.always.tolist() if piece.kind is Kind.TAG else self._members(choice, piece)
            self._workspace.selection.set(best.problem.vertex[members].tolist())

    def _members(self, choice: Choice | None, piece: Piece | None) -> list[int]:
        if piece is not None and piece.kind is Kind.WAY and choice is not None:
            return choice.members_of(piece.value)
        return [piece.value] if piece is not None and piece.kind is Kind.MEMBER else []

    def _tip(self, card: Card | None, piece: Piece | None) -> str:
        if card is None or piece is None or (best := self._choices.best) is None:
            return ""
        if piece.kind is Kind.MEMBER:
            name = best.problem.names[piece.value]
            if card.choice is None:
                return f"{name} is in every one of the {best.noun}"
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
        if self._choices.best is not self._best:
            self._best, self._unfolded = self._choices.best, set()
            self._fill()

    def _fill(self) -> None:
        self.cards = []
        if (best := self._choices.best) is not None:
            choices = [*[None] * bool(len(best.always)), *best.choices[:_MOST_CARDS]]
            self.cards = [card_for(best, choice, choice in self._unfolded) for choice in choices]
            if more := len(best.choices[_MOST_CARDS:]):
                self.cards.append(Card(None, [Piece(Kind.WORDS, f"and {more:,} more choices")]))
        self._arrange()

    def _arrange(self) -> None:
        height = arrange(self.cards, self.fontMetrics(), self.viewport().width())
        self.verticalScrollBar().setRange(0, max(height - self.viewport().height(), 0))
        self.verticalScrollBar().setEnabled(height > self.viewport().height())
        self.verticalScrollBar().setPageStep(self.viewport().height())
        self.viewport().update()

    def _follow_focus(self) -> None:
        focus, best, bar = self._choices.focus, self._choices.best, self.verticalScrollBar()
        for box in (card.box for card in self.cards if focus is not None and card.choice is focus):
            if box.height() < bar.pageStep() or not box.top() <= bar.value() < box.bottom():
                bar.setValue(min(max(bar.value(), box.bottom() + GAP - bar.pageStep()), box.top() - GAP))
        self.setAccessibleDescription(best.sentence(focus) if best and focus else "")
        self.viewport().update()
