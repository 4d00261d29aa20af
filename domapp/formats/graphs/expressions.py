"""The bracketed data of Python, Mathematica, Maple and MATLAB, as trees. Nothing is evaluated."""

import json
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from domapp.formats.source import Malformed, Source, check_depth, shown

NAME = r"""(?:"(?:[^"\\\n]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*+"|'(?:[^'\\\n]|\\.)*+'|(?:[\w.+]|-(?!>))++)"""
COMMENT = r"[%#][^\n]*+|\(\*(?s:.*?)\*\)"

_ARROWS = ("->", "→", "\\[DirectedEdge]", "\\[Rule]", "\uf3d5")
_LINES = ("<->", "↔", "\\[UndirectedEdge]", "\\[TwoWayRule]", "\uf3d4")
_TOKEN = re.compile(
    rf"(?P<skip>[ \t\f\v\u00a0]++|{COMMENT}|\.\.\.[^\n]*+\n?)"
    rf"|(?P<flat>[\[({{][\w.+, ]*+[\])}}])|(?P<name>{NAME})"
    rf"|(?P<mark>{'|'.join(map(re.escape, _LINES + _ARROWS))}|:=|(?s:.))"
)
"""A ``flat`` group, of plain names only, is one token because a long list is made of them."""

_CLOSING = {"[": "]", "(": ")", "{": "}", "": ""}


@dataclass(slots=True)
class Group:
    bracket: str
    """The opening one. The whole text is a group without any."""
    line: int | str | None
    start: int
    end: int = 0
    items: list["Term"] = field(default_factory=list)
    breaks: list[int] = field(default_factory=list)
    """How many items precede each semicolon and line end, which part the rows of a MATLAB matrix."""
    head: str = ""
    """The name before the bracket, as in ``Graph[…]``."""

    @classmethod
    def of(cls, items: list["Term"]) -> "Group":
        return cls("", 1, 0, items=items)

    def rows(self) -> list[list["Term"]]:
        spans = zip([0, *self.breaks], [*self.breaks, len(self.items)], strict=True)
        return [self.items[start:stop] for start, stop in spans if start < stop]


class Link(NamedTuple):
    left: "Term"
    right: "Term"
    one_way: bool


class Entry(NamedTuple):
    """``key: value`` in a dictionary, or ``key = value`` anywhere."""

    key: "Term"
    value: "Term"


Term = str | Group | Link | Entry


def parse(source: Source) -> Group:
    return _Parser(source).group(Group.of([]), 0)


class _Parser:
    def __init__(self, source: Source) -> None:
        self._source, self._tokens = source, source.tokens(_TOKEN)
        self._line: int | str | None = 1
        """That of the token last taken."""
        self._token = next(self._tokens, None)

    def group(self, group: Group, depth: int) -> Group:
        check_depth(depth)
        closing = _CLOSING[group.bracket]
        while (token := self._token) and token[0] != closing:
            if token[0] in (";", "\n"):
                group.breaks.append(len(group.items))
            if token[0] in (",", ";", "\n") or (token[0] == ":" and not depth):
                self._advance()
            else:
                group.items.append(self._item(depth))
        if token is None and closing:
            raise Malformed(f"the text is cut short: the last “{closing}” is missing")
        group.end = self._advance().end() if token else len(self._source.text)
        return group

    def _item(self, depth: int) -> Term:
        term = self._operand(depth)
        mark = self._token[0] if self._token else ""
        if mark in _ARROWS or mark in _LINES:
            self._advance()
            return Link(term, self._operand(depth), mark in _ARROWS)
        if mark in ("=", ":=") or (mark == ":" and depth):
            self._advance()
            return Entry(term, self._operand(depth))
        return term

    def _operand(self, depth: int) -> Term:
        while (token := self._advance())[0] == "\n":
            pass
        if token["name"]:
            following = self._token
            if not (
                following
                and following.start() == token.end()
                and following[0][0] in "[("
                and token[0][0].isalpha()
            ):
                return _unquoted(token[0])
            check_depth(depth + 1)
            call = self._bracketed(self._advance(), depth)
            call.head = token[0]
            return call
        return self._bracketed(token, depth)

    def _bracketed(self, token: re.Match[str], depth: int) -> Group:
        text = token[0]
        if text[0] not in _CLOSING or (token["flat"] and text[-1] != _CLOSING[text[0]]):
            raise Malformed(f"a bracket is not closed, or {shown(text)} is out of place")
        group = Group(text[0], self._line, token.start(), token.end())
        if token["flat"]:
            group.items += text[1:-1].replace(",", " ").split()
            return group
        return self.group(group, depth + 1)

    def _advance(self) -> re.Match[str]:
        token, self._line = self._token, self._source.place
        if token is None:
            raise Malformed("the text is cut short")
        self._token = next(self._tokens, None)
        return token


def _unquoted(name: str) -> str:
    return json.loads(name, strict=False) if name[0] == '"' else name[1:-1] if name[0] == "'" else name
