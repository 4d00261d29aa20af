import subprocess
import sys
from itertools import combinations, count

import networkx as nx
import numpy as np
import pytest

from domapp.errors import DomappError
from domapp.graphs.indexed import IndexedGraph
from domapp.graphs.layouts import (
    CLEARANCE,
    EDGE_LENGTH,
    LAYOUTS,
    VERTEX_RADIUS,
    complete_positions,
    lay_out,
    to_canvas_scale,
)
from domapp.graphs.layouts.searches import hop_distances
from domapp.graphs.layouts.spacing import settle
from domapp.progress import Cancelled

indexed = IndexedGraph.from_networkx
KARATE = indexed(nx.karate_club_graph())


def closest(positions):
    points = np.sort(positions @ [1, 1j])
    gaps = (np.abs(points[i + 1 :] - points[i]).min() for i in range(len(points) - 1))
    return min(gaps, default=np.inf)


def lengths(graph, positions):
    return np.linalg.norm(np.subtract(*positions[graph.edges().T]), axis=1)


def crossing_pairs(graph, positions):
    def side(a, b, c):
        return np.sign(round(((b - a).conjugate() * (c - a)).imag, 4))

    segments = (positions @ [1, 1j])[graph.edges()].tolist()
    return sum(
        side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
        for (a, b), (c, d) in combinations(segments, 2)
    )


def closest_to_an_edge(graph, positions):
    points = positions @ [1, 1j]
    return min(
        np.abs(np.delete(points, [u, v])[:, None] - np.linspace(points[u], points[v], 200)).min()
        for u, v in graph.edges()
    )


def shuffled(graph):
    return indexed(graph).reordered(np.random.default_rng(3).permutation(len(graph)))


@pytest.mark.parametrize("name", LAYOUTS)
def test_no_layout_lets_vertices_overlap(name):
    graphs = [*nx.graph_atlas_g()[:12], *nx.graph_atlas_g()[12::70], nx.star_graph(150), nx.empty_graph(40)]
    graphs += [
        nx.complete_bipartite_graph(2, 40),
        nx.gnm_random_graph(150, 90, seed=1),
        nx.barbell_graph(20, 1),
    ]
    for graph in graphs:
        if name != "planar" or nx.is_planar(graph):
            positions = lay_out(indexed(graph), name)
            assert positions.shape == (len(graph), 2) and np.isfinite(positions).all()
            assert closest(positions) >= CLEARANCE - 1e-6


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_is_repeatable_and_already_at_canvas_scale(name):
    graph = indexed(nx.dodecahedral_graph())
    positions = lay_out(graph, name)
    assert np.array_equal(positions, lay_out(graph, name))
    assert np.array_equal(positions, to_canvas_scale(graph, positions))


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_can_be_cancelled(name):
    calls = count()

    def progress(done, total):
        if next(calls) == 1:
            raise Cancelled

    with pytest.raises(Cancelled):
        lay_out(indexed(nx.grid_2d_graph(20, 20)), name, progress)


def test_an_unknown_layout_is_refused():
    with pytest.raises(DomappError, match="no layout 'spiral'"):
        lay_out(KARATE, "spiral")


