"""Choices as cards: what each says, where its pieces lie, and how it is painted."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPen

from domapp.gui.canvas.outlines import paint_tag
from domapp.gui.model.best_sets import BestSets, Choice
from domapp.gui.model.choices import Choices
from domapp.gui.theme import Colours, blend, ink_on
from domapp.gui.wording import one_line
from domapp.wording import readable

GAP = 6
_PADDING, _SPACING, _INSET = 4, 4, 8
_LONGEST_NAME = 28
_FIRST_NAMES, _MOST_NAMES = 16, 1_000
"""On a card before and after it is unfolded."""


class Kind(Enum):
    TAG = auto()
    WORDS = auto()
    WAY = auto()
    """A whole option, to be clicked; the value is its number."""
    MEMBER = auto()
    """A name, to be clicked; the value is the member."""
    STEP = auto()
    COUNTER = auto()
    FOLD = auto()


@dataclass
class Piece:
    kind: Kind
    text: str
    value: int = 0
    box: QRect = field(default_factory=QRect)
    """Within the card."""

    @property
    def clickable(self) -> bool:
        return self.kind not in (Kind.WORDS, Kind.COUNTER)


@dataclass
class Card:
    choice: Choice | None
    """None for the card of the members that are in every set."""
    pieces: list[Piece]
    box: QRect = field(default_factory=QRect)


def card_for(best: BestSets, choice: Choice | None, unfolded: bool) -> Card:
    if choice is None:
        opening = [Piece(Kind.TAG, "✓"), Piece(Kind.WORDS, "Always")]
        return Card(None, opening + _names(best, best.always.tolist(), unfolded))
    pieces = [Piece(Kind.TAG, choice.letter)]
    if choice.spelled_out:
        for way in range(choice.ways or 0):
            pieces += [Piece(Kind.WORDS, "or")] * (way > 0)
            pieces.append(Piece(Kind.WAY, best.way_text(choice, way, _LONGEST_NAME), way))
        return Card(choice, pieces)
    counter = Piece(Kind.COUNTER, _counter_text(choice, choice.ways and min(choice.ways, 10**6) - 1))
    pieces += [Piece(Kind.STEP, "‹", -1), counter, Piece(Kind.STEP, "›", 1)] if choice.ways else [counter]
    return Card(choice, pieces + _names(best, choice.members.tolist(), unfolded))


def _names(best: BestSets, members: list[int], unfolded: bool) -> list[Piece]:
    folds = len(members) > _FIRST_NAMES * 3 // 2
    shown = members[: _FIRST_NAMES if folds and not unfolded else _MOST_NAMES]
    pieces = [Piece(Kind.MEMBER, one_line(best.problem.names[m], _LONGEST_NAME), m) for m in shown]
    if folds:
        more = f"and {len(members) - len(shown):,} more"
        unfold = f"show all {len(members):,}" if len(members) <= _MOST_NAMES else "show more"
        pieces += [Piece(Kind.WORDS, more)] * (unfolded and len(shown) < len(members))
        pieces.append(Piece(Kind.FOLD, "show fewer" if unfolded else unfold))
    return pieces


def _counter_text(choice: Choice, way: int | None) -> str:
    if choice.ways is None:
        return "too many ways to count"
    known = way is not None and way < 10**6
    return f"{f'{(way or 0) + 1:,}' if known else 'one'} of {readable(choice.ways, 9)} ways"


def arrange(cards: Sequence[Card], metrics: QFontMetrics, width: int) -> int:
    """Let the cards flow like words, and the pieces within each. Return the height of it all."""
    x = y = bottom = GAP
    for card in cards:
        size = _arrange_pieces(card.pieces, metrics, width - 2 * GAP)
        if x > GAP and x + size.width() > width - GAP:
            x, y = GAP, bottom
        card.box = QRect(x, y, size.width(), size.height())
        x, bottom = x + size.width() + GAP, max(bottom, y + size.height() + GAP)
    return bottom


def _arrange_pieces(pieces: Sequence[Piece], metrics: QFontMetrics, width: int) -> QSize:
    """A card of several lines takes the whole width, and hangs its later lines clear of the tag."""
    height = metrics.height() + 6
    x = y = indent = _PADDING
    for piece in pieces:
        inset = 2 if piece.kind in (Kind.WORDS, Kind.COUNTER, Kind.TAG) else _INSET
        length = metrics.horizontalAdvance(piece.text) + 2 * inset
        length = max(length + 6, height) if piece.kind is Kind.TAG else length
        if x > indent and x + length > width - _PADDING:
            x, y = indent, y + height + _SPACING
        piece.box = QRect(x, y, min(length, width - _PADDING - x), height)
        x += length + _SPACING
        indent = x if piece.kind is Kind.TAG else indent
    return QSize(width if y > _PADDING else min(x - _SPACING + _PADDING, width), y + height + _PADDING)


def paint_card(
    painter: QPainter, card: Card, choices: Choices, colours: Colours, focused: bool, hovered: Piece | None
) -> None:
    choice = card.choice
    hue = colours.accent if choice is None else choice.hue
    painter.setPen(QPen(QColor(hue if focused else blend(hue, colours.canvas, 0.6)), 2 if focused else 1))
    painter.setBrush(QColor(blend(hue, colours.canvas, 0.9)))
    painter.drawRoundedRect(QRectF(card.box).adjusted(0.5, 0.5, -0.5, -0.5), 8, 8)
    way = None if choice is None else choices.way_of(choice)
    for piece in card.pieces:
        box = QRectF(piece.box.translated(card.box.topLeft())).adjusted(0.5, 0.5, -0.5, -0.5)
        text, ink = piece.text, colours.muted
        if piece.kind is Kind.TAG:
            paint_tag(painter, text, hue, box.center(), box.height() - 2)
            continue
        if piece.kind in (Kind.WAY, Kind.MEMBER):
            held = piece.value == way if piece.kind is Kind.WAY else choices.flags[piece.value]
            ink = _paint_pill(painter, box, colours, bool(held), piece is hovered, fixed=choice is None)
        elif piece.kind is Kind.STEP:
            ink = _paint_pill(painter, box, colours, False, piece is hovered, fixed=False)
        elif piece.kind is Kind.COUNTER and choice is not None:
            text, ink = _counter_text(choice, way), colours.text
        elif piece.kind is Kind.FOLD:
            ink = colours.text if piece is hovered else colours.accent
        painter.setPen(QColor(ink))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def _paint_pill(
    painter: QPainter, box: QRectF, colours: Colours, held: bool, hovered: bool, *, fixed: bool
) -> str:
    """Filled or hollow, as the vertex is on the canvas. Return the colour for its text."""
    fill = (
        colours.accent if held and not fixed else colours.accent_soft if hovered or fixed else colours.canvas
    )
    painter.setPen(QColor(colours.accent if hovered else fill if held else colours.edge))
    painter.setBrush(QColor(fill))
    painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
    return ink_on(fill) if fill == colours.accent else colours.text
