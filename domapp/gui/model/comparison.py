"""The enumerators, timed one after another on one problem."""

import time
from dataclasses import dataclass

from domapp.answers.listing import start_listing
from domapp.engines.contract import UNLIMITED, Enumerator, Options
from domapp.engines.registry import ENGINES
from domapp.gui.background import Task
from domapp.gui.model.drawing import Drawing
from domapp.gui.model.run_control import options_for
from domapp.jit import Mode, running
from domapp.progress import Progress

SECONDS_EACH = 2.0


@dataclass(frozen=True)
class Score:
    engine: str
    sets_per_second: float
    steps_per_set: float | None
    refusal: str = ""
    total: int | None = None
    """How many sets there are, if it came to the end."""


@running(Mode.COMPILED)
def compare(drawing: Drawing, task: Task, seconds: float, memory: int, given_order: bool) -> list[Score]:
    """Publishes the scores so far. A listing that ends early is repeated, so each is timed for as long."""
    problem = drawing.problem(task.progress)
    engines = list(ENGINES.values())
    scores: list[Score] = []
    for number, engine in enumerate(engines):
        if refusal := engine.declines(problem.question, Options()):
            scores.append(Score(engine.title, 0, None, refusal))
            continue

        def progress(done: int, total: int | None, number: int = number) -> None:
            task.progress(number, len(engines))

        options = options_for(engine.name, given_order)
        fresh = start_listing(problem, engine.name, options, progress, memory).enumerator
        scores.append(_score(engine.title, fresh, seconds, progress))
        task.publish(list(scores))
    return scores


def _score(title: str, fresh: Enumerator, seconds: float, progress: Progress) -> Score:
    sets, steps, spent, total = 0, 0, 0.0, None
    began, processor_began = time.perf_counter(), time.thread_time()
    while True:
        enumerator = fresh.fork()
        while not enumerator.done and (not spent or time.perf_counter() < began + seconds):
            progress(0, None)
            start = time.perf_counter()
            enumerator.advance(UNLIMITED)
            spent += time.perf_counter() - start
        sets, steps = sets + enumerator.found, steps + (enumerator.steps or 0)
        total = enumerator.found if enumerator.done else total
        if not enumerator.found or time.perf_counter() >= began + seconds:
            break
    if not sets:
        return Score(title, 0, None, total=total)
    # Time that other programs took is not the enumerator's. The processor's clock is too coarse for one call.
    own_share = (time.thread_time() - processor_began) / (time.perf_counter() - began) or 1
    return Score(
        title, sets / (spent * own_share), None if fresh.steps is None else steps / sets, total=total
    )
