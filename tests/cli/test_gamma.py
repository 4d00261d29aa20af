import pytest

from domapp.answers import smallest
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

    monkeypatch.setattr(smallest, "_improve_by_search", interrupt)
    status, out, err = gamma(PATH, "--connected", "--minimal")
    assert (status, out) == (130, "")
    assert "the smallest size is from 2 to 4" in err
    assert '"New York" c d e' in err
