"""Directions, parallel edges and maps in the drawing, through edits and saving."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domapp.formats.reading import load_text
from domapp.formats.writing import graph_text
from domapp.graphs.layouts.maps import map_positions
from domapp.gui.model import directions, edits
from domapp.gui.model.storage import from_networkx, to_networkx

ATTRIBUTES = st.dictionaries(st.sampled_from(["length", "name"]), st.sampled_from([1, 2.5, "3", "é"]))
ARCS = st.tuples(st.sampled_from("abcd"), st.sampled_from("abcd"), ATTRIBUTES)


def arcs_of(drawing):
    ids, links = drawing.structure.ids, drawing.structure.links
    arcs = zip(*(part.tolist() for part in links.arcs()), strict=True)
    return Counter((ids[u], ids[v], frozenset(links.attributes[link].items())) for u, v, link in arcs)


def ends_of(drawing):
    return {u + v for u, v, _ in arcs_of(drawing)}


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(ARCS, max_size=8), st.booleans())
def test_every_link_survives_saving_in_format_1(arcs, directed):
    graph = (nx.MultiDiGraph if directed else nx.MultiGraph)()
    graph.add_edges_from(arcs)
    drawing, _ = from_networkx(graph)
    both = arcs if directed else arcs + [(v, u, data) for u, v, data in arcs]
    assert arcs_of(drawing) == Counter((u, v, frozenset(data.items())) for u, v, data in both if u != v)
    text = graph_text(to_networkx(drawing), "graphml")
    loaded = load_text(text, "saved")
    assert loaded.native and nx.parse_graphml(text).graph["domapp_format"] == 1
    assert arcs_of(from_networkx(loaded.graph, links=loaded.links)[0]) == arcs_of(drawing)


def test_edits_keep_and_change_directions():
    graph = nx.MultiDiGraph([("a", "b"), ("c", "b"), ("c", "d", {"length": 1}), ("d", "c", {"length": 2})])
    drawing, _ = from_networkx(graph)
    assert ends_of(directions.reverse(drawing, [0, 1, 2])) == {"ba", "bc", "cd", "dc"}
    assert ends_of(directions.make_two_way(drawing, [0])) == {"ab", "ba", "cb", "cd", "dc"}
    one_way = directions.make_one_way(drawing, [1, 2], [3, 2])
    assert ends_of(one_way) == {"ab", "cb", "dc"} and one_way.structure.links.values("length")[2] == 2
    added = directions.add_arcs(drawing, [(1, 0), (3, 0), (2, 1), (2, 2)])
    assert ends_of(added) == ends_of(drawing) | {"ba", "da"}
    assert ends_of(edits.subdivide(drawing, [0, 1])) == {"a1", "1b", "c2", "2b", "cd", "dc"}
    assert ends_of(edits.insert(drawing, edits.extract(drawing, [1, 2]), 0)) == ends_of(drawing) | {"21"}


@pytest.mark.parametrize("east", [2.15, 179.995, -0.005])
def test_a_map_has_north_up_and_true_proportions(east):
    # At 60° north a degree of longitude is half as long as one of latitude.
    corners = [(east, 60), ((east + 180.02) % 360 - 180, 60), (east, 60.01)]
    for graph, names in (({"crs": "epsg:4326"}, "xy"), ({}, ("Longitude", "lat"))):
        origin, eastern, northern = map_positions(graph, [dict(zip(names, c, strict=True)) for c in corners])
        side = eastern[0] - origin[0]
        assert side > 0 and np.allclose((northern - origin) / side, (0, -1), atol=1e-3)
    assert map_positions({}, [{"lat": 400, "lon": 3}]) is None


def test_a_map_keeps_its_coordinates_whatever_is_done_to_the_picture(ui):
    graph = nx.Graph(["ab", "bc"], crs="epsg:4326")
    graph.add_nodes_from([("a", {"x": 2.1, "y": 48.9}), ("b", {"x": 2.1, "y": 48.91})])
    graph.add_node("c", x=2.12, y=48.91)
    nx.write_graphml(graph, ui.folder / "town.graphml")
    ui.open("town.graphml")
    shown = ui.drawing.positions
    assert ui.at("b")[1] < ui.at("a")[1] and ui.at("b")[0] < ui.at("c")[0]
    ui.command("layout-circular")
    moved, saved = ui.drawing.positions, nx.read_graphml(ui.write("save", "kept.graphml"))
    assert all(dict(saved.nodes(data=axis)) == dict(graph.nodes(data=axis)) for axis in "xy")
    ui.open("kept.graphml")
    assert np.array_equal(ui.drawing.positions, moved)
    ui.command("layout-map")
    assert np.allclose(ui.drawing.positions, shown)
