"""The enumerators, timed one after another on one problem."""

import time
from dataclasses import dataclass

from domapp.answers.listing import start_listing
from domapp.engines.contract import UNLIMITED, Enumerator, Options
from domapp.engines.registry import ENGINES
from domapp.gui.background import Task
from domapp.gui.model.drawing import Drawing
from domapp.gui.model.run_control import PAPER_ENGINES
from domapp.jit import Mode, running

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

        options = Options(order="given" if given_order and engine.name in PAPER_ENGINES else None)
        fresh = start_listing(problem, engine.name, options, progress, memory).enumerator
        sets, steps, spent, deadline = 0, 0, 0.0, time.perf_counter() + seconds
        total = None
        while True:
            enumerator: Enumerator = fresh.fork()
            while not enumerator.done and (not spent or time.perf_counter() < deadline):
                progress(0, None)
                start = time.perf_counter()
                enumerator.advance(UNLIMITED)
                spent += time.perf_counter() - start
            sets, steps = sets + enumerator.found, steps + (enumerator.steps or 0)
            total = enumerator.found if enumerator.done else total
            if not enumerator.found or time.perf_counter() >= deadline:
                break
        counted = enumerator.steps is not None and sets > 0
        speed = sets / spent if sets else 0.0
        scores.append(Score(engine.title, speed, steps / sets if counted else None, total=total))
        task.publish(list(scores))
    return scores
