"""Problems that are derived from another, and have no graph or question of their own."""

from collections.abc import Sequence

import numpy as np

from domapp.graphs.indexed import IndexedGraph, Lists
from domapp.questions.problem import Problem
from domapp.questions.question import Question
from domapp.questions.quotas import NO_QUOTAS, Quotas
from domapp.rows import Numbers

_PLAIN = Question()


def abstract_problem(
    *,
    values: Numbers,
    costs: Numbers | None,
    needs: Lists,
    rivals: Lists,
    quotas: Quotas = NO_QUOTAS,
    names: Sequence[str] = (),
) -> Problem:
    """All the sets that obey these lists, with no pin and no bound. Names serve only in messages."""
    n = len(values)
    graph, nobody = IndexedGraph(range(n), Lists.empty(n)), np.zeros(n, dtype=np.bool_)
    names = names or ("",) * n
    return Problem(
        question=_PLAIN,
        vertices=graph,
        vertex_names=names,
        graph=graph,
        names=names,
        vertex=np.arange(n),
        values=values,
        costs=costs,
        needs=needs,
        subjects=np.empty(0, dtype=np.int64),
        quotas=quotas,
        rivals=rivals,
        included=nobody,
        excluded=nobody,
        max_size=int(values.sum()),
    )
