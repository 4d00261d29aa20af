"""How many published values come out within a time limit. Each sequence stops at its first miss."""

import csv
import multiprocessing
import sys
from concurrent.futures import ThreadPoolExecutor

import domapp
from domapp.errors import OutOfReachError
from domapp.jit import Mode, running
from tests.benchmarks.harness import Figure
from tests.known_values import named_graph
from tests.oracle import SAMPLES

PUBLISHED = SAMPLES.parent / "published-values.tsv"
SECONDS = 12
AT_ONCE = 2


def figures():
    if not PUBLISHED.exists():
        return
    sequences = {}
    with PUBLISHED.open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            rows = sequences.setdefault((row["graph"].split()[0], row["question"]), [])
            rows.append((row["graph"], row["question"], int(row["answer"])))
    with ThreadPoolExecutor(AT_ONCE) as pool:
        reached = sum(pool.map(rows_reached, sequences.values()))
    detail = f"of {sum(map(len, sequences.values()))}, none wrong, {AT_ONCE} at a time"
    yield Figure(f"published values, each within {SECONDS} s", reached, "rows", at_least=205, detail=detail)


def answer(graph, question):
    words = question.replace("up to symmetry", "up_to_symmetry").split()
    terms = {word: True for word in words if word not in ("all", "gamma")}
    if "gamma" in words:
        return len(domapp.minimum_dominating_set(graph, **terms))
    return domapp.count_dominating_sets(graph, **terms)


@running(Mode.COMPILED)
def serve(rows, pipe):
    for name, question, _ in rows:
        graph = named_graph(name)
        pipe.send("ready")
        try:
            pipe.send(answer(graph, question))
        except OutOfReachError:
            pipe.send(None)


def rows_reached(rows):
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=serve, args=([rows[0], *rows], theirs))
    process.start()
    theirs.close()
    reached = 0
    try:
        ours.recv(), ours.recv()  # the first row twice, so that its kernels are loaded
        for name, question, expected in rows:
            ours.recv()
            if not ours.poll(SECONDS) or (found := ours.recv()) is None:
                break
            assert found == expected, (name, question, found)
            reached += 1
    finally:
        process.kill()
        process.join()
    print(f"{rows[0][0].split()[0]}, {rows[0][1]}: {reached} of {len(rows)}", file=sys.stderr)
    return reached
