"""After every step, what is shown equals the paper's definitions, worked out on plain sets."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domapp.engines.contract import Options
from domapp.engines.explanation import CANDIDATE, FIXED, OUT, Explained, Line
from domapp.engines.narration import narrate
from domapp.engines.pseudocode import PSEUDOCODE, algorithm_of
from domapp.engines.registry import ENGINES
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.oracle import graphs


def flagged(flags):
    return set(np.flatnonzero(flags).tolist())


class Definitions:
    def __init__(self, graph, order, question):
        self.graph, self.question = graph, question
        self.rank = {v: i for i, v in enumerate(order)}
        self.closed = {v: {v, *graph[v]} for v in graph}

    def candidates(self, chosen):
        first_missing = min((self.rank[v] for v in self.graph if v not in chosen), default=len(self.graph))
        below = {v for v in chosen - self.question.include if self.rank[v] < first_missing}
        return {v for v in below if all(near & chosen - {v} for near in self.closed.values())}

    def check_costs(self, costs, parent, v):
        before = self.candidates(parent)
        smaller = {u for u in before if self.rank[u] < self.rank[v]}
        out = set(self.graph) - (parent - {v})
        del1 = {u for u in smaller if self.closed[u] & parent == {u, v}}
        del2 = {u for u in smaller if any(self.closed[w] & parent == {u, v} for w in out)}
        del3 = before - smaller
        assert del1 | del2 | del3 == before - self.candidates(parent - {v})
        expected = [(u, k) for k, lost in enumerate([del1, del2 - del1, del3 - {v}], 1) for u in lost]
        assert sorted(cost[:2] for cost in costs) == sorted(expected)
        for u, kind, dependant in costs:
            if kind == 3:
                assert dependant is None
            else:
                assert self.closed[dependant] & parent == {u, v}
                assert dependant in ({u} if kind == 1 else out)


def check_moments(step, previous, rules, problem):
    """Line by line, the set changes by one vertex at a time, and its candidates are the definition's."""
    written = {statement.line for statement in PSEUDOCODE[algorithm_of(step)]}
    path = list(previous)
    for number, line in enumerate(step.lines()):
        moment = step.moment(number, problem.graph)
        assert line in written and narrate(moment, problem.graph, problem.names)
        back = path.pop() if line is Line.PUT_BACK else None
        path += step.path[-1:] * (line is Line.REMOVE)
        chosen = flagged(moment.status != OUT)
        assert list(moment.path) == path and chosen == set(rules.graph) - {*path} - rules.question.exclude
        if back is not None:
            untried = {v for v in rules.candidates(chosen) if rules.rank[v] < rules.rank[back]}
            assert flagged(moment.status == CANDIDATE) == untried
    assert (moment.status == step.status).all()


@pytest.mark.parametrize("name", ["eds", "eds-d", "eds-g"])
@given(graph=graphs(7), order=st.sampled_from(["given", "degeneracy"]), pinned=st.booleans())
def test_every_step_follows_the_definitions(name, graph, order, pinned):
    question = Question(include={1}, exclude={2}) if pinned and len(graph) > 2 else Question()
    enumerator = ENGINES[name].create(pose(graph, question), Options(order=order))
    assert isinstance(enumerator, Explained)
    rules = Definitions(graph, enumerator.explain().order.tolist(), question)
    previous = ()
    while enumerator.advance(1):
        shown, chosen = enumerator.explain(), enumerator.problem.members_of(enumerator.current())
        candidates, out = rules.candidates(chosen), set(graph) - chosen
        fixed = chosen - candidates
        assert [flagged(shown.status == s) for s in (CANDIDATE, FIXED, OUT)] == [candidates, fixed, out]
        assert list(shown.path) == sorted(out - question.exclude, key=rules.rank.get, reverse=True)
        if shown.path:
            assert previous == shown.path[:-1] + shown.returned[::-1]
            rules.check_costs(shown.costs, chosen | {shown.path[-1]}, shown.path[-1])
        assert shown.last == enumerator.done
        check_moments(shown, previous, rules, enumerator.problem)
        previous = shown.path

        assert (shown.larger is None, shown.local is None) == (name != "eds-d", name != "eds-g")
        if name == "eds-d":
            for v in graph:
                assert set(shown.larger[v]) == {w for w in graph[v] if rules.rank[w] > rules.rank[v]}
                assert shown.dominators[v] == (len(rules.closed[v] & chosen) if v in out else 0)
        if name == "eds-g":
            assert flagged(shown.local) == candidates | {w for w in out if not rules.closed[w] & fixed}


def sentences(graph, **terms):
    problem = pose(graph, Question(**terms))
    enumerator = ENGINES["eds"].create(problem, Options(order="given"))
    while enumerator.advance(1):
        yield narrate(enumerator.explain(), problem.graph, problem.names)


def test_sentences():
    assert list(sentences(nx.path_graph("abc"))) == [
        "Started with every vertex. The set can spare any one of 3 of them: those are the candidates.",
        "Removed c, the largest candidate: b still dominates it. "
        "Vertex b must now stay: it is the last dominator of c.",
        "Removed a, the largest candidate: b still dominates it. No candidate is left.",
        "Put back a and c, as no candidate was left. The sets without c on this branch are all listed, so it "
        "is fixed. Removed b, the largest candidate: a and c still dominate it. "
        "Vertex a must now stay: all its neighbours are out. No candidate is left.",
        "Put back b, as no candidate was left. The sets without b on this branch are all listed, so it is "
        "fixed. Removed a, the largest candidate: b still dominates it. "
        "No branch is left, so every set has been listed.",
    ]
    assert list(sentences(nx.path_graph("ab"), exclude=["a"])) == [
        "Started with every vertex that is not excluded. "
        "None of them may be removed, so this is the only set."
    ]


def test_a_sentence_stays_short():
    star = nx.empty_graph(500)
    star.add_edges_from((leaf, 500) for leaf in range(500))
    told = sentences(star)
    next(told)
    assert next(told).endswith("So must 2, 3, 4 and 495 more. No candidate is left.")
