"""Every writer round-trips, and the saved format loses nothing."""

import json
import math
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domapp.errors import GraphFileError
from domapp.formats.reading import load, load_text
from domapp.formats.registry import WRITERS
from domapp.formats.writing import graph_text, write_graph
from domapp.progress import Cancelled
from tests.formats.support import refusal, shape, sketch

FORMAT_1 = Path(__file__).parent / "data" / "format-1.graphml"

AWKWARD = [
    "",
    " a ",
    "#a",
    "%",
    "a\\",
    '\\"',
    "source",
    "target",
    "graph",
    "[",
    "A_",
    "1",
    "01",
    "1.0",
    "-",
    "&amp;",
]
AWKWARD += ["\ufffd{0041}", "u\u0308", "ü", "\\N", "a\nb", "*Vertices", "```", "{}", "\ufeff", "\u2028"]
printable = st.sampled_from(AWKWARD) | st.text(st.characters(exclude_categories=["Cc", "Cs"]), max_size=4)
any_text = printable | st.text(max_size=4) | st.sampled_from(["\0", "\r\n", "\x1a", "\ud800", "\uffff"])
coordinates = st.floats(allow_nan=False, allow_infinity=False)
values = (
    any_text
    | st.integers()
    | st.floats(allow_nan=False)
    | st.booleans()
    | st.none()
    | st.lists(st.integers())
)


@st.composite
def graphs(draw, names, vertex_data=None, edge_data=None):
    graph = nx.Graph()
    for name in draw(st.lists(names, unique=True, max_size=6)):
        graph.add_node(name)
        graph.nodes[name].update(draw(vertex_data) if vertex_data is not None else {})
    for u, v in combinations(list(graph), 2):
        if draw(st.booleans()):
            graph.add_edge(u, v)
            graph.edges[u, v].update(draw(edge_data) if edge_data is not None else {})
    return graph


def whole(graph):
    """Everything about a graph, with the types of its values."""

    def exact(data):
        return {key: (type(value), value) for key, value in data.items()}

    vertices = [(vertex, exact(data)) for vertex, data in graph.nodes.items()]
    return (
        vertices,
        {frozenset((u, v)): exact(data) for u, v, data in graph.edges(data=True)},
        exact(graph.graph),
    )


def through_file(graph, format, factory):
    path = factory.getbasetemp() / "round-trip"
    notes = write_graph(graph, path, format)
    loaded = load(path)
    assert (loaded.format, loaded.notes) == (format, [])
    return loaded, notes, path


attributes = st.dictionaries(any_text.filter(lambda key: key not in ("x", "y", "label")), values, max_size=2)


@given(graphs(any_text, attributes, attributes), attributes)
def test_graphml_keeps_everything_and_opens_in_networkx(tmp_path_factory, graph, own):
    graph.graph.update(own)
    loaded, notes, path = through_file(graph, "graphml", tmp_path_factory)
    assert (whole(loaded.graph), loaded.native, notes) == (whole(graph), True, [])
    foreign = nx.read_graphml(path)
    assert (len(foreign), foreign.size(), foreign.graph["domapp_format"]) == (len(graph), graph.size(), 1)


@pytest.mark.parametrize(
    ("format", "text"),
    [("gml", any_text), ("json", any_text), ("dot", printable)],
    ids=["gml", "json", "dot"],
)
@given(data=st.data())
def test_names_labels_positions_and_numbers_round_trip(tmp_path_factory, format, text, data):
    vertex_data = st.fixed_dictionaries(
        {"label": text, "x": coordinates, "y": coordinates, "age": st.integers()}
    )
    graph = data.draw(graphs(text, vertex_data, st.fixed_dictionaries({"weight": coordinates})))
    loaded, notes, _ = through_file(graph, format, tmp_path_factory)
    assert (whole(loaded.graph), notes) == (whole(graph), [])


@given(
    graphs(any_text, edge_data=st.fixed_dictionaries({}, optional={"weight": st.integers() | coordinates}))
)
def test_an_edge_list_round_trips(tmp_path_factory, graph):
    loaded, notes, _ = through_file(graph, "edgelist", tmp_path_factory)
    assert (set(loaded.graph), whole(loaded.graph)[1], notes) == (set(graph), whole(graph)[1], [])


@pytest.mark.parametrize(("format", "first"), [("graph6", 0), ("dimacs", 1), ("pace", 1)])
@given(graph=graphs(any_text.map("v".__add__)))
def test_numbered_formats_round_trip_in_vertex_order(tmp_path_factory, format, first, graph):
    loaded, notes, _ = through_file(graph, format, tmp_path_factory)
    assert shape(loaded.graph) == shape(
        nx.relabel_nodes(graph, {v: str(i) for i, v in enumerate(graph, first)})
    )
    assert len(notes) == bool(graph)


def test_ids_that_are_the_right_numbers_are_kept_in_any_order():
    assert graph_text(nx.Graph([("3", "1"), ("1", "2")]), "pace") == "p ds 3 2\n3 1\n1 2\n"


