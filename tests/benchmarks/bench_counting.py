"""The index: exactness within time limits, against Ganak and Graphillion, growth, and the cost of a pin."""

import csv
import multiprocessing
import time
import tracemalloc
from contextlib import suppress
from functools import partial

import networkx as nx

from domapp.answers.family import DEFAULT_MEMORY, Family
from domapp.errors import OutOfReachError
from domapp.formats.reading import load
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.benchmarks.harness import GRAPHILLION_ORDERS, Figure, best_seconds, graphillion_family, grid
from tests.known_values import KNOWN, answer, named_graph
from tests.oracle import SAMPLES

PEER_SECONDS = 10


def figures():
    everything_after_a_pin(nx.karate_club_graph())  # compiles
    for question in ("minimal", "connected"):
        answer(nx.petersen_graph(), question)
    yield from known_values()
    if SAMPLES.is_dir():
        yield from real_graphs()
    yield from against_peers()
    yield from large_grid()
    yield from refusals()
    yield from growth()
    yield from interaction()


def timed(job, *arguments):
    start = time.perf_counter()
    result = job(*arguments)
    return result, time.perf_counter() - start


def slowest(job, cases, limit):
    """Check every (name, graph, question, answer), and report the one that took longest."""
    times = {}
    for name, graph, question, expected in cases:
        found, times[name] = timed(answer, graph, question)
        assert found == expected, name
    name = max(times, key=times.get)
    return Figure(f"{job}: slowest of {len(times)}", times[name], "s", at_most=limit, detail=name)


def known_values():
    cases = [(f"{name}, {kind}", named_graph(name), kind, value) for name, kind, value, _ in KNOWN]
    yield slowest("known totals and polynomials", [c for c in cases if c[2] in ("all", "by-size")], 10)
    yield slowest("other known counts", [c for c in cases if c[2] not in ("all", "by-size")], 30)


def real_graphs():
    folder = SAMPLES / "real"
    with (folder / "expected.tsv").open(encoding="utf-8") as file:
        counts = {row["file"]: row["dominating_sets"] for row in csv.DictReader(file, delimiter="\t")}
    cases = [(name, load(folder / name).graph, "all", int(count)) for name, count in counts.items() if count]
    yield slowest("counts of real graphs", cases, 10)

    graph = load(folder / "bremen_subgraph_300.gr").graph
    total, seconds = timed(answer, graph, "all")
    # No peer finishes it, so the check is that two other diagrams add up to it.
    hub = max(graph, key=graph.degree)
    assert total == sum(
        Family(pose(graph, Question(**{pin: [hub]}))).total() for pin in ("include", "exclude")
    )
    yield Figure("count bremen_subgraph_300", seconds, "s", at_most=10, detail=f"{total:.3e} sets")

    times = {name: timed(refuse, load(folder / name).graph)[1] for name, count in counts.items() if not count}
    name = max(times, key=times.get)
    yield Figure("count or refuse the other real graphs: slowest", times[name], "s", at_most=10, detail=name)


def refuse(graph):
    with suppress(OutOfReachError):
        answer(graph, "all")


def ganak(graph):
    import pyganak

    counter = pyganak.Counter()
    counter.new_vars(len(graph))
    counter.add_clauses([[u + 1 for u in (v, *graph[v])] for v in graph])
    return counter.count()


def graphillion(order, graph):
    return graphillion_family(graph, order).len()


PEERS = {"Ganak": [ganak], "Graphillion": [partial(graphillion, order) for order in GRAPHILLION_ORDERS]}
"""Each is credited with the best of its ways."""


def serve(peer, graph, pipe):
    peer(nx.karate_club_graph())  # warms it up; on the same graph, Graphillion would remember its results
    pipe.send("ready")
    pipe.send(timed(peer, graph))


def peer_seconds(peer, graph, expected, limit=PEER_SECONDS):
    """None if it does not finish in time. If it is quick, the best of three processes."""
    times = [seconds_in_a_process(peer, graph, expected, limit)]
    if times[0] is not None and times[0] < 0.1:
        times += [seconds_in_a_process(peer, graph, expected, limit) for _ in range(2)]
    return min(filter(None, times), default=None)


