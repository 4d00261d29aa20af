"""The graphs that can be generated: their parameters, their limits, and building them."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from random import Random

import networkx as nx

from domapp.errors import DomappError
from domapp.graphs import families
from domapp.progress import Progress, no_progress

MAX_VERTICES = 50_000
MAX_EDGES = 500_000

_REPORT_EVERY = 2048


@dataclass(frozen=True)
class Parameter:
    """A number that a generator takes. It is a whole number unless its default is a float."""

    name: str
    title: str
    default: int | float
    minimum: int | float
    maximum: int | float
    follows: str | None = None
    """In the name of a family, the parameter whose value it takes if it is left out."""

    def checked(self, value: float) -> int | float:
        whole = isinstance(self.default, int)
        if not (isinstance(value, Real) and self.minimum <= value <= self.maximum) or (whole and value % 1):
            kind = "a whole number" if whole else "a number"
            raise DomappError(
                f"{self.title} must be {kind} from {self.minimum:,} to {self.maximum:,}, not {value!r}"
            )
        return int(value) if whole else float(value)


@dataclass(frozen=True)
class Generator:
    name: str
    title: str
    parameters: tuple[Parameter, ...]
    plan: Callable[..., families.Plan]


def _vertices(default: int, minimum: int = 1, maximum: int = MAX_VERTICES) -> Parameter:
    return Parameter("n", "Vertices", default, minimum, maximum)


def _sides(default: int, minimum: int = 1) -> tuple[Parameter, ...]:
    return (
        Parameter("rows", "Rows", default, minimum, 1000),
        Parameter("columns", "Columns", default, minimum, 1000, follows="rows"),
    )


_SEED = Parameter("seed", "Seed", 1, 0, 2**31 - 1)
_LEAVES = Parameter("leaves", "Leaves", 8, 1, MAX_VERTICES - 1)
_SPOKES = Parameter("spokes", "Spokes", 8, 3, MAX_VERTICES - 1)
_FIRST = Parameter("first", "First side", 3, 1, 10_000)
_SECOND = Parameter("second", "Second side", 4, 1, 10_000, follows="first")
_DIMENSION = Parameter("dimension", "Dimension", 4, 1, 15)
_PROBABILITY = Parameter("p", "Edge probability", 0.2, 0.0, 1.0)
_DEGREE = Parameter("degree", "Degree", 3, 0, 100)
_DEGENERACY = Parameter("k", "Degeneracy", 2, 0, 100)
_CLIQUE = Parameter("n", "Clique size", 4, 2, 300)
_SUBDIVISIONS = Parameter("subdivisions", "Vertices on each edge", 2, 0, 1000)

GENERATORS = {
    generator.name: generator
    for generator in [
        Generator("path", "Path", (_vertices(10),), families.path),
        Generator("cycle", "Cycle", (_vertices(12, 3),), families.cycle),
        Generator("star", "Star", (_LEAVES,), families.star),
        Generator("wheel", "Wheel", (_SPOKES,), families.wheel),
        Generator("complete", "Complete", (_vertices(6, 1, 1000),), families.complete),
        Generator("complete-bipartite", "Complete bipartite", (_FIRST, _SECOND), families.complete_bipartite),
        Generator("grid", "Grid", _sides(5), families.grid),
        Generator("torus", "Torus", _sides(5, 3), families.torus),
        Generator("hypercube", "Hypercube", (_DIMENSION,), families.hypercube),
        Generator("king", "King's board", _sides(5), families.king),
        Generator("queen", "Queen's board", _sides(5), families.queen),
        Generator("knight", "Knight's board", _sides(5), families.knight),
        Generator("rook", "Rook's board", _sides(5), families.rook),
        Generator("random-tree", "Random tree", (_vertices(20), _SEED), families.random_tree),
        Generator("gnp", "Random G(n, p)", (_vertices(20), _PROBABILITY, _SEED), families.gnp),
        Generator("regular", "Random regular", (_vertices(16), _DEGREE, _SEED), families.regular),
        Generator(
            "degenerate", "Random k-degenerate", (_vertices(20), _DEGENERACY, _SEED), families.degenerate
        ),
        Generator(
            "subdivided-clique", "Subdivided clique", (_CLIQUE, _SUBDIVISIONS), families.subdivided_clique
        ),
    ]
}


def generate(name: str, progress: Progress = no_progress, **values: float) -> nx.Graph:
    """A graph of the named family, with ``x`` and ``y`` on its vertices if the family has a natural drawing.

    A parameter that is left out takes its default. The same values always give the same graph.
    """
    plan = _plan(name, values, progress)
    for count, limit, what in (plan.n, MAX_VERTICES, "vertices"), (plan.m, MAX_EDGES, "edges"):
        if count > limit:
            raise DomappError(f"that graph would have {count:,} {what}; the limit is {limit:,}")

    graph = nx.Graph()
    for v, vertex in enumerate(plan.names or map(str, range(1, plan.n + 1))):
        if v % _REPORT_EVERY == 0:
            progress(0, None)
        graph.add_node(vertex)
        if plan.points is not None:
            point = complex(plan.points[v])
            graph.nodes[vertex].update(x=round(point.real, 2), y=round(point.imag, 2))
    names = list(graph)
    for done, (u, v) in enumerate(plan.edges):
        if done % _REPORT_EVERY == 0:
            progress(min(done, plan.m), plan.m or None)
        graph.add_edge(names[u], names[v])
    return graph


def _plan(name: str, values: dict[str, float], progress: Progress) -> families.Plan:
    if name not in GENERATORS:
        raise DomappError(f"there is no generator {name!r}; choose from {', '.join(GENERATORS)}")
    generator = GENERATORS[name]
    checked = {each.name: each.checked(values.get(each.name, each.default)) for each in generator.parameters}
    if unknown := sorted(values.keys() - checked.keys()):
        raise DomappError(f"{name} has no parameter {unknown[0]!r}; it takes {', '.join(checked)}")
    if "seed" in checked:
        return generator.plan(**checked | {"seed": _ReportingRandom(checked["seed"], progress)})
    return generator.plan(**checked)


class _ReportingRandom(Random):
    """Reports progress as numbers are drawn, which lets networkx's generators be cancelled."""

    def __init__(self, seed: float, progress: Progress) -> None:
        super().__init__(seed)
        self._progress = progress
        self._draws = 0

    def random(self) -> float:
        self._count_draw()
        return super().random()

    def getrandbits(self, k: int) -> int:
        self._count_draw()
        return super().getrandbits(k)

    def _count_draw(self) -> None:
        self._draws += 1
        if self._draws % _REPORT_EVERY == 0:
            self._progress(0, None)
