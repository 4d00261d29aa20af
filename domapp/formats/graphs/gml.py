"""GML, as in Himsolt's report.

networkx identifies vertices by label, and refuses repeated edges, missing labels and text outside ASCII.
"""

import html.entities
import math
import re
import sys
from collections.abc import Iterator
from typing import Any

import networkx as nx

from domapp.formats.builder import Builder
from domapp.formats.losses import Losses
from domapp.formats.source import Fit, Malformed, Source, check_depth, shown
from domapp.formats.values import Value, declared, finite, is_number, scalar, typed

_TOKEN = re.compile(
    r'(?P<skip>\s++|#[^\n]*+)|"(?P<string>(?:[^"\\]|\\"(?![ \t]*+(?:\n|\]|\w++[ \t]++["\d\[-]))|\\)*+)"'
    r'|(?P<bracket>[\[\]])|(?P<word>[^\s\[\]"]++)|(?P<quote>")'
)
"""GML has no backslash escape, but some programs write one; a quote that ends a value is never escaped."""

_START = re.compile(
    r'(?:\s++|#[^\n]*+|(?!graph\b)[a-z]\w*+\s++(?:"[^"]*+"|[\d.]++))*+graph\s*+\[', re.IGNORECASE
)
_KEY = re.compile(r"[A-Za-z]\w*", re.ASCII)
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w+));")
_UNSAFE = re.compile(r'[^ -~]|["&\\]')
_SMALL_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,8}")
_OWN_ID = "domapp_id"
"""GML ids are integers, so any other id is written under this key."""

_STRUCTURE = {
    "graph": {"node", "edge", "directed", "multigraph"},
    "vertex": {"id", "graphics", _OWN_ID},
    "edge": {"id", "source", "target", "graphics"},
}


def fit(source: Source) -> Fit:
    return Fit.CERTAIN if _START.match(source.head) else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    builder = Builder(source)
    own_ids: dict[str, str] = {}
    for key, content in _lists(source):
        if key == "node":
            identity = _identity(content, "id", "a node")
            if _OWN_ID in content:
                identity = own_ids.setdefault(identity, str(content[_OWN_ID]))
            builder.declare(identity, _vertex_attributes(content))
        elif key == "edge":
            u, v = (_identity(content, end, "an edge") for end in ("source", "target"))
            builder.link(own_ids.get(u, u), own_ids.get(v, v), _attributes(content, "edge"))
        else:
            builder.directed = content.get("directed") == 1
            builder.graph.graph.update(_attributes(content, "graph"))
            yield builder.finish()
            builder, own_ids = Builder(source), {}


def write(graph: nx.Graph, losses: Losses) -> Iterator[str]:
    keeps_ids = all(_SMALL_INTEGER.fullmatch(str(vertex)) for vertex in graph)
    number = {vertex: int(str(vertex)) if keeps_ids else place for place, vertex in enumerate(graph)}

    def pairs(owner: str, data: dict[Any, Any]) -> list[str]:
        kept = losses.keep(
            owner, data, lambda key, _: bool(_KEY.fullmatch(key)) and key not in _STRUCTURE[owner]
        )
        return [f"{key} {_written(value)}" for key, value in kept.items()]

    yield "graph [\n" + "".join(f"  {pair}\n" for pair in pairs("graph", graph.graph))
    for vertex, data in graph.nodes.items():
        rest = {"label": str(vertex)} | data  # networkx needs a label
        parts = [f"id {number[vertex]}"] + ([] if keeps_ids else [f"{_OWN_ID} {_written(str(vertex))}"])
        position = [f"{axis} {_written(scalar(rest.pop(axis)))}" for axis in "xy" if axis in rest]
        parts += pairs("vertex", rest) + ([f"graphics [ {' '.join(position)} ]"] if position else [])
        yield _block("node", parts)
    for u, v, data in graph.edges(data=True):
        yield _block("edge", [f"source {number[u]}", f"target {number[v]}", *pairs("edge", data)])
    yield "]\n"


