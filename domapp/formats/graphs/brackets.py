"""Graphs as Python, Sage, Mathematica, Maple and MATLAB write them.

That is ``[(0, 1), (1, 2)]``, ``{0: [1, 2]}``, ``Graph[{1 <-> 2}]``, ``Graph({{1, 2}})``, ``[0 1; 1 0]`` and
``graph(s, t)``, perhaps given a name. No library reads these without evaluating them.
"""

import re
from collections.abc import Iterator
from typing import NoReturn

from domapp.formats.builder import Builder
from domapp.formats.graphs.bracket_data import Collector, is_list, words_of
from domapp.formats.graphs.expressions import COMMENT, NAME, Entry, Group, Link, Term, parse
from domapp.formats.source import Fit, NoGraph, Source, shown
from domapp.formats.values import is_whole, typed

_MAKERS = r"(?:\w++(?:\.|:-))?(?:(?:Multi)?(?:Di)?[Gg]raph|digraph|(?:Weighted)?AdjacencyGraph)"
_WRAPPERS = r"(?:\w++\.)?(?:array|[Mm]atrix|sparse|logical|EdgeView|list|set)"
_IDLE = r"with|plot|show|print|disp|DrawGraph|GraphPlot|restart|clear|clc|close|all|figure"
"""Statements that change no graph."""

_GAP = rf"(?:\s++|{COMMENT})*+"
_PROGRAM = re.compile(
    rf"(?:{_GAP}(?:(?:{_IDLE})\b(?:\(\w*+\))?|\w++ *+:?= *+\d++)[;:]?)*+{_GAP}"
    rf"(?:\w{{1,40}}+(?:\(\w\))? *+:?=\s*+(?:[\w.]++(?=[\[(]))?[\[({{]"
    rf"|(?:{_MAKERS}|{_WRAPPERS})(?:\(|\[\s*+\{{))"
)
_TUPLE = r"\([^()\n]*+\)"
_DATA = re.compile(
    rf"{_GAP}(?:(?:[\[({{]\s*+){{2,4}}{NAME}\s*+(?!:)"
    rf"|[\[({{]\s*+{NAME}(?:[\s,;]++{NAME})++[\s,;]*+(?:[\])}}][\s,;:]*+(?:[\[({{]|<?->|\Z)|\Z)"
    rf"|\{{\s*+(?:{NAME}|{_TUPLE})\s*+:\s*+(?:[\[(]\s*+(?:{NAME}|[\](])|\{{\s*+{NAME}\s*+[,}}])"
    rf'|\{{\s*+(?!"){NAME}\s*+:\s*+\{{)'
)
_LINKS = re.compile(rf'{_GAP}\{{\s*+(?:(?="){NAME}\s*+<?->|{NAME}\s*+\\\[|(?:Und|D)irectedEdge\[)')
_JSON_KEYS = re.compile(r'"(?:nodes|vertices|edges|links|elements|graphs)"\s*:')
_VERTEX_SET = re.compile("(?i)V|nodes|vertices|names")


def fit(source: Source) -> Fit:
    head = source.text[:8000]
    is_data = _DATA.match(head) and not _JSON_KEYS.search(source.head)
    return Fit.CERTAIN if is_data or _PROGRAM.match(head) or _LINKS.match(head) else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    """Each call of ``Graph`` is a graph. Without one, the data are, whether they have names or not."""
    whole = parse(source)
    named: dict[str, Term] = {}
    bare, made = [], False
    for term in whole.items:
        value = term.value if isinstance(term, Entry) else term
        if isinstance(value, Group) and re.fullmatch(_MAKERS, value.head):
            made = True
            yield _made(value, named, source)
        elif isinstance(term, Entry) and len(words_of(term.key, called=True) or "?") == 1:  # E or E(G)
            named[_word(term.key)] = _unwrapped(value, named, source)
        elif not re.fullmatch(_IDLE, _word(term)):
            bare.append(_unwrapped(term, named, source))
    if (made or named) and bare:
        _refuse_program(bare[0], source)
    if not made:
        yield _from_named(named, source) if named else _from_bare(bare, whole, source)
    source.place = None


def _from_bare(terms: list[Term], whole: Group, source: Source) -> Builder:
    """One group, or lines of vertices that are tuples, or several groups that are each an edge or a row."""
    collector = Collector(source)
    if len(terms) == 1 and isinstance(terms[0], Group) and not is_list(terms[0]):
        return collector.take(terms[0])
    return collector.take_tuple_lines(whole.rows()) or collector.take(Group.of(terms))


def _from_named(named: dict[str, Term], source: Source) -> Builder:
    """``V = {…}, E = {…}``, one matrix, or MATLAB's two lists of ends."""
    groups = {name: term for name, term in named.items() if isinstance(term, Group)}
    listing = next((name for name in groups if _VERTEX_SET.fullmatch(name) and len(groups) > 1), None)
    vertices = groups.pop(listing).items if listing else []
    if list(groups)[:2] in (["s", "t"], ["source", "target"]):
        return Collector(source).take_ends(list(groups.values()))
    if len(groups) != 1:
        raise NoGraph(f"expected one list of edges or one matrix, found {shown(', '.join(named))}")
    return Collector(source).take(groups.popitem()[1], vertices)


def _made(call: Group, named: dict[str, Term], source: Source) -> Builder:
    """The arguments of ``Graph`` are the edges or a matrix, and perhaps the vertices or their number."""
    source.place = call.line
    options = {_word(item.left): words_of(item.right) or [] for item in call.items if isinstance(item, Link)}
    given = [_unwrapped(item, named, source) for item in call.items if isinstance(item, str | Group)]
    groups = [term for term in given if isinstance(term, Group)]
    collector = Collector(source, options.get("EdgeWeight", []))
    builder = collector.builder
    builder.directed, builder.ordered = "digraph" in call.head.lower(), False
    order = int(given[0]) if given and isinstance(given[0], str) and is_whole(given[0]) else None
    if call.head in ("graph", "digraph") and len(given) > 1 and (order or is_list(given[0])):
        return collector.take_ends(given)
    listing = next(filter(is_list, groups), groups[0] if len(groups) > 1 else None)
    others = [group for group in groups if group is not listing]
    if len(others) > 1 or (order is None and not groups):
        _refuse_program(call, source)
    builder.number_vertices(order or 0)
    edges = others[0] if others and not others[0].head else Group.of([*others])
    builder = collector.take(edges, listing.items if listing else [], is_matrix="Adjacency" in call.head)
    for name, weight in zip(builder.graph, options.get("VertexWeight", []), strict=False):
        builder.vertex(name, {"weight": typed(weight)})
    return builder


def _word(term: Term) -> str:
    return term if isinstance(term, str) else term.head if isinstance(term, Group) else ""


def _unwrapped(term: Term, named: dict[str, Term], source: Source) -> Term:
    """What a name stands for, or what ``array(…)`` and its like hold."""
    if isinstance(term, str):
        return named.get(term, term)
    if isinstance(term, Group) and term.head and term.head != "Trail":
        held = [item for item in term.items if not isinstance(item, Entry)]
        if not re.fullmatch(_WRAPPERS, term.head) or len(held) != 1:
            _refuse_program(term, source)
        return _unwrapped(held[0], named, source)
    return term


def _refuse_program(term: Term, source: Source) -> NoReturn:
    while isinstance(term, Entry | Link):
        term = term[0]
    source.place = term.line if isinstance(term, Group) else None
    seen = shown(term if isinstance(term, str) else term.head + source.text[term.start : term.end])
    raise NoGraph(
        f"only data are read, and {seen} would have to be run; paste the list of edges that it gives"
    )
