"""Runs each ``bench_NAME.py``, or those named, and prints one table. Each defines ``figures()``."""

import importlib
import sys
from pathlib import Path

from domapp.jit import Mode, running


def target(figure):
    if figure.at_least is not None:
        return f"≥ {figure.at_least:.3g}"
    return "" if figure.at_most is None else f"≤ {figure.at_most:g}"


@running(Mode.COMPILED)  # commands that a benchmark starts still choose for themselves
def main(names):
    available = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    print("| job | measured | target | detail |\n|---|---|---|---|")
    missed = 0
    for name in names or available:
        for figure in importlib.import_module(f"tests.benchmarks.bench_{name}").figures():
            value = f"{figure.value:,.0f}" if figure.value >= 100 else f"{figure.value:.3g}"
            verdict = target(figure) + ("" if figure.met else " **missed**")
            print(f"| {figure.job} | {value} {figure.unit} | {verdict} | {figure.detail} |", flush=True)
            missed += not figure.met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
