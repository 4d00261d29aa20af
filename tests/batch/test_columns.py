import operator
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domapp.batch.columns import MISSED, NONE, PENDING, Column, filtered, is_number, parse_filter
from domapp.batch.sequences import b_file
from domapp.errors import DomappError
from domapp.progress import no_progress

NUMBERS = st.builds(
    operator.add, st.sampled_from([0, Decimal("0.1"), 2**24 - 1, 2**70, 10**400]), st.integers(0, 3)
)
VALUES = st.lists(NUMBERS | st.sampled_from([MISSED, NONE, PENDING]), min_size=1, max_size=12)
TESTS = {"<": operator.lt, "=": operator.eq, ">=": operator.ge, "!=": operator.ne}


def column_of(values):
    column = Column("Sets", len(values))
    for row, value in enumerate(values):
        column[row] = value
    return column


@given(VALUES, NUMBERS, st.sampled_from(list(TESTS)), st.booleans())
def test_sorting_and_filtering_are_exact(values, bound, sign, descending):
    column, rows = column_of(values), range(len(values))
    known = [row for row in rows if is_number(values[row]) or values[row] == NONE]
    expected = sorted(known, key=values.__getitem__, reverse=descending) + sorted(set(rows) - set(known))
    assert column.sorted(np.array(rows), descending).tolist() == expected
    numbers = list(filter(is_number, values))
    for word, value in [(bound, bound)] + [("max", max(numbers, default=0))] * bool(numbers):
        passing = filtered([column], parse_filter(f"SETS {sign} {word}", ["Sets"]))
        assert passing.tolist() == [row for row in known if TESTS[sign](values[row], value)]


@pytest.mark.parametrize("text", ["sets", "edges < 3", "sets < few", "sets = nan", "sets = 1,2", "sets > -1"])
def test_a_filter_that_is_not_understood(text):
    with pytest.raises(DomappError):
        parse_filter(text, ["Sets"])


def test_a_b_file_is_the_first_unbroken_run():
    values, rows = column_of([NONE, 5, 2**70 + 1, MISSED, 7]), np.arange(5)
    for heading, first in ((range(3, 8), 4), (range(2, 12, 2), 2)):
        lines, notes = b_file(values, [column_of(heading)], rows, no_progress)
        assert "".join(lines) == f"{first} 5\n{first + 1} {2**70 + 1}\n"
        assert notes
