"""The paper's algorithms: their rates, and their time per set as the trap graphs grow."""

from domapp.answers.listing import start_listing
from domapp.engines.contract import Options
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.benchmarks.harness import Figure, against_graphillion, against_yardstick, best_seconds, grid
from tests.engines.driving import count
from tests.traps import hub_trap, spider

GRID_SETS = 10_982_565
TRAP_SETS = 5_000_000


def rate(name, graph, sets, **options):
    fresh = start_listing(pose(graph, Question()), name, Options(**options)).enumerator

    def run():
        assert count(fresh.fork(), sets) == sets

    return sets / best_seconds(run, repeats=9)


def figures():
    for name in "eds", "eds-d", "eds-g":
        job, own = f"{name.upper()}, 5×5 grid, sets discarded", rate(name, grid(5, 5), GRID_SETS)
        yield against_yardstick(job, own, 150 if name == "eds-d" else None)
    yield against_graphillion("EDS-D, 5×5 grid", 5, 5, algorithm="eds-d")

    for name, trap, order in (("eds-d", hub_trap, "degeneracy"), ("eds-g", spider, "given")):
        small, large = (1e9 / rate(name, trap(n), TRAP_SETS, order=order) for n in (100, 10_000))
        job = f"{name.upper()}, time per set on the {trap.__name__.replace('_', ' ')}, n from 100 to 10,000"
        yield Figure(job, large / small, "×", at_most=2, detail=f"{small:.0f} ns, then {large:.0f} ns")
