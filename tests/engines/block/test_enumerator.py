import random
import threading
from itertools import combinations
from math import comb

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domapp.answers.export import discard_sets
from domapp.answers.listing import start_listing
from domapp.engines.block import bounds, completions, crew, layout, planner
from domapp.engines.block.enumerator import BlockEnumerator
from domapp.engines.contract import Options
from domapp.errors import QuestionError
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.rows import unpack
from tests.benchmarks.harness import grid
from tests.engines.block.rows import start, take
from tests.oracle import brute_force, graphs_and_questions


def sizes_of(rows):
    return np.bitwise_count(rows).sum(axis=1, dtype=np.int64)


def assert_distinct_and_dominating(graph, rows):
    assert len(set(map(bytes, rows))) == len(rows)
    closed = nx.to_numpy_array(graph, dtype=np.float32) + np.eye(len(graph), dtype=np.float32)
    assert (unpack(rows, len(graph)).astype(np.float32) @ closed).all()


def every_dominating_row(graph):
    """Brute force over bit masks, for up to about 20 vertices numbered from 0."""
    rows = np.arange(1 << len(graph), dtype=np.uint64)
    for v in graph:
        rows = rows[rows & np.uint64(sum(1 << u for u in [v, *graph[v]])) != 0]
    return rows


@settings(max_examples=400)
@given(graphs_and_questions(), st.integers(1, 3), st.integers(1, 3), st.randoms(use_true_random=True))
def test_any_question_matches_brute_force(case, tail, parts, randoms):
    graph, asked = case
    unserved = dict.fromkeys(("minimal", "minimum", "independent", "connected"), False)
    question = Question(**vars(asked) | unserved)
    problem, found = pose(graph, question), []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(layout, "_TAIL", tail)
        patch.setattr(layout, "_FEW_PATTERNS", 0)
        patch.setattr(completions, "_CAPACITY", 8)
        for part in range(1, parts + 1):
            enumerator = BlockEnumerator(problem, Options(shard=(part, parts), tally=True))
            rows = take(enumerator, cut=lambda: randoms.randint(1, 9))
            found += map(problem.members_of, rows)
            assert enumerator.found == len(rows)
            assert enumerator.sizes.tolist() == np.bincount(sizes_of(rows), minlength=problem.n + 1).tolist()
            if len(rows):
                assert enumerator.current().tolist() == rows[-1].tolist()
                assert enumerator.smallest().tolist() == rows[sizes_of(rows).argmin()].tolist()
            else:
                assert enumerator.current() is None and enumerator.smallest() is None
    assert len(found) == len(set(found))
    assert set(found) == brute_force(graph, question)


@pytest.mark.parametrize("seed", range(12))
def test_size_ranges_match_brute_force_with_crowded_caches(seed, monkeypatch):
    monkeypatch.setattr(layout, "_TAIL", (2, 5, 12)[seed % 3])
    monkeypatch.setattr(completions, "_SLOTS", 8)
    monkeypatch.setattr(bounds, "_MEMORY_WORDS", (16, 1 << 12)[seed % 2])
    graph = nx.gnm_random_graph(18, 14 + 5 * seed, seed)
    everything = every_dominating_row(graph)
    sizes = np.bitwise_count(everything)
    least = int(sizes.min())
    for low, high in [(0, 18), (0, least - 1), (0, least), (least + 1, least + 2), (12, 13), (15, 18)]:
        rows = take(start(graph, min_size=low, max_size=high))
        assert np.array_equal(np.sort(rows[:, 0]), everything[(low <= sizes) & (sizes <= high)])


def tribonacci_cycle(n):
    counts = [3, 1, 3]
    while len(counts) <= n:
        counts.append(sum(counts[-3:]))
    return counts[n]


@pytest.mark.parametrize(
    ("graph", "count"),
    [
        (nx.Graph(), 1),
        (nx.empty_graph(200), 1),
        (nx.cycle_graph(30), tribonacci_cycle(30)),
        (nx.complete_graph(26), 2**26 - 1),
        (nx.star_graph(24), 2**24 + 1),
        (grid(5, 5), 10_982_565),  # OEIS A218354
    ],
)
def test_known_counts(graph, count):
    assert discard_sets(start(graph)) == count


