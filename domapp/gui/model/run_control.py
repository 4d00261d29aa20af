"""Run, pause, step and stop, as the window sees them."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from enum import Enum
from functools import partial

from PySide6.QtCore import QObject, Signal

from domapp.answers.listing import start_listing
from domapp.answers.small_first import start_small_first
from domapp.engines.contract import Options
from domapp.engines.explanation import Line
from domapp.engines.registry import ENGINES, Engine
from domapp.errors import DomappError
from domapp.gui.background import Task, Worker
from domapp.gui.model.answers import Answers
from domapp.gui.model.document import Document
from domapp.gui.model.run import Controls, Run, Snapshot
from domapp.questions.question import Question

PAPER_ENGINES = ("eds", "eds-d", "eds-g")
EXPLAINED_BY_DEFAULT = "eds-d"
_WATCHABLE_PACE = 10
_RATE_WINDOW = 0.5
_FEWEST_SETS_FOR_A_RATE = 5


def can_explain(question: Question) -> bool:
    return not ENGINES[EXPLAINED_BY_DEFAULT].declines(question, Options())


def options_for(algorithm: str, given_order: bool) -> Options:
    """Only the paper's algorithms follow a vertex order."""
    return Options(order="given" if given_order and algorithm in PAPER_ENGINES else None)


class State(Enum):
    READY = "Ready"
    PREPARING = "Preparing…"
    RUNNING = "Running"
    PAUSED = "Paused"
    FINISHED = "Finished"
    STOPPED = "Stopped"


