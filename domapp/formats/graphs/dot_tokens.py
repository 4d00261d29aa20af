"""The tokens of the DOT language."""

import re

from domapp.formats.source import Malformed, Source, shown

_TOKEN = re.compile(
    r"(?:[ \t\n\f\v]++|//[^\n]*+|\#[^\n]*+|/\*.*?\*/)*+"
    r'(?:"(?P<quoted>(?:[^"\\]|\\.)*+)"|(?P<mark>--|->|[{}\[\];,=:+])'
    r"|(?P<word>-?(?:\.[0-9]++|[0-9]++\.[0-9]*+)(?:[eE][-+]?[0-9]++)?|-[0-9]++|[\w\x80-\U0010ffff]++)"
    r"|(?P<other>.)|\Z)",
    re.DOTALL,
)
_ESCAPE = re.compile(r"\\.", re.DOTALL)
_MEANINGS = {'\\"': '"', "\\\n": ""}
"""Any other backslash stays as it is, so two stay two."""

_ANGLE = re.compile("[<>]")


class Tokens:
    """Looks one token ahead. ``kind`` is "name", "end", a keyword in lower case, or a mark such as "--"."""

    KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")

    def __init__(self, source: Source) -> None:
        self._source, self._start, self._end, self._count = source, 0, 0, 0
        self._line = 1
        self.kind = self._text = ""
        self._advance()

    def accept(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self._advance()
        return True

    def expect(self, kind: str) -> None:
        if not self.accept(kind):
            raise Malformed(self.unexpected(f"“{kind}”"))

    def name(self) -> str:
        """An identifier, without its quotes. Strings may be joined with +."""
        parts: list[str] = []
        while not parts or self.accept("+"):
            if self.kind != "name":
                raise Malformed(self.unexpected("a name"))
            parts.append(self._text)
            self._advance()
        return "".join(parts)

    def unexpected(self, wanted: str) -> str:
        if self.kind == "end":
            return "the file is cut short: a DOT graph is left open"
        return f"expected {wanted}, found {shown(self._text)}"

    def _advance(self) -> None:
        source = self._source
        match = _TOKEN.match(source.text, self._end)
        assert match is not None
        group = match.lastgroup
        start = match.start(group) if group else self._start
        source.place = self._line = self._line + source.text.count("\n", self._start, start)
        self._start, self._end, self._text = start, match.end(), match[group] if group else ""
        self._count += 1
        if not self._count % 2048:
            source.offset = start
            source.tick()
        if group == "mark" or (group == "word" and self._text.lower() in self.KEYWORDS):
            self.kind = self._text.lower()
        else:
            self.kind = "name" if group else "end"
        if group == "quoted" and "\\" in self._text:
            self._text = _ESCAPE.sub(lambda pair: _MEANINGS.get(pair[0], pair[0]), self._text)
        if group == "other":
            self._read_other()

    def _read_other(self) -> None:
        """An HTML string, which runs to the matching angle bracket, or a fault."""
        if self._text == '"':
            raise Malformed("a quote is not closed")
        if self._text != "<":
            raise Malformed(f"{shown(self._text)} cannot appear here; a name that holds it needs quotes")
        depth = 0
        for angle in _ANGLE.finditer(self._source.text, self._start):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                self._text, self._end = self._source.text[self._end : angle.start()], angle.end()
                return
        raise Malformed("a “<” is not closed")
