"""The counts by size, as a polynomial."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QWidget

from domapp.gui.actions import Actions
from domapp.gui.widgets import column, label, named
from domapp.gui.wording import in_full, readable, superscript

_MOST_DIGITS = 30


def polynomial_text(by_size: Sequence[int], *, pretty: bool = False) -> str:
    """As SageMath, Mathematica and Maple read it, or ``pretty``, as people do."""
    terms = []
    for size, count in reversed(list(enumerate(by_size))):
        power = "x" if size == 1 else f"x{superscript(size)}" if pretty else f"x^{size}"
        number = readable(count, _MOST_DIGITS) if pretty else in_full(count)
        factors = [number] * (count != 1 or not size) + [power] * (size > 0)
        terms += [("\N{NARROW NO-BREAK SPACE}" if pretty else "*").join(factors)] * (count > 0)
    return " + ".join(terms) or "0"


def polynomial_dialog(parent: QWidget, by_size: Sequence[int], sets: str, actions: Actions) -> QDialog:
    """``sets`` says what was counted."""
    dialog = named(QDialog(parent), "polynomialDialog", windowTitle="Counts by Size")
    text = named(QPlainTextEdit(readOnly=True), "polynomial", "Polynomial")
    text.setPlainText(polynomial_text(by_size, pretty=True))
    font = text.font()
    font.setPointSizeF(1.3 * font.pointSizeF())
    text.setFont(font)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    for caption, name in (("Copy", "copyPolynomial"), ("Export CSV…", "exportPolynomial")):
        button = buttons.addButton(caption, QDialogButtonBox.ButtonRole.ActionRole)
        button.clicked.connect(dialog.accept)
        button.clicked.connect(actions[name].trigger)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(
        column(
            label(f"The coefficient of xᵏ counts the {sets} of size k.", wrap=True), text, buttons, spacing=10
        )
    )
    dialog.setContentsMargins(16, 16, 16, 14)
    dialog.resize(620, 280)
    return dialog
