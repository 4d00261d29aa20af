"""Notes, ambiguity, attributes, encodings, streams and progress."""

import gzip
import io
import sys

import networkx as nx
import pytest

from domapp.errors import GraphFileError
from domapp.formats.reading import load, load_text
from domapp.formats.registry import WRITERS
from domapp.formats.writing import write_graph
from domapp.progress import Cancelled
from tests.formats.support import load_each, refusal, shape, sketch


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ("a b\nb c\n", []),
        ("Source,Target\na,b\n", []),
        (
            "digraph { a -> a; b -> b; a -> b -> a }",
            ["2 loops dropped, 1 repeated edge merged, directions ignored"],
        ),
        ("from,to,Type\na,b,Directed\n", ["directions ignored"]),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", []),
        (",a,b,c\na,0,1,0\nb,0,0,1\nc,0,1,0\n", ["directions ignored"]),
        ("a b\nc\n", ["1 row with one name read as a vertex, not an edge (line 2)"]),
        ("Ann Bob\nann Bob\n", ["“Ann” and “ann” look alike, but are two vertices"]),
        ("Report\nfrom,to\na,b\n", ["1 line above the table passed over"]),
        ("# Nodes: 9 Edges: 7\n1 2\n", ["a comment promises 7 edges, and 1 follow; is it cut short?"]),
        ("graph [ node [ id 1 ] node [ id 1 ] ]", ["1 repeated vertex merged"]),
    ],
)
def test_notes_say_what_reading_took(text, notes):
    assert load_text(text, "pasted").notes == notes


@pytest.mark.parametrize(
    ("text", "taken", "other", "graph"),
    [
        ("0 1 0\n1 0 1\n0 1 0\n", "1~2 2~3", "edgelist", "0~1"),
        ("1 2 5\n2 3 1\n3 1 4\n", "1~2 2~3 3~1", "matrix", "1~2 2~3 3~1"),
        ("a b c\nb c a\nc d a\n", "a~b a~c b~c c~d", "edgelist", "a~b b~c c~d"),
        ("Wer,Wen\na,b\nb,c\n", "Wer~Wen a~b b~c", "table-header", "a~b b~c"),
        ("i,j\n1,2\n", "1~2", "table-no-header", "i~j 1~2"),
        ("3 1\n1 2\n", "3~1 1~2", "counted", "1~2 3"),
        ("% bip\n1 2\n2 3\n", "L1~R2 L2~R3", "table-no-header", "1~2 2~3"),
    ],
)
def test_an_ambiguous_file_says_how_to_choose_the_other_reading(text, taken, other, graph):
    loaded = load_text(text, "pasted")
    assert shape(loaded.graph) == sketch(taken)
    assert other in loaded.alternatives
    assert any(f"--input-format {other}" in note for note in loaded.notes)
    chosen = load_text(text, "pasted", format=other)
    assert (shape(chosen.graph), chosen.alternatives) == (sketch(graph), [])


def test_the_suffix_settles_a_doubt_but_content_overrules_it():
    assert load_text("0 1 0\n1 0 1\n0 1 0\n", "x.edges").format == "edgelist"
    assert load_text("graph { a -- b }", "x.csv").format == "dot"
    misnamed = load_text("a b\nb c\n", "x.gml")
    assert misnamed.notes == ["read as an edge list, though the file's name suggests GML"]


def test_columns_can_be_chosen():
    text = "Film,Star,Maker\nf,a,b\ng,b,c\n"
    assert load_text(text, "x", format="table-header").columns == ["Film", "Star", "Maker"]
    for format in ("csv:star,Maker", "table-header:2,3"):
        graph = load_text(text, "x", format=format).graph
        assert (shape(graph), graph.edges["a", "b"]) == (sketch("a~b b~c"), {"Film": "f"})
    assert "no column “4”" in refusal(text, format="csv:1,4")
    assert "two columns" in refusal(text, format="gml:1,2")


