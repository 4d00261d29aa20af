from itertools import combinations, count, product

import networkx as nx
import pytest

from domapp.errors import DomappError
from domapp.graphs.generators import GENERATORS, generate
from domapp.graphs.layouts import CLEARANCE
from domapp.progress import Cancelled

RANDOM = ["random-tree", "gnp", "regular", "degenerate"]


@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("path", {"n": 30}, nx.path_graph(30)),
        ("cycle", {"n": 7}, nx.cycle_graph(7)),
        ("star", {"leaves": 5}, nx.star_graph(5)),
        ("wheel", {"spokes": 6}, nx.wheel_graph(7)),
        ("complete", {"n": 5}, nx.complete_graph(5)),
        ("complete-bipartite", {"first": 2, "second": 5}, nx.complete_bipartite_graph(2, 5)),
        ("grid", {"rows": 3, "columns": 5}, nx.grid_2d_graph(3, 5)),
        ("torus", {"rows": 3, "columns": 5}, nx.grid_2d_graph(3, 5, periodic=True)),
        ("hypercube", {"dimension": 4}, nx.hypercube_graph(4)),
        ("gnp", {"n": 6, "p": 1}, nx.complete_graph(6)),
        ("gnp", {"n": 6, "p": 0}, nx.empty_graph(6)),
        ("gnp", {"n": 6, "p": 1e-300}, nx.empty_graph(6)),
        ("subdivided-clique", {"n": 3, "subdivisions": 2}, nx.cycle_graph(9)),
        ("subdivided-clique", {"n": 4, "subdivisions": 0}, nx.complete_graph(4)),
    ],
)
def test_a_family_matches_networkx(name, values, expected):
    assert nx.is_isomorphic(generate(name, **values), expected)


@pytest.mark.parametrize(("rows", "columns"), [(1, 1), (1, 4), (5, 2), (4, 7)])
@pytest.mark.parametrize(
    ("piece", "attacks"),
    [
        ("king", lambda a, b: max(a, b) == 1),
        ("queen", lambda a, b: a == b or a * b == 0),
        ("knight", lambda a, b: a * b == 2),
        ("rook", lambda a, b: a * b == 0),
    ],
)
def test_a_board_joins_the_squares_that_its_piece_attacks(piece, attacks, rows, columns):
    squares = {f"{'abcdefg'[x]}{y + 1}": (x, y) for x, y in product(range(columns), range(rows))}
    expected = {
        frozenset((s, t))
        for (s, (x, y)), (t, (u, v)) in combinations(squares.items(), 2)
        if attacks(abs(x - u), abs(y - v))
    }
    graph = generate(piece, rows=rows, columns=columns)
    assert set(graph) == set(squares)
    assert set(map(frozenset, graph.edges)) == expected


def test_a1_is_bottom_left_and_files_go_on_past_z():
    graph = generate("king", rows=2, columns=28)
    assert graph.nodes["a1"] == {"x": 0, "y": 80}
    assert list(graph)[25:28] == ["z2", "aa2", "ab2"]


def test_random_families_have_their_defining_property():
    for seed in range(5):
        assert nx.is_tree(generate("random-tree", n=40, seed=seed))
        for n, degree in (10, 3), (12, 9), (8, 7), (5, 0):
            assert [d for _, d in generate("regular", n=n, degree=degree, seed=seed).degree] == [degree] * n
        assert max(nx.core_number(generate("degenerate", n=30, k=seed, seed=seed)).values()) == seed
        assert 1800 < generate("gnp", n=200, p=0.1, seed=seed).number_of_edges() < 2200


def test_twice_subdividing_a_clique_gives_girth_nine():
    assert nx.girth(generate("subdivided-clique", n=5, subdivisions=2)) == 9


@pytest.mark.parametrize("name", RANDOM)
def test_the_seed_decides_the_graph(name):
    first, again, other = (list(generate(name, seed=seed).edges) for seed in (5, 5, 6))
    assert first == again != other


@pytest.mark.parametrize("name", GENERATORS)
def test_small_values_give_a_simple_graph_with_no_overlap(name):
    parameters = GENERATORS[name].parameters
    for choice in product(*((each.minimum, each.default, each.default + 1) for each in parameters)):
        values = {each.name: value for each, value in zip(parameters, choice, strict=True)}
        if name in ("regular", "degenerate") and values["n"] != parameters[0].default:
            continue
        graph = generate(name, **values | ({"p": min(values["p"], 1)} if "p" in values else {}))
        assert all(isinstance(v, str) for v in graph) and nx.number_of_selfloops(graph) == 0
        points = [complex(data["x"], data["y"]) for _, data in graph.nodes(data=True) if data]
        undrawn = name in [*RANDOM, "subdivided-clique"] or values.get("dimension", 0) > 4
        assert len(points) == (0 if undrawn else len(graph))
        assert all(abs(p - q) >= CLEARANCE for p, q in combinations(points, 2))


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("moebius", {}, "no generator 'moebius'"),
        ("path", {"rows": 3}, "no parameter 'rows'"),
        ("cycle", {"n": 2}, "Vertices must be a whole number from 3 to 50,000, not 2"),
        ("cycle", {"n": 4.5}, "whole number"),
        ("cycle", {"n": "4"}, "whole number"),
        ("gnp", {"p": float("nan")}, "Edge probability must be a number"),
        ("regular", {"n": 7, "degree": 3}, "even number of vertices"),
        ("regular", {"n": 4, "degree": 4}, "at least 5 vertices"),
        ("degenerate", {"n": 3, "k": 3}, "at least 4 vertices"),
        ("grid", {"rows": 1000, "columns": 1000}, "1,000,000 vertices; the limit is 50,000"),
        ("queen", {"rows": 100, "columns": 100}, "1,646,700 edges; the limit is 500,000"),
        ("gnp", {"n": 50_000, "p": 0.5}, "edges; the limit"),
        ("subdivided-clique", {"n": 300, "subdivisions": 1000}, "vertices; the limit"),
    ],
)
def test_what_cannot_be_built_is_refused(name, values, message):
    with pytest.raises(DomappError, match=message):
        generate(name, **values)


@pytest.mark.parametrize("name", ["path", *RANDOM])
def test_generating_can_be_cancelled(name):
    calls = count()

    def progress(done, total):
        if next(calls) == 3:
            raise Cancelled

    with pytest.raises(Cancelled):
        generate(name, progress, n=2000 if name == "gnp" else 20_000)
