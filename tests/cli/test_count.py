import networkx as nx
import pytest

from domapp.answers import census
from domapp.cli import terminal
from domapp.cli.main import main


@pytest.fixture
def run(tmp_path, capsys):
    """Run a command on some graphs, and give its status, its output and its notes."""

    def run(command, graphs, *flags):
        path = tmp_path / "graphs.g6"
        path.write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs))
        status = main([command, str(path), *flags])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("flags", "output"),
    [
        ("", "653\n"),
        ("--minimal", "27\n"),
        ("--minimum --include 0", "3\n"),
        ("--by-size --max-size 4", "3 10\n4 75\n"),
        ("--memory 1.5gb", "653\n"),
        ("--memory 1K", "653\n"),
    ],
)
def test_count(run, flags, output):
    assert run("count", [nx.petersen_graph()], *flags.split()) == (0, output, "")


def test_each_graph_gets_one_line(run):
    graphs = [nx.path_graph(3), nx.empty_graph(0), nx.complete_graph(2)]
    assert run("count", graphs, "--each")[1] == "5\n1\n3\n"
    assert run("count", graphs, "--each", "--by-size")[1] == "0 1 3 1\n1\n0 2 1\n"


def test_an_empty_family_counts_0_and_cannot_be_sampled(run):
    for command, expected in (("count", (0, "0\n")), ("sample", (1, ""))):
        status, output, notes = run(command, [nx.empty_graph(2)], "--total")
        assert (status, output) == expected
        assert "vertex 0 has no neighbour" in notes


def test_a_count_of_thousands_of_digits_is_written_in_full(tmp_path, capsys):
    path = tmp_path / "star.txt"
    path.write_text("".join(f"hub v{leaf}\n" for leaf in range(15_000)))
    assert main(["count", str(path), "--include", "hub"]) == 0
    assert int(capsys.readouterr().out) == 2**15_000


def test_a_script_is_told_of_a_count_by_enumeration_and_of_no_other(run, monkeypatch):
    monkeypatch.setattr(terminal, "_FIRST_NOTE_SECONDS", 0)
    status, output, notes = run("count", [nx.grid_2d_graph(5, 5)], "--memory", "1K")
    assert (status, output) == (0, "10982565\n")
    assert "counted one by one" in notes and "so far" in notes
    assert run("count", [nx.grid_2d_graph(5, 5)]) == (0, output, "")


def test_a_script_is_told_how_long_it_will_take_and_of_a_count_in_doubt(run, monkeypatch):
    monkeypatch.setattr(terminal, "_FIRST_NOTE_SECONDS", 0)
    monkeypatch.setattr(terminal, "_USUAL_SECONDS", 0)
    monkeypatch.setattr(census, "_FIRST_REVIEW_SECONDS", 0)
    status, output, notes = run("count", [nx.grid_2d_graph(6, 6)], "--minimal", "--memory", "1K")
    assert (status, output) == (0, "349178\n")
    assert "may yet prove out of reach" in notes and "so far; expect less than a minute" in notes


def test_out_of_reach_is_an_error_that_names_something_cheaper(run):
    status, output, notes = run("count", [nx.grid_2d_graph(9, 9)], "--memory", "200K")
    assert (status, output) == (1, "")
    assert "out of reach" in notes and "cheaper" in notes


@pytest.mark.parametrize("size", ["0G", "-1G", "2", "lots", "nanG", "1e9"])
def test_a_bad_memory_size_is_wrong_usage(run, size):
    with pytest.raises(SystemExit, match="2"):
        run("count", [nx.path_graph(2)], f"--memory={size}")


def test_sample_draws_repeatable_solutions(run):
    graph, flags = nx.petersen_graph(), ["-n", "40", "--exclude", "3", "--seed"]
    output = run("sample", [graph], *flags, "1")[1]
    sets = [{int(word) for word in line.split()} for line in output.splitlines()]
    assert len(sets) == 40
    assert all(nx.is_dominating_set(graph, chosen) and 3 not in chosen for chosen in sets)
    assert run("sample", [graph], *flags, "1")[1] == output != run("sample", [graph], *flags, "2")[1]
    assert run("sample", [nx.empty_graph(2), nx.empty_graph(1)], "--each")[1] == "0 1\n0\n"
    assert run("sample", [nx.empty_graph(2), nx.path_graph(2)], "--each", "--total")[1] == "none\n0 1\n"
