"""Places, the joining of near ones, and tables of vertices."""

import json
import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domapp import read_graph
from domapp.errors import GraphFileError, QuestionError
from domapp.formats.reading import load_text
from domapp.graphs.places import EARTH_RADIUS, Distance, Places, near_pairs
from tests.formats.support import refusal, shape, sketch


@pytest.fixture
def saved(tmp_path):
    def save(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


def haversine(a, b):
    (east, north), (other_east, other_north) = map(math.radians, a), map(math.radians, b)
    across = math.cos(north) * math.cos(other_north) * math.sin((east - other_east) / 2) ** 2
    return 2 * EARTH_RADIUS * math.asin(min(1, math.sqrt(math.sin((north - other_north) / 2) ** 2 + across)))


@given(
    st.integers(0, 999), st.booleans(), st.sampled_from([0, 1e-4, 0.3, 2, 50]), st.sampled_from([0, 89, 1e9])
)
def test_the_near_pairs_are_those_of_the_definition(seed, on_globe, reach, north):
    points = np.random.default_rng(seed).uniform(-1, 1, (30, 2)) + np.array(
        [180, north % 90 if on_globe else north]
    )
    points[:, 0] = (points[:, 0] + 180) % 360 - 180  # on both sides of the date line
    points[1], points[2] = points[0], np.nan
    apart, reach = (haversine, reach * 1e5) if on_globe else (math.dist, reach)
    gaps = {(u, v): apart(points[u], points[v]) for u, v in combinations(range(30), 2) if 2 not in (u, v)}
    near = {pair: gap for pair, gap in gaps.items() if gap <= reach}
    pairs, lengths = near_pairs(Places(points, on_globe), Distance(reach, on_globe), most=1000)
    assert list(map(tuple, pairs.tolist())) == list(near)
    assert lengths.tolist() == pytest.approx(list(near.values()), abs=1e-6)


def test_too_many_pairs_are_declined():
    with pytest.raises(QuestionError, match="more than 9 pairs"):
        near_pairs(Places(np.zeros((5, 2)), False), Distance(0, False), most=9)


@pytest.mark.parametrize(
    "text",
    [
        "name,lat,lon\nKiel,54.325,-10.5\n",
        "Towns of the north;;\nLongitude (deg);Latitude (deg);Name\n-10,5;54,325;Kiel\n",
        "stop_id\tstop_lat\tstop_lon\nKiel\t54.325\t-10.500\n",
        "#town,Lat,Lon\nKiel,54°19′30″N,10°30′W\n",
        "WKT,name\nPOINT (-10.5 54.325),Kiel\n",
        '{"type": "Feature", "id": "Kiel", "geometry": {"type": "Point", "coordinates": [-10.5, 54.325, 9]}}',
    ],
)
def test_places_open_as_vertices_at_their_positions(text):
    graph = load_text(text, "pasted").graph
    assert list(graph) == ["Kiel"]
    data = {key[:3]: value for key, value in graph.nodes["Kiel"].items()}
    assert (data["lat"], data["lon"]) == pytest.approx((54.325, -10.5))


def test_units_and_totals_are_no_places():
    assert list(load_text("id,x,y\n,m,m\na,1,2.5\nb,2,3\nTotal,3,5.5\n", "pasted").graph) == ["a", "b"]


def test_places_whose_names_repeat_are_numbered():
    loaded = load_text("name,x,y\nMill,0,1\nMill,2,3\nFord,,\n", "pasted")
    assert dict(loaded.graph.nodes(data="label")) == {"1": "Mill", "2": "Mill", "3": "Ford"}
    assert [note[:22] for note in loaded.notes] == ["the column “name” repe", "1 row without a positi"]


@pytest.mark.parametrize(
    ("text", "graph"),
    [
        ("from,to,lat,lon\na,b,1.5,2.5\n", "a~b"),
        ("x,y\n1,2\n2,3\n", "1~2 2~3"),
        (",x,y,z\nx,0,1,0\ny,1,0,1\nz,0,1,0\n", "x~y y~z"),
    ],
)
def test_what_only_has_the_headings_of_places_is_not_taken_for_them(text, graph):
    assert shape(load_text(text, "pasted").graph) == sketch(graph)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,lat,lon\na,1,2\nb,139.7,35.7\n", "line 3: “lat” is 139.7, which is beyond ±90 degrees; are"),
        ("name,lat,lon\na,1,2\nb,3,4\nc,north,2\n", "line 4: expected a number for “lat”"),
        ('{"type": "Feature", "geometry": {"type": "Polygon"}}', "holds no points, only “Polygon”"),
    ],
)
def test_bad_places_are_refused(text, cause):
    assert cause in refusal(text)


