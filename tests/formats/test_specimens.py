"""Every format and quirk gives its graph, whatever the file is called and however it was saved."""

import bz2
import csv
import gzip
import lzma
import tomllib
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domapp.errors import GraphFileError
from domapp.formats.reading import load, load_text
from domapp.formats.registry import READERS
from tests.formats.support import shape, sketch
from tests.oracle import SAMPLES, needs_samples

_TABLE = tomllib.loads((Path(__file__).parent / "data" / "specimens.toml").read_text("utf-8"))
SPECIMENS = [(name, entry["format"], entry["text"], entry["graph"]) for name, entry in _TABLE.items()]

each_specimen = pytest.mark.parametrize(
    ("name", "format", "text", "graph"), SPECIMENS, ids=[s[0] for s in SPECIMENS]
)

SAVINGS = [
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: text.replace("\n", "\r").encode(),
    lambda text: (text.replace("\n", " \n") + "\n\n").encode(),
    lambda text: f"```text\n{text}\n```\n".encode(),
    lambda text: gzip.compress(text.encode()),
    lambda text: bz2.compress(text.encode()),
    lambda text: lzma.compress(text.encode(), preset=0),
]


@each_specimen
def test_read_by_name_by_content_and_by_request(name, format, text, graph):
    for loaded in (load_text(text, name), load_text(text, "pasted"), load_text(text, "x.gml", format=format)):
        assert (loaded.format, shape(loaded.graph)) == (format, sketch(graph))
        assert set(loaded.alternatives) <= set(READERS)


@each_specimen
def test_the_way_of_saving_changes_nothing(tmp_path, name, format, text, graph):
    for save in SAVINGS:
        (tmp_path / name.upper()).write_bytes(save(text))
        assert shape(load(tmp_path / name.upper()).graph) == sketch(graph), save(text)


@pytest.mark.parametrize("separator", [" ", ",", "; ", "\t"])
@pytest.mark.parametrize("name", [str, "abcdefghijkl".__getitem__], ids=["numbers", "letters"])
def test_lists_and_matrices_are_told_apart_by_their_shape(separator, name):
    for seed in range(30):
        graph = nx.relabel_nodes(nx.gnp_random_graph(5 + seed % 7, 0.5, seed), name)
        graph.remove_nodes_from(list(nx.isolates(graph)))
        tables = [
            [[u, v] for u, v in graph.edges],
            [[u, v, str(1 + place % 7)] for place, (u, v) in enumerate(graph.edges)],
            [[u, *graph[u]] for u in graph],
            [line.split() for line in nx.generate_adjlist(graph)],
            [["", *graph], *([u, *(str(int(v in graph[u])) for v in graph)] for u in graph)],
        ]
        for rows in tables:
            text = "\n".join(map(separator.join, rows))
            assert shape(load_text(text, "pasted").graph) == shape(graph), text


def assert_graph_or_refusal(read):
    try:
        graph = read().graph
    except GraphFileError:
        return
    assert not graph.is_directed() and not graph.is_multigraph()
    assert all(type(vertex) is str and vertex not in graph[vertex] for vertex in graph)
    assert all(type(data.get(axis, 0.0)) is float for data in graph.nodes.values() for axis in "xy")


@each_specimen
def test_a_file_cut_anywhere_gives_a_graph_or_a_refusal(name, format, text, graph):
    for end in range(len(text)):
        assert_graph_or_refusal(lambda end=end: load_text(text[:end], name))


DEBRIS = st.binary(max_size=3) | st.sampled_from(
    [
        *(bytes([c]) for c in b'"\n\t ,;:#%*<>[]{}\\-0'),
        b"9" * 30,
        b"9" * 5000,
        b"null",
        b"1e999",
        "²٣".encode(),
    ]
)


@settings(max_examples=1000)
@given(
    st.sampled_from(SPECIMENS),
    st.lists(st.tuples(st.integers(0, 400), st.integers(0, 6), DEBRIS), min_size=1, max_size=3),
    st.none() | st.sampled_from(list(READERS)),
)
def test_a_damaged_file_gives_a_graph_or_a_refusal(tmp_path_factory, specimen, edits, format):
    data = specimen[2].encode()
    for place, length, debris in edits:
        place %= len(data) + 1
        data = data[:place] + debris + data[place + length :]
    path = tmp_path_factory.getbasetemp() / specimen[0]
    path.write_bytes(data)
    assert_graph_or_refusal(lambda: load(path, format=format))


@needs_samples
@pytest.mark.parametrize("folder", ["real", "small"])
def test_third_party_files_match_their_table(folder):
    with open(SAMPLES / folder / "expected.tsv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        loaded = load(SAMPLES / folder / row["file"])
        found = loaded.format, len(loaded.graph), loaded.graph.number_of_edges()
        assert found == (row["format"], int(row["vertices"]), int(row["edges"])), row["file"]


@needs_samples
def test_awkward_third_party_files_are_read_right_or_refused():
    with open(SAMPLES / "misread" / "expected.tsv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        try:
            graph = load(SAMPLES / "misread" / row["file"]).graph
        except GraphFileError:
            assert row["may_refuse"] == "yes", row["file"]
        else:
            assert (len(graph), len(graph.edges)) == (int(row["vertices"]), int(row["edges"])), row["file"]


def test_a_doubtful_reading_is_noted():
    notes = load_text("source target\n1 2 5\n2 3 1", "pasted").notes
    assert "the ends were taken from “source” and “target”" in notes[0]


@pytest.mark.parametrize(
    "text",
    ["1 2 3 4 5 6", "1,2;2,3;3,4", "Graph 1, order 4.\n4 3\n0 1  1 2  2 3", "t # 0\nv 0 1\nv 1 1\ne 0 1 1"],
)
def test_what_only_resembles_an_edge_list_is_refused(text):
    with pytest.raises(GraphFileError):
        load_text(text, "pasted")
