"""The price of losing each vertex, worked out on request and again for each new question."""

from PySide6.QtCore import QObject, Signal

from domapp.answers.losses import losses
from domapp.errors import DomappError, NoSolutionError
from domapp.gui.background import Task, Worker
from domapp.gui.model.answers import Answers
from domapp.gui.model.document import Document
from domapp.gui.model.known import value_of
from domapp.gui.wording import sentence
from domapp.rows import Numbers


class Losses(QObject):
    changed = Signal()
    failed = Signal(str)

    def __init__(self, document: Document, answers: Answers) -> None:
        super().__init__(document)
        self.wanted = False
        self.prices: Numbers | None = None
        self.worker = Worker(self)
        self._answers = answers
        self._watched = self._finished = False
        document.outdated.connect(self._void)
        document.replaced.connect(lambda: self.want(False))
        answers.posed.connect(self._start)

    def want(self, wanted: bool) -> None:
        self.wanted = wanted
        self._start()
        self.changed.emit()

    def set_watched(self, watched: bool) -> None:
        """A new question starts the work only while someone can see it."""
        self._watched = watched
        self._start()

    def _start(self) -> None:
        known, memory = self._answers.known, self._answers.memory
        if not self.wanted:
            self.worker.cancel()
        elif self._watched and (problem := known.problem) and not (self._finished or self.worker.task):
            roles = value_of(known.roles) if problem.minimum else None

            def work(task: Task) -> Numbers:
                for prices in losses(problem, roles, memory, task.progress):
                    task.publish(prices)
                return prices

            self.worker.start(
                Task(work, self._finish, self._fail, self._take, "Pricing the loss of each vertex")
            )

    def _take(self, prices: Numbers) -> None:
        self.prices = prices
        self.changed.emit()

    def _finish(self, prices: Numbers) -> None:
        self._finished = True
        self._take(prices)

    def _fail(self, error: DomappError) -> None:
        self._finished = True
        self.changed.emit()
        if not isinstance(error, NoSolutionError):
            self.failed.emit(sentence(error))

    def _void(self) -> None:
        self.prices, self._finished = None, False
        self.worker.cancel()
