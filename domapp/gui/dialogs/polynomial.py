"""The counts by size, as a polynomial."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QWidget

from domapp.gui.actions import Actions
from domapp.gui.widgets import column, label, named
from domapp.wording import in_full, readable, superscript

_MOST_DIGITS = 30


def polynomial_text(by_size: Sequence[int]) -> str:
    """As SageMath, Mathematica and Maple read it."""
    return _polynomial(by_size, in_full, "*", "^{}".format)


def polynomial_latex(by_size: Sequence[int]) -> str:
    """For use in math mode."""
    return _polynomial(by_size, in_full, "", "^{{{}}}".format)


def _for_people(by_size: Sequence[int]) -> str:
    return _polynomial(
        by_size, lambda count: readable(count, _MOST_DIGITS), "\N{NARROW NO-BREAK SPACE}", superscript
    )


def _polynomial(
    by_size: Sequence[int], number: Callable[[int], str], times: str, exponent: Callable[[int], str]
) -> str:
    terms = []
    for size, count in reversed(list(enumerate(by_size))):
        power = "x" if size == 1 else f"x{exponent(size)}"
        factors = [number(count)] * (count != 1 or not size) + [power] * (size > 0)
        terms += [times.join(factors)] * (count > 0)
    return " + ".join(terms) or "0"


def polynomial_dialog(parent: QWidget, by_size: Sequence[int], sets: str, actions: Actions) -> QDialog:
    """``sets`` says what was counted."""
    dialog = named(QDialog(parent), "polynomialDialog", windowTitle="Counts by Size")
    text = named(QPlainTextEdit(readOnly=True), "polynomial", "Polynomial")
    text.setPlainText(_for_people(by_size))
    font = text.font()
    font.setPointSizeF(1.3 * font.pointSizeF())
    text.setFont(font)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    for caption, name in (
        ("Copy", "copyPolynomial"),
        ("Copy as LaTeX", "copyLatex"),
        ("Export CSV…", "exportPolynomial"),
    ):
        button = buttons.addButton(caption, QDialogButtonBox.ButtonRole.ActionRole)
        button.clicked.connect(dialog.accept)
        button.clicked.connect(actions[name].trigger)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(
        column(
            label(f"The coefficient of xᵏ counts those of size k among the {sets}.", wrap=True),
            text,
            buttons,
            spacing=10,
        )
    )
    dialog.setContentsMargins(16, 16, 16, 14)
    dialog.resize(620, 280)
    return dialog
