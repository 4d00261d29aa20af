"""The Help menu. A lesson works the same commands as its reader does."""

import sys
from functools import partial

from domapp.gui import prompts
from domapp.gui.commands.base import Commands, Context, add_choice
from domapp.gui.commands.saving import Saving
from domapp.gui.dialogs.help import shortcut_sheet, show_about
from domapp.gui.dialogs.manual import Manual
from domapp.gui.launcher import install_launcher
from domapp.gui.model.lessons import Lesson, Page, drawing_of, lessons
from domapp.gui.panels.frame import Frame

_SWITCHES = ("explain", "givenOrder", "heat")


class Learning(Commands):
    def __init__(self, context: Context, frame: Frame, saving: Saving) -> None:
        super().__init__(context)
        self._frame, self._saving = frame, saving
        self._tutor, self._runs = self.workspace.tutor, self.workspace.runs
        self._manual: Manual | None = None
        self._before: tuple[dict[str, bool], str] | None = None
        """During a lesson: the switches and the enumerator that it found, and will leave."""
        self._arriving = False
        for lesson in lessons():
            title, name = f"{lesson.number}. {lesson.title}", f"lesson-{lesson.number}"
            add_choice(self.menus.sub["lessons"], title, name, partial(self._go, lesson, 0))
        self.actions.bind(
            manual=self._show_manual,
            shortcuts=lambda: prompts.run_dialog(shortcut_sheet(self.window, self.actions)),
            addLauncher=self._add_launcher,
            about=lambda: show_about(self.window),
        )
        self.actions["addLauncher"].setVisible(sys.platform not in ("win32", "darwin"))
        frame.stage.welcome.lesson_chosen.connect(lambda: self._go(lessons()[0], 0))
        frame.lesson.page_wanted.connect(self._go)
        self._tutor.answered.connect(self._reveal)
        self.document.replaced.connect(self._end)

    def _show_manual(self) -> None:
        self._manual = self._manual or Manual(self.window, self.canvas.theme)
        self._manual.show()
        self._manual.raise_()
        self._manual.activateWindow()

    def _add_launcher(self) -> None:
        try:
            self.workspace.told.emit(f"domapp is now in the applications menu, through {install_launcher()}")
        except OSError as error:
            prompts.complain(self.window, "domapp could not be added.", f"{error.filename}: {error.strerror}")

    def _go(self, lesson: Lesson | None, number: int) -> None:
        if lesson is None:
            self._leave()
        elif self._tutor.shows(lesson, number):
            self._set_scene(lesson, number)
        else:
            self._saving.unless_work_is_lost(partial(self._open_graph, lesson, number))

    def _open_graph(self, lesson: Lesson, number: int) -> None:
        self._arriving = True
        try:
            self.document.replace(drawing_of(lesson, lesson.pages[number].graph), f"Lesson {lesson.number}")
        finally:
            self._arriving = False
        self._set_scene(lesson, number)
        self.canvas.setFocus()

    def _set_scene(self, lesson: Lesson, number: int) -> None:
        page, spotlight = lesson.pages[number], self.workspace.spotlight
        if self._before is None:
            self._before = {name: self.actions[name].isChecked() for name in _SWITCHES}, self._runs.algorithm
        self._runs.reset()
        spotlight.clear()
        self.workspace.selection.set()
        switches = {
            "explain": page.sets > 0,
            "givenOrder": page.given_order,
            "heat": False,
        }
        self._set_controls(switches, page.algorithm, "toolSelect" if page.example is None else "toolTry")
        if page.tab:
            self._frame.drawer.open(page.tab)
        else:
            self._frame.drawer.shut()
        self._tutor.turn_to(lesson, number)
        if page.show is not None:
            spotlight.try_set(page.show)
        elif page.sets:
            spotlight.follow_run()
            self._runs.go_to(page.sets)

    def _reveal(self) -> None:
        """Let the enumerator bear the answer out."""
        page: Page | None = self._tutor.page
        assert page is not None
        self.workspace.selection.set()
        if page.reached:
            self.workspace.spotlight.follow_run()
            self._runs.go_to(page.reached, page.reached_line)
        if page.tab == "Compare":
            self.actions["compare"].trigger()

    def _leave(self) -> None:
        """Back to the start screen, unless the reader has made the lesson's graph their own."""
        if self.document.modified or self.document.path is not None:
            self._end()
        else:
            self.actions["new"].trigger()

    def _end(self) -> None:
        if self._before is not None and not self._arriving:
            (switches, algorithm), self._before = self._before, None
            self._tutor.turn_to(None)
            self._frame.drawer.shut()
            self._set_controls(switches, algorithm, "toolSelect")

    def _set_controls(self, switches: dict[str, bool], algorithm: str, tool: str) -> None:
        for name, on in switches.items():
            self.actions[name].setChecked(on)
        self.menus.choose("engines", f"engine-{algorithm}")
        self.actions[tool].trigger()