@pytest.mark.parametrize("n", [63, 64, 65, 127, 128, 129, 200])
def test_pinned_graphs_around_the_word_boundaries(n):
    graph = nx.gnm_random_graph(n, 3 * n // 2, n)
    free = sorted({0, 1, 30, 61, 62, n // 2, *range(n - 5, n)})
    out = {v for v in graph if v not in free and graph.degree(v) > 3 and v % 2}
    kept = set(graph) - set(free) - out
    candidates = (kept.union(chosen) for size in range(len(free) + 1) for chosen in combinations(free, size))
    expected = {frozenset(chosen) for chosen in candidates if nx.is_dominating_set(graph, chosen)}
    enumerator = start(graph, include=kept, exclude=out)
    found = list(map(enumerator.problem.members_of, take(enumerator)))
    assert len(found) == len(expected) > 0
    assert set(found) == expected


@pytest.mark.parametrize("n", [63, 64, 65, 127, 128, 129])
@pytest.mark.parametrize("other", ["eds", "eds-d", "eds-g", "search"])
def test_the_other_engines_agree_around_the_word_boundaries(n, other):
    """Isolated vertices come first, so the vertices that vary lie around the end of a word."""
    graph = nx.disjoint_union(nx.empty_graph(n - 15), nx.gnm_random_graph(15, 22, n))
    theirs = take(start_listing(pose(graph, Question()), other).enumerator)
    assert sorted(map(bytes, take(start(graph)))) == sorted(map(bytes, theirs))


@pytest.mark.parametrize("n", [63, 64, 65, 127, 128, 129, 1100])
def test_size_ranges_around_the_word_boundaries(n):
    assert discard_sets(start(nx.complete_graph(min(n, 200)), max_size=2)) == comb(min(n, 200) + 1, 2)
    cycle = nx.cycle_graph(n)
    rows = take(start(cycle, min_size=n - (3 if n < 100 else 1)))
    assert len(rows) == (sum(comb(n, k) for k in range(4)) - n if n < 100 else n + 1)
    assert_distinct_and_dominating(cycle, rows)
    whole = n - n % 3
    assert discard_sets(start(nx.cycle_graph(whole), max_size=whole // 3)) == 3


@pytest.mark.parametrize(("n", "m"), [(64, 100), (65, 1500), (129, 200), (200, 10_000), (700, 1500)])
def test_the_first_sets_of_large_graphs(n, m):
    graph = nx.gnm_random_graph(n, m, 1)
    assert_distinct_and_dominating(graph, take(start(graph), 20_000))


def test_a_large_graph_under_a_loose_largest_size_starts_at_once():
    rows = take(start(grid(100, 100), max_size=6000), 100)
    assert len(rows) == 100 and sizes_of(rows).max() <= 6000


@pytest.mark.parametrize(("side", "least", "count"), [(6, 10, 288), (7, 12, 2), (8, 16, 52), (9, 20, 32)])
def test_smallest_sets_of_grids_are_reached_by_pruning(side, least, count):
    assert discard_sets(start(grid(side, side), max_size=least)) == count  # as the counting index finds


@pytest.mark.parametrize("terms", [{}, {"max_size": 8}, {"min_size": 15}])
@pytest.mark.parametrize("shard", [None, (2, 3)])
def test_a_fork_goes_on_as_the_original_does(terms, shard, monkeypatch):
    monkeypatch.setattr(layout, "_TAIL", 4)
    monkeypatch.setattr(planner, "_PLAN_WORDS", 50)
    monkeypatch.setattr(planner, "_SURVEY_NODES", 300)
    options, randoms = Options(shard=shard, tally=True), random.Random(1)
    whole = start(grid(4, 5), options, **terms)
    rows = take(whole)
    enumerator = start(grid(4, 5), options, **terms)
    while not enumerator.done:
        original, enumerator = enumerator, enumerator.fork().fork()
        position, length = enumerator.found, randoms.choice([1, 2, 7, len(rows) // 20])
        if position:
            assert enumerator.current().tolist() == rows[position - 1].tolist()
        for each in (original, enumerator):
            assert np.array_equal(take(each, length), rows[position : position + length])
    assert enumerator.sizes.tolist() == whole.sizes.tolist()
    assert enumerator.smallest().tolist() == whole.smallest().tolist()


@pytest.mark.parametrize("graph", [grid(4, 5), nx.cycle_graph(150)])
def test_jobs_change_nothing_and_leave_no_thread(graph, monkeypatch):
    monkeypatch.setattr(crew, "_SHARED_WORDS", 1)
    monkeypatch.setattr(crew, "_CHUNK_WORDS", 300)
    monkeypatch.setattr(planner, "_PLAN_WORDS", 16)
    monkeypatch.setattr("os.cpu_count", lambda: 4)
    before = threading.active_count()
    one, several = (start(graph, Options(jobs=jobs, tally=True)) for jobs in (1, 3))
    assert np.array_equal(take(one, 300_000), take(several, 300_000))
    assert one.sizes.tolist() == several.sizes.tolist()
    assert threading.active_count() > before
    several.close()
    assert threading.active_count() == before


def test_discarded_sets_are_written_too():
    enumerator = start(grid(4, 4))
    expected = take(enumerator.fork(), 1000)
    assert enumerator.advance(1000) == 1000
    assert np.array_equal(enumerator._crew._scratch[0][:1000], expected)


@pytest.mark.parametrize(
    ("graph", "terms", "parts"),
    [
        (nx.petersen_graph(), {}, 3),
        (grid(5, 5), {}, 50),
        (nx.cycle_graph(32), {}, 4),
        (nx.disjoint_union_all([nx.star_graph(4)] * 6), {}, 7),
        (nx.karate_club_graph(), {"max_size": 9}, 5),
        (grid(6, 6), {"max_size": 12}, 4),
        (nx.complete_graph(100), {"max_size": 4}, 8),
    ],
)
def test_shards_are_of_similar_size(graph, terms, parts):
    counts = [discard_sets(start(graph, Options(shard=(k + 1, parts)), **terms)) for k in range(parts)]
    assert sum(counts) == discard_sets(start(graph, **terms))
    assert max(counts) < 1.2 * min(counts)


@pytest.mark.parametrize("terms", [{}, {"max_size": 7}, {"min_size": 9, "max_size": 10}])
def test_shards_of_whole_units_make_up_the_whole(terms, monkeypatch):
    monkeypatch.setattr(layout, "_TAIL", 3)
    monkeypatch.setattr(planner, "_SURVEY_NODES", 100)
    shards = [take(start(grid(4, 5), Options(shard=(k, 3)), **terms)) for k in (1, 2, 3)]
    assert np.array_equal(np.sort(np.concatenate(shards), 0), np.sort(take(start(grid(4, 5), **terms)), 0))


def test_an_impossible_shard_is_refused():
    with pytest.raises(QuestionError, match="unlike 3/2"):
        start(grid(2, 2), Options(shard=(3, 2)))


def test_rows_without_room_are_refused():
    with pytest.raises(ValueError, match="no room"):
        start(grid(4, 4)).advance(10, np.empty((9, 1), dtype=np.uint64))
