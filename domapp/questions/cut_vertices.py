"""The members that a connected question cannot do without."""

from dataclasses import replace

import networkx as nx

from domapp.errors import NoSolutionError
from domapp.progress import Progress
from domapp.questions.problem import Problem

_EDGES_AT_ONCE = 5000


def with_cut_vertices(problem: Problem, progress: Progress) -> Problem:
    """Include the vertices whose loss would split the graph: a connected dominating set holds them all."""
    if not problem.connected or problem.minimal or not problem.dominates_nearby():
        return problem
    graph, edges = nx.empty_graph(problem.n), problem.graph.edges()
    for start in range(0, len(edges), _EDGES_AT_ONCE):
        progress(0, None)
        graph.add_edges_from(edges[start : start + _EDGES_AT_ONCE].tolist())
    included = problem.included.copy()
    for v in nx.articulation_points(graph):
        progress(0, None)
        if problem.excluded[v]:
            raise NoSolutionError(
                f"vertex {problem.names[v]} is excluded, and no set is connected without it"
            )
        included[v] = True
    return replace(problem, included=included)
