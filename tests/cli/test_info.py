import io
import json
import sys

import pytest

from domapp.cli.main import main


@pytest.fixture
def info(monkeypatch, capsys):
    """Runs the command on standard input, and gives its status, output and notes."""

    def run(text, *flags):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        return main(["info", "-", *flags]), *capsys.readouterr()

    return run


def test_the_petersen_graph(info):
    status, output, notes = info("IheA@GUAo\n")
    assert (status, notes) == (0, "")
    facts = dict(map(str.split, output.splitlines()))
    assert facts.items() >= {"vertices": "10", "edges": "15", "degeneracy": "3", "girth": "5"}.items()


def test_json_has_the_notes_and_a_null_girth_for_a_forest(info):
    _, output, notes = info("a b\nb a\nc c\n", "--json")
    assert json.loads(output) == {
        "vertices": 3,
        "edges": 1,
        "components": 2,
        "max_degree": 1,
        "degeneracy": 1,
        "girth": None,
        "format": "edgelist",
        "notes": ["1 loop dropped, 1 repeated edge merged"],
    }
    assert notes == "domapp: 1 loop dropped, 1 repeated edge merged\n"


def test_the_first_graph_is_the_default_and_another_can_be_picked(info):
    first, second = (json.loads(info("A_\nBw\n", "--json", *flags)[1]) for flags in ([], ["--graph", "2"]))
    assert (first["vertices"], first["notes"]) == (
        2,
        ["this is the first of 2 graphs; choose another with --graph N"],
    )
    assert (second["vertices"], second["notes"]) == (3, [])
    assert info("A_\nBw\n", "--graph", "3") == (
        1,
        "",
        "domapp: standard input: there is no graph 3: it holds 2 graphs\n",
    )


def test_each_gives_a_line_for_each_graph_and_each_note_once(info):
    _, output, notes = info("?\n&AO\n&AG\n", "--each")
    assert [line.split()[:2] for line in output.splitlines()] == [["vertices=0", "edges=0"]] + [
        ["vertices=2", "edges=1"]
    ] * 2
    assert notes == "domapp: graph 2: directions ignored\n"


def test_the_input_format_overrides_detection(info):
    assert (
        json.loads(info("0 1 0\n1 0 1\n0 1 0\n", "--json", "--input-format", "edgelist")[1])["vertices"] == 2
    )


@pytest.mark.parametrize("flags", [["--input-format", "doc"], ["--graph", "0"], ["--graph", "1", "--each"]])
def test_wrong_usage(info, flags):
    with pytest.raises(SystemExit) as stop:
        info("a b\n", *flags)
    assert stop.value.code == 2
