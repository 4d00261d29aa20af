import pytest
from hypothesis import given
from hypothesis import strategies as st

from domapp.formats.words import quote, split_words


def test_only_names_that_need_it_are_quoted():
    names = ["Zürich", "a\\b", "São Paulo", 'a"b', "", "a\u2028b"]
    assert list(map(quote, names)) == ["Zürich", "a\\b", '"São Paulo"', '"a\\"b"', '""', '"a\\u2028b"']


@given(st.lists(st.text()))
def test_any_names_read_back_from_one_line(names):
    line = " ".join(map(quote, names))
    assert split_words(f" {line} ") == names
    assert len(line.splitlines()) <= 1


@pytest.mark.parametrize("line", ['"a b', 'a"b c', '"a""b"', '"a\\q"'])
def test_wrong_quotes_are_refused(line):
    with pytest.raises(ValueError, match="quote"):
        split_words(line)
