"""What stands at the top of a table: titles, a header, and perhaps a row of units.

``rows`` are the table's first rows, and ``lines`` the numbers of their lines.
"""

import re
from itertools import combinations, dropwhile

from domapp.formats.graphs.cells import SPACE
from domapp.formats.graphs.headings import (
    are_nouns,
    are_paired,
    are_symbols,
    coordinate_columns,
    id_rank,
    is_measure,
    named_ends,
)
from domapp.formats.values import is_number

TITLE_ROWS = 30

_NUMBERED_TITLE = re.compile(r"\d+ x \d+ sparse Matrix of class .*|0 \d+ [^\d\s]\S* [^\d\s]\S*")
"""That of a matrix as R prints it, and that of GeoDa's weights."""

_UNIT = re.compile(r"|[-–%°€$£]|[(\[].{1,12}[)\]]|k?m|mi|k?g|m?s|min|h|deg|degrees|EUR|USD|[kM]Wh?|kV")


def count_titles(rows: list[list[str]], lines: list[int], separator: str) -> int:
    numbered = len(rows) > 1 and _NUMBERED_TITLE.fullmatch(" ".join(rows[0]))
    if numbered and ("sparse" in numbered[0] or all(len(row) == 3 and is_number(row[2]) for row in rows[1:])):
        return 1
    if has_units(rows) or (len(rows) > 1 and len(rows[0]) == len(rows[1]) == 1 and id_rank(rows[0][0])):
        return 0  # the header is above its units, or is that of a lone column
    for place, row in enumerate(rows[:TITLE_ROWS]):
        above, below = rows[:place], rows[place + 1 :]
        if _heads(row, below) and (place == 0 or (below and not _is_data(above, below))):
            return place
        if below and _heads_places(row, below) and not (above and _is_data(above, below)):
            return place
        # “Details, / Person,Friend / a,b”
        sparse = place > 0 and all(len(other) == 1 or "" in other for other in above)
        headed = are_nouns(row) or (len(row) > 1 and separator != SPACE and max(map(id_rank, row)) > 1)
        if sparse and below and headed and not _recurs(row[:2], below):
            return place
    return _titles_above_numbers(rows, lines, separator) or _titles_set_apart(rows, lines, separator)


def starts_with_headings(rows: list[list[str]], separator: str) -> bool:
    """Whether the first row, taken as that of an edge table, holds headings."""
    if not rows:
        return False
    first, *rest = rows
    if _heads(first, rest) or _numbers_columns(first, rest, separator):
        return True
    names = [cell for cell in first if cell][:2]
    if len(names) < 2 or not rest or any(map(is_number, first)) or _recurs(names, rest):
        return False
    columns = ([row[i] for row in rest if i < len(row) and row[i]] for i in range(len(first)))
    numeric = [bool(column) and all(map(is_number, column)) for column in columns]
    return (
        are_nouns(first)  # “Person,Friend”
        or _are_headings(first, rest, separator)
        or are_symbols(first, rest)
        or (not first[0] and bool(rest[0][0]))  # “,one,other / 0,a,b”
        or all(numeric[:2])  # “p,q / 1,2”
        or any(numeric[(len(first) == 2) if len(rest) > 1 else 2 :])  # “Wer,Wen,Wie oft / a,b,1”
    )


def is_commented_header(cells: list[str], rows: list[list[str]], separator: str, *, is_spaced: bool) -> bool:
    """Whether a comment has a cell for each column, and is more than a remark with commas.

    ``is_spaced`` says that a space follows its separators, and not those of the rows.
    """
    if len(cells) < 2 or not rows or not len(cells) // 2 < max(map(len, rows)) <= len(cells):
        return False
    if len(rows[0]) < min(3, len(cells)):
        return False  # counts, or a vertex with few neighbours
    if starts_with_headings(rows, separator) or any(map(is_number, cells)) or _recurs(cells, rows):
        return False
    placed, ends = coordinate_columns(cells) is not None, named_ends(cells)
    if len(cells) == 2:
        return (ends == (1, 0) or placed or id_rank(cells[0]) == 3) and cells != ["x", "y"]
    if separator == SPACE:
        return (ends is not None or placed or are_paired(*cells[:2])) and len(cells) == max(map(len, rows))
    return ends is not None or not is_spaced


def has_units(rows: list[list[str]]) -> bool:
    """Whether the second row gives the units of the numbers below it: “from,to,length / ,,km”."""
    if (
        len(rows) < 4
        or len(rows[0]) < 3
        or any(map(is_number, rows[0]))
        or not all(map(_UNIT.fullmatch, rows[1]))
    ):
        return False
    units = [place for place, cell in enumerate(rows[1]) if cell not in ("", "-")]
    return all(is_number(cell) for row in rows[2:4] for place in units for cell in row[place : place + 1])


def _heads_places(row: list[str], below: list[list[str]]) -> bool:
    """Whether the row heads coordinates that follow: “name,lat,lon / Kiel,54.3,10.1”."""
    axes = None if all(map(is_number, row[:20])) else coordinate_columns(row)
    if axes is None or _recurs(row, below):
        return False
    return any(
        re.match(r"-?\d+[.,°]\d|POINT", cell) for other in below[:5] for cell in other[axes.east :][:1]
    )


