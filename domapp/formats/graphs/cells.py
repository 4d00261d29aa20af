"""Splitting the lines of a table into cells: which separator, which quotes, and what is a comment."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain, takewhile

from domapp.formats.graphs.headings import has_named_ends
from domapp.formats.source import Malformed, Source
from domapp.formats.words import split_words

SPACE = " "
"""As a separator: any run of white space."""

DASH = "-"
"""As a separator: the dash or arrow of ``a-b`` and ``a->b``."""

ARROW = r"<-{1,2}>|-{1,2}>|=>|-{2,3}|[→↔]"
"""The pattern of the links that cannot be a name's hyphen."""

_SEPARATORS = ("\t", ";", ",", "|")
_HINT = re.compile(r'\s*"?sep=(.)"?[,;]*\n', re.IGNORECASE)
_SHIELDED = re.compile(r'"[^"]*"|\{.*\}|\s#\s.*')
_TWO_NUMBERS = re.compile(r"\s*\d+(?: ++\d+(?:\s|$)|\s+\d+ ++\S)")
"""A line that starts with two numbers, of which a space ends one. It is split at spaces, whatever follows."""

_DASH = re.compile(rf"{ARROW}|[-–—]")
_TAIL = re.compile(r'"(?:[^"\\]|\\.)*+"?|(?<=\s)(?:(\{(?:\}|[\'\"]).*)|(?:[#%]|//)(?:\s.*|$))')
_COMMENT = ("#", "%", "//")
_RULE = re.compile(r"[-=:|+\s]*+")
_R_PRINT = re.compile(r"\s*\[,1\] ")


class Linked(list[str]):
    """The cells of a line that has a dash or an arrow between its two names."""

    def __init__(self, cells: Iterable[str], link: str) -> None:
        super().__init__(cells)
        self.one_way = is_one_way(link)


def find_separator(head: str) -> str:
    hint = _HINT.match(head)
    if hint:
        return hint[1]
    if _R_PRINT.match(head):
        return SPACE
    terminated = _is_terminated(head)
    lines = [
        line[:2000].rstrip().removesuffix(";") if terminated else line[:2000]
        for line in head.split("\n")[:300]
        if line.strip() and not line.lstrip().startswith(_COMMENT)
    ]
    for separator in (*_SEPARATORS, SPACE):
        for place, line in enumerate(lines[:30]):
            # Among rows with tabs, “from” and “to” are words of a sentence in some cell.
            tabbed = separator != "\t" and "\t" in line and (place > 0 or line.count("\t") > 1)
            if not tabbed and has_named_ends([cell.strip(' "') for cell in line.split(separator)]):
                return separator
    bare = [_SHIELDED.sub("q", line) for line in lines]
    bare = [line for line in bare if re.search(r"[\s;,|]", line.strip())]
    if not bare:
        return DASH if lines and all(_is_dashed(line.strip()) for line in lines) else SPACE
    if 2 * sum(" " in line and bool(_TWO_NUMBERS.match(line)) for line in bare) > len(bare):
        return SPACE
    counts = {mark: sum(mark in line.strip().removesuffix(";") for line in bare) for mark in _SEPARATORS}
    best = max(counts, key=counts.__getitem__)
    cells = {cell.strip() for line in bare if best in line for cell in line.split(best)}
    # “New York / New York,Oslo”
    if any(line.strip() in cells for line in bare):  # a name with spaces, alone on its line
        return best
    if best == "\t" and counts[best] < len(bare):  # typed with both tabs and spaces, unless names hold spaces
        spaced = any(SPACE in cell for cell in cells)
        return best if spaced and 2 * counts[best] >= len(bare) else SPACE
    return best if 2 * counts[best] >= len(bare) else SPACE