def test_networkx_reads_what_is_written(tmp_path):
    graph = nx.les_miserables_graph()
    assert shape(nx.parse_gml(graph_text(graph, "gml"))) == shape(graph)
    assert shape(nx.node_link_graph(json.loads(graph_text(graph, "json")), edges="edges")) == shape(graph)
    write_graph(graph, tmp_path / "x.edges.gz")
    assert shape(nx.read_weighted_edgelist(tmp_path / "x.edges.gz")) == shape(graph)
    assert graph_text(graph, "graph6").encode() == nx.to_graph6_bytes(graph, header=False)


def test_notes_name_what_a_format_cannot_hold(tmp_path):
    graph = nx.DiGraph([("a", "b", {"weight": 2, "kind of": "x"}), ("a", "a")])
    graph.nodes["a"].update(label="A", x=1.0)
    assert write_graph(graph, tmp_path / "x.txt") == [
        "written as a simple undirected graph, without directions, loops or repeated edges",
        "vertex attributes left out: “label”, “x”",
        "edge attributes left out: “kind of”",
    ]


@pytest.mark.parametrize(
    ("graph", "name", "cause"),
    [
        (nx.path_graph(2), "x.doc", "does not tell the format"),
        (nx.path_graph(2), "absent/x.gml", "cannot be written"),
        (nx.Graph([(1, "1")]), "x.graphml", "the same id"),
        (nx.Graph([("a\0", "b")]), "x.dot", "cannot hold the id"),
        (nx.empty_graph(20_001), "x.g6", "impractical"),
    ],
)
def test_what_cannot_be_written_is_refused_and_leaves_nothing(tmp_path, graph, name, cause):
    with pytest.raises(GraphFileError, match=cause):
        write_graph(graph, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_cancelled_save_leaves_the_earlier_file(tmp_path):
    def cancel(done, total):
        if done:
            raise Cancelled

    (tmp_path / "x.graphml").write_text("earlier")
    with pytest.raises(Cancelled):
        write_graph(nx.path_graph(1000), tmp_path / "x.graphml", progress=cancel)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_numpy_values_and_nan_are_saved():
    graph = nx.Graph()
    graph.add_node("a", x=np.float32(1.5), y=np.float64(2), n=np.int64(3), ok=np.True_, gap=math.nan)
    data = load_text(graph_text(graph, "graphml"), "saved").graph.nodes["a"]
    assert math.isnan(data.pop("gap"))
    assert data == {"x": 1.5, "y": 2.0, "n": 3, "ok": True}


def test_a_format_1_file_opens_whole():
    loaded = load(FORMAT_1)
    assert (loaded.native, loaded.notes) == (True, [])
    assert shape(loaded.graph) == sketch("1~2 2~bell\a lone")
    assert list(loaded.graph.nodes.items()) == [
        ("1", {"label": "Zürich <HB>", "x": 0.0, "y": -80.5, "zone": 3, "open": True}),
        ("2", {"label": "two\nlines", "x": 80.0, "y": 0.0, "zone": "north"}),
        ("bell\a", {"x": 160.0, "y": 40.0, "lines": [1, 7]}),
        ("lone", {"x": 0.0, "y": 80.0}),
    ]
    assert loaded.graph.edges["1", "2"] == {"weight": 2.5}
    assert loaded.graph.graph == {
        "domapp_question": '{"minimal": true, "include": ["1"]}',
        "domapp_stars": '[["2", "lone"]]',
    }


def test_a_newer_format_is_refused():
    text = FORMAT_1.read_text("utf-8").replace('"d0">1<', '"d0">3<')
    assert "saved by a newer domapp, in format “3”" in refusal(text)


@pytest.mark.parametrize(
    "addition",
    [
        "<!-- mine -->",
        "<desc>mine</desc>",
        '<edge source="1" target="1"/>',
        '<node id="n"><port name="p"/></node>',
        "</graph><graph>",
    ],
)
def test_a_saved_file_that_gained_what_saving_would_lose_is_not_native(addition):
    assert not load_text(FORMAT_1.read_text("utf-8").replace("</graph>", addition + "</graph>"), "x").native


def test_only_saved_graphml_is_native():
    graph = nx.path_graph(2)
    assert [name for name in WRITERS if load_text(graph_text(graph, name), "x").native] == ["graphml"]
    assert not load_text("\n".join(nx.generate_graphml(graph)), "x").native


def test_two_backslashes_in_a_dot_id_stay_two_and_in_a_label_are_one():
    text = r'graph { "a\\b" [label="c\\d"]; "a\\b" -- "a\b" -- "e\\" }'
    graph = load_text(text, "x.dot").graph
    assert dict(graph.nodes(data="label")) == {r"a\\b": r"c\d", r"a\b": None, "e\\\\": None}
    written = graph_text(graph, "dot")
    assert r'"a\\b" [label="c\\d"]' in written and r'"a\b" -- "e\\"' in written
