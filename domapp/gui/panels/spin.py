"""Number fields that leave the window's shortcuts alone."""

from decimal import Decimal

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QAbstractSpinBox, QSpinBox

from domapp.graphs.numbers import read_column
from domapp.gui.widgets import is_undo_or_redo
from domapp.questions.amounts import amount
from domapp.wording import in_full

_MOST = 2**31 - 1


class _Manners(QObject):
    """A field passes letters and Undo on, is selected by a click, and says when it is left empty."""

    emptied = Signal()

    def __init__(self, field: QAbstractSpinBox) -> None:
        super().__init__(field)
        field.installEventFilter(self)

    def eventFilter(self, field: QObject, event: QEvent) -> bool:
        assert isinstance(field, QAbstractSpinBox)
        kind, finished = event.type(), event.type() == QEvent.Type.FocusOut
        if isinstance(event, QKeyEvent):
            plain = not event.modifiers() & Qt.KeyboardModifier.ControlModifier
            passed_on = is_undo_or_redo(event) or (plain and event.text().isalpha())
            if kind == QEvent.Type.ShortcutOverride and passed_on:
                event.ignore()
                return True
            finished = kind == QEvent.Type.KeyPress and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        elif (
            isinstance(event, QFocusEvent)
            and event.reason() == Qt.FocusReason.MouseFocusReason
            and not finished
        ):
            QTimer.singleShot(0, field, field.selectAll)  # after the click, which would undo it
        if finished and not field.text().strip():
            self.emptied.emit()
        return False


class Spin(QSpinBox):
    def __init__(self, least: int) -> None:
        super().__init__(minimum=least, maximum=_MOST)
        self.setKeyboardTracking(False)
        self.emptied = _Manners(self).emptied


class AmountField(QAbstractSpinBox):
    """An exact decimal of zero or more, which a spin box of floats cannot hold."""

    entered = Signal(object)
    mistyped = Signal(str)

    def __init__(self) -> None:
        super().__init__(buttonSymbols=QAbstractSpinBox.ButtonSymbols.NoButtons)
        self.emptied = _Manners(self).emptied
        self._amount = Decimal(0)
        self.editingFinished.connect(self._enter)

    def show_amount(self, value: Decimal) -> None:
        self._amount = value
        self.lineEdit().setText(in_full(value))

    def _enter(self) -> None:
        text, before = self.text().strip(), self._amount
        number = amount(text)
        if number is None:
            number = amount(read_column([text]).numbers[0])
        self.show_amount(before if number is None or number < 0 else number)
        if self._amount != before:
            self.entered.emit(self._amount)
        elif text and number != before:
            self.mistyped.emit(f"“{text}” is not a number of zero or more, such as 2.5.")
