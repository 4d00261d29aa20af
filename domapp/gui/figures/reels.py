"""The slides of a run, of a page of solutions and of a lesson. They are made off the GUI thread."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from domapp.answers.listing import start_listing
from domapp.engines.contract import Enumerator
from domapp.engines.explanation import Explained, Explanation, Line
from domapp.engines.narration import narrate
from domapp.gui.background import Task
from domapp.gui.canvas.looks import look_of
from domapp.gui.figures.figure import Figure
from domapp.gui.figures.slides import Slide, Walk
from domapp.gui.model.drawing import Drawing
from domapp.gui.model.family_tree import Tree
from domapp.gui.model.history import advance_to
from domapp.gui.model.lessons import Lesson, Page, drawing_of
from domapp.gui.model.run import Path, Run
from domapp.gui.model.run_control import options_for
from domapp.gui.model.spotlight import Shown, row_holding
from domapp.gui.model.trial import judge
from domapp.gui.theme import LIGHT
from domapp.gui.wording import members_text
from domapp.progress import Progress
from domapp.questions.problem import Problem
from domapp.rows import Row, Rows, indices_of, unpack
from domapp.wording import readable

_MOST_NAMES = 40
_LETTERS_A_SECOND = 18


class Reel(NamedTuple):
    """Something that can be exported step by step."""

    title: str
    length: int | None
    """How many slides there are, if that is known."""
    slides: Callable[[int, int, Task], list[Slide]]
    """Given how many to skip, and the most to make."""


def run_reel(
    drawing: Drawing, title: str, start: Callable[[Task], Run], total: int | None, *, explain: bool
) -> Reel:
    """It replays a copy of the enumerator, so it may go past the run's place, and leaves the run alone."""

    def slides(skipped: int, count: int, task: Task) -> list[Slide]:
        run = start(task)
        enumerator = run.history.replay(skipped, task.progress)
        heading = f"{title} · {run.listing.engine.title}"
        try:
            return list(_steps(drawing, heading, enumerator, count, task.progress, explain=explain))
        finally:
            enumerator.close()

    return Reel("The run", total, slides)


def page_reel(drawing: Drawing, title: str, problem: Problem, rows: Rows, start: int) -> Reel:
    def slides(skipped: int, count: int, task: Task) -> list[Slide]:
        numbered = list(enumerate(rows, start + 1))[skipped : skipped + count]
        return [_set_slide(drawing, title, problem, row, number) for number, row in numbered]

    return Reel("This page of solutions", len(rows), slides)


def lesson_reel(lesson: Lesson) -> Reel:
    """A page with a question makes two slides: before the answer, and after."""
    scenes = [(page, solved) for page in lesson.pages for solved in (False, True)[: 1 + bool(page.ask)]]

    def slides(skipped: int, count: int, task: Task) -> list[Slide]:
        return [_lesson_slide(lesson, *scene, task.progress) for scene in scenes[skipped : skipped + count]]

    return Reel("This lesson", len(scenes), slides)


def _figure(drawing: Drawing, shown: Shown | None) -> Figure:
    return Figure(drawing, look_of(drawing, shown, None, LIGHT))


def _set_slide(drawing: Drawing, title: str, problem: Problem, row: Row, number: int) -> Slide:
    members = members_text(problem.names, indices_of(row), _MOST_NAMES) or "the empty set"
    return Slide(title, _figure(drawing, Shown(problem, row, "")), f"Set {readable(number)}: {members}")


def _steps(
    drawing: Drawing,
    title: str,
    enumerator: Enumerator,
    count: int,
    progress: Progress,
    *,
    explain: bool,
    last_line: Line | None = None,
) -> Iterator[Slide]:
    """A slide for each of the next sets. The last step may be shown only as far as one of its lines."""
    problem, end, trail = enumerator.problem, enumerator.found + count, list[Path]()
    for found in range(enumerator.found + 1, end + 1):
        advance_to(enumerator, found, progress)
        if enumerator.found < found or (row := enumerator.current()) is None:
            return
        if explain and isinstance(enumerator, Explained):
            step = enumerator.explain()
            trail.append(step.path)
            if found == end and last_line is not None:
                step = step.moment(step.lines().index(last_line), problem.graph)
            yield _step_slide(drawing, title, Shown(problem, row, f"Set {readable(found)}"), step, trail)
        else:
            yield _set_slide(drawing, title, problem, row, found)


def _step_slide(
    drawing: Drawing, title: str, shown: Shown, step: Explanation, trail: Sequence[Path]
) -> Slide:
    names = shown.problem.names
    caption = f"{shown.title}. {narrate(step, shown.problem.graph, names)}"
    figure = _figure(drawing, replace(shown, explanation=step))
    return Slide(title, figure, caption, Walk(step, Tree.walked(trail, step), names))


def _lesson_slide(lesson: Lesson, page: Page, solved: bool, progress: Progress) -> Slide:
    drawing, title = drawing_of(lesson, page.graph), f"Lesson {lesson.number}: {lesson.title}"
    problem, members = drawing.problem(progress), page.example if solved and page.example else page.show
    slide = Slide(title, _figure(drawing, None), "")
    if page.sets:
        options = options_for(page.algorithm, page.given_order)
        enumerator = start_listing(problem, page.algorithm, options, progress).enumerator
        count, line = (page.reached or page.sets, page.reached_line) if solved else (page.sets, None)
        *_, slide = _steps(drawing, title, enumerator, count, progress, explain=True, last_line=line)
    elif members is not None:
        row = row_holding(problem, frozenset(members))
        shown = Shown(problem, row, "", judge(problem, unpack(row, problem.n)))
        slide = replace(slide, figure=_figure(drawing, shown))
    choices = f" ({' / '.join(page.choices)})" if page.choices else ""
    answer = f"{page.answer}. " if page.answer else ""
    text = f"{page.ask}\n{answer}{page.then}" if solved else f"{page.text}\n{page.ask}{choices}"
    text = text.replace("*", "").replace("\n\n", " ").strip()
    return replace(slide, caption=text, least_seconds=len(text) / _LETTERS_A_SECOND)
