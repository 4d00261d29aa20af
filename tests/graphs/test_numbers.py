from decimal import Decimal

import numpy as np
import pytest

from domapp.graphs.numbers import read_column


@pytest.mark.parametrize(
    ("cells", "usual", "numbers", "doubt"),
    [
        ("2,5|1.200|3", None, "2.5 1200 3", None),
        ("2.5|1,200|1 000.5", None, "2.5 1200 1000.5", None),
        ("0,125|1,200", None, "0.125 1.2", None),
        ("1.200|3.415", None, "1.2 3.415", None),
        ("1.200|950", None, "1.2 950", "“1.200” was read as 1.2, but could be 1200"),
        ("1.200|950", ",", "1200 950", "“1.200” was read as 1200, but could be 1.2"),
        ("1,200|950", None, "1200 950", "“1,200” was read as 1200, but could be 1.2"),
        ("1,5|2.5", None, "1.5 2.5", "it mixes decimal points and decimal commas"),
    ],
)
def test_a_column_is_read_as_a_whole(cells, usual, numbers, doubt):
    assert read_column(cells.split("|"), usual) == (list(map(Decimal, numbers.split())), doubt)


def test_python_numbers_are_exact_and_the_rest_is_none():
    numbers = read_column([0.1, np.float32(0.2), np.int64(3), None, "", "nan", float("inf"), True, "1,2,3"])[
        0
    ]
    assert numbers == [Decimal("0.1"), Decimal("0.2"), 3, *[None] * 6]
