import inspect
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import domapp
from tests.oracle import brute_force, graphs_and_questions


@given(graphs_and_questions())
def test_every_function_answers_the_same_question(case):
    graph, question = case
    expected, terms, before = brute_force(graph, question), vars(question), graph.copy()
    sets, sizes = list(domapp.dominating_sets(graph, **terms)), [len(chosen) for chosen in expected]
    assert (
        len(sets) == len(expected) == domapp.count_dominating_sets(graph, **terms) and set(sets) == expected
    )
    assert sum(map(len, domapp.dominating_set_batches(graph, **terms))) == len(expected)
    members = len(graph) * (question.rainbow or 1)
    assert domapp.domination_polynomial(graph, **terms) == [sizes.count(size) for size in range(members + 1)]
    if expected:
        smallest = domapp.minimum_dominating_set(graph, **terms)
        assert smallest in expected and len(smallest) == min(sizes)
        assert set(domapp.sample_dominating_sets(graph, 3, seed=1, **terms)) <= expected
    else:
        with pytest.raises(domapp.NoSolutionError):
            domapp.minimum_dominating_set(graph, **terms)
    assert nx.utils.graphs_equal(graph, before)


def test_any_graph_with_any_nodes():
    graph = nx.MultiDiGraph([((0, 1), "b"), ("b", (0, 1)), ("b", 2.5), (2.5, 2.5)])
    assert set(domapp.dominating_sets(graph, minimal=True)) == {frozenset({"b"}), frozenset({(0, 1), 2.5})}
    rows = np.concatenate(list(domapp.dominating_set_batches(graph, algorithm="eds")))
    assert rows.dtype == np.uint64 and sorted(rows.tolist()) == [[2], [3], [5], [6], [7]]


def test_mistakes_are_reported_at_the_call(tmp_path):
    with pytest.raises(domapp.QuestionError, match="no algorithm"):
        domapp.dominating_sets(nx.path_graph(3), algorithm="fast")
    with pytest.raises(TypeError, match="smallest"):
        domapp.dominating_sets(nx.path_graph(3), smallest=True)
    with pytest.raises(TypeError, match="expected a networkx graph, not str"):
        domapp.count_dominating_sets("karate.graphml")
    with pytest.raises(domapp.QuestionError, match="name of a vertex attribute"):
        domapp.count_dominating_sets(nx.path_graph(3), tropical=True)
    with pytest.raises(domapp.QuestionError, match="no vertex 1 to pin; it has '1'"):
        domapp.count_dominating_sets(nx.path_graph("12"), include=[1])
    with pytest.raises(domapp.GraphFileError, match="cannot be -1"):
        domapp.read_graph(tmp_path / "many.g6", index=-1)
    with pytest.raises(domapp.GraphFileError, match=r"absent\.gr"):
        domapp.read_graph(tmp_path / "absent.gr")


def test_read_graph_keeps_its_notes(tmp_path):
    (path := tmp_path / "loop.txt").write_text("a b\nb b\n")
    graph = domapp.read_graph(path)
    assert list(graph.edges) == [("a", "b")] and graph.graph["domapp_notes"] == "1 loop dropped"
    nx.write_graphml(graph, tmp_path / "copy.graphml")
    assert list(nx.read_graphml(tmp_path / "copy.graphml").edges) == [("a", "b")]


def test_numpy_integers_and_absent_pins():
    assert domapp.count_dominating_sets(nx.empty_graph(100), rainbow=np.int8(2)) == 3**100
    assert domapp.count_dominating_sets(nx.path_graph(4), include=None, exclude=iter([np.int64(0)])) == 3


def test_the_released_signatures():
    functions = {name: value for name in domapp.__all__ if inspect.isfunction(value := getattr(domapp, name))}
    assert {
        name: " ".join(inspect.signature(function).parameters) for name, function in functions.items()
    } == {
        "read_graph": "path format index directed vertices join_within",
        "dominating_sets": "graph algorithm question",
        "dominating_set_batches": "graph algorithm reuse question",
        "count_dominating_sets": "graph question",
        "domination_polynomial": "graph question",
        "sample_dominating_sets": "graph k seed question",
        "minimum_dominating_set": "graph question",
        "vertex_shares": "graph question",
    }


@pytest.mark.parametrize(
    ("module", "unloaded"),
    [("domapp.api", "PySide6"), ("domapp.cli.main", "numpy"), ("domapp.gui.application", "numba")],
)
def test_imports_stay_light(module, unloaded):
    script = f"import sys, {module}; print({{'{unloaded}', 'highspy'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
