"""Brute force written straight from the definitions, and strategies for what to ask it."""

import random
from fractions import Fraction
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


def exact(number):
    return Fraction(str(number))


def reached_from(graph, question):
    """For each vertex, the others that dominate it."""
    ways = (
        graph if question.directed or not graph.is_directed() else nx.MultiGraph(list(graph.edges(data=True)))
    )
    ways = nx.MultiDiGraph(ways)
    ways.add_nodes_from(graph)
    far = question.distance if question.radius is None else exact(question.radius)

    def length(u, v, parallel):
        return (
            1 if question.radius is None else min(exact(data[question.length]) for data in parallel.values())
        )

    reaches = {u: nx.single_source_dijkstra_path_length(ways, u, far, length) for u in graph}
    return {v: {u for u in graph if u != v and v in reaches[u]} for v in graph}


def vertices_in(question, chosen):
    return {v for v, _ in chosen} if question.labels else chosen


def size_of(question, chosen):
    return sum(value for _, value in chosen) if question.roman else len(chosen)


def cost_of(graph, question, chosen):
    costs = dict(graph.nodes(data=question.cost))
    return sum(exact(costs[v]) * size_of(question, {m}) for m in chosen for v in vertices_in(question, {m}))


def weight_of(graph, question, chosen):
    return size_of(question, chosen) if question.cost is None else cost_of(graph, question, chosen)


def members_for(graph, question):
    labels = 2 if question.roman else question.rainbow
    return [(v, label) for v in graph for label in range(1, labels + 1)] if labels else list(graph)


def is_dominated(question, chosen, v, near):
    held = vertices_in(question, chosen)
    if question.rainbow:
        return v in held or len({c for u, c in chosen if u in near}) == question.rainbow
    if question.roman:
        guarded = v in held or any((u, 2) in chosen for u in near)
        return guarded and (not question.total or bool(near & held))
    others = len(near & chosen)
    return others + (v in chosen and not question.total) >= (question.k_tuple or 1) and (
        v in chosen or others >= (question.k_fold or 1)
    )


def variant_family(graph, question):
    near, plain = reached_from(graph, question), nx.Graph(list(graph.edges()))
    plain.add_nodes_from(graph)
    targets = list(graph) if question.targets is None else question.targets
    value = nx.get_node_attributes(graph, question.tropical) if question.tropical else {}

    def belongs(chosen):
        held = vertices_in(question, chosen)
        return (
            all(is_dominated(question, chosen, v, near[v]) for v in targets)
            and not (question.roman and len(held) < len(chosen))
            and not (question.independent and any(u in held for v in held for u in plain[v]))
            and not (question.connected and held and not nx.is_connected(plain.subgraph(held)))
            and {value[v] for v in held if v in value} == set(value.values())
        )

    return list(filter(belongs, subsets(members_for(graph, question))))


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
        and size_of(question, chosen) >= (question.min_size or 0)
        and (question.max_size is None or size_of(question, chosen) <= question.max_size)
        and (question.max_cost is None or cost_of(graph, question, chosen) <= exact(question.max_cost))
    ]
    if question.minimum and family:
        least = min(weight_of(graph, question, chosen) for chosen in family)
        family = [chosen for chosen in family if weight_of(graph, question, chosen) == least]
    return set(family)


def classes_of(graph, question):
    """Each set with its class, by trying every automorphism."""

    def pins(chosen, v):
        return {member[1] for member in chosen if member[0] == v} if question.labels else v in chosen

    seen = nx.DiGraph()
    for v, data in graph.nodes(data=True):
        attributes = question.cost and exact(data[question.cost]), data.get(question.tropical)
        is_target = question.targets is None or v in question.targets
        seen.add_node(v, mark=(attributes, is_target, pins(question.include, v), pins(question.exclude, v)))
    for u, v, data in graph.edges(data=True):
        length = exact(data[question.length]) if question.length else 0
        for arc in [(u, v)] if question.directed else [(u, v), (v, u)]:
            seen.add_edge(*arc, mark=min(length, seen.get_edge_data(*arc, {"mark": length})["mark"]))
    maps = list(nx.isomorphism.DiGraphMatcher(seen, seen, dict.__eq__, dict.__eq__).isomorphisms_iter())

    def image(chosen, to):
        return frozenset((to[m[0]], m[1]) if question.labels else to[m] for m in chosen)

    class_of = {}
    for chosen in brute_force(graph, question):
        if chosen not in class_of:
            images = frozenset(image(chosen, to) for to in maps)
            class_of |= dict.fromkeys(images, images)
    return class_of


def planning_cases(number, seed=0):
    """Small networks with arcs, parallel edges, lengths and costs, under random combinations of all terms."""
    chance = random.Random(seed)
    while number:
        labelled = chance.choice([{}] * 8 + [{"rainbow": 2}, {"roman": True}])
        n = chance.randint(1, 4 if labelled else 8)
        graph = nx.MultiDiGraph()
        for v in range(n):
            graph.add_node(
                v, colour=chance.choice("ab"), price=chance.choice([0, 0.1, 0.2, "0.3", 1, 1, 2.5])
            )
        for u, v in (chance.sample(range(n), 2) for _ in range(chance.randint(n - 1, 4 * (n - 1)))):
            graph.add_edge(u, v, time=chance.choice([0, 0.1, "0.2", 0.3, 1]))
        members = members_for(graph, Question(**labelled))
        offers = [
            {"minimal": True},
            {"minimum": True},
            {"min_size": chance.randint(0, n)},
            {"max_size": chance.randint(n // 2, n)},
            {"include": chance.sample(members, 1)},
            {"exclude": chance.sample(members, 1)},
            {"total": True},
            {chance.choice(["independent", "connected", "connected"]): True},
            {"tropical": "colour"},
            {"cost": "price"},
            {"cost": "price", "minimum": True},
            {"cost": "price", "max_cost": chance.choice([0.3, 1.3, 3])},
            {"targets": chance.sample(range(n), chance.randint(0, n))},
            {"k_tuple": chance.randint(1, 3)},
            {"k_fold": chance.randint(1, 3)},
            chance.choice([{"distance": 2}, {"radius": 0.3, "length": "time"}]),
            {"directed": True},
        ]
        terms = {name: value for offer in offers if chance.random() < 0.22 for name, value in offer.items()}
        question = Question(**terms, **labelled)
        if not question.refusal():
            number -= 1
            yield graph, question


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
