"""A number field that leaves the window's shortcuts alone."""

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QSpinBox

from domapp.gui.widgets import is_undo_or_redo

_MOST = 2**31 - 1


class Spin(QSpinBox):
    """Its least value reads ``special``, and an emptied field returns to that."""

    def __init__(self, least: int, special: str) -> None:
        super().__init__(minimum=least, maximum=_MOST)
        self.setKeyboardTracking(False)
        self.setSpecialValueText(special)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            plain = not event.modifiers() & Qt.KeyboardModifier.ControlModifier
            if is_undo_or_redo(event) or (plain and event.text().isalpha()):
                event.ignore()
                return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._reset_if_empty()
        super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:  # after the click, which would undo it
            QTimer.singleShot(0, self, self.selectAll)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._reset_if_empty()
        super().focusOutEvent(event)

    def _reset_if_empty(self) -> None:
        if not self.text().strip():
            self.setValue(self.minimum())