def _block(key: str, parts: list[str]) -> str:
    return f"  {key} [\n" + "".join(f"    {part}\n" for part in parts) + "  ]\n"


def _lists(source: Source) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each node, edge and graph as it ends. A repeated key gives a list of values."""
    stack: list[tuple[str, dict[str, Any], int | str | None]] = [("", {}, None)]
    key = None
    for token in source.tokens(_TOKEN):
        if token["quote"]:
            raise Malformed("a quote is not closed")
        if key is None and token["word"] and not is_number(token["word"]):
            key = token["word"]
        elif key is None and token["bracket"] == "]" and len(stack) > 1:
            name, content, line = stack.pop()
            path = [entry[0].lower() for entry in stack[1:]] + [name.lower()]
            if path in (["graph"], ["graph", "node"], ["graph", "edge"]):
                source.place = line
                yield path[-1], content
            else:
                _store(stack[-1][1], name, content)
        elif key is None:
            raise Malformed(f"expected a GML key, found {shown(token[0])}")
        elif token["bracket"] == "]":
            raise Malformed(f"the key {shown(key)} has no value")
        else:
            if token["bracket"]:
                check_depth(len(stack))
                stack.append((key, {}, source.place))
            else:
                _store(stack[-1][1], key, _value(token))
            key = None
    if key is not None or len(stack) > 1:
        raise Malformed("the file is cut short: a GML list or key is left open")
    source.place = None


def _store(content: dict[str, Any], key: str, value: Any) -> None:
    if key not in content:
        content[key] = value
    elif isinstance(content[key], list):
        content[key].append(value)
    else:
        content[key] = [content[key], value]


def _value(token: re.Match[str]) -> Value:
    word = token["word"]
    if word is None:
        return _ENTITY.sub(_character, token["string"].replace('\\"', '"'))
    if word.lstrip("+-").lower() in ("inf", "nan"):
        return declared(word, "double")
    return declared(word, "long") if word.isdecimal() else typed(word)


def _character(entity: re.Match[str]) -> str:
    if entity[3]:
        return html.entities.html5.get(entity[3] + ";", entity[0])
    code = int(entity[1]) if entity[1] else int(entity[2], 16)
    return chr(code) if code <= sys.maxunicode else entity[0]


def _identity(content: dict[str, Any], key: str, owner: str) -> str:
    if not isinstance(content.get(key), Value):
        raise Malformed(f"{owner} needs one “{key}”")
    return str(content[key])


def _attributes(content: dict[str, Any], owner: str) -> dict[str, Value]:
    hidden = _STRUCTURE[owner] | {"LabelGraphics"}
    return {key: scalar(value) for key, value in content.items() if key not in hidden}


def _vertex_attributes(content: dict[str, Any]) -> dict[str, Value]:
    attributes = _attributes(content, "vertex")
    graphics = content.get("graphics")
    if isinstance(graphics, dict):
        centre = graphics["center"] if isinstance(graphics.get("center"), dict) else graphics
        attributes |= {axis: centre[axis] for axis in "xy" if finite(centre.get(axis)) is not None}
        if isinstance(graphics.get("fill"), str):
            attributes.setdefault("color", graphics["fill"])
    caption = content.get("LabelGraphics")
    if isinstance(caption, dict) and "text" in caption:
        attributes.setdefault("label", scalar(caption["text"]))
    return attributes


def _written(value: Value) -> str:
    if isinstance(value, str):
        return '"' + _UNSAFE.sub(lambda match: f"&#{ord(match[0])};", value) + '"'
    if isinstance(value, int):
        return str(int(value))
    if not math.isfinite(value):
        return "NAN" if math.isnan(value) else f"{value:+}".upper()
    digits, e, exponent = repr(value).partition("e")
    return digits + ("" if "." in digits else ".0") + e.upper() + exponent  # a GML real has a point
