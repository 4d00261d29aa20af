import csv
import io
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domapp.answers.export import export_rows
from domapp.errors import ExportError
from domapp.formats.lists import (
    COMPRESSIONS,
    LIST_FORMATS,
    csv_cell,
    estimate_bytes,
    format_for,
    lines,
    pace_solution,
    set_text,
)
from domapp.formats.words import split_words
from domapp.rows import indices_of, pack, words_for

PLAIN_FORMATS = [name for name, entry in LIST_FORMATS.items() if entry.encoder]
AWKWARD = ["", "a b", '"', "'", "=1+1", "é", "\ufeffx", "a\nb", "\u2028", "x,y", "\\", "long" * 40, "\r"]


def rows_of(sets, members):
    return np.array([pack(chosen, members) for chosen in sets], np.uint64).reshape(
        len(sets), words_for(members)
    )


def encoded(names, sets, format):
    stream = io.BytesIO()
    export_rows(names, rows_of(sets, len(names)), stream, format)
    return stream.getvalue()


def read_back(octets, format, names):
    """The sets as lists of names, read as the manual says."""
    if format == "npy":
        return [[names[member] for member in indices_of(row)] for row in np.load(io.BytesIO(octets))]
    if format == "csv":
        header, *table = csv.reader(io.StringIO(octets.decode("utf-8-sig"), newline=""))
        header = [cell.removeprefix("'") for cell in header]
        return [[name for name, cell in zip(header, row, strict=True) if int(cell)] for row in table]
    return list(map(split_words if format == "txt" else json.loads, octets.decode().splitlines()))


@pytest.mark.parametrize("format", PLAIN_FORMATS)
@given(st.lists(st.text() | st.sampled_from(AWKWARD), unique=True, max_size=20), st.data())
def test_any_names_read_back(format, names, data):
    members = st.sets(st.integers(0, len(names) - 1)) if names else st.just(set())
    sets = data.draw(st.lists(members, max_size=4))
    expected = [[names[member] for member in sorted(chosen)] for chosen in sets]
    assert read_back(encoded(names, sets, format), format, names) == expected


@pytest.mark.parametrize("format", PLAIN_FORMATS)
@pytest.mark.parametrize("members", [63, 64, 65, 129])
@pytest.mark.parametrize("table_bytes", [0, 5_000, 20_000, 1 << 21])
def test_every_width_of_table_gives_the_same_lines(format, members, table_bytes, monkeypatch):
    monkeypatch.setattr(lines, "_TABLE_BYTES", table_bytes)
    names = AWKWARD + [f"v{i}" for i in range(members - len(AWKWARD))]
    sets = [range(members), [], [members - 1], range(0, members, 3)]
    assert read_back(encoded(names, sets, format), format, names) == [[names[i] for i in s] for s in sets]


def test_the_exact_bytes():
    names, sets = ["a", "b c", "3"], [[0, 1], [], [2]]
    assert encoded(names, sets, "txt") == b'a "b c"\n\n3\n'
    assert encoded(names, sets, "csv") == b'a,"b c",3\n1,1,0\n0,0,0\n0,0,1\n'
    assert encoded(names, sets, "jsonl") == b'["a","b c"]\n[]\n["3"]\n'
    assert set_text(names, pack([0, 1], 3)) == 'a "b c"'


def test_csv_has_a_byte_order_mark_only_for_accents():
    assert encoded(["é"], [], "csv") == b"\xef\xbb\xbf\xc3\xa9\n"
    assert encoded(["e"], [], "csv") == b"e\n"


@pytest.mark.parametrize("name", ["=A1", "+1", "-2+3", "@SUM(1)", "\t=1", "\rx", "  =1", "＝1", "'a"])
def test_a_formula_stays_text(name):
    assert next(csv.reader([csv_cell(name)])) == ["'" + name]


def test_csv_never_begins_like_another_kind_of_file():
    assert [csv_cell(name) for name in ("ID", "sep=x", "a-b")] == ['"ID"', '"sep=x"', "a-b"]


def test_a_lone_surrogate_is_escaped_or_refused():
    for format in ("txt", "jsonl"):
        assert read_back(encoded(["\ud800"], [[0]], format), format, None) == [["\ud800"]]
    with pytest.raises(ExportError, match="not valid Unicode"):
        encoded(["\ud800"], [[0]], "csv")


@pytest.mark.parametrize("suffix", COMPRESSIONS)
def test_every_digit_compresses_to_one_length(suffix):
    assert len({len(COMPRESSIONS[suffix](digit.encode())) for digit in " 0123456789"}) == 1


def test_a_pace_solution_keeps_numbers_and_numbers_names():
    assert pace_solution(["3", "1", "2"], pack([0, 2], 3)) == "2\n3\n2\n"
    assert pace_solution(["0", "1", "2"], pack([0, 2], 3)) == "2\n1\n3\n"
    assert pace_solution(["a", "b"], pack([], 2)) == "0\n"


def test_formats_by_suffix():
    paths = ["a.txt", "a.b.CSV", "a.jsonl.gz", "a.npy.XZ", "a.gz", "a", "a.csv.old"]
    assert list(map(format_for, paths)) == ["txt", "csv", "jsonl", "npy", None, None, None]


@pytest.mark.parametrize("format", PLAIN_FORMATS)
def test_estimates(format):
    names = ["aa", "bb", "cc"]
    assert estimate_bytes(names, format, 2, 1.5) == len(encoded(names, [[0], [1, 2]], format))
    assert 10**400 < estimate_bytes(names, format, 10**400, 1.5) < 10**402
