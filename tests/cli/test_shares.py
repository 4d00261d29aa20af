import csv
import io

import networkx as nx
import pytest

import domapp
from domapp.answers.family import Family
from domapp.cli.main import main
from domapp.errors import OutOfReachError


@pytest.fixture
def shares(tmp_path, capsys):
    def shares(text, *flags, name="graph.txt"):
        (tmp_path / name).write_text(text)
        assert main(["shares", str(tmp_path / name), *flags]) == 0
        out, err = capsys.readouterr()
        return list(csv.reader(io.StringIO(out))), err

    return shares


def test_each_vertex_gets_its_sets_and_its_role(shares):
    rows, _ = shares("hub a\nhub b\nc =d\n", "--minimum")
    assert rows == [
        ["vertex", "sets", "role"],
        ["hub", "2", "always"],
        ["a", "0", "never"],
        ["b", "0", "never"],
        ["c", "1", "sometimes"],
        ["'=d", "1", "sometimes"],
    ]
    assert shares("Bw\nBg\n", "--each", name="two.g6")[0] == [["4 4 4"], ["3 4 3"]]
    assert domapp.vertex_shares(nx.path_graph(3), minimal=True) == {0: 1, 1: 1, 2: 1}


def test_without_a_set_nobody_is_in_one(shares):
    for flags in ([], ["--minimum"]):
        rows, err = shares("a b\n", "--max-size", "0", *flags)
        assert rows[1:] == [["a", "0", "never"], ["b", "0", "never"]] and err


def test_the_roles_in_the_smallest_sets_need_no_counts(shares, monkeypatch):
    def refuse(*arguments):
        raise OutOfReachError("too wide")

    monkeypatch.setattr(Family, "_create_index", refuse)
    monkeypatch.setattr(Family, "_create_census", refuse)
    rows, err = shares("a b\nb c\n", "--minimum")
    assert rows[1:3] == [["a", "", "never"], ["b", "", "always"]] and "only the roles" in err