@pytest.mark.parametrize(
    ("text", "attributes"),
    [
        (
            'graph [ node [ id 1 label "&Eacute;&#233;" n 3 graphics [ x 1 y 2.5 ] ] ]',
            {"label": "Éé", "n": 3},
        ),
        ('graph { node [n=3]; 1 [label="a\\n\\N", pos="1,-2.5!"] }', {"label": "a\n1", "n": 3}),
        ('*Vertices 1\n1 "a b" 1 2.5 0.5 box ic Red', {"label": "a b", "shape": "box", "ic": "Red"}),
        ("*Vertices 1\n1 a 1 2.5\n*Vector age\n*Vertices 1\n0.5", {"label": "a", "age": 0.5}),
        (
            '{"nodes": [{"id": 1, "label": 7, "x": 1, "y": "2.5", "n": [1], "m": null}]}',
            {"label": "7", "n": "[1]"},
        ),
        (
            '{"elements": {"nodes": [{"data": {"id": "1", "name": "a"}, "position": {"x": 1, "y": 2.5}}]}}',
            {"label": "a", "name": "a"},
        ),
        (
            '<gexf><graph><attributes class="node"><attribute id="0" title="n" type="integer"/>'
            '<attribute id="1" title="ok" type="boolean"><default>true</default></attribute></attributes>'
            '<nodes><node id="1" label="a"><attvalues><attvalue for="0" value="3"/></attvalues>'
            '<viz:position x="1" y="-2.5"/><viz:color r="255" g="0" b="16"/></node></nodes></graph></gexf>',
            {"label": "a", "n": 3, "ok": True, "color": "#ff0010"},
        ),
        (
            '<graphml><key id="g" yfiles.type="nodegraphics"/>'
            '<key id="n" attr.type="int"><default>3</default></key>'
            '<graph><node id="1"><data key="g"><y:ShapeNode><y:Geometry x="0" y="0" width="2" height="5"/>'
            "<y:NodeLabel>a</y:NodeLabel></y:ShapeNode></data></node></graph></graphml>",
            {"label": "a", "n": 3},
        ),
    ],
)
def test_labels_positions_and_attributes_are_kept(text, attributes):
    assert load_text(text, "pasted").graph.nodes["1"] == attributes | {"x": 1.0, "y": 2.5}


def test_an_x_that_is_no_coordinate_is_kept_under_another_name():
    assert load_text('graph { a [x="left"] }', "pasted").graph.nodes["a"] == {"x_value": "left"}


@pytest.mark.parametrize(
    "text",
    [
        "a b 1.5",
        "a b {'weight': 1.5}",
        "Weight;to;from\n1,5;a;b",
        ",a,b\na,0,1.5\nb,1.5,0",
        "[('a', 'b', 1.5)]",
    ],
)
def test_weights_are_kept(text):
    assert load_text(text, "pasted").graph.edges["a", "b"] == {"weight": 1.5}


@pytest.mark.parametrize(
    "write",
    [
        nx.write_edgelist,
        nx.write_weighted_edgelist,
        nx.write_adjlist,
        nx.write_gml,
        nx.write_graphml,
        nx.write_gexf,
        nx.write_graph6,
        nx.write_sparse6,
    ],
)
def test_what_networkx_writes_is_read_without_a_name(tmp_path, write):
    for graph in (nx.karate_club_graph(), nx.petersen_graph(), nx.complete_graph(4), nx.path_graph(70)):
        write(graph, tmp_path / "graph")
        assert shape(load(tmp_path / "graph").graph) == shape(nx.relabel_nodes(graph, str))


def test_every_small_graph_is_read_from_graph6_and_sparse6(tmp_path):
    atlas = [
        *nx.graph_atlas_g()[:210],
        *(nx.gnp_random_graph(n, 0.2, seed=n) for n in (8, 16, 32, 62, 63, 64)),
    ]
    for encode in (nx.to_graph6_bytes, nx.to_sparse6_bytes):
        (tmp_path / "all").write_bytes(b"".join(encode(graph, header=False) for graph in atlas))
        found = [(shape(loaded.graph), loaded.notes) for loaded in load_each(tmp_path / "all")]
        assert found == [(shape(nx.relabel_nodes(graph, str)), []) for graph in atlas]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Zürich", "Genève", "Besançon"]),
        ("cp1251", ["Москва", "Новосибирск", "Владивосток"]),
        ("cp932", ["東京のとしょかん", "大阪のびょういん", "ソウルの表参道"]),
    ],
)
def test_legacy_code_pages_are_read_with_a_note(tmp_path, encoding, names):
    (tmp_path / "x.csv").write_bytes("from,to\n{0},{1}\n{1},{2}\n".format(*names).encode(encoding))
    loaded = load(tmp_path / "x.csv")
    assert list(loaded.graph) == names
    assert encoding in loaded.notes[0]


