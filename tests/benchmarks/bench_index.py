"""The index on minimal sets and connected sets, on its widest graphs, and for one best set; and refusals."""

from functools import partial

import networkx as nx

from domapp.answers.family import DEFAULT_MEMORY, Family
from domapp.counting.best import best_set
from domapp.errors import OutOfReachError
from domapp.formats.reading import load
from domapp.progress import no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.benchmarks.bench_counting import peer_seconds, timed
from tests.benchmarks.harness import GRAPHILLION_ORDERS, Figure, best_seconds, graphillion_family, grid
from tests.known_values import answer
from tests.oracle import SAMPLES

PEER_SECONDS = 3


def figures():
    for terms in {}, {"minimal": True}, {"connected": True, "minimum": True}:  # compiles
        Family(pose(grid(5, 60), Question(**terms)), 2**22 if not terms else DEFAULT_MEMORY).total()
    yield from minimal_against_graphillion()
    yield from large_counts()
    yield from interaction()
    yield from extremes()
    yield from refusals()


def graphillion_minimal(order, graph):
    return graphillion_family(graph, order).minimal().len()


def by_degree(graph):
    return sorted(graph, key=graph.degree, reverse=True)


def minimal_against_graphillion():
    graphs = {
        "C₁₀₀": nx.cycle_graph(100),
        "Les Misérables": nx.les_miserables_graph(),
        "7×7 grid": grid(7, 7),
    }
    if SAMPLES.is_dir():
        graphs["got-edges.csv"] = nx.Graph(load(SAMPLES / "real" / "got-edges.csv").graph.edges())
    for name, graph in graphs.items():
        total, own_times, peer_times = answer(graph, "minimal"), [], []
        for order in (*GRAPHILLION_ORDERS, list, by_degree):  # in turns, since the machine's speed drifts
            peer_times.append(peer_seconds(partial(graphillion_minimal, order), graph, total, PEER_SECONDS))
            own_times.append(best_seconds(partial(answer, graph, "minimal")))
        ours, peer = min(own_times), min(filter(None, peer_times), default=None)
        theirs = f"{1000 * peer:.1f} ms" if peer else f"over {PEER_SECONDS} s"
        detail = f"{1000 * ours:.1f} ms against {theirs}"
        ratio = (peer or PEER_SECONDS) / ours
        yield Figure(f"count the minimal sets: {name}", ratio, "× Graphillion", at_least=1, detail=detail)


def large_counts():
    cases = [
        ("minimal sets of the 9×9 grid", grid(9, 9), "minimal", 12),
        ("connected sets of the 12×12 grid", grid(12, 12), "connected", 12),
        ("sets of the 16×16 grid", grid(16, 16), "all", 60),
    ]
    if SAMPLES.is_dir():
        cases.append(("sets of power_grid.gr", load(SAMPLES / "pace" / "power_grid.gr").graph, "all", 60))
    for name, graph, question, limit in cases:
        total, seconds = timed(answer, graph, question)
        yield Figure(f"count the {name}", seconds, "s", at_most=limit, detail=f"{len(str(total))} digits")


def everything(graph, question):
    family = Family(pose(graph, question), enumerate_up_to=0)
    return family.total(), family.smallest(), family.by_size(), family.shares(), family.sets(0, 100)


def interaction():
    for term in ("connected", "minimal"):
        seconds = best_seconds(partial(everything, nx.karate_club_graph(), Question(**{term: True})))
        yield Figure(f"counts, shares and a page: {term} sets of the karate club", seconds, "s", at_most=1)


def extremes():
    problem = pose(grid(11, 11), Question(connected=True))
    best, seconds = timed(best_set, problem, DEFAULT_MEMORY, no_progress)
    assert best.sum() == 47  # OEIS A369692
    yield Figure("a smallest connected set of the 11×11 grid", seconds, "s")
    (size, _), seconds = timed(Family(pose(grid(8, 8), Question())).largest_minimal)
    assert size == 32  # in a bipartite graph, that of the largest independent set
    yield Figure("the upper domination number of the 8×8 grid", seconds, "s")


def refuse(graph, terms):
    try:
        Family(pose(graph, Question(**terms))).total()
    except OutOfReachError:
        return
    raise AssertionError(f"{terms} is within reach after all")


def refusals():
    """For none of these is there a quick proof that the sets are too many."""
    refuse(grid(30, 30), {"minimum": True})  # compiles
    cases = [
        ("minimal connected sets of the 12×12 grid", grid(12, 12), {"minimal": True, "connected": True}),
        ("minimum sets of the 20×20 grid", grid(20, 20), {"minimum": True}),
        ("those up to symmetry", grid(20, 20), {"minimum": True, "up_to_symmetry": True}),
        ("2-tuple sets of the 8-cube", nx.hypercube_graph(8), {"k_tuple": 2}),
        ("minimal sets of a random graph on 150", nx.gnp_random_graph(150, 0.06, seed=1), {"minimal": True}),
    ]
    if SAMPLES.is_dir():
        graph = load(SAMPLES / "pace" / "exact_063.gr.xz").graph
        cases.append(("minimum sets of exact_063.gr", graph, {"minimum": True}))
    for name, graph, terms in cases:
        yield Figure(f"refuse to count: {name}", timed(refuse, graph, terms)[1], "s", at_most=10)
