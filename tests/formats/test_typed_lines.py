import pytest
from hypothesis import given
from hypothesis import strategies as st

from domapp.formats.reading import load_text
from domapp.formats.typed_lines import read_line, word_for


@pytest.mark.parametrize(
    "line",
    [
        "1 2",
        "1,2",
        "1, 2",
        "1;2",
        "1\t2",
        "1|2",
        "1-2",
        "1 - 2",
        "1 -- 2;",
        "1->2",
        "(1, 2)",
        "New York,Oslo",
        '"a,b",c',
        "a-1 b-2",
    ],
)
def test_a_line_is_read_as_a_file_of_it_is(line):
    names, _ = read_line(line, first=True)
    assert [tuple(names)] == list(load_text(line, "typed").graph.edges)


@pytest.mark.parametrize(
    "line", ["1,2,3", "1 2 3", "1: 2", "1-2, 2-3", "a -> b -> c", ",2", "(1 2", "1 -", '"a']
)
def test_what_is_not_one_edge_is_a_fault(line):
    with pytest.raises(ValueError, match=r"\w"):
        read_line(line, first=False)


def test_comments_and_a_header_hold_no_names():
    assert read_line("# a", first=False)[0] == read_line("source,target", first=True)[0] == []


@given(st.lists(st.text('ab,;|-–> \t"#%/(){}[]:<=\\', max_size=4), min_size=1, max_size=2))
def test_any_name_can_be_written_on_a_line(names):
    line = " ".join(word_for(name, alone=len(names) == 1) for name in names)
    assert read_line(line, first=True) == (names, False)
