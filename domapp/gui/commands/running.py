"""The Run menu and the choice of enumerator."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QActionGroup

from domapp.engines.contract import Options
from domapp.engines.registry import ENGINES
from domapp.gui import prompts
from domapp.gui.commands.base import Commands, Context, add_choice
from domapp.gui.dialogs.limits import LimitsDialog
from domapp.gui.model.run_control import PAPER_ENGINES, State, can_explain
from domapp.gui.panels.toolbar import Toolbar
from domapp.gui.widgets import plain_tip
from domapp.gui.wording import sentence
from domapp.questions.question import Question

_AUTO = ("Auto", "Picks the fastest enumerator for the question.", True)


class Running(Commands):
    def __init__(self, context: Context, toolbar: Toolbar) -> None:
        super().__init__(context)
        self._runs, self._toolbar, pace = self.workspace.runs, toolbar, toolbar.pace
        self.actions.bind(
            run=self._run_or_pause,
            step=partial(self._watching, self._runs.step),
            stepBack=partial(self._watching, self._runs.step_back),
            nextLine=self._next_line,
            stop=self._runs.stop,
            faster=lambda: pace.setValue(pace.value() + 1),
            slower=lambda: pace.setValue(pace.value() - 1),
            fullSpeed=lambda: pace.setValue(pace.maximum()),
            settings=self._set_limits,
            restartExplained=self._restart_explained,
        )
        menu, group = self.menus.sub["engines"], QActionGroup(self)
        menu.setToolTipsVisible(True)
        self._choices = {
            name: add_choice(menu, name, f"engine-{name}", partial(self._choose, name))
            for name in ("auto", *ENGINES)
        }
        for action in self._choices.values():
            group.addAction(action).setCheckable(True)
        toolbar.engines.activated.connect(lambda: self._choose(toolbar.engines.currentData()))
        self.actions["explain"].toggled.connect(self._runs.set_explain)
        self.actions["givenOrder"].toggled.connect(self._runs.set_given_order)
        self.canvas.space_pressed.connect(self.actions["run"].trigger)
        self.activity.watch("run", self._runs.worker, self._runs.stop)
        self.document.problem_changed.connect(self._list_engines)
        self._runs.state_changed.connect(self._refresh)
        self._runs.advanced.connect(self._refresh)
        self.workspace.answers.changed.connect(self._refresh)
        self._list_engines()
        self._refresh()

    def _run_or_pause(self) -> None:
        if self._runs.playing:
            self._runs.pause()
        else:
            self._watching(self._runs.play)

    def _next_line(self) -> None:
        self.actions["explain"].setChecked(True)
        self._watching(self._runs.next_line)

    def _restart_explained(self) -> None:
        """The pins stay, unless they name colours or values, which the plain question does not have."""
        drawing, question = self.document.drawing, self.document.drawing.question
        if not can_explain(question):
            vertices = drawing.structure.index.keys()
            plain = Question(
                include=question.include.intersection(vertices),
                exclude=question.exclude.intersection(vertices),
            )
            self.document.edit("Ask for All Sets", replace(drawing, question=plain))
            self.workspace.told.emit("The question is now all dominating sets. Undo brings yours back.")
        self.actions["explain"].setChecked(True)
        if self._runs.algorithm not in PAPER_ENGINES:
            self._choose("auto")
        self._runs.reset()
        self._watching(self._runs.step)

    def _watching(self, command: Callable[[], None]) -> None:
        self.workspace.spotlight.follow_run()
        command()

    def _choose(self, name: str) -> None:
        self._runs.set_algorithm(name)
        self._list_engines()

    def _list_engines(self) -> None:
        choices = {"auto": _AUTO}
        for name, engine in ENGINES.items():
            refusal = engine.declines(self.document.drawing.question, Options())
            choices[name] = engine.title, sentence(refusal or engine.summary), refusal is None
        _, tip, usable = choices[self._runs.algorithm]
        if not usable:
            self._runs.set_algorithm("auto")
            self.workspace.told.emit(f"{tip} The enumerator is now Auto.")
        self._toolbar.list_engines(choices)
        for name, (title, tip, usable) in choices.items():
            self._choices[name].setText(title if usable else tip.removesuffix("."))
            self._choices[name].setToolTip(plain_tip(tip))
            self._choices[name].setEnabled(usable)
        self._choices[self._runs.algorithm].setChecked(True)

    def _set_limits(self) -> None:
        answers = self.workspace.answers
        dialog = LimitsDialog(self.window, self._runs.jobs, answers.memory)
        if prompts.run_dialog(dialog):
            self._runs.jobs = dialog.jobs
            if answers.memory != dialog.memory:
                answers.memory = dialog.memory
                answers.recount()

    def _refresh(self) -> None:
        runs = self._runs
        posed = not self.workspace.answers.known.declined
        self.actions.enable(
            run=posed,
            stop=runs.active,
            stepBack=runs.can_step_back,
            step=posed and runs.state is not State.FINISHED,
            nextLine=posed and runs.state is not State.FINISHED,
        )
