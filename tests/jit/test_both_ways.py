"""The answers and their order are the same as Python, compiled, and when the code arrives in mid-job."""

import io
from itertools import cycle
from pkgutil import resolve_name

import networkx as nx
import numpy as np
import pytest

from domapp.answers.export import export_list
from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.batch.facts import facts_of_lines
from domapp.batch.printing import Style, lines_of
from domapp.batch.truth import count_lines, small_terms
from domapp.counting import bottom_up
from domapp.counting.bounds import evident_bound
from domapp.counting.screening import is_far_too_wide
from domapp.engines.contract import Options
from domapp.jit import Mode, functions, running
from domapp.jit.modes import this_thread
from domapp.jit.portable import PORTABLE
from domapp.progress import no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question

PETERSEN = nx.petersen_graph()
SPARSE = nx.gnm_random_graph(24, 34, seed=1)
WIDE = nx.cycle_graph(70)
TREE = nx.balanced_tree(3, 3)

LISTINGS = [
    *[
        (graph, name, {})
        for graph in (PETERSEN, WIDE)
        for name in ("eds", "eds-d", "eds-g", "block", "search")
    ],
    (SPARSE, "block", {}),
    (SPARSE, "block", {"min_size": 8, "max_size": 9}),
    (SPARSE, "search", {"minimal": True}),
    (SPARSE, "search", {"independent": True, "include": {0}}),
    (SPARSE, "search", {"max_size": 8}),
    (PETERSEN, "search", {"connected": True}),
    (nx.circular_ladder_graph(6), "search", {"connected": True, "minimal": True}),
    (SPARSE, "search", {"distance": 2, "minimal": True, "max_size": 7}),
    (WIDE, "search", {"minimal": True}),
    (nx.cycle_graph(10), "search", {"up_to_symmetry": True}),
    (SPARSE, "search", {"k_fold": 2, "minimal": True}),
    (PETERSEN, "search", {"roman": True, "max_size": 7}),
]
FAMILIES = [(PETERSEN, {}), (SPARSE, {"max_size": 12}), (TREE, {}), (WIDE, {}), (PETERSEN, {"minimal": True})]
FAMILIES += [
    (PETERSEN, {"connected": True, "minimal": True}),
    (PETERSEN, {"k_fold": 2}),
    (nx.grid_2d_graph(5, 5), {"connected": True, "minimum": True}),
]


def listed(graph, algorithm, terms):
    problem = pose(graph, Question(**terms))
    enumerator = start_listing(problem, algorithm, Options(tally=True)).enumerator
    for limit in 1, 2, 30:
        wanted = enumerator.found + limit
        while enumerator.found < wanted and not enumerator.done:
            enumerator.advance(wanted - enumerator.found)
    files = {"txt": io.BytesIO(), "csv": io.BytesIO()}
    export_list(enumerator.fork(), files["csv"], "csv", limit=5)
    export_list(enumerator, files["txt"], "txt", limit=100_000 if algorithm == "block" else 150)
    texts = [file.getvalue() for file in files.values()]
    assert texts[0]
    return texts, enumerator.sizes.tolist(), enumerator.smallest().tolist(), enumerator.steps


def counted(graph, terms):
    family = Family(pose(graph, Question(**terms)))
    rows = family.sets(3, 10).tolist(), family.sample(5, seed=1).tolist()
    return family.total(), family.by_size(), family.smallest(), family.shares(), rows


@pytest.fixture(scope="module")
def reached():
    return set()


@pytest.fixture
def same_every_way(monkeypatch, reached):
    call = functions.Kernel.__call__

    def answer(job, *modes):
        turns = {}

        def call_in_turn(kernel, *arguments, **keywords):
            reached.add(kernel.name)
            if this_thread.interpreting:
                return call(kernel, *arguments, **keywords)
            with running(next(turns.setdefault(kernel, cycle(modes)))):
                return call(kernel, *arguments, **keywords)

        monkeypatch.setattr(functions.Kernel, "__call__", call_in_turn)
        return job()

    def check(job):
        expected = answer(job, Mode.COMPILED)
        assert answer(job, Mode.PYTHON) == expected
        assert answer(job, Mode.PYTHON, Mode.COMPILED) == expected

    return check


@pytest.mark.parametrize(("graph", "algorithm", "terms"), LISTINGS)
def test_listings(same_every_way, graph, algorithm, terms):
    same_every_way(lambda: listed(graph, algorithm, terms))


@pytest.mark.parametrize(("graph", "terms"), FAMILIES)
def test_counts(same_every_way, graph, terms, monkeypatch):
    monkeypatch.setattr(bottom_up, "_FEW_STATES", 1)
    same_every_way(lambda: counted(graph, terms))


def test_bounds_and_screening(same_every_way):
    problem = pose(SPARSE, Question())
    same_every_way(lambda: evident_bound(problem, no_progress))
    links = pose(nx.random_regular_graph(3, 600, seed=1), Question()).graph.adjacency
    same_every_way(lambda: is_far_too_wide(links, 30, no_progress))


@pytest.mark.parametrize(
    "terms", [{"connected": True, "minimal": True}, {"independent": True, "minimum": True}]
)
def test_small_graphs_by_truth_table(same_every_way, terms):
    lines = b"?\nBg\n" + nx.to_graph6_bytes(PETERSEN, header=False) + b":Fa@x^\n"
    text = np.frombuffer(bytearray(lines), np.uint8)

    def job():
        counted = count_lines(text, small_terms(Question(**terms)))
        return [lines_of(counted, style) for style in Style], facts_of_lines(text, 4).tolist()

    same_every_way(job)


def test_the_tests_above_reach_every_portable_kernel(reached):
    if not reached:
        pytest.skip("they have not run")
    assert {resolve_name(f"domapp.{name}").name for name in PORTABLE} - reached == set()
