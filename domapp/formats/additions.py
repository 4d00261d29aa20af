"""What may be added to a graph that was read: a table of its vertices, and edges between near places."""

import os
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from domapp.errors import GraphFileError, QuestionError
from domapp.formats import limits
from domapp.formats.graphs.headings import id_rank, named_ends
from domapp.formats.matching import Matched, match
from domapp.formats.reading import Loaded, load, load_table
from domapp.formats.source import Malformed, NoGraphError, shown
from domapp.graphs.links import Links
from domapp.graphs.places import Distance, Places, locate, near_pairs
from domapp.progress import Progress, no_progress
from domapp.wording import counted

UNJOINED = "these are places without edges; --join-within joins the near ones"


def completed(
    loaded: Loaded,
    vertices: str | os.PathLike[str] | None,
    within: Distance | None,
    progress: Progress = no_progress,
) -> Loaded:
    """The graph with a table of its vertices, and then its near places joined. It is changed in place."""
    graph = loaded.graph
    if vertices is not None:
        matched = matched_table(vertices, dict(graph.nodes(data="label")), progress)
        matched.add_to(graph)
        loaded = replace(loaded, notes=loaded.notes + matched.notes, native=False)
    if within is None:
        return replace(loaded, notes=[*loaded.notes, UNJOINED]) if loaded.has_places else loaded
    names, old = list(graph), loaded.links
    places = locate(list(graph.nodes.values()), graph.graph)
    pairs, attributes, notes = near_links(places, names, within, progress)
    for start in range(0, len(pairs), 8192):
        progress(start, len(pairs))
        batch = zip(pairs[start : start + 8192].tolist(), attributes[start : start + 8192], strict=True)
        for (u, v), data in batch:
            at_u = graph._adj[names[u]]  # as in the builder, which says why
            graph._adj[names[v]][names[u]] = at_u.setdefault(names[v], data)
    links = Links.from_pairs(
        np.concatenate([np.column_stack([old.tails, old.heads]), pairs]),
        np.concatenate([old.one_way, np.zeros(len(pairs), bool)]),
        [*old.attributes, *attributes],
    )
    return replace(loaded, notes=loaded.notes + notes, native=False, find_links=partial(copy, links))


def graph_and_table(paths: Sequence[Path], progress: Progress) -> tuple[Path, Path | None]:
    """Of the files that were given together, the one to open, and the table of its vertices if one is."""

    def lists_vertices(path: Path) -> bool:
        try:
            loaded = load(path, progress=progress)
        except GraphFileError as error:
            return isinstance(error, NoGraphError)
        starts_with_id = bool(loaded.columns) and id_rank(loaded.columns[0]) == 3  # as in “id,team”
        return loaded.has_places or (starts_with_id and not named_ends(loaded.columns))

    tables = list(filter(lists_vertices, paths)) if len(paths) == 2 else []
    if len(tables) != 1:
        return paths[0], None
    return paths[1] if paths[0] in tables else paths[0], tables[0]


def matched_table(path: str | os.PathLike[str], labels: dict[str, str | None], progress: Progress) -> Matched:
    """A file of vertices, matched to those of a graph. Its notes and its faults name the file."""
    table, name = load_table(path, progress), os.fsdecode(path)
    try:
        matched = match(table, labels)
    except Malformed as error:
        raise GraphFileError(f"{name}: {error}") from None
    return matched._replace(notes=[f"in {os.path.basename(name)}, {note}" for note in matched.notes])


def near_links(
    places: Places | None, names: list[str], within: Distance, progress: Progress
) -> tuple[np.ndarray, list[dict[str, float]], list[str]]:
    """The pairs to join, each with its ``distance``, and notes."""
    if places is None:
        raise QuestionError("the vertices have no latitude and longitude, nor x and y, to join them by")
    pairs, lengths = near_pairs(places, within, limits.JOINED, progress)
    lengths = (
        lengths.round(2) if places.on_globe else np.array([float(f"{x:.12g}") for x in lengths.tolist()])
    )
    adrift = np.flatnonzero(~places.placed)
    notes = [
        f"{counted(len(adrift), 'vertex has', 'vertices have')} no position to be joined by, such as "
        f"{shown(names[first])}"
        for first in adrift[:1]
    ]
    return pairs, [{"distance": length} for length in lengths.tolist()], notes
