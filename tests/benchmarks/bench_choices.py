"""The smallest sets of real networks, part by part."""

import subprocess
import sys
import time

from domapp import read_graph
from domapp.answers.export import discard_sets
from domapp.answers.listing import start_listing
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.wording import readable
from tests.benchmarks.harness import Figure, best_seconds
from tests.oracle import SAMPLES

WIKI = SAMPLES / "real" / "wiki-Vote.txt"
LISTED = 10_000_000


def figures():
    if not WIKI.exists():
        return
    start = time.perf_counter()
    command = [sys.executable, "-m", "domapp", "count", str(WIKI), "--minimum"]
    count = int(subprocess.run(command, capture_output=True, check=True).stdout)
    detail = f"{readable(count)} sets; the whole command"
    seconds = time.perf_counter() - start
    yield Figure("the number of smallest sets of wiki-Vote.txt", seconds, "s", at_most=30, detail=detail)

    listing = start_listing(pose(read_graph(WIKI), Question(minimum=True)))
    seconds = best_seconds(lambda: discard_sets(listing.enumerator.fork(), LISTED))
    detail = f"{listing.engine.title}; rows of {listing.enumerator.problem.n:,} bits"
    yield Figure("listing them, once the parts are found", LISTED / seconds / 1e6, "M sets/s", detail=detail)