@pytest.mark.parametrize(
    "data",
    [
        "Zürich Genève\n".encode("utf-16-be"),
        "Zürich Genève\n".encode("utf-32"),
        "Zürich Genève\n".encode() + b"Z\xfcrich Gen\xc3\xa8ve\n",
        '<?xml version="1.0" encoding="macintosh"?><graphml><graph><node id="Zürich"/><node id="Genève"/>'
        '<edge source="Zürich" target="Genève"/></graph></graphml>'.encode("mac-roman"),
    ],
)
def test_other_encodings(tmp_path, data):
    (tmp_path / "x").write_bytes(data)
    assert shape(load(tmp_path / "x").graph) == sketch("Zürich~Genève")


@pytest.mark.parametrize(
    "text",
    [
        "A_\r\nBw",
        "graph { a -- b }\ngraph { a -- b -- c }",
        "graph [ node [ id 1 ] node [ id 2 ] ] graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] ]",
        "*Network a\n*Vertices 2\n*Network b\n*Vertices 3\n",
        "p ds 2 0\np ds 3 0\n",
        '{"nodes": [1, 2]}\n{"nodes": [1, 2, 3]}\n',
        '{"graphs": [{"nodes": [1, 2]}, {"nodes": [1, 2, 3]}]}',
        "1: 2\n2: 1\n\n1: 2\n2: 1\n3:\n",
        '<graphml><graph><node id="a"/><node id="b"/></graph>'
        '<graph><node id="a"/><node id="b"/><node id="c"/></graph></graphml>',
    ],
)
def test_a_file_of_many_graphs(tmp_path, text):
    path = tmp_path / "many"
    path.write_bytes(text.encode())
    assert [len(loaded.graph) for loaded in load_each(path)] == [2, 3]
    assert [(len(loaded.graph), loaded.count) for loaded in (load(path), load(path, index=1))] == [
        (2, 2),
        (3, 2),
    ]
    with pytest.raises(GraphFileError, match="no graph 3: it holds 2 graphs"):
        load(path, index=2)


def test_matrices_follow_each_other_after_a_blank_line():
    loaded = load_text("0 1 0\n1 0 0\n0 0 0\n\n0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n", "x.mat", index=1)
    assert (shape(loaded.graph), loaded.count) == (sketch("1~2 2~3 4"), 2)


class Pipe(io.RawIOBase):
    """Gives one piece for each read."""

    def __init__(self, pieces):
        self.pieces = list(pieces)

    def readable(self):
        return True

    def readinto(self, buffer):
        piece = self.pieces.pop(0) if self.pieces else b""
        buffer[: len(piece)] = piece
        return len(piece)


def test_a_graph6_stream_is_answered_before_it_ends(monkeypatch):
    pipe = Pipe([b"A_\n", b"B", b"w\r", b"\nC~\n", b"C\n"])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(pipe)))
    graphs = load_each("-")
    assert (len(next(graphs).graph), len(pipe.pieces)) == (2, 4)
    assert [next(graphs).graph.number_of_edges() for _ in range(2)] == [3, 6]
    with pytest.raises(GraphFileError, match=r"standard input, line 4: .* cut short"):
        next(graphs)


def test_standard_input_may_be_compressed(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"a b\n"))))
    assert shape(load("-").graph) == sketch("a~b")


@pytest.mark.parametrize("format", WRITERS)
def test_reading_reports_progress_and_can_be_cancelled(tmp_path, format):
    write_graph(nx.complete_graph(120), tmp_path / "big", format)
    calls = []
    load(tmp_path / "big", progress=lambda done, total: calls.append(done))
    assert len(calls) > 7140 / 1024

    def cancel(done, total):
        if len(calls) == 2:
            raise Cancelled
        calls.pop()

    with pytest.raises(Cancelled):
        load(tmp_path / "big", progress=cancel)
