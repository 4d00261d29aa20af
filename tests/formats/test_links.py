"""Directions and parallel edges survive reading, beside the simple undirected graph."""

import networkx as nx
import pytest

from domapp import read_graph
from domapp.formats.reading import load, load_text
from domapp.graphs.links import Links


def written(links, graph):
    """As in "a>b b~c", sorted."""
    names = list(graph)
    return " ".join(
        sorted(
            f"{names[u]}>{names[v]}" if one_way else "~".join(sorted((names[u], names[v])))
            for u, v, one_way, _ in links
        )
    )


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("a b\nb a\nb c\nc c\n", "a>b b>a b>c"),
        ("# Undirected graph\n1 2\n2 3\n", "1~2 2~3"),
        ("a -- b\nb -- c\n", "a~b b~c"),
        ("a -> b\nb -> c\n", "a>b b>c"),
        ("a -> b\nb -- c\nc <-> d\n", "a>b b~c c~d"),
        ("a <- b\nb -> c\n", "b>a b>c"),
        ("a-b\nb-c\n", "a~b b~c"),
        ("to,from,Type\na,b,Directed\nb,c,Undirected\n", "b>a b~c"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,0,0\n", "a~b b>c"),
        (",a,b,c\na,0,1,0\nb,2,0,0\nc,0,0,0\n", "a>b b>a"),
        ("1: 2 3\n2: 1\n3:\n", "1>3 1~2"),
        ("[(1, 2), (2, 3)]", "1>2 2>3"),
        ("{{1, 2}, {2, 3}}", "1~2 2~3"),
        ("digraph { a -> b; b -> c [dir=both]; c -> d [dir=back] }", "a>b b~c d>c"),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 ] directed 1 ]", "2>1"),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 ] ]", "1~2"),
        ("*Vertices 3\n*Arcs\n2 1\n*Edges\n2 3\n", "2>1 2~3"),
        ("p sp 3 2\na 2 1 5\ne 2 3\n", "2>1 2~3"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "1~2"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1\n", "2>1"),
        ('{"directed": false, "edges": [[1, 2]]}', "1~2"),
        ('{"directed": true, "edges": [[1, 2], [2, 3, {"directed": false}]]}', "1>2 2~3"),
        (
            '<graphml><graph edgedefault="directed"><edge source="b" target="a"/><node id="a"/><node id="b"/>'
            '<edge source="a" target="b" directed="false"/></graph></graphml>',
            "a~b b>a",
        ),
        ("&BP_", "0>1 1>2 2>0"),
    ],
)
def test_links_keep_the_directions_of_the_file(text, links):
    loaded = load_text(text, "pasted")
    assert written(loaded.links, loaded.graph) == links


@pytest.mark.parametrize("directed", [False, True])
def test_parallel_lengths_survive_the_library_and_graphml(tmp_path, directed):
    path = tmp_path / "roads.csv"
    path.write_text("from,to,km,name\na,b,5,High\na,b,2,Low\nb,c,1,Mill\nb,c,1,Back\n")
    graph = read_graph(path, directed=directed)
    assert graph.is_directed() == directed
    assert (graph["a"]["b"]["km"], graph["b"]["c"]) == (5, {"km": 1, "name": "Mill"})
    nx.write_graphml(graph, tmp_path / "roads.graphml")
    for links in (Links.of(graph), load(tmp_path / "roads.graphml").links):
        assert (links.values("km"), links.values("toll")) == ([5, 2, 1], [None] * 3)
        assert links.one_way.tolist() == [directed] * 3


def test_links_of_a_multigraph():
    graph = nx.MultiGraph([("b", "a", {"w": 1}), ("a", "b", {"w": 2}), ("a", "a", {"w": 3})])
    links = Links.of(graph)
    assert (written(links, graph), links.values("w")) == ("a~b a~b", [1, 2])
    assert [part.tolist() for part in links.arcs()] == [[0, 0, 1, 1], [1, 1, 0, 0], [0, 1, 0, 1]]


def test_notes_stay_true_when_directions_are_heeded(tmp_path):
    (tmp_path / "a.dot").write_text("digraph { a -> b -> a -> b; b -> c [dir=none] }")
    graph = read_graph(tmp_path / "a.dot", directed=True)
    assert sorted(map("".join, graph.edges)) == ["ab", "ba", "bc", "cb"]
    assert graph.graph["domapp_notes"] == "1 repeated edge merged"
