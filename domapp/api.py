"""networkx graphs in, sets and counts out.

Every ``graph`` is any networkx graph, and is never modified. ``question`` stands for the keywords of
:class:`~domapp.questions.question.Question`. Directions and parallel edges count only if it asks for them.
"""

import os
from collections.abc import Hashable, Iterator
from typing import Any, Unpack, cast

import networkx as nx

from domapp.answers import streams
from domapp.answers.family import Family
from domapp.answers.listing import start_listing
from domapp.answers.smallest import smallest_set
from domapp.errors import GraphFileError
from domapp.formats.additions import completed
from domapp.formats.reading import load
from domapp.graphs.places import Distance
from domapp.questions.problem import Problem, pose
from domapp.questions.question import Question, QuestionKeywords
from domapp.rows import Rows


def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    index: int = 0,
    directed: bool = False,
    vertices: str | os.PathLike[str] | None = None,
    join_within: str | float | None = None,
) -> nx.Graph:
    """Read a graph file as a simple undirected graph whose nodes are the file's ids, as strings.

    ``format`` overrides detection, and ``index`` picks a graph, from 0, in a file of many. The text
    ``graph.graph["domapp_notes"]`` says what was dropped, merged or assumed, a note to a line.
    With ``directed`` the result is a ``DiGraph``, in which an undirected edge is two arcs. ``vertices`` is a
    file of their attributes, and ``join_within`` joins the places within a distance, such as ``"2km"``.
    """
    if index < 0:
        raise GraphFileError(f"index counts the graphs from 0, so it cannot be {index}")
    within = None if join_within is None else Distance.parse(join_within)
    loaded = completed(load(path, format=format, index=index, directed=directed), vertices, within)
    several = [f"this is graph {index + 1:,} of {loaded.count:,}"] * (loaded.count > 1)
    loaded.graph.graph["domapp_notes"] = "\n".join([*loaded.notes, *several])  # GraphML holds no list
    return loaded.whole_graph(directed=directed)


def dominating_sets(
    graph: nx.Graph, *, algorithm: str = "auto", **question: Unpack[QuestionKeywords]
) -> Iterator[frozenset[Hashable]]:
    """Each set that answers the question, exactly once."""
    return streams.frozensets(start_listing(_problem(graph, question), algorithm).enumerator)


def dominating_set_batches(
    graph: nx.Graph, *, algorithm: str = "auto", reuse: bool = False, **question: Unpack[QuestionKeywords]
) -> Iterator[Rows]:
    """The same sets as ``uint64`` arrays of shape (sets, ceil(n / 64)).

    Bit ``i % 64`` of word ``i // 64`` is the i-th vertex of ``list(graph)``; with k labels (rainbow
    or Roman), bit ``i * k + c - 1`` is that vertex with label c. With ``reuse``, a batch is valid only until
    the next.
    """
    return streams.batches(start_listing(_problem(graph, question), algorithm).enumerator, reuse=reuse)


def count_dominating_sets(graph: nx.Graph, **question: Unpack[QuestionKeywords]) -> int:
    """The exact number of sets that answer the question."""
    return Family(_problem(graph, question)).total()


def domination_polynomial(graph: nx.Graph, **question: Unpack[QuestionKeywords]) -> list[int]:
    """The exact number of sets of each size, from 0 to n; to kn for k-rainbow, and to 3n for Roman."""
    return Family(_problem(graph, question)).by_size()


def sample_dominating_sets(
    graph: nx.Graph, k: int, *, seed: int | None = None, **question: Unpack[QuestionKeywords]
) -> list[frozenset[Hashable]]:
    """``k`` independent, uniformly random sets; so one may come twice."""
    problem = _problem(graph, question)
    return [problem.members_of(row) for row in Family(problem).sample(k, seed)]


def vertex_shares(graph: nx.Graph, **question: Unpack[QuestionKeywords]) -> dict[Hashable, int]:
    """For each vertex, exactly how many of the sets hold it; where members are pairs, for each pair."""
    problem = _problem(graph, question)
    return dict(zip(problem.graph.nodes, Family(problem).shares(), strict=True))


def minimum_dominating_set(graph: nx.Graph, **question: Unpack[QuestionKeywords]) -> frozenset[Hashable]:
    """One set that is proved to be smallest, or with a ``cost`` cheapest."""
    problem = _problem(graph, question)
    return problem.members_of(smallest_set(problem))


def _problem(graph: nx.Graph, keywords: QuestionKeywords) -> Problem:
    if not isinstance(graph, nx.Graph):
        raise TypeError(
            f"expected a networkx graph, not {type(graph).__name__}; "
            "read_graph(path) reads a file, and networkx.Graph(edges) takes pairs"
        )
    return pose(graph, Question(**cast(dict[str, Any], keywords)))
