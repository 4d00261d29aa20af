"""What every command does with odd streams, locales and words."""

import errno
import itertools
import os
import subprocess
import sys
import threading
from types import SimpleNamespace

import pytest

from domapp.cli import terminal
from domapp.cli.main import main

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs a POSIX shell and /dev/full")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    (tmp_path / "path.txt").write_text("é b\nb c\nc c\n", "utf-8")
    (tmp_path / "two.g6").write_text("Bw\nA_\n")


def shell(words, **variables):
    command = ["sh", "-c", f'"$0" -m domapp {words}'.encode(), sys.executable]
    done = subprocess.run(command, capture_output=True, env=os.environ | variables)
    return done.returncode, done.stdout.decode()


@linux
@pytest.mark.parametrize(("redirection", "output"), [("2>&-", "5\n"), ("2>/dev/full", "5\n"), (">&-", "")])
def test_a_lost_stream_costs_nothing_else(redirection, output):
    assert shell(f"count path.txt {redirection}") == (0, output)


@linux
def test_names_in_an_ascii_locale():
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert shell("list path.txt --include é --exclude b", **plain) == (0, "é c\n")


def test_each_answers_before_the_next_graph_arrives():
    command = [sys.executable, "-m", "domapp", "count", "-", "--each"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as census:
        watchdog = threading.Timer(120, census.kill)
        watchdog.start()
        print("Bw", file=census.stdin, flush=True)
        answer = census.stdout.readline()
        watchdog.cancel()
    assert answer == "7\n"


def test_each_names_the_graph_that_fails(capsys):
    assert main(["count", "two.g6", "--each", "--include", "2"]) == 1
    assert capsys.readouterr() == ("4\n", "domapp: graph 2: the graph has no vertex “2”\n")


@pytest.mark.parametrize("words", [["cuont", "path.txt"], ["help"]])
def test_a_mistyped_command_is_wrong_usage(words, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(words)
    assert "the commands are info, list, count" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "message"),
    [
        *((name, "is written as txt") for name in ("s.json", "s.PDF", "s.tsv.gz")),
        *((name, "a workbook ends in .xlsx") for name in ("s.ods", "s.xls")),
        ("s.zip", "compress it as .gz"),
        *((name, "") for name in ("s", "s.gz", "s.001", "s.csv.xz")),
    ],
)
def test_an_ending_gets_one_truthful_message_at_most(capsys, name, message):
    status = main(["list", "path.txt", "-o", name])
    notes = [line for line in capsys.readouterr().err.splitlines() if name in line and "path.txt" not in line]
    assert len(notes) == bool(message) and message in "".join(notes)
    assert os.path.exists(name) == (status == 0) == (not message or "txt" in message)


@pytest.mark.parametrize(
    ("platform", "filename", "status"), [("win32", None, 0), ("win32", "a?", 1), ("linux", None, 1)]
)
def test_windows_calls_a_closed_pipe_an_invalid_argument(monkeypatch, capsys, platform, filename, status):
    def fail(words):
        monkeypatch.setattr(sys, "platform", platform)
        raise OSError(errno.EINVAL, "Invalid argument", filename)

    monkeypatch.setattr("domapp.cli.main._dispatch", fail)
    assert main([]) == status and bool(capsys.readouterr().err) == bool(status)


def test_the_progress_bar_needs_no_escape_codes_and_leaves_no_trace(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(terminal, "time", SimpleNamespace(monotonic=itertools.count().__next__))
    with terminal.progress_bar("counting") as progress:
        progress(1, 2)
        progress(0, None)
    line, frames = "", []
    for text in capsys.readouterr().err.split("\r"):
        line = text + line[len(text) :]
        frames.append(line.rstrip())
    assert frames == ["", "counting [############............] 50%", "counting ...", "", ""]
