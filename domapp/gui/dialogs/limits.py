"""How much of the computer domapp may use."""

import os

from PySide6.QtWidgets import QDoubleSpinBox, QSpinBox, QWidget

from domapp.gui.dialogs.form import FormDialog
from domapp.gui.widgets import label, named

_GB = 2**30
_CORES_SERVE = (
    "For the Block engine, exports and tables of graphs,\nfrom the next one on. The order stays the same."
)


class LimitsDialog(FormDialog):
    def __init__(self, parent: QWidget, jobs: int, memory: int) -> None:
        super().__init__(parent, "limitsDialog", "Cores and Memory", "Apply")
        self._jobs = named(QSpinBox(minimum=1, maximum=os.cpu_count() or 1, value=jobs), "jobs")
        self._memory = named(QDoubleSpinBox(decimals=2, minimum=0.05, maximum=4096, suffix=" GB"), "memory")
        self._memory.setValue(memory / _GB)
        self.form.addRow("&Cores for listing", self._jobs)
        self.form.addRow("", label(_CORES_SERVE, role="muted"))
        self.form.addRow("&Memory for counting", self._memory)
        self.form.addRow("", label("More brings wider graphs within reach.", role="muted"))

    @property
    def jobs(self) -> int:
        return self._jobs.value()

    @property
    def memory(self) -> int:
        return round(self._memory.value() * _GB)
