"""Measures the time per set of four engines, and draws docs/scaling.svg.

Run it on a quiet machine: ``python -m tests.benchmarks.plot_scaling [FILE]``. Sets are discarded, so the
paper's algorithms write no rows, while the block engine writes every one.
"""

import math
import sys
import time
from pathlib import Path

from domapp.answers.listing import start_listing
from domapp.engines.contract import Options
from domapp.engines.registry import ENGINES
from domapp.graphs.invariants import degeneracy_order
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.traps import hub_trap, pair_trap, spider

SIZES = (100, 300, 1000, 3000, 10_000)
PANELS = (  # title, axis, graphs, their parameters, and the vertex order of the paper's algorithms
    ("Pair traps: EDS-D is O(k)", "degeneracy k", pair_trap, (12, 16, 24, 32, 48, 64), "degeneracy"),
    ("Hub traps, k = 4: EDS-D is flat", "vertices", hub_trap, SIZES, "degeneracy"),
    ("Spiders, hub first: EDS-G is flat", "vertices", spider, SIZES, "given"),
)
STYLES = {  # Okabe and Ito's colours, and dashes for those who cannot tell them apart
    "eds": ("#d55e00", "2 3"),
    "eds-d": ("#0072b2", "none"),
    "eds-g": ("#009e73", "7 3"),
    "block": ("#000000", "9 3 2 3"),
}
WIDTH, HEIGHT, LEFT, TOP, GAP = 250, 260, 70, 40, 36


def nanoseconds_per_set(problem, engine, order):
    """The best of three stretches of a tenth of a second, after the start-up."""
    enumerator = start_listing(
        problem, engine, Options(order=None if engine == "block" else order)
    ).enumerator
    while not enumerator.found:
        enumerator.advance(1000)
    times = []
    for _ in range(3):
        start, before = time.perf_counter(), enumerator.found
        while time.perf_counter() - start < 0.1:
            enumerator.advance(1 << 40)
        times.append((time.perf_counter() - start) / (enumerator.found - before))
    return 1e9 * min(times)


def measure(axis, make, sizes, order):
    """For each engine, its points."""
    problems = [pose(make(size), Question()) for size in sizes]
    xs = [problem.n if axis == "vertices" else degeneracy_order(problem.graph)[1] for problem in problems]
    return {
        engine: [
            (x, nanoseconds_per_set(problem, engine, order)) for x, problem in zip(xs, problems, strict=True)
        ]
        for engine in STYLES
    }


def text(x, y, words, anchor="middle", more=""):
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {more}>{words}</text>'


def line(points, colour, dashes="none", width=1):
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    style = f'fill="none" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}"'
    return f'<polyline points="{path}" {style}/>'


def panel(left, title, axis, series, decades):
    """The elements of one plot, with both axes logarithmic."""
    xs = [x for x, _ in series["eds"]]
    low, high = math.log10(min(xs)) - 0.08, math.log10(max(xs)) + 0.08

    def place(x, y):
        across = (math.log10(x) - low) / (high - low)
        up = (math.log10(y) - decades[0]) / (decades[-1] - decades[0])
        return left + WIDTH * across, TOP + HEIGHT * (1 - up)

    yield text(left + WIDTH / 2, TOP - 16, title, more='font-weight="bold"')
    yield text(left + WIDTH / 2, TOP + HEIGHT + 38, axis)
    for decade in decades:
        _, y = place(xs[0], 10.0**decade)
        yield line([(left, y), (left + WIDTH, y)], "#dddddd")
        if left == LEFT:
            yield text(left - 8, y + 4, f"{10.0**decade:,g}", "end")
    for tick in (10, 20, 30, 50, 100, 1000, 10_000):
        if low <= math.log10(tick) <= high:
            x, _ = place(tick, 1)
            yield line([(x, TOP), (x, TOP + HEIGHT)], "#dddddd")
            yield text(x, TOP + HEIGHT + 18, f"{tick:,}")
    for engine, points in series.items():
        colour, dashes = STYLES[engine]
        placed = [place(*point) for point in points]
        yield line(placed, colour, dashes, 2)
        yield from (f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.5" fill="{colour}"/>' for x, y in placed)


def drawing(results):
    times = [y for series in results for points in series.values() for _, y in points]
    decades = range(math.floor(math.log10(min(times))), math.ceil(math.log10(max(times))) + 1)
    width, height = LEFT + len(results) * (WIDTH + GAP), TOP + HEIGHT + 84
    yield f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}"'
    yield ' font-family="sans-serif" font-size="13">'
    yield "<title>Time per set against degeneracy and against size</title>"
    yield f'<rect width="{width}" height="{height}" fill="white"/>'
    yield text(-TOP - HEIGHT / 2, 16, "nanoseconds per set", more='transform="rotate(-90)"')
    for index, ((title, axis, *_), series) in enumerate(zip(PANELS, results, strict=True)):
        yield from panel(LEFT + index * (WIDTH + GAP), title, axis, series, decades)
    for index, (engine, style) in enumerate(STYLES.items()):
        x, y = LEFT + 130 + 130 * index, height - 18
        yield line([(x, y), (x + 36, y)], *style, 2)
        yield text(
            x + 44, y + 4, ENGINES[engine].title + " (writes every row)" * (engine == "block"), "start"
        )
    yield "</svg>"


if __name__ == "__main__":
    target = Path(sys.argv[1] if sys.argv[1:] else Path(__file__).parents[2] / "docs" / "scaling.svg")
    measured = [measure(*terms) for _, *terms in PANELS]
    target.write_text("".join(f"{element}\n" for element in drawing(measured)), encoding="utf-8")