def _titles_above_numbers(rows: list[list[str]], lines: list[int], separator: str) -> int:
    """Rows of words above a table of numbers, but for its header: “My own small graph / 1 2 / 2 3”."""
    numbers = list(dropwhile(lambda row: not is_number(row[0]), rows))
    count = len(rows) - len(numbers)
    if not 0 < count <= 5 or len(numbers) < 2 or not all(is_number(c) for row in numbers for c in row[:2]):
        return 0
    last = rows[count - 1]
    if lines[count] > lines[count - 1] + 1 and separator == SPACE:
        return count
    if any(is_number(row[1]) for row in rows[:count] if len(row) > 1):  # “hub 1”, but not “Edges: 9”
        return count if all(row[0].endswith(":") for row in rows[:count]) else 0
    spare = len(last) - len(numbers[0])  # between separators, the last cells of a row may be blank
    return count - (len(last) > 1 and (spare in (0, -1) or (spare > 0 and separator != SPACE)))


def _titles_set_apart(rows: list[list[str]], lines: list[int], separator: str) -> int:
    """Leading rows of another shape than the table's, above a blank line or made of several words.

    One is that of “Spring survey / a,b / b,c”.
    """
    gaps = (place for place in range(1, len(rows[:4])) if lines[place] > lines[place - 1] + 1)
    even = len({len(row) for row in rows[1:]}) == 1
    count = next(gaps, 0) or int(even and SPACE in rows[0][0])
    above, below = rows[:count], rows[count:]
    if (
        not above
        or len(below) < 2
        or any(is_number(row[0]) for row in above)
        or _recurs([row[0] for row in above], below)
    ):
        return 0
    widths = set(map(len, below))
    if 1 in widths and not (SPACE in above[0][0] and not any(SPACE in row[0] for row in below)):
        return 0  # there are other lone names like these, so they are vertices too
    if separator == SPACE:
        return count if len(widths) == 1 and all(len(row) not in widths for row in above) else 0
    return count if all(len(row) == 1 for row in above) else 0


def _heads(row: list[str], below: list[list[str]]) -> bool:
    """Whether the row names the two ends, in words that are not themselves vertices.

    They are vertices in “node1 node2 / node3 node4”, and in “source target / source a / a target”.
    """
    ends = named_ends(row)
    if ends is None:
        return False
    others = [other for other in below if other != row]  # joined files repeat their header
    stem = row[ends[0]][:-1]
    numbered = stem == row[ends[1]][:-1] and any(other[0].startswith(stem) for other in others)
    recurring = [_recurs([row[end]], others) for end in ends]
    return not numbered and not (all(recurring) or (any(recurring) and len(row) == 2 and row[0].islower()))


def _are_headings(row: list[str], below: list[list[str]], separator: str) -> bool:
    """Whether words that head columns, such as cost or bus0 and bus1, stand above names unlike them."""
    stems = {cell.rstrip("0123456789_ ") for other in below for cell in other}
    fresh = [cell for cell in row[:60] if cell.rstrip("0123456789_ ") not in stems and len(cell) > 1]
    if len(fresh) < len([cell for cell in row[:60] if len(cell) > 1]):
        return False
    if separator == SPACE and len(row) != len(below[0]):
        return False
    known = any(id_rank(cell) or is_measure(cell) for cell in fresh) and (len(row) > 2 or separator != SPACE)
    return known or any(are_paired(*pair) for pair in combinations(fresh, 2))


def _numbers_columns(row: list[str], below: list[list[str]], separator: str) -> bool:
    """Whether the row is pandas' 0, 1, …, which shows beside row numbers or above ids that are unlike it."""
    numbers = row[not row[0] :]
    if len(numbers) < 2 or numbers != [str(place) for place in range(len(numbers))] or not below:
        return False
    if not row[0]:
        return all(other[0] == str(place) for place, other in enumerate(below))
    ends = {cell for other in below for cell in other[:2]}
    if len(below) < 2 or not any(map(is_number, ends)):
        return len(below) > 1  # “0,1 / a,b / b,c”
    if separator not in ",;" or any(len(other) != len(row) for other in below):
        return False
    if len(row) > 2:
        return "0" not in ends or not any(other[2].isdecimal() for other in below)
    # “0,1 / 5,6 / 6,7”, where 0 and 1 would be joined only to each other.
    return row in below or (
        ends.isdisjoint(row) and ("2" not in ends or (len(ends) < 2 * len(below) and "3" not in ends))
    )


def _is_data(above: list[list[str]], below: list[list[str]]) -> bool:
    """Whether the rows above a would-be header are of a piece with those below it, and so no titles."""
    return all(len(row) == len(below[0]) for row in above) and _recurs(
        [c for row in above for c in row[:2]], below
    )


def _recurs(cells: list[str], rows: list[list[str]]) -> bool:
    wanted = set(cells) - {""}
    return any(not wanted.isdisjoint(row) for row in rows)
