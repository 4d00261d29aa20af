"""Choosing a family of graphs and its parameters."""

from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QLayout, QSpinBox, QWidget

from domapp.graphs.generators import GENERATORS
from domapp.gui.dialogs.form import FormDialog
from domapp.gui.widgets import named


class GenerateDialog(FormDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "generateDialog", "Generate a Graph", "Generate")
        self._family = named(QComboBox(maxVisibleItems=len(GENERATORS)), "family")
        self._fields: dict[str, QSpinBox | QDoubleSpinBox] = {}
        for name, generator in GENERATORS.items():
            self._family.addItem(generator.title, name)
        self.form.addRow("&Family", self._family)
        if (layout := self.layout()) is not None:
            layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self._family.setFocus()
        self._family.currentIndexChanged.connect(self._list_parameters)
        self._list_parameters()

    def choice(self) -> tuple[str, dict[str, int | float], str]:
        """The generator's name, its arguments, and a title for the graph."""
        values = {name: field.value() for name, field in self._fields.items()}
        title = f"{self._family.currentText()} ({', '.join(f'{value:g}' for value in values.values())})"
        return self._family.currentData(), values, title

    def _list_parameters(self) -> None:
        while self.form.rowCount() > 1:
            self.form.removeRow(1)
        self._fields = {}
        previous: QWidget = self._family
        for parameter in GENERATORS[self._family.currentData()].parameters:
            field: QSpinBox | QDoubleSpinBox
            if isinstance(parameter.default, int):
                field = QSpinBox(
                    minimum=int(parameter.minimum), maximum=int(parameter.maximum), value=parameter.default
                )
            else:
                field = QDoubleSpinBox(
                    decimals=4, singleStep=0.05, minimum=parameter.minimum, maximum=parameter.maximum
                )
                field.setValue(parameter.default)
            field.setObjectName(parameter.name)
            self.form.addRow(parameter.title, field)
            self.setTabOrder(previous, field)
            self._fields[parameter.name] = previous = field