class RunControl(QObject):
    state_changed = Signal()
    advanced = Signal()
    """There is a new snapshot, or none any more."""

    def __init__(self, document: Document, answers: Answers) -> None:
        super().__init__(document)
        self.controls = Controls()
        self.algorithm = "auto"
        self.given_order = False
        """Whether the paper's algorithms number the vertices as the drawing does, not by degeneracy."""
        self.jobs = 1
        self.state = State.READY
        self.run: Run | None = None
        self.snapshot: Snapshot | None = None
        self.message = ""
        """Why there is no run, if one was asked for."""
        self.rates: deque[tuple[float, float]] = deque(maxlen=120)
        """Recent pairs of (elapsed seconds, sets a second)."""
        self.worker = Worker(self)
        self._document, self._answers = document, answers
        self._mark = (0.0, 0)
        self._play_when_prepared = False
        self._first_move: Callable[[Run, Task], Snapshot] = Run.step
        document.problem_changed.connect(self._end_for_edit)
        document.replaced.connect(self.reset)

    @property
    def active(self) -> bool:
        return self.state in (State.PREPARING, State.RUNNING, State.PAUSED)

    @property
    def playing(self) -> bool:
        return self.state is State.RUNNING or (self.state is State.PREPARING and self._play_when_prepared)

    @property
    def can_step_back(self) -> bool:
        return self.snapshot is not None and self.snapshot.found > 1 and self.state is not State.STOPPED

    @property
    def options(self) -> Options:
        """For listing apart from a run, as an export does."""
        return replace(options_for(self.algorithm, self.given_order), jobs=self.jobs)

    def explained_engine(self) -> Engine | None:
        """With Explain on: the paper's algorithm that is running, or that the next run will take."""
        if not self.controls.explain:
            return None
        if self.run is not None:
            return self.run.listing.engine if self.run.explainable else None
        name = EXPLAINED_BY_DEFAULT if self.algorithm == "auto" else self.algorithm
        serves = name in PAPER_ENGINES and can_explain(self._document.drawing.question)
        return ENGINES[name] if serves else None

    def starter(self) -> Callable[[Task], Run]:
        """The work of setting up a run with the present graph, question and settings."""
        drawing, memory, explained = self._document.drawing, self._answers.memory, self.explained_engine()
        algorithm = self.algorithm if explained is None else explained.name
        chosen_here = algorithm != self.algorithm
        options = replace(options_for(algorithm, self.given_order), jobs=self.jobs, tally=True)
        watched = self.controls.pace is not None and self.controls.pace <= _WATCHABLE_PACE

        def work(task: Task) -> Run:
            problem = drawing.problem(task.progress)
            if algorithm == "auto" and watched:
                return Run(start_small_first(problem, options, task.progress, memory), self.controls)
            listing = start_listing(problem, algorithm, options, task.progress, memory)
            if chosen_here:
                listing = listing._replace(reason="Explain mode follows the paper's algorithms")
            return Run(listing, self.controls)

        return work

    def play(self) -> None:
        if self.state is State.PAUSED and self.run is not None:
            self.worker.enqueue(Task(self.run.play, self._take, self._fail, self._take))
            self._enter(State.RUNNING)
        elif self.state is not State.RUNNING:
            self._prepare(play=True)

    def pause(self) -> None:
        if self.state is State.PREPARING:
            self._prepare(play=False)
        elif self.state is State.RUNNING:
            self.worker.cancel()
            self._enter(State.PAUSED)
            self._do(Run.look)

    def step(self) -> None:
        if self.state in (State.RUNNING, State.PAUSED):
            self.pause()
            self._do(Run.step)
        else:
            self._prepare(play=False)

    def next_line(self) -> None:
        """Like a step, but only as far as the next line of the pseudocode."""
        if self.state in (State.RUNNING, State.PAUSED):
            self.pause()
            self._do(Run.next_line)
        else:
            self.step()

    def go_to(self, found: int, line: Line | None = None) -> None:
        """Stand paused at this set. It is stepped to, so it should be an early one."""
        move = partial(Run.step_to, found=found, line=line)
        if (
            self.state is State.PAUSED
            and not self.worker.busy
            and self.snapshot
            and self.snapshot.found <= found
        ):
            self._do(move)
        else:
            self.reset()
            self._prepare(play=False)
            self._first_move = move

    def step_back(self) -> None:
        if self.can_step_back:
            self.pause()
            self._enter(State.PAUSED)
            self._do(Run.step_back)

    def stop(self) -> None:
        if self.state is State.PREPARING:
            self.reset()
        elif self.active:
            self.worker.cancel()
            self._enter(State.STOPPED)
            self._do(Run.close)

    def reset(self, message: str = "") -> None:
        self.worker.cancel()
        if self.run is not None:
            self.worker.enqueue(Task(self.run.close))
        self.run, self.snapshot, self.message, self._mark = None, None, message, (0.0, 0)
        self.rates.clear()
        self._enter(State.READY)
        self.advanced.emit()

    def set_algorithm(self, name: str) -> None:
        if name != self.algorithm:
            self.algorithm = name
            self.reset()

    def set_given_order(self, on: bool) -> None:
        if on != self.given_order:
            self.given_order = on
            self.reset()

    def set_explain(self, on: bool) -> None:
        self.controls.explain = on
        if self.state is not State.RUNNING:
            self._do(Run.look)
        self.state_changed.emit()

    def close(self) -> None:
        """Let go of the enumerator's threads, once the worker has ended."""
        if self.run is not None:
            self.run.close(Task(self.run.close))

    def _prepare(self, *, play: bool) -> None:
        if self.state is not State.PREPARING:
            self.reset()
            self._first_move = Run.step
            self.worker.enqueue(Task(self.starter(), self._begin, self._fail))
        self._play_when_prepared = play
        self._enter(State.PREPARING)

    def _begin(self, run: Run) -> None:
        self.run, self.state = run, State.PAUSED
        if self._play_when_prepared:
            self.play()
        else:
            self._enter(State.PAUSED)
            self._do(self._first_move)

    def _do(self, method: Callable[[Run, Task], Snapshot]) -> None:
        if (run := self.run) is not None:
            self.worker.enqueue(Task(lambda task: method(run, task), self._take, self._fail))

    def _take(self, snapshot: Snapshot) -> None:
        first, self.snapshot = self.snapshot is None, snapshot
        seconds, sets = snapshot.seconds - self._mark[0], snapshot.found - self._mark[1]
        ripe = seconds >= _RATE_WINDOW and (sets >= _FEWEST_SETS_FOR_A_RATE or seconds >= 6 * _RATE_WINDOW)
        if self.state is not State.RUNNING or ripe or first:
            self._mark = snapshot.seconds, snapshot.found
        if self.state is State.RUNNING and ripe:
            self.rates.append((snapshot.seconds, sets / seconds))
        # A move that is still waiting, such as a step back, has the last word.
        if snapshot.done and self.active and not self.worker.busy:
            self._enter(State.FINISHED)
        self.advanced.emit()

    def _fail(self, error: DomappError) -> None:
        self.reset(str(error))

    def _end_for_edit(self) -> None:
        self.reset("the run ended because the graph or the question changed" if self.active else "")

    def _enter(self, state: State) -> None:
        self.state = state
        self.state_changed.emit()
