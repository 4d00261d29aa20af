"""Forecasts of a count by listing: the hopeless is refused, and nothing else is."""

import math
from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from domapp.answers import census, family, outlook, vigil
from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.answers.outlook import Outlook
from domapp.answers.smallest import Bound
from domapp.answers.vigil import Unproved, Vigil
from domapp.errors import OutOfReachError, OutOfTimeError
from domapp.progress import no_progress, off_the_clock
from domapp.questions.greedy import greedy_set
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.rows import row_of
from domapp.wording import DAY, YEAR, rough_time

NO_INDEX = 64


@pytest.fixture(autouse=True)
def prompt_and_repeatable(monkeypatch):
    """Each step does the least work that a call can, and no sample is cut short by the clock."""
    monkeypatch.setattr(outlook, "_STEP_SECONDS", 1e-12)
    for name in ("_SAMPLE_SECONDS", "_REVIEW_SECONDS"):
        monkeypatch.setattr(outlook, name, math.inf)
    monkeypatch.setattr(outlook, "_AGES", YEAR)
    monkeypatch.setattr(census, "_FIRST_REVIEW_SECONDS", 0)
    monkeypatch.setattr(vigil, "_PATIENCE", 0)


def grid(side, **terms):
    return pose(nx.grid_2d_graph(side, side), Question(**terms))


def search_of(problem):
    return start_listing(problem, "search").enumerator


@pytest.mark.parametrize(
    ("problem", "sets"),
    [(grid(7, minimal=True), 40307167), (grid(5), 10982565), (grid(5, connected=True), 964755)],
)
def test_samples_are_right_on_average(problem, sets):
    forecast, search = Outlook(None), search_of(problem)
    for _ in range(12):
        forecast.review(search, no_progress, seconds_per_set=1 / sets)
    assert 0.6 < forecast.seconds < 1.6 and not forecast.is_hopeless
    assert search.found == 0


@pytest.mark.parametrize("terms", [{"minimal": True}, {"max_size": 8}, {"minimal": True, "connected": True}])
def test_the_parts_of_a_probe_have_every_set_once(terms):
    problem = grid(5, **terms)
    probes, found, splits = [search_of(problem).probe(1e-12)], Counter(), 0
    rows = np.empty((50, problem.words), dtype=np.uint64)
    while probes:
        probe = probes.pop()
        found.update(rows[: probe.advance(len(rows), rows), 0].tolist())
        if not probe.done:
            later = [*map(probe.split, probe.branchings()[:1])]
            probes, splits = [*probes, probe, *later], splits + len(later)
    assert splits > 10 and set(found.values()) == {1} and len(found) == Family(problem).total()


@pytest.mark.parametrize(("limit", "is_hopeless"), [(None, True), (60, True), (YEAR, False)])
def test_a_longer_limit_moves_the_horizon(limit, is_hopeless):
    forecast = Outlook(limit)
    forecast.review(search_of(grid(7, minimal=True)), no_progress, seconds_per_set=20 * DAY / 40307167)
    assert forecast.is_hopeless == is_hopeless


def test_a_forecast_that_has_been_outlasted_is_withdrawn(monkeypatch):
    forecast = Outlook(None)
    forecast.review(search_of(grid(7, minimal=True)), no_progress, seconds_per_set=600 / 40307167)
    assert forecast.in_words().endswith(" minutes")
    monkeypatch.setattr(outlook, "job_clock", lambda: math.inf)
    assert forecast.in_words() is None


def test_one_wild_sample_refuses_nothing(monkeypatch):
    samples = iter([1e30, 60, 60, 1e30, 1e30])
    monkeypatch.setattr(Outlook, "_sample", lambda *_: next(samples))
    forecast, search = Outlook(None), search_of(grid(3))
    forecast.review(search, no_progress)
    assert not forecast.is_hopeless
    forecast.review(search, no_progress)
    assert forecast.is_hopeless


@pytest.mark.parametrize(
    ("terms", "side"),
    [
        ({"minimal": True, "connected": True}, 12),
        ({"k_tuple": 2}, 12),
        ({"roman": True}, 8),
        ({"minimal": True, "exclude": [(0, 0)]}, 13),
        ({"minimum": True}, 40),
        ({"minimum": True, "connected": True}, 20),
    ],
)
def test_a_hopeless_count_is_refused_without_a_proof(terms, side):
    with pytest.raises(OutOfReachError, match=r"one by one would take (years|roughly)") as caught:
        Family(grid(side, **terms), NO_INDEX).total()
    assert caught.type is OutOfReachError


def test_hopeless_sets_are_hopeless_up_to_symmetry():
    with pytest.raises(OutOfReachError, match="even before they are sorted into classes"):
        Family(grid(20, minimum=True, connected=True, up_to_symmetry=True), NO_INDEX).total()


@pytest.mark.parametrize(
    ("problem", "total"),
    [(grid(6, minimal=True), 349178), (grid(5), 10982565), (grid(8, minimum=True), 52)],
)
def test_a_count_within_reach_survives_its_reviews(problem, total):
    assert Family(problem, NO_INDEX).total() == total


@pytest.mark.parametrize(("limit", "kind"), [(None, OutOfReachError), (0.5, OutOfTimeError)])
def test_the_parts_are_not_waited_for_without_end(limit, kind, monkeypatch):
    monkeypatch.setattr(family, "solver_patience", lambda problem: 0)
    monkeypatch.setattr(family, "_SPLITTING_PATIENCE", 1000)
    graph = nx.disjoint_union(nx.random_regular_graph(3, 1500, seed=1), nx.path_graph(3))
    with pytest.raises(kind, match=r"only known to lie between \d+ and 4\d\d.*one by one") as caught:
        Family(pose(graph, Question(minimum=True)), NO_INDEX, enumerate_up_to=limit).total()
    assert caught.type is kind and ("--time-limit" in str(caught.value)) == (limit is None)


def watch_twice(watched):
    watched(0, None)
    watched(0, None)


def test_only_an_unproved_size_with_machine_code_at_hand_tries_the_patience():
    problem = grid(20, minimum=True, connected=True)
    best = row_of(greedy_set(problem, no_progress))
    proved, unproved = Vigil(problem, Outlook(None)), Vigil(problem, Outlook(None))
    watch_twice(proved.watch(no_progress))
    proved.report(Bound(best, problem.weight_of(best)))
    watch_twice(proved.watch(no_progress))
    unproved.report(Bound(best, problem.weight_of(best) * 3 // 4))
    watch_twice(unproved.watch(no_progress, near=0.3))
    watched = unproved.watch(no_progress)
    with off_the_clock():
        watch_twice(watched)
    with pytest.raises(Unproved):
        watch_twice(watched)


def test_a_solver_that_may_yet_find_no_set_is_left_to_go_on():
    forecast = Outlook(None)
    watch_twice(Vigil(replace(grid(20, connected=True), max_size=160), forecast).watch(no_progress))
    assert forecast.is_hopeless


def test_a_forecast_claims_one_digit():
    times = [3, 70, 1000, 3.4 * 3600, 47 * 3600, 12 * DAY, 100 * DAY, 1e40]
    assert list(map(rough_time, times)) == [
        "less than a minute",
        "a minute or two",
        "roughly 20 minutes",
        "roughly 3 hours",
        "roughly 50 hours",
        "roughly 10 days",
        "roughly 3 months",
        "years",
    ]
