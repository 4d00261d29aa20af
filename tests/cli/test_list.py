import gzip
import io
import json
import os
import signal
import subprocess
import sys
import time

import networkx as nx
import pytest

from domapp.answers import forecast
from domapp.cli import enormous
from domapp.cli.main import main
from tests.oracle import brute_force

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and devices")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(forecast, "_TRIAL_SECONDS", 600)
    nx.write_edgelist(nx.petersen_graph(), "petersen.edges", data=False)
    nx.write_edgelist(nx.cycle_graph(80), "cycle.edges", data=False)
    return tmp_path


@pytest.fixture
def run(capsys):
    return lambda words: (main(["list", *words.split()]), *capsys.readouterr())


def sets_in(text):
    return [frozenset(map(int, line.split())) for line in text.splitlines()]


@pytest.mark.parametrize("algorithm", ["auto", "eds", "eds-d", "eds-g", "block"])
def test_every_algorithm_lists_the_sets_and_reports(algorithm, run):
    status, out, err = run(f"petersen.edges --algorithm {algorithm} --stats --jobs 2")
    assert status == 0 and len(sets_in(out)) == 653
    assert set(sets_in(out)) == brute_force(nx.petersen_graph())
    stats = json.loads(err.splitlines()[-1])
    assert list(stats) == ["algorithm", "solutions", "seconds", "steps"]
    assert (stats["algorithm"], stats["solutions"]) == (algorithm.replace("auto", "block"), 653)
    assert (stats["steps"] is None) == (stats["algorithm"] == "block")


def test_format_none_only_counts(run):
    status, out, err = run("cycle.edges --format none --limit 123456 --stats")
    assert (status, out, json.loads(err)["solutions"]) == (0, "", 123456)


def test_shards_make_up_the_whole(run):
    lines = [line for k in (1, 2, 3) for line in run(f"petersen.edges --shard {k}/3")[1].splitlines()]
    assert sorted(lines) == sorted(run("petersen.edges")[1].splitlines())


def test_the_suffix_chooses_format_and_compression(run, folder):
    assert run("petersen.edges -o sets.csv.gz") == (0, "", "")
    assert (
        gzip.decompress((folder / "sets.csv.gz").read_bytes()).decode()
        == run("petersen.edges --format csv")[1]
    )
    assert run("petersen.edges -o -") == run("petersen.edges")


def test_each_graph_gets_a_line(run, folder):
    (folder / "two.g6").write_text("A_\nA?\n")
    status, out, _ = run("two.g6 --each --max-size 1")
    assert (status, [sorted(json.loads(line)) for line in out.splitlines()]) == (0, [[["0"], ["1"]], []])


@pytest.mark.parametrize("question", ["--max-size 2", "--include 1 --exclude 1", "--minimum --max-size 2"])
def test_no_answer_is_explained_once(question, run):
    status, out, err = run(f"petersen.edges {question}")
    assert (status, out, len(err.splitlines())) == (0, "", 1)


def test_a_limit_of_nought_is_not_taken_for_no_answer(run):
    assert run("petersen.edges --limit 0") == (0, "", "")


@pytest.mark.parametrize(
    "flags",
    ["--shard 0/2", "--shard 3/2", "--shard 1", "--jobs 0", "--format none -o x", "--each -o x", "--limit x"],
)
def test_wrong_usage(flags, run):
    with pytest.raises(SystemExit, match="2"):
        run(f"petersen.edges {flags}")


def test_the_graph_is_not_overwritten(run):
    status, _, err = run("petersen.edges -o petersen.edges")
    assert status == 1 and "its own graph" in err
    assert nx.read_edgelist("petersen.edges").size() == 15


def test_the_table_of_vertices_is_not_overwritten(run, folder):
    (folder / "nodes.csv").write_text("id,cost\n0,5\n")
    status, _, err = run("petersen.edges --vertices nodes.csv -o nodes.csv")
    assert status == 1 and "the table of vertices" in err
    assert (folder / "nodes.csv").read_text() == "id,cost\n0,5\n"


def test_a_script_is_warned_of_an_enormous_list_and_goes_on(run, folder, monkeypatch):
    monkeypatch.setattr(enormous, "_ENORMOUS_BYTES", 1000)
    status, _, err = run("petersen.edges -o sets.txt")
    assert status == 0 and "653 sets" in err and "--limit" in err
    assert len((folder / "sets.txt").read_text().splitlines()) == 653
    assert run("petersen.edges -o sets.txt --limit 600")[2] == ""


def test_a_list_that_cannot_be_foreseen_is_noted_once_as_it_grows(run, monkeypatch):
    monkeypatch.setattr(enormous, "_ENORMOUS_BYTES", 1000)
    monkeypatch.setattr(forecast, "_TRIAL_SECONDS", -1)
    status, _, err = run("petersen.edges -o sets.txt")
    assert status == 0 and err.count("has passed") == 1


def test_a_list_that_cannot_be_counted_may_be_endless(run, monkeypatch):
    monkeypatch.setattr(enormous, "_ENORMOUS_BYTES", 1000)
    monkeypatch.setattr(enormous, "_is_attended", lambda: True)
    monkeypatch.setattr(forecast, "_COUNTING_SECONDS", -1)
    monkeypatch.setattr(sys, "stdin", io.StringIO("5\n"))
    status, _, err = run("cycle.edges -o sets.txt")
    assert status == 0 and "may be endless" in err


@pytest.mark.parametrize(("typed", "status", "lines"), [("what\n1,000\n", 0, 1000), ("\n", 1, None)])
def test_a_person_is_offered_a_limit(typed, status, lines, run, folder, monkeypatch):
    monkeypatch.setattr(enormous, "_is_attended", lambda: True)
    monkeypatch.setattr(forecast, "_COUNTING_SECONDS", 600)
    monkeypatch.setattr(sys, "stdin", io.StringIO(typed))
    outcome, _, err = run("cycle.edges -o sets.txt")
    assert outcome == status and "1.5e+21 sets" in err
    path = folder / "sets.txt"
    assert (len(path.read_text().splitlines()) if path.exists() else None) == lines


def launch(*words):
    command = [sys.executable, "-m", "domapp", "list", "cycle.edges", *words]
    return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)


@posix
def test_a_closed_pipe_ends_quietly():
    with launch() as process:
        assert len(process.stdout.readline().split()) == 80
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@posix
def test_ctrl_c_acts_while_the_reader_is_not_reading():
    with launch() as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130


@posix
def test_termination_leaves_the_earlier_file_and_nothing_else(folder):
    (folder / "sets.xz").write_text("earlier")
    before = set(folder.iterdir())
    with launch("-o", "sets.xz", "--limit", str(10**12)) as process:
        while process.poll() is None and not any(
            path.stat().st_size for path in set(folder.iterdir()) - before
        ):
            time.sleep(0.01)
        process.terminate()
        assert process.wait(60) == 128 + signal.SIGTERM
    assert set(folder.iterdir()) == before and (folder / "sets.xz").read_text() == "earlier"
