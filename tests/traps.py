"""Graphs on which a cost hidden in EDS-D or EDS-G shows in the steps per set."""

from itertools import combinations

import networkx as nx


def hub_trap(n):
    """Paths hub–u–p with the p joined as a squared cycle, and five separate K₄; about n vertices."""
    legs = (n - 21) // 2
    graph = nx.Graph()
    for j in range(legs):
        nx.add_path(graph, ["hub", ("u", j), ("p", j)])
    graph.add_edges_from((("p", j), ("p", (j + step) % legs)) for j in range(legs) for step in (1, 2))
    return nx.disjoint_union_all([graph, *[nx.complete_graph(4)] * 5])


def pair_trap(q):
    """A q-cycle, a vertex on each pair of it, those joined with degree q + 4, and a separate K(q+3)."""
    pairs = list(combinations(range(q), 2))
    graph = nx.cycle_graph(q)
    graph.add_edges_from((pair, end) for pair in pairs for end in pair)
    circulant = nx.circulant_graph(len(pairs), range(1, q // 2 + 3))
    graph.add_edges_from((pairs[i], pairs[j]) for i, j in circulant.edges)
    return nx.disjoint_union(graph, nx.complete_graph(q + 3))


def spider(n):
    """Legs of two edges on a hub, which comes first; about n vertices."""
    graph = nx.Graph()
    for leg in range(1, n // 2):
        nx.add_path(graph, [0, 2 * leg - 1, 2 * leg])
    return graph