def test_laying_out_loads_no_compiler():
    code = """
import sys
from domapp.graphs import generators, indexed, layouts
layouts.lay_out(indexed.IndexedGraph.from_networkx(generators.generate("degenerate", n=400)))
sys.exit("numba" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_hop_distances_match_networkx():
    graph = nx.connected_watts_strogatz_graph(60, 4, 0.1, seed=1)
    table = hop_distances(indexed(graph), np.array([7, 0, 31]), lambda: None)
    assert table.tolist() == [[nx.shortest_path_length(graph, s, v) for v in graph] for s in (7, 0, 31)]


@pytest.mark.parametrize(("rows", "columns"), [(1, 9), (2, 6), (4, 4), (7, 5), (40, 50)])
def test_a_grid_is_drawn_as_a_grid(rows, columns):
    graph = shuffled(nx.grid_2d_graph(rows, columns))
    positions = lay_out(graph)
    assert np.allclose(lengths(graph, positions), EDGE_LENGTH)
    assert np.allclose(np.ptp(positions, axis=0) / EDGE_LENGTH + 1, sorted([rows, columns], reverse=True))


@pytest.mark.parametrize("name", ["auto", "circular"])
@pytest.mark.parametrize("n", [4, 11, 24])
def test_a_cycle_is_a_regular_polygon(name, n):
    graph = shuffled(nx.cycle_graph(n))
    positions = lay_out(graph, name)
    assert np.allclose(lengths(graph, positions), EDGE_LENGTH)
    assert np.ptp(np.linalg.norm(positions - positions.mean(axis=0), axis=1)) < 1e-6


@pytest.mark.parametrize("name", ["auto", "tree"])
def test_a_small_tree_has_no_crossing(name):
    for tree in nx.balanced_tree(2, 5), *(nx.random_labeled_tree(40, seed=seed) for seed in range(4)):
        graph = shuffled(tree)
        assert crossing_pairs(graph, lay_out(graph, name)) == 0


def test_a_path_does_not_zigzag():
    positions = lay_out(indexed(nx.lollipop_graph(3, 11)))
    steps = np.diff(positions[3:] @ [1, 1j])
    assert np.abs(np.angle(steps[1:] / steps[:-1])).max() < 0.1


def test_the_karate_club_is_legible_and_shows_its_factions():
    positions = lay_out(KARATE)
    assert closest_to_an_edge(KARATE, positions) > VERTEX_RADIUS
    officers = np.array([club == "Officer" for _, club in nx.karate_club_graph().nodes(data="club")])
    assert np.mean((positions[:, 0] > np.median(positions[:, 0])) == officers) > 0.9


def test_a_large_network_keeps_neighbours_near():
    graph = indexed(nx.random_geometric_graph(1800, 0.04, seed=1))
    positions = lay_out(graph)
    assert closest(positions) >= CLEARANCE - 1e-6
    assert np.quantile(lengths(graph, positions), 0.99) < 0.06 * np.ptp(positions, axis=0).max()


def test_one_clash_in_a_tight_drawing_moves_one_vertex():
    points = 1.1 * CLEARANCE * np.add.outer(np.arange(9), 1j * np.arange(9)).ravel()
    settled = settle(np.append(points[40], points), np.ones(82, dtype=bool), lambda: None)
    assert np.flatnonzero(settled[1:] != points).tolist() == [40]
    assert closest(np.column_stack([settled.real, settled.imag])) >= CLEARANCE


def test_components_are_packed_side_by_side():
    graph = nx.gnm_random_graph(300, 170, seed=2)
    positions = lay_out(indexed(graph))
    parts = [positions[list(part)] for part in nx.connected_components(graph)]
    boxes = [(part.min(axis=0), part.max(axis=0) + EDGE_LENGTH - 0.01) for part in parts]
    assert all((a >= d).any() or (c >= b).any() for (a, b), (c, d) in combinations(boxes, 2))
    width, height = np.ptp(positions, axis=0)
    assert 1 < width / height < 2.5
    assert sum(np.prod(high - low) for low, high in boxes) > 0.6 * width * height


def test_a_tree_hangs_from_its_centre_with_parents_over_their_children():
    tree = nx.balanced_tree(3, 3)
    positions = lay_out(indexed(tree), "tree")
    for parent, children in nx.bfs_successors(tree, 0):
        assert positions[children, 0].mean() == pytest.approx(positions[parent, 0])
        assert (positions[children, 1] > positions[parent, 1]).all()


def test_degeneracy_order_runs_left_to_right():
    x = lay_out(KARATE, "degeneracy")[:, 0]
    assert len(set(x)) == KARATE.n
    assert max((x[KARATE.adjacency[v]] > x[v]).sum() for v in range(KARATE.n)) == 4


@pytest.mark.parametrize(
    "graph",
    [
        nx.complete_graph(4),
        nx.icosahedral_graph(),
        nx.tutte_graph(),
        nx.dorogovtsev_goltsev_mendes_graph(4),
        nx.windmill_graph(5, 4),
        nx.disjoint_union(nx.cubical_graph(), nx.octahedral_graph()),
    ],
)
def test_a_planar_layout_has_no_crossing(graph):
    graph = indexed(graph)
    positions = lay_out(graph, "planar")
    assert crossing_pairs(graph, positions) == 0
    assert closest_to_an_edge(graph, positions) > VERTEX_RADIUS


def test_a_planar_layout_of_a_graph_too_large_to_relax_has_no_crossing():
    graph = indexed(nx.circular_ladder_graph(201))
    positions = lay_out(graph, "planar")
    assert crossing_pairs(graph, positions) == 0
    assert closest(positions) >= CLEARANCE


@pytest.mark.parametrize("graph", [nx.complete_graph(5), nx.petersen_graph()])
def test_a_graph_that_is_not_planar_is_refused(graph):
    with pytest.raises(DomappError, match="not planar"):
        lay_out(indexed(graph), "planar")


@pytest.mark.parametrize("share", [0.02, 0.5, 0.9])
def test_completing_keeps_what_is_known(share):
    graph = indexed(nx.disjoint_union(nx.karate_club_graph(), nx.gnm_random_graph(30, 20, seed=1)))
    kept = np.random.default_rng(1).permutation(graph.n) < share * graph.n
    known = np.where(kept[:, None], lay_out(graph) + 1234.5, np.nan)
    before = known.copy()
    positions = complete_positions(graph, known)
    assert np.array_equal(known, before, equal_nan=True)
    assert np.array_equal(positions[kept], known[kept])
    assert np.isfinite(positions).all() and closest(positions) >= CLEARANCE - 1e-6


def test_a_missing_vertex_goes_between_its_neighbours():
    graph = indexed(nx.grid_2d_graph(7, 7))
    whole = EDGE_LENGTH * np.array(graph.nodes, dtype=float)
    known = whole.copy()
    known[24] = np.inf
    assert np.abs(complete_positions(graph, known) - whole).max() < VERTEX_RADIUS


@pytest.mark.parametrize("value", [np.nan, 0.0])
def test_no_positions_or_all_on_one_spot_are_laid_out(value):
    assert np.array_equal(complete_positions(KARATE, np.full((KARATE.n, 2), value)), lay_out(KARATE))


@pytest.mark.parametrize(
    ("scale", "offset"), [(1e-150, 0), (1e-3, 52.5), (1, 0), (1e4, 0), (80, 1e12), (1e307, 0)]
)
def test_foreign_positions_are_scaled_uniformly(scale, offset):
    graph = indexed(nx.grid_2d_graph(4, 5))
    squares = np.array(graph.nodes, dtype=float)
    squares[7] = np.nan
    positions = to_canvas_scale(graph, squares * scale + offset)
    assert np.allclose(positions, EDGE_LENGTH * squares, equal_nan=True, atol=1e-3)


def test_nearly_coincident_vertices_do_not_blow_a_drawing_up():
    positions = to_canvas_scale(indexed(nx.path_graph(4)), [[0, 0], [1e-12, 0], [1, 1], [1, 1 + 1e-12]])
    assert EDGE_LENGTH < np.ptp(positions) < 5000


@pytest.mark.parametrize("positions", [np.empty((0, 2)), [[3, 4]], [[np.nan, np.nan]], [[0, 0], [0, 0]]])
def test_positions_with_no_scale_are_left_alone(positions):
    graph = indexed(nx.path_graph(len(positions)))
    assert np.array_equal(to_canvas_scale(graph, positions), positions, equal_nan=True)
