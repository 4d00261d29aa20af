"""Brute force written straight from the definitions, and strategies for what to ask it."""

from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import strategies as st

from domapp.questions.question import Question

SAMPLES = Path(__file__).parents[2] / "shared" / "graphs"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the third-party sample graphs are absent")


def subsets(items):
    return (frozenset(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size))


def is_rainbow(graph, chosen, colours):
    coloured = {v for v, _ in chosen}
    return all(v in coloured or len({c for u, c in chosen if u in graph[v]}) == colours for v in graph)


def variant_family(graph, question):
    if question.rainbow:
        members = [(v, c) for v in graph for c in range(1, question.rainbow + 1)]
        return [chosen for chosen in subsets(members) if is_rainbow(graph, chosen, question.rainbow)]
    near = {v: set(nx.single_source_shortest_path_length(graph, v, question.distance)) for v in graph}
    if question.total:
        near = {v: others - {v} for v, others in near.items()}
    family = [chosen for chosen in subsets(list(graph)) if all(near[v] & chosen for v in graph)]
    if question.independent:
        family = [chosen for chosen in family if not any(u in chosen for v in chosen for u in graph[v])]
    if question.connected:
        family = [chosen for chosen in family if not chosen or nx.is_connected(graph.subgraph(chosen))]
    if question.tropical:
        value = nx.get_node_attributes(graph, question.tropical)
        family = [s for s in family if {value[v] for v in s if v in value} == set(value.values())]
    return family


def brute_force(graph, question=None):
    """The answer to a question, as a set of frozensets."""
    question = question or Question()
    family = variant_family(graph, question)
    if question.minimal:
        family = [chosen for chosen in family if not any(other < chosen for other in family)]
    family = [
        chosen
        for chosen in family
        if question.include <= chosen
        and not question.exclude & chosen
        and len(chosen) >= (question.min_size or 0)
        and (question.max_size is None or len(chosen) <= question.max_size)
    ]
    if question.minimum and family:
        least = min(map(len, family))
        family = [chosen for chosen in family if len(chosen) == least]
    return set(family)


@st.composite
def graphs(draw, max_vertices=9):
    """A graph whose vertices have a "colour"."""
    graph = nx.Graph()
    for v in range(draw(st.integers(0, max_vertices))):
        graph.add_node(v, colour=draw(st.sampled_from("abc")))
    graph.add_edges_from(pair for pair in combinations(list(graph), 2) if draw(st.booleans()))
    return graph


@st.composite
def graphs_and_questions(draw):
    """Any combination of the options that is not declined outright."""

    def sometimes(strategy, otherwise=None):
        return draw(strategy) if draw(st.integers(0, 3)) == 3 else otherwise

    if draw(st.integers(0, 6)) == 6:
        graph = draw(graphs(4))
        terms = {"rainbow": draw(st.integers(1, 2))}
        members = [(v, c) for v in graph for c in range(1, terms["rainbow"] + 1)]
    else:
        graph = draw(graphs(8))
        members = list(graph)
        terms = {name: sometimes(st.just(True), False) for name in ("total", "independent", "connected")}
        terms |= {"distance": sometimes(st.integers(2, 3), 1), "tropical": sometimes(st.just("colour"))}
    pins = st.sets(st.sampled_from(members), max_size=2) if members else st.just(set())
    terms |= {name: sometimes(st.just(True), False) for name in ("minimal", "minimum")}
    terms |= {name: sometimes(st.integers(0, len(members) + 1)) for name in ("min_size", "max_size")}
    terms |= {name: sometimes(pins, set()) for name in ("include", "exclude")}
    return graph, Question(**terms)
