"""The DOT language, from Graphviz's grammar.

pydot makes vertices of ports and loses those inside clusters, and pygraphviz needs a C library.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import networkx as nx

from domapp.formats.builder import Builder, check_size
from domapp.formats.graphs.dot_tokens import Tokens
from domapp.formats.losses import Losses, Unwritable
from domapp.formats.source import Fit, Malformed, Source, check_depth, shown
from domapp.formats.values import Value, finite, typed

_GAP = r"(?:\s++|//[^\n]*+|#[^\n]*+|/\*(?s:.*?)\*/)*+"
_START = re.compile(
    rf'{_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}(?:"(?:[^"\\]|\\.)*+"|<[^{{]*>|[^\s{{"]*+){_GAP}\{{',
    re.IGNORECASE,
)
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff]")
_BACKSLASHES = re.compile(r"\\+")
_NUMERAL = re.compile(r"-?[0-9]+(\.[0-9]+)?")


class _Scope(NamedTuple):
    defaults: dict[str, dict[str, str]]
    """The attributes that each new "node" and "edge" gets, and those of the "graph"."""
    members: dict[str, None]
    depth: int


def fit(source: Source) -> Fit:
    return Fit.CERTAIN if _START.match(source.head) else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    tokens = Tokens(source)
    while tokens.kind != "end":
        yield _Parser(tokens, Builder(source)).graph()
        tokens.accept(";")
    source.place = None


class _Parser:
    def __init__(self, tokens: Tokens, builder: Builder) -> None:
        self._tokens, self._builder = tokens, builder
        self._subgraphs: dict[str, dict[str, None]] = {}

    def graph(self) -> Builder:
        tokens, scope = self._tokens, _Scope({"node": {}, "edge": {}, "graph": {}}, {}, 1)
        tokens.accept("strict")
        if not tokens.accept("digraph"):
            tokens.expect("graph")
        if tokens.kind == "name":
            self._builder.graph.graph["name"] = tokens.name()
        self._block(scope)
        self._builder.graph.graph.update(_attributes(scope.defaults["graph"]))
        return self._builder.finish()

    def _block(self, scope: _Scope) -> None:
        check_depth(scope.depth)
        self._tokens.expect("{")
        while not self._tokens.accept("}"):
            if not self._tokens.accept(";"):
                self._statement(scope)

    def _statement(self, scope: _Scope) -> None:
        tokens, kind = self._tokens, self._tokens.kind
        if kind in scope.defaults:
            tokens.expect(kind)
            scope.defaults[kind].update(self._attribute_lists())
            return
        first = tokens.name() if kind == "name" else None
        if first is not None and tokens.accept("="):
            scope.defaults["graph"][first] = tokens.name()
            return
        groups = [self._group(scope, first)]
        arrows = tokens.kind == "->"
        while tokens.kind in ("--", "->"):
            tokens.expect(tokens.kind)
            groups.append(self._group(scope, tokens.name() if tokens.kind == "name" else None))
        given = self._attribute_lists()
        if len(groups) > 1:
            self._join(groups, _attributes(scope.defaults["edge"] | given), arrows)
        elif first is not None:
            for name in groups[0]:
                self._builder.vertex(name, _vertex_attributes(name, given))

    def _join(self, groups: list[list[str]], attributes: dict[str, Value], arrows: bool) -> None:
        """Graphviz's ``dir`` puts the arrowhead at the other end, at both or at neither."""
        direction = attributes.get("dir", "forward" if arrows else "none")
        one_way, back = direction in ("forward", "back"), direction == "back"
        for place in range(1, len(groups)):
            tails, heads = groups[place - 1], groups[place]
            check_size(0, self._builder.listed + len(tails) * len(heads))
            for u in tails:
                for v in heads:
                    self._builder.edge(v if back else u, u if back else v, attributes, one_way=one_way)

    def _group(self, scope: _Scope, first: str | None) -> list[str]:
        """One side of an edge: the vertices from ``first`` on, or else those of a subgraph."""
        if first is None:
            return self._subgraph(scope)
        names = [self._vertex(scope, first)]
        while self._tokens.accept(","):
            names.append(self._vertex(scope, self._tokens.name()))
        return names

    def _vertex(self, scope: _Scope, name: str) -> str:
        while self._tokens.accept(":"):  # a port, then a compass point
            self._tokens.name()
        if name not in self._builder:
            self._builder.vertex(name, _vertex_attributes(name, scope.defaults["node"]))
        scope.members[name] = None
        return name

    def _subgraph(self, outer: _Scope) -> list[str]:
        tokens = self._tokens
        members: dict[str, None] = {}
        named = tokens.accept("subgraph") and tokens.kind == "name"
        if named:
            members = self._subgraphs.setdefault(tokens.name(), members)
        if tokens.kind == "{":
            defaults = {kind: dict(values) for kind, values in outer.defaults.items()}
            self._block(_Scope(defaults, members, outer.depth + 1))
        elif not named:
            raise Malformed(tokens.unexpected("a vertex or a subgraph"))
        outer.members.update(members)
        return list(members)

    def _attribute_lists(self) -> dict[str, str]:
        tokens, given = self._tokens, {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                if not (tokens.accept(",") or tokens.accept(";")):
                    key = tokens.name()
                    given[key] = tokens.name() if tokens.accept("=") else "true"
        return given


def _label(text: str, escapes: dict[str, str] | None = None) -> str:
    """Only in a label does Graphviz take two backslashes for one."""
    meanings = {"\\": "\\"} | (escapes or {})
    return re.sub(r"(?s)\\(.)", lambda match: meanings.get(match[1], match[0]), text)


def _attributes(given: dict[str, str]) -> dict[str, Value]:
    return {
        key: _label(text) if key == "label" else text if key == "name" else typed(text)
        for key, text in given.items()
    }


def _vertex_attributes(name: str, given: dict[str, str]) -> dict[str, Value]:
    attributes = _attributes(given)
    if given.get("label") == r"\N":
        del attributes["label"]
    elif "label" in given:
        attributes["label"] = _label(given["label"], {"N": name, "n": "\n", "l": "\n", "r": "\n"})
    x, y, *_ = map(finite, [*given.get("pos", "").rstrip("!").split(","), None])
    if x is not None and y is not None:
        del attributes["pos"]
        attributes |= {"x": x, "y": 0.0 - y}  # Graphviz's y points up
    return attributes


def write(graph: nx.Graph, losses: Losses) -> Iterator[str]:
    def listed(owner: str, data: dict[Any, Any]) -> str:
        if isinstance(data.get("label"), str):
            data = data | {"label": data["label"].replace("\\", "\\\\")}
        kept = losses.keep(owner, data, lambda key, value: not _UNWRITABLE.search(f"{key}{value}"))
        return (
            f" [{', '.join(f'{_key(key)}={_quoted(value)}' for key, value in kept.items())}]" if kept else ""
        )

    own = listed("graph", graph.graph)
    yield "graph {\n" + (f"  graph{own};\n" if own else "")
    for vertex, data in graph.nodes.items():
        if _UNWRITABLE.search(str(vertex)):
            raise Unwritable(f"DOT cannot hold the id {shown(vertex)}; choose GraphML or JSON")
        x, y = finite(data.get("x")), finite(data.get("y"))
        if x is not None and y is not None:
            data = {key: value for key, value in data.items() if key not in ("x", "y")} | {
                "pos": f"{x},{0.0 - y}"
            }
        yield f"  {_quoted(str(vertex))}{listed('vertex', data)};\n"
    for u, v, data in graph.edges(data=True):
        yield f"  {_quoted(str(u))} -- {_quoted(str(v))}{listed('edge', data)};\n"
    yield "}\n"


def _key(key: str) -> str:
    plain = key.isascii() and key.isidentifier() and key.lower() not in Tokens.KEYWORDS
    return key if plain else _quoted(key)


def _quoted(value: Value) -> str:
    text = str(value).lower() if isinstance(value, bool) else str(value)
    if _NUMERAL.fullmatch(text):
        return text
    return " + <\\> + ".join('"' + piece.replace('"', '\\"') + '"' for piece in _pieces(text))


def _pieces(text: str) -> Iterator[str]:
    """The text around each backslash that would escape a quote or a line end.

    Between quotes nothing can escape the backslash itself, so it is added as an HTML string.
    """
    start = 0
    for run in _BACKSLASHES.finditer(text):
        if len(run[0]) % 2 and text[run.end() : run.end() + 1] in ('"', "\n", ""):
            yield text[start : run.end() - 1]
            start = run.end()
    yield text[start:]
