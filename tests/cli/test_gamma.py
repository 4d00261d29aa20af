import sys
import time

import networkx as nx
import pytest

from domapp.answers import lightest
from domapp.cli.main import main


@pytest.fixture
def gamma(tmp_path, capsys):
    def run(text, *flags, name="graph.edgelist"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return main(["gamma", str(tmp_path / name), *flags]), *capsys.readouterr()

    return run


PATH = 'a "New York"\n"New York" c\nc d\nd e\ne f\n'


def test_the_size_then_a_set(gamma):
    assert gamma(PATH)[:2] == (0, '2\n"New York" e\n')
    assert gamma(PATH, "--connected")[:2] == (0, '4\n"New York" c d e\n')
    assert gamma(PATH, "--exclude", "e")[1].startswith("3\n")


def test_no_solution_says_why(gamma):
    status, out, err = gamma(PATH, "--exclude", "e", "--exclude", "f")
    assert (status, out) == (1, "")
    assert "every vertex that could dominate f is excluded" in err


def test_each_graph_gets_a_line(gamma):
    assert gamma("A_\nA?\n?\n", "--each", "--total", name="three.g6")[:2] == (0, "2 0 1\nnone\n0\n")


def test_an_interrupt_keeps_the_best_set_off_standard_output(gamma, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(lightest, "improve", interrupt)
    status, out, err = gamma("a b\nb c\nc d\nd e\ne f\nf a\n", "--connected", "--minimal")
    assert (status, out) == (130, "")
    assert "the smallest size is from 2 to 4" in err
    assert len(err.splitlines()[-1].split()) == 1 + 4


def test_a_time_limit_gives_the_best_set_with_its_bounds(gamma):
    graph = nx.random_regular_graph(6, 300, seed=1)
    status, out, err = gamma("\n".join(nx.generate_edgelist(graph, data=False)), "--time-limit", "0")
    size, members = out.splitlines()
    assert status == 3
    assert nx.is_dominating_set(graph, map(int, members.split())) and len(members.split()) == int(size)
    assert f"not proved within the time limit: the smallest size is from 43 to {size}\n" in err
    assert gamma(PATH, "--time-limit", "60") == (0, '2\n"New York" e\n', "")


@pytest.mark.parametrize("limit", ["-1", "nan", "soon"])
def test_a_time_limit_is_a_number_of_seconds(gamma, limit, capsys):
    with pytest.raises(SystemExit):
        gamma(PATH, f"--time-limit={limit}")
    assert "expected a number of seconds" in capsys.readouterr().err


def test_on_a_terminal_the_bounds_are_shown_and_leave_no_trace(gamma, monkeypatch):
    def slowly(record, memory, progress, enough):
        for lower in 2, 3:
            record.prove(lower)
            for _ in range(3):
                now[0] += 1
                progress(0, None)
        record.prove(4)

    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    monkeypatch.setattr(lightest, "improve", slowly)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    status, _, err = gamma("a b\nb c\nc d\nd e\ne f\nf a\n", "--connected")
    *shown, blank, end = err.split("\r")[1:]
    assert list(dict.fromkeys(shown)) == [f"solving: the smallest size is from {k} to 4" for k in (2, 3)]
    assert (status, blank.strip(), end) == (0, "", "")
