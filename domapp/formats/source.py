"""The text of a graph file, the place that a reader has reached in it, and what all readers share."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from domapp.errors import GraphFileError
from domapp.formats import limits
from domapp.progress import Progress, no_progress

_BLOCK = 1 << 15
_HEAD = 1 << 18


class NoGraphError(GraphFileError):
    """A ``NoGraph``, with its file's name."""


class UnlikelyGraphError(NoGraphError):
    """An ``UnlikelyGraph``, with its file's name."""


class Malformed(Exception):
    """The cause of a failure to read. The file's name and the current line are added to it later."""

    reported: type[GraphFileError] = GraphFileError


class NoGraph(Malformed):
    """The file is not damaged, but is no graph. Among the parts of an archive, it is left out."""

    reported: type[GraphFileError] = NoGraphError


class UnlikelyGraph(NoGraph):
    """The file can be read, but nobody would mean that graph. Whoever does can ask for the reading."""

    reported = UnlikelyGraphError


class Fit(IntEnum):
    """How well some text fits a format, judged without the file's name. The best fit is taken."""

    NO = 0
    READABLE = 1
    """Taken only if the file's suffix says so."""
    POSSIBLE = 2
    """As READABLE, and offered as another reading."""
    FALLBACK = 3
    """Taken if nothing else fits and the suffix names no format."""
    TIDY = 4
    """Taken if nothing else fits, even against the suffix."""
    LIKELY = 5
    CERTAIN = 6
    """The text bears the format's own mark."""


@dataclass
class Source:
    name: str
    text: str = ""
    """Every line end is a line feed."""
    data: bytes = b""
    """In place of the text, for a binary format."""
    suffix: str = ""
    progress: Progress = no_progress
    columns: tuple[str, ...] = ()
    """The two columns of a table that hold the ends, by heading or number, if they were chosen."""
    separator: str | None = None
    """That of a table, if it is known."""
    directed: bool = False
    """Whether directions will be heeded, which changes only what the notes say."""
    inside_archive: bool = False
    parts: list[str] = field(default_factory=list)
    """For each graph so far of a file that has parts, the name of its sheet or member."""
    remarks: list[str] = field(default_factory=list)
    """Notes on the parts that were left out."""
    place: int | str | None = None
    """What is being read, for messages: a line number, or words."""
    offset: int = 0
    """How many characters have been read."""
    memo: dict[str, Any] = field(default_factory=dict)
    """What several formats need to know about the text, so that it is worked out once."""

    @property
    def head(self) -> str:
        """Enough of the text to tell its format."""
        return self.text[:_HEAD]

    @property
    def place_in_words(self) -> str | None:
        return f"line {self.place}" if isinstance(self.place, int) else self.place

    def tick(self) -> None:
        self.progress(self.offset, len(self.text) or None)

    def lines(self) -> Iterator[str]:
        """Each line, without its end. Keeps ``place`` and reports progress."""
        text, start, number = self.text, 0, 0
        while start < len(text):
            self.offset = start
            self.tick()
            stop = text.find("\n", start + _BLOCK) + 1 or len(text)
            if stop - start > limits.LINE_LENGTH + _BLOCK:
                self.place = number + text.count("\n", start, start + _BLOCK) + 1
                raise Malformed(line_too_long())
            for line in text[start:stop].removesuffix("\n").split("\n"):
                self.place = number = number + 1
                yield line
            start = stop
        self.place = None

    def tokens(self, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
        """The matches of a pattern that leaves no gaps, but for those of its group ``skip``.

        Keeps ``place`` and reports progress.
        """
        line = 1
        for number, match in enumerate(pattern.finditer(self.text)):
            if not number % 2048:
                self.offset = match.start()
                self.tick()
            if match.lastgroup != "skip":
                self.place = line
                yield match
            line += match[0].count("\n")


def line_too_long() -> str:
    return f"the line is longer than the limit of {limits.LINE_LENGTH:,} characters"


def check_depth(depth: int) -> None:
    if depth > limits.DEPTH:
        raise Malformed(f"nested deeper than the limit of {limits.DEPTH} levels")


def some(names: list[str]) -> str:
    return ", ".join(map(shown, names[:5])) + ", …" * (len(names) > 5) or "none"


def shown(text: object) -> str:
    """A piece of a file, made short and harmless enough to quote in a message."""
    text = str(text)
    visible = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[:40])
    return f"“{visible}{'…' * (len(text) > 40)}”"
