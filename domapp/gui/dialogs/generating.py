"""Choosing a family of graphs and its parameters, one of which may run through a range."""

from decimal import Decimal

from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QLayout, QSpinBox, QWidget

from domapp.graphs.generators import GENERATORS, Parameter
from domapp.graphs.series import Series, Span
from domapp.gui.dialogs.form import FormDialog
from domapp.gui.widgets import label, named, row

Field = QSpinBox | QDoubleSpinBox


def _field(parameter: Parameter, name: str, spoken: str, value: float) -> Field:
    if isinstance(parameter.default, int):
        whole = QSpinBox(minimum=int(parameter.minimum), maximum=int(parameter.maximum), value=int(value))
        return named(whole, name, spoken)
    field = QDoubleSpinBox(decimals=4, singleStep=0.05, minimum=parameter.minimum, maximum=parameter.maximum)
    field.setValue(value)
    return named(field, name, spoken)


class _Values(QWidget):
    """A parameter's value, and while it ranges also the last value and the step."""

    def __init__(self, parameter: Parameter) -> None:
        super().__init__()
        self._parameter, name, is_whole = parameter, parameter.name, isinstance(parameter.default, int)
        self.first = _field(parameter, name, parameter.title, parameter.default)
        self.last = _field(parameter, f"{name}Last", "Last value", parameter.default)
        self.step = _field(parameter, f"{name}Step", "Step", 0 if is_whole else 0.1)
        self.step.setMinimum(1 if is_whole else 0.0001)  # type: ignore[arg-type]
        self.step.setValue(1 if is_whole else 0.1)  # type: ignore[arg-type]
        self._range = QWidget()
        self._range.setLayout(row(label("to"), self.last, label("by"), self.step))
        self._range.hide()
        self.setLayout(row(self.first, self._range))

    def set_ranging(self, ranging: bool) -> None:
        """A range begins as all the values up to the one that was there, and ends as its last."""
        if ranging and self._range.isHidden():
            least = max(self._parameter.minimum, isinstance(self._parameter.default, int))
            value = self.first.value()
            self.last.setValue(value if value > least else least + 9)  # type: ignore[arg-type]
            self.first.setValue(least)  # type: ignore[arg-type]
        elif not ranging and not self._range.isHidden():
            self.first.setValue(self.last.value())  # type: ignore[arg-type]
        self._range.setVisible(ranging)

    def span(self) -> Span:
        first, last, step = (Decimal(str(field.value())) for field in (self.first, self.last, self.step))
        if self._range.isHidden():
            return Span(first)
        return Span(min(first, last), step, int(abs(last - first) // step) + 1, is_range=True)


class GenerateDialog(FormDialog):
    def __init__(self, parent: QWidget, *, table: bool) -> None:
        super().__init__(parent, "generateDialog", "Generate a Graph", "Generate")
        self._starts_as_table = table
        self._family = named(QComboBox(maxVisibleItems=len(GENERATORS)), "family")
        self._make = named(QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents), "range")
        self._values: dict[str, _Values] = {}
        for name, generator in GENERATORS.items():
            self._family.addItem(generator.title, name)
        self.form.addRow("&Family", self._family)
        self.form.addRow("&Make", self._make)
        if (layout := self.layout()) is not None:
            layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self._family.setFocus()
        self._family.currentIndexChanged.connect(self._list_parameters)
        self._make.activated.connect(self._show_range)
        self._list_parameters()

    def choice(self) -> Series:
        spans = {name: values.span() for name, values in self._values.items() if values.isEnabled()}
        return Series(self._family.currentData(), spans)

    def _list_parameters(self) -> None:
        while self.form.rowCount() > 2:
            self.form.removeRow(1)
        self._make.clear()
        self._make.addItem("One graph", "")
        self._values = {}
        previous: QWidget = self._family
        for parameter in GENERATORS[self._family.currentData()].parameters:
            values = self._values[parameter.name] = _Values(parameter)
            self.form.insertRow(self.form.rowCount() - 1, parameter.title, values)
            self._make.addItem(f"A table by {parameter.title.lower()}", parameter.name)
            if parameter.follows:
                self._make.addItem("A table with both the same", f"{parameter.follows} {parameter.name}")
            for field in (values.first, values.last, values.step):
                self.setTabOrder(previous, field)
                previous = field
        self.setTabOrder(previous, self._make)
        if self._starts_as_table and self._values:
            self._make.setCurrentIndex(1)
            self._show_range()

    def _show_range(self) -> None:
        ranging, _, following = self._make.currentData().partition(" ")
        for name, values in self._values.items():
            values.set_ranging(name == ranging)
            values.setEnabled(name != following)
            self.form.setRowVisible(values, name != following)