def split_rows(source: Source, separator: str) -> Iterator[list[str]]:
    """The cells of each line that has any, trimmed, and without the empty ones at the end."""
    lines, started = source.lines(), False
    terminated = separator != ";" and _is_terminated(source.head)
    for line in lines:
        if terminated:
            line = line.rstrip().removesuffix(";")
        if not line.isascii():
            line = unicodedata.normalize("NFC", line.replace("\ufeff", ""))
        if not line[:1].isalnum():
            if _RULE.fullmatch(line) or _is_comment(line.lstrip(), separator, started):
                continue
            if separator == "|":  # as in Markdown
                line = line.strip().removeprefix("|")
        if separator == SPACE:
            cells = _words(line)
        elif separator == DASH:
            link = _DASH.search(line)
            cells = Linked(map(str.strip, _DASH.split(line, maxsplit=1)), link[0] if link else "")
        else:
            cells = list(map(str.strip, _cells(line, separator, lines, source)))
        while cells and not cells[-1]:
            cells.pop()
        if cells and (started or not _HINT.fullmatch(line + "\n")):
            started = True
            yield cells


def is_one_way(link: str) -> bool:
    """Whether a dash or an arrow has one arrowhead."""
    return link == "→" or (link.endswith(">") and not link.startswith("<"))


def commented_header(head: str, separator: str) -> list[str]:
    """The cells of the last comment above the rows, which may be their header."""
    above = takewhile(
        lambda line: _is_comment(line, separator, False), filter(str.strip, head.split("\n", 200)[:200])
    )
    line = next(reversed([line for line in above if line.strip("#%/-= \t")]), "").lstrip("#%/")
    cells = line.split(None if separator == SPACE else separator)
    return [cell.strip(' "') for cell in cells] if line.strip() else []


def _is_terminated(head: str) -> bool:
    """Whether the rows end in a semicolon, as the last need not."""
    lines = [line for line in map(str.strip, head[:4000].split("\n")) if line[:1].isalnum()]
    return bool(lines) and all(line.endswith(";") for line in lines[:-1] or lines)


def _is_dashed(line: str) -> bool:
    parts = _DASH.split(line)
    return len(parts) == 2 and all(parts)


def _is_comment(line: str, separator: str, started: bool) -> bool:
    """Among delimited rows, a hashtag is a name: “from,to / #rain,#snow”."""
    if not line.startswith(_COMMENT):
        return False
    if separator == SPACE or separator not in line or not line[1:2].isalpha():
        return True
    return not (started or line.split(separator)[1].strip().startswith(line[0]))


def _cells(line: str, separator: str, following: Iterator[str], source: Source) -> list[str]:
    if '"' not in line:
        return line.split(separator)
    first_line = source.place

    def continuation() -> Iterator[str]:
        for more in following:
            yield more + "\n"
        raise csv.Error

    try:
        return next(
            csv.reader(chain([line + "\n"], continuation()), delimiter=separator, skipinitialspace=True)
        )
    except (csv.Error, ValueError):
        raise Malformed("a quote is not closed") from None
    finally:
        source.place = first_line


def _words(line: str) -> list[str]:
    """A trailing comment is dropped, a trailing {…} is one word, and the arrow in ``a -> b`` is no word."""
    tail = []
    if "{" in line or "#" in line or "%" in line or "//" in line:
        found = next((match for match in _TAIL.finditer(line) if match[0][0] != '"'), None)
        if found:
            line, tail = line[: found.start()], [found[1].rstrip()] if found[1] else []
    try:
        words = split_words(line)
    except ValueError as error:
        if line.count('"') % 2:
            raise Malformed(str(error)) from None
        quoted = re.findall(r'"((?:[^"]|"")*+)"|(\S+)', line)  # as spreadsheets quote
        words = [bare or inner.replace('""', '"') for inner, bare in quoted]
    if len(words) > 2 and words[1] in ("<-", "<--", "←"):
        words = [words[2].removesuffix(";"), "->", words[0], *words[3:]]
    if len(words) > 2 and _DASH.fullmatch(words[1]):
        return Linked([words[0], *words[2:-1], words[-1].removesuffix(";"), *tail], words[1])
    return words + tail
