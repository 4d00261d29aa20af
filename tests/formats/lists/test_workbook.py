"""Workbooks, read back by openpyxl."""

import io

import networkx as nx
import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from domapp.answers.export import ExportCancelled, export_list, export_ranked
from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.answers.report import Report
from domapp.cli.main import main
from domapp.errors import ExportError
from domapp.formats.lists import workbook
from domapp.progress import no_progress
from domapp.questions.problem import pose
from domapp.questions.question import Question
from tests.answers.test_export import cancel_after
from tests.oracle import brute_force

NAMES = ["007", "1-2", "=1+1", " a<b>&é ", "TRUE", "1e5", "x\x01y", "a\nb", "v10", "v2"]


def sheets_of(source):
    book = openpyxl.load_workbook(source)
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    return {
        sheet.title: [
            [unescape(v) if isinstance(v, str) else v for v in row if v is not None] for row in sheet.values
        ]
        for sheet in book
    }


def test_it_holds_the_sets_the_vertices_and_the_question_with_names_as_text():
    graph = nx.relabel_nodes(nx.petersen_graph(), dict(enumerate(NAMES)))
    nx.set_node_attributes(graph, {name: 0.1 * (1 + (name == "v2")) for name in NAMES}, "price")
    question, stream = Question(cost="price", include=["007"], max_size=4), io.BytesIO()
    problem, expected = pose(graph, question), brute_force(graph, question)
    report = Report.counted(problem, "petersen", 2**28, no_progress)
    assert export_ranked(Family(problem), stream, "xlsx", report=report) == len(expected)
    sheets = sheets_of(stream)
    headings, *rows = sheets["Sets"]
    assert headings[:3] == ["Set", "Size", "Cost"] and {frozenset(row[3:]) for row in rows} == expected
    assert [row[1] for row in rows] == sorted(map(len, expected))
    for number, (place, size, cost, *members) in enumerate(rows, 1):
        assert (place, size, cost) == (number, len(members), (size + ("v2" in members)) / 10)
        assert members[-1] == "007" and members[-3:-1] != ["v10", "v2"]
    assert sheets["Vertices"][1] == ["007", len(expected), 1, "always", 3, 0.1, "in"]
    assert {row[0]: row[1] for row in sheets["Vertices"][1:]} == {
        name: sum(name in chosen for chosen in expected) for name in NAMES
    }
    facts = dict(sheets["Question"])
    assert (facts["Question"], facts["Edges"], facts["Sets in all"]) == (
        question.sentence(),
        15,
        len(expected),
    )


def test_a_cancelled_workbook_can_be_kept_and_describes_what_it_lists(tmp_path):
    problem, path = pose(nx.cycle_graph(70), Question()), tmp_path / "sets.xlsx"
    with pytest.raises(ExportCancelled) as caught:
        enumerator, report = start_listing(problem).enumerator, Report(problem)
        export_list(
            enumerator, path, "xlsx", progress=cancel_after(1), keep_partial=True, report=report, limit=50
        )
    caught.value.partial.keep()
    sheets = sheets_of(path)
    assert len(sheets["Sets"]) == 51 and "of those listed" in sheets["Vertices"][0][1]
    assert sum(row[1] for row in sheets["Vertices"][1:]) == sum(row[1] for row in sheets["Sets"][1:])


@pytest.mark.parametrize(("limit", "message"), [("MOST_ROWS", "rows"), ("MOST_COLUMNS", "columns")])
def test_a_list_that_passes_a_limit_leaves_no_file(limit, message, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, limit, 12)
    problem = pose(nx.petersen_graph(), Question())
    with pytest.raises(ExportError, match=f"passes Excel's 12 {message}"):
        export_list(start_listing(problem).enumerator, tmp_path / "s.xlsx", "xlsx", report=Report(problem))
    assert not list(tmp_path.iterdir())


def test_the_command_writes_a_workbook_or_says_why_not(tmp_path, capsys):
    nx.write_edgelist(nx.cycle_graph(70), graph := tmp_path / "cycle.txt", data=False)

    def run(name, *flags):
        return main(["list", str(graph), "-o", str(tmp_path / name), *flags]), capsys.readouterr().err

    assert run("s.xlsx", "--limit", "3") == (0, "")
    sheets = sheets_of(tmp_path / "s.xlsx")
    assert len(sheets["Sets"]) == 4
    assert dict(sheets["Question"])["Sets in all"] == str(
        Family(pose(nx.cycle_graph(70), Question())).total()
    )
    for name, flags, cause in (
        ("t.xlsx", [], "1,048,576 rows"),
        ("t.xlsx.gz", [], "compressed already"),
        ("t.xlsx", ["--format", "csv"], "name of a workbook"),
        ("t.xls", [], "ends in .xlsx"),
    ):
        status, err = run(name, *flags)
        assert status == 1 and cause in err and err.count("\n") == 1 and not (tmp_path / name).exists()
