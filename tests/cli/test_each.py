"""Families, censuses and marked lines."""

import json
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

GENG = shutil.which("nauty-geng") or shutil.which("geng")


def write(name, *graphs):
    Path(name).write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs))


@pytest.mark.parametrize(
    ("line", "terms"),
    [
        ("count path:1..8", "1 3 5 9 17 31 57 105"),  # each is the sum of the three before
        ("count grid:1..4", "1 11 291 28661"),  # OEIS A133515
        ("count grid:2,1..4", "3 11 41 149"),
        ("count grid:columns=2,rows=1..4", "3 11 41 149"),
        ("count grid:1..2,2..3", "3 5 11 41"),
        ("count path:2..7..2", "3 9 31"),
        ("count gnp:4,0..1..1", "1 15"),
        ("count path:1..20 --graph 4", "9"),
        ("count cycle:5 --by-size", "2 5 3 10 4 5 5 1"),
    ],
)
def test_a_family_stands_for_a_file(domapp, line, terms):
    status, output, notes = domapp(line)
    assert (status, output.split(), notes) == (0, terms.split(), "")


def test_other_commands_take_families_and_a_file_comes_first(domapp):
    assert domapp("list path:1..2 --minimal")[1] in ('[["1"]]\n[["1"],["2"]]\n', '[["1"]]\n[["2"],["1"]]\n')
    assert [line.split()[1] for line in domapp("info gnp:5,0.0..1..0.5")[1].splitlines()][::2] == [
        "edges=0",
        "edges=10",
    ]
    Path("path:3").write_text("a b\n")
    assert domapp("count path:3")[1] == "3\n"


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("path:0..3", "from 1 to 50,000"),
        ("path:5..2", "upwards"),
        ("path:1..5..0", "upwards"),
        ("path:1..3..0.5", "whole number"),
        ("path:1-20", "such as 1..20"),
        ("path:3,4", "path takes n"),
        ("grid:rows=2,rows=3", "at most once"),
    ],
)
def test_a_mistaken_family_is_wrong_usage(domapp, capsys, name, cause):
    with pytest.raises(SystemExit, match="2"):
        domapp(f"count {name}")
    assert cause in capsys.readouterr().err


@pytest.mark.skipif(not GENG, reason="nauty is not installed")
def test_a_census_of_gengs_graphs(domapp):
    Path("eight.g6").write_bytes(subprocess.check_output([GENG, "-q", "-h", "8"]))
    graphs = nx.read_graph6("eight.g6")
    totals = list(map(int, domapp("count eight.g6 --each")[1].split()))
    assert len(totals) == 12_346
    assert all(total % 2 for total in totals)  # Brouwer, Csorba and Schrijver
    # Independent dominating sets are the complement's maximal cliques; Moon and Moser's bound is 18.
    independent = list(map(int, domapp("count eight.g6 --each --independent")[1].split()))
    assert independent[::7] == [len(list(nx.find_cliques(nx.complement(graph)))) for graph in graphs[::7]]
    assert max(independent) == 18
    sizes = Counter(line.split()[0] for line in domapp("gamma eight.g6 --each")[1].splitlines())
    assert sizes["1"] == 1_044  # a vertex joined to all of a graph on seven
    # A graph has a connected dominating set if it is connected, and a total one if no vertex is alone.
    assert Counter(domapp("count eight.g6 --each --connected")[1].split())["0"] == 12_346 - 11_117
    assert Counter(domapp("count eight.g6 --each --total")[1].split())["0"] == 1_044


def test_small_large_and_odd_lines_keep_their_places(domapp):
    large = nx.to_graph6_bytes(nx.path_graph(21), header=False)
    Path("mixed.g6").write_bytes(b">>graph6<<Bw\r\nBg\n\n# note\n" + large + b"&AO\n:An\nA_\nB\nBw\n")
    status, output, notes = domapp("count mixed.g6 --each")
    assert (status, output.split()) == (1, ["7", "5", "289329", "3", "3", "3"])
    assert "graph 4: " in notes and "mixed.g6, line 9: the graph6 text is cut short" in notes
    assert domapp("count mixed.g6 --each --jobs 2") == (status, output, notes)
    Path("none.g6").write_text(">>graph6<<\n")
    assert domapp("count none.g6 --each") == (1, "", "domapp: none.g6: it holds no graph\n")


def test_a_graph_out_of_reach_is_marked_and_the_run_goes_on(domapp):
    write("three.g6", nx.path_graph(3), nx.grid_2d_graph(9, 9), nx.path_graph(4))
    status, output, notes = domapp("count three.g6 --each --memory 200K")
    assert (status, output) == (1, "5\nunknown\n9\n")
    assert "graph 2: the number of sets is out of reach" in notes and "1 of 3 graphs was missed" in notes
    status, output, _ = domapp("sample three.g6 --each --memory 200K -n 2")
    assert (status, [line == "unknown" for line in output.splitlines()]) == (1, [0, 0, 1, 1, 0, 0])


def test_a_graph_past_the_time_limit_is_marked(domapp):
    write("three.g6", nx.path_graph(3), nx.random_regular_graph(5, 62, seed=1), nx.path_graph(4))
    status, output, notes = domapp("count three.g6 --each --minimal --time-limit 0.3")
    assert (status, output) == (3, "2\nunknown\n4\n")
    assert "graph 2: " in notes
    assert domapp("count three.g6 --graph 2 --minimal --time-limit 0.1")[:2] == (3, "")
    status, output, notes = domapp("gamma three.g6 --each --time-limit 0")
    first, (mark, size, *members), last = map(str.split, output.splitlines())
    assert (status, first, mark, int(size), last[0]) == (3, ["1", "1"], "unknown", len(members), "2")
    assert "graph 2: not proved within the time limit: the smallest size is from" in notes
    status, output, _ = domapp("list three.g6 --each --minimal --time-limit 0.3")
    assert (status, [json.loads(line) is None for line in output.splitlines()]) == (3, [0, 1, 0])


def test_a_long_line_goes_on_where_its_worker_stopped(domapp, monkeypatch):
    whole = domapp("list path:7..8 --limit 100 --stats")
    assert [len(json.loads(line)) for line in whole[1].splitlines()] == [57, 100]
    assert json.loads(whole[2])["solutions"] == 157
    monkeypatch.setattr("domapp.cli.list_lines._HELD_SETS", 10)
    assert domapp("list path:7..8 --limit 100")[1] == whole[1]


def test_workers_get_all_that_the_question_and_the_input_name(domapp):
    Path("out.txt").write_text("1\n")
    Path("prices.csv").write_text("id,price\n1,5\n2,1\n3,1\n")
    line = "list path:3..5 --vertices prices.csv --tropical price --include @out.txt --max-size 2"
    alone = domapp(line)
    assert (alone[0], json.loads(alone[1].split()[1])) == (0, [["1", "3"]])
    assert domapp(line + " --jobs 2") == alone
