import networkx as nx
import pytest

from domapp.gui.wording import (
    duration,
    measure_text,
    notes_text,
    parse_count,
    rate,
)
from domapp.questions.problem import pose
from domapp.questions.question import Question
from domapp.rows import pack
from domapp.wording import file_size, in_full, readable


def test_numbers_of_any_size():
    assert readable(5_083_825_033) == "5,083,825,033"
    assert readable(48225130114674924906540348115) == "4.8 × 10²⁸"
    assert readable(10**20 - 1) == "1.0 × 10²⁰"
    assert readable(7 * 10**5000) == "7.0 × 10⁵⁰⁰⁰"
    assert in_full(10**5000) == "1" + "0" * 5000
    assert duration(10**400) == "3.2 × 10³⁹² years"
    assert [file_size(size) for size in (12, 999_700, 10**400)] == ["12 bytes", "1 MB", "1.0 × 10⁴⁰⁰ bytes"]
    assert [rate(speed) for speed in (0, 2.5, 999.9, 13.2e6)] == ["0", "2.5", "1 k", "13.2 M"]


def test_notes_lose_their_advice_for_the_command_line():
    notes = [
        "read as a matrix; it could also be a list (--input-format edgelist)",
        "no header; --input-format x reads it so",
    ]
    assert notes_text(notes) == "Read as a matrix; it could also be a list; no header."
    assert notes_text(notes[1:], "try the preview") == "No header; try the preview."
    assert notes_text(["1 loop dropped"], "try the preview") == "1 loop dropped."


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,000,000", 10**6),
        ("1e6", 10**6),
        ("10^20", 10**20),
        ("10²⁰", 10**20),
        ("4.8 × 10²⁸", 48 * 10**27),
        ("1" * 60, int("1" * 60)),
        *((text, None) for text in ("", "1,5", "1.5", "-1", "nan", "inf", "1e999999999", "many")),
    ],
)
def test_typed_counts(text, number):
    assert parse_count(text) == number


def test_a_size_is_never_mistaken_for_the_number_of_colours():
    problems = (pose(nx.path_graph(3), Question(rainbow=colours)) for colours in (None, 1, 2))
    sizes = [measure_text(problem, pack(range(3), problem.n)) for problem in problems]
    assert sizes == ["3 vertices", "3 vertices", "3 colour marks"]