def test_near_places_are_joined(saved):
    degree = saved("a.csv", "name,lat,lon\na,0,179.5\nb,0,-179.5\nc,0,-178\n")
    assert list(read_graph(degree, join_within="112km").edges(data="distance")) == [("a", "b", 111195.08)]
    assert not read_graph(degree, join_within="111 000 m").edges
    assert "--join-within" in read_graph(degree).graph["domapp_notes"]
    plane = saved("b.csv", "id,x,y\na,0.1,0\nb,0.4,0\nc,0.8,0\n")
    assert sorted(read_graph(plane, join_within=0.3, directed=True).edges) == [("a", "b"), ("b", "a")]
    for path, within, cause in [
        (degree, 2, "needs a unit"),
        (plane, "2km", "plain number"),
        (plane, "far", "is no distance"),
        (plane, "-1", "is no distance"),
        (degree, "1,500km", "two ways"),
        (saved("c.txt", "a b\n"), 2, "no latitude and longitude"),
    ]:
        with pytest.raises(QuestionError, match=cause):
            read_graph(path, join_within=within)


def test_a_table_of_vertices_is_matched_by_id_and_reports_the_rest(saved):
    table = saved("towns.csv", "cost;Name;Id\n2;Ash;1\n1;Elm;2.0\n2,5;Oak;9\n1.200;Yew;8\n")
    graph = read_graph(saved("edges.txt", "1 2\n2 3\n"), vertices=table)
    assert shape(graph) == sketch("1~2 2~3 9 8")
    assert dict(graph.nodes(data="cost")) == {"1": 2, "2": 1, "3": None, "9": 2.5, "8": 1200}
    assert graph.nodes["1"]["label"] == "Ash"
    assert graph.graph["domapp_notes"].splitlines() == [
        "in towns.csv, 2 ids match nothing in the graph, and are isolated vertices: “9”, “8”",
        "in towns.csv, 1 vertex has no row: “3”",
    ]


def test_a_table_may_name_the_vertices_by_label_and_give_them_places(saved):
    network = saved("a.net", '*Vertices 3\n1 "Ash"\n2 "Elm"\n3 "Oak"\n*Arcs\n1 3\n')
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Point", "coordinates": [east, 0]},
        }
        for name, east in [("Oak", 5), ("Elm", 0.001), ("Ash", 0)]
    ]
    table = saved("b.json", json.dumps({"type": "FeatureCollection", "features": features}))
    graph = read_graph(network, vertices=table, join_within="200m", directed=True)
    assert sorted(graph.edges) == [("1", "2"), ("1", "3"), ("2", "1")]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (
            "id,cost\nx,1\ny,2\n",
            "no column holds the ids of the graph, such as “1”, “2”, “3”; “id” has “x”, “y”",
        ),
        ("id,cost\n1,5\n1,6\n", "“1” has two rows that differ"),
        ("1,5\n2,6\n", "needs a first row of headings"),
        ("id,cost\n1,5\n2,6,7\n", "line 3: expected 2 cells"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(saved, table, cause):
    with pytest.raises(GraphFileError, match=f"t.csv.*{cause}"):
        read_graph(saved("edges.txt", "1 2\n2 3\n"), vertices=saved("t.csv", table))
