"""Matching the rows of a table of vertices to the vertices of a graph."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import networkx as nx

from domapp.formats.builder import conformed
from domapp.formats.graphs.headings import id_rank, is_measure
from domapp.formats.graphs.vertex_table import VertexTable
from domapp.formats.source import Malformed, shown, some
from domapp.formats.words import normalised
from domapp.graphs.places import PLANE
from domapp.wording import counted


class Matched(NamedTuple):
    attributes: dict[str, dict[str, Any]]
    """For each id that has a row. An id that the graph lacks is a new vertex, without edges."""
    notes: list[str]

    def add_to(self, graph: nx.Graph) -> None:
        graph.add_nodes_from(self.attributes.items())
        if any("y" in data for data in self.attributes.values()):
            graph.graph.setdefault("crs", PLANE)


def match(table: VertexTable, labels: Mapping[str, str | None]) -> Matched:
    """``labels`` has the id of each vertex, and its label, by which a row may name it too."""
    by_id = {_as_id(name): name for name in labels} | {name: name for name in labels}
    by_label = {_as_id(label): name for name, label in labels.items() if label}
    if len(by_label) < sum(map(bool, labels.values())):
        by_label = {}  # two vertices have one label

    def merit(choice: tuple[str, dict[str, str]]) -> float:
        """Costs and row numbers can pass for ids, so the heading counts as well as the matches."""
        cells = set(map(_as_id, table.texts[choice[0]]))
        return len(cells & choice[1].keys()) * (1 + id_rank(choice[0]))

    keys = [key for key in table.texts if id_rank(key) or not is_measure(key)] or list(table.texts)
    choices = [(key, known) for known in (by_id, by_label) for key in keys]
    key, known = best = max(choices, key=merit)
    first = next(iter(table.texts))
    stated = max(table.texts, key=id_rank)
    # A few costs of 1, 2 and 3 are also ids of a numbered graph.
    by_chance = key != first and not id_rank(key) and 2 * merit(best) <= min(len(labels), len(table.rows))
    if not merit(best) or by_chance:
        if labels or not table.rows:
            raise Malformed(
                f"no column holds the ids of the graph, such as {some(list(labels))}; "
                f"{shown(stated)} has {some(table.texts[stated])}"
            )
        key = stated
    notes = list(table.notes)
    attributes: dict[str, dict[str, Any]] = {}
    for row, cell in enumerate(table.texts[key]):
        if cell:
            name = known.get(cell) or known.get(_as_id(cell), cell)
            data = conformed(table.attributes(row, key), notes)
            if attributes.setdefault(name, data) != data:
                raise Malformed(f"{shown(cell)} has two rows that differ, in the column {shown(key)}")
    if nameless := table.texts[key].count(""):
        notes.append(f"{counted(nameless, 'row')} without an id passed over")
    if new := [name for name in attributes if name not in labels]:
        notes.append(
            f"{counted(len(new), 'id matches', 'ids match')} nothing in the graph, and "
            f"{'is an isolated vertex' if len(new) == 1 else 'are isolated vertices'}: {some(new)}"
        )
    if missing := [name for name in labels if name not in attributes]:
        notes.append(f"{counted(len(missing), 'vertex has', 'vertices have')} no row: {some(missing)}")
    return Matched(attributes, notes)


def _as_id(name: str) -> str:
    """Spreadsheets write the id 12 as 12.0."""
    name = normalised(name)
    return name[:-2] if name.endswith(".0") and name[:-2].isdecimal() else name