def seconds_in_a_process(peer, graph, expected, limit):
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=serve, args=(peer, graph, theirs))
    process.start()
    theirs.close()
    try:
        ours.recv()
        if not ours.poll(limit):
            return None
        count, seconds = ours.recv()
    finally:
        process.kill()
        process.join()
    assert count == expected, peer
    return seconds


def against_peers():
    for name, graph in [
        ("10×10 grid", grid(10, 10)),
        ("random cubic graph on 60", nx.random_regular_graph(3, 60, seed=1)),
        ("random tree on 1,000", nx.random_labeled_tree(1000, seed=1)),
    ]:
        total, ours = answer(graph, "all"), best_seconds(lambda graph=graph: answer(graph, "all"))
        peers = {
            peer: min(filter(None, (peer_seconds(way, graph, total) for way in ways)), default=None)
            for peer, ways in PEERS.items()
        }
        times = [f"{peer} {s:.2f} s" if s else f"{peer} over {PEER_SECONDS} s" for peer, s in peers.items()]
        ratio = min(seconds or PEER_SECONDS for seconds in peers.values()) / ours
        detail = ", ".join([f"domapp {ours:.3f} s", *times])
        yield Figure(f"count a {name}", ratio, "× the faster peer", at_least=10, detail=detail)


def large_grid():
    tracemalloc.start()
    try:
        total, seconds = timed(answer, grid(14, 14), "all")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    detail = f"{total:.3e} sets in {seconds:.1f} s, while tracing memory"
    yield Figure(
        "count the 14×14 grid: peak", peak / 2**20, "MB", at_most=DEFAULT_MEMORY >> 20, detail=detail
    )


def refusals():
    graphs = {
        "random graph with a million edges": nx.gnm_random_graph(200_000, 10**6, seed=1),
        "scale-free graph on 100,000": nx.barabasi_albert_graph(100_000, 2, seed=1),
        "300×300 grid": grid(300, 300),
        "14-cube": nx.convert_node_labels_to_integers(nx.hypercube_graph(14)),
        "10×10 queen graph": named_graph("queen 10 10"),
    }
    times = {name: timed(refuse, graph)[1] for name, graph in graphs.items()}
    name = max(times, key=times.get)
    yield Figure(f"refuse a wide graph: slowest of {len(times)}", times[name], "s", at_most=5, detail=name)


def growth():
    """Ten times the steps, on integers ten times as long, would explain a factor of 100."""
    for name, make in [
        ("random tree", lambda n: nx.random_labeled_tree(n, seed=1)),
        ("4-wide grid", lambda n: grid(4, n // 4)),
    ]:
        small, large = (
            best_seconds(lambda graph=graph: answer(graph, "all"), 2) for graph in map(make, (1000, 10_000))
        )
        detail = f"{small:.3f} s, then {large:.3f} s"
        yield Figure(
            f"count a {name}: 10,000 vertices over 1,000", large / small, "×", at_most=20, detail=detail
        )


def everything_after_a_pin(graph):
    family = Family(pose(graph, Question(exclude=[next(iter(graph))])))
    return family.total(), family.smallest(), family.by_size(), family.shares(), family.sets(0, 100)


def interaction():
    for name in ("karate", "lesmis"):
        graph = named_graph(name)
        seconds = best_seconds(lambda graph=graph: everything_after_a_pin(graph))
        yield Figure(f"counts, shares and a page after a pin: {name}", 1000 * seconds, "ms", at_most=50)
    family = Family(pose(named_graph("lesmis"), Question()))
    seconds = best_seconds(lambda: family.sets(10**20, 100))
    yield Figure("100 sets from position 10²⁰: lesmis", 1000 * seconds, "ms")
    yield Figure("random sets: lesmis", 100_000 / best_seconds(lambda: family.sample(100_000, 1)), "sets/s")
    atlas = nx.graph_atlas_g()[-500:]
    seconds = best_seconds(lambda: [answer(graph, "all") for graph in atlas])
    yield Figure("count a graph on 7 vertices", 1000 * seconds / len(atlas), "ms")
