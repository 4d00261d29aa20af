"""XML as a stream of small trees, with line numbers and without entities."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from domapp.formats.source import Malformed, NoGraph, Source, check_depth, shown

_CHUNK = 1 << 15
_START = re.compile(
    r"\s*<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?(?:graphml|gexf|graph|html|svg)[\s>/])", re.IGNORECASE
)
_FIRST_TAG = re.compile(r"<!--(?s:.*?)(?:-->|\Z)|<(?:\w+:)?(\w+)")


@dataclass(slots=True)
class Element:
    tag: str
    """Without its namespace, which files spell in many ways or leave out."""
    attributes: dict[str, str]
    line: int
    parent: "Element | None"
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def require(self, name: str) -> str:
        if name not in self.attributes:
            raise Malformed(f"a <{self.tag}> has no “{name}”")
        return self.attributes[name]

    def find(self, tag: str) -> Iterator["Element"]:
        """The descendants with this tag, in order."""
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.find(tag)


def root_tag(source: Source) -> str | None:
    """The name of the first element, "" if none is in sight, or None if the text is not XML."""
    if not _START.match(source.text):
        return None
    return next((match[1].lower() for match in _FIRST_TAG.finditer(source.head) if match[1]), "")


def records(source: Source, root: str, wanted: Collection[tuple[str, str]]) -> Iterator[Element]:
    """Each element whose (parent's tag, own tag) is wanted, as it ends. Its parent does not keep it."""
    start = len(source.head) - len(source.head.lstrip())  # XML allows no space before its declaration
    parser = _Parser(source, root, wanted, source.text.count("\n", 0, start))
    for offset in range(start, len(source.text), _CHUNK):
        source.offset = offset
        source.tick()
        parser.feed(source.text[offset : offset + _CHUNK], offset + _CHUNK >= len(source.text))
        for element in parser.ended:
            source.place = element.line
            yield element
        parser.ended.clear()
    source.place = None


class _Parser:
    def __init__(self, source: Source, root: str, wanted: Collection[tuple[str, str]], skipped: int) -> None:
        self.ended: list[Element] = []
        self._source, self._root, self._wanted, self._skipped = source, root, wanted, skipped
        self._open = [Element("", {}, 0, None)]
        self._expat = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity

    def feed(self, text: str, last: bool) -> None:
        try:
            self._expat.Parse(text.encode(errors="surrogatepass").decode(errors="replace"), last)
        except expat.ExpatError as error:
            self._source.place = error.lineno + self._skipped
            cause = expat.ErrorString(error.code)
            if cause in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
                cause = "the file is cut short"
            raise Malformed(f"the XML is broken: {cause}") from None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._source.place = line = self._expat.CurrentLineNumber + self._skipped
        parent, tag = self._open[-1], name.rpartition(":")[2]
        check_depth(len(self._open))
        if parent.parent is None and tag.lower() != self._root:
            if tag.lower() == "html":
                raise NoGraph("this is a web page; download the raw graph file instead")
            raise NoGraph(f"this XML holds {shown(tag)}, not “{self._root}”")
        self._open.append(Element(tag, attributes, line, parent))

    def _end(self, name: str) -> None:
        element = self._open.pop()
        parent = self._open[-1]
        (self.ended if (parent.tag, element.tag) in self._wanted else parent.children).append(element)

    def _text(self, text: str) -> None:
        element = self._open[-1]
        if element.tag not in ("graph", "nodes", "edges"):  # their indentation would add up
            element.pieces.append(text)

    def _refuse_entity(self, name: str, *details: object) -> NoReturn:
        self._source.place = self._expat.CurrentLineNumber + self._skipped
        raise Malformed(f"it uses the XML entity {shown(name)}, and entities are never expanded")
