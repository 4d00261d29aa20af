"""One typed line that holds an edge or a vertex, in the spellings that edge lists have."""

import json
import re

from domapp.formats.graphs.cells import ARROW, is_one_way
from domapp.formats.graphs.headings import has_named_ends
from domapp.formats.words import quote, split_words

_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_LINK = re.compile(rf"({_QUOTED})|\s*+({ARROW}|[,;|]|(?<=\s)[-–—](?=\s))\s*+|(?<=\S) *+(\t)\s*+")
_DASHED = re.compile(r'([^\s"–—-]++)([-–—])([^\s"–—-]++)')
_BRACKETED = re.compile(r"\((.*,.*)\)|\[(.*,.*)\]|\{(.*,.*)\}")
_NOTATION = re.compile(rf"[,;|]|{ARROW}|^(?:[#%(\[{{<]|//|[-–—=]+$)|:$")
"""What makes a word more than a name, so that a name which has it needs quotes."""


def word_for(name: str, *, alone: bool = False) -> str:
    """The name as ``read_line`` takes it back."""
    word = quote(name)
    special = word == name and (_NOTATION.search(name) or (alone and _DASHED.fullmatch(name)))
    return json.dumps(name, ensure_ascii=False) if special else word


def read_line(line: str, *, first: bool) -> tuple[list[str], bool]:
    """Its names, at most two, and whether it says that their edge goes both ways. ValueError has the cause.

    A comment has no names, and neither has a header on the ``first`` line.
    """
    line = line.strip()
    if line.startswith(("#", "%", "//")):
        return [], False
    line = line.rstrip(",;")
    if bracketed := _BRACKETED.fullmatch(line):
        line = bracketed[bracketed.lastindex or 0]
    links = [match for match in _LINK.finditer(line) if not match[1]]
    several = ", " in line and all(map(_DASHED.fullmatch, line.split(", ")))
    if len(links) == 1 and not several:
        link = links[0][2] or links[0][3]
        names = [_name(line[: links[0].start()]), _name(line[links[0].end() :])]
    elif links:
        raise ValueError("a line holds one edge, without a weight; paste a longer list onto the drawing")
    elif dashed := _DASHED.fullmatch(line):
        link, names = dashed[2], [_name(dashed[1]), _name(dashed[3])]
    else:
        link, names = " ", split_words(line)
        for word in re.sub(_QUOTED, " ", line).split():
            _name(word)
        if len(names) > 2:
            raise ValueError("a line holds one or two names; put a name with spaces in double quotes")
    if first and link in ",;|\t" and has_named_ends(names):
        return [], False
    return names, link not in " ,;|\t" and not is_one_way(link)


def _name(text: str) -> str:
    """One side of a line. Its spaces need no quotes, since something else parts it from the other."""
    if not text:
        raise ValueError("an edge needs a name at each end")
    if '"' in text and len(words := split_words(text)) == 1:
        return words[0]
    if '"' in text or _NOTATION.search(text):
        raise ValueError(f"“{text}” is not understood; if it is a name, put it in double quotes")
    return text
