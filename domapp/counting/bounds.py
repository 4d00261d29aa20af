"""Quick proofs that a family is large, so that nobody starts counting it one set at a time."""

from dataclasses import replace
from math import comb

import numpy as np

from domapp.counting.scan_kernels import drop_redundant
from domapp.counting.screening import forest_from
from domapp.graphs.indexed import Lists
from domapp.progress import Progress
from domapp.questions.features import BUDGET, QUOTAS, SYMMETRY, VALUES
from domapp.questions.greedy import greedy_set
from domapp.questions.obstacles import why_empty
from domapp.questions.problem import Problem
from domapp.rows import Flags

_UNBOUNDED = {BUDGET, QUOTAS, SYMMETRY, VALUES}
"""With these, no bound here holds."""

_ENOUGH = 10**30
"""A bound need not be pushed past this."""


def evident_bound(problem: Problem, progress: Progress) -> int:
    """A number of sets that the problem has at least, found without any search."""
    independent = len(problem.rivals.items) > 0
    if problem.minimum or problem.features & _UNBOUNDED:
        return 0
    if problem.connected:
        return _connected_bound(problem, progress)
    if not (problem.minimal or independent):
        chosen = _pruned_solution(problem, problem.included, progress)
        return 0 if chosen is None else bound_around(problem, chosen, progress)
    if problem.size_bounded or problem.included.any() or problem.excluded.any():
        return 0
    if not independent:
        return _minimal_hitting_sets(problem.needs, problem.served(), progress)
    if problem.needs is not problem.neighbourhoods:
        return 0
    # The complement of a minimal vertex cover is independent and dominating.
    edges = problem.graph.edges().astype(np.int32)
    pairs = Lists(2 * np.arange(len(edges) + 1), edges.ravel())
    return _minimal_hitting_sets(pairs, pairs.transposed(problem.n), progress)


def bound_around(problem: Problem, chosen: Flags, progress: Progress) -> int:
    """A number of sets that the problem has at least, given one that obeys all its terms but the sizes."""
    size = int(chosen.sum())
    if (
        problem.minimal
        or len(problem.rivals.items)
        or problem.features & _UNBOUNDED
        or size > problem.max_size
    ):
        return 0
    addable = ~chosen & ~problem.excluded
    if problem.connected:
        addable &= problem.graph.adjacency.count_in(chosen) > 0
    spare = int(addable.sum())
    extra = min(max(spare // 2, problem.min_size - size), problem.max_size - size)
    if extra > spare or size + extra < problem.min_size:
        return 0
    supersets = comb(spare, min(extra, spare - extra, 100))
    if problem.connected or size < problem.min_size or supersets >= _ENOUGH:
        return supersets
    return max(supersets, _exchanges(problem, chosen, progress))


def _connected_bound(problem: Problem, progress: Progress) -> int:
    """From the inner vertices of a spanning tree; or, where the sizes rule those out, from a greedy set."""
    allowed = ~problem.excluded
    if problem.minimal or len(problem.rivals.items) or not allowed.any():
        return 0
    tree = forest_from(problem.graph.adjacency, np.flatnonzero(allowed)[:1], allowed, problem.n)
    if len(tree.reached) == allowed.sum():
        fixed = problem.included.copy()
        fixed[tree.parents[tree.reached]] = True
        chosen = _pruned_solution(problem, fixed, progress)
        if chosen is not None and (bound := bound_around(problem, chosen, progress)):
            return bound
    chosen = None if why_empty(problem) else greedy_set(replace(problem, min_size=0), progress)
    return 0 if chosen is None else bound_around(problem, chosen, progress)


def _pruned_solution(problem: Problem, fixed: Flags, progress: Progress) -> Flags | None:
    """All that may be chosen, less whatever turns out redundant, trying the least useful members first."""
    chosen = ~problem.excluded
    hits = problem.needs.count_in(chosen)
    if not hits.all() or (problem.included & problem.excluded).any():
        return None
    served = problem.served()
    order = np.argsort(served.lengths(), kind="stable")
    progress(0, None)
    drop_redundant((served.starts, served.items), order[(chosen & ~fixed)[order]], hits, chosen)
    return chosen


def _exchanges(problem: Problem, chosen: Flags, progress: Progress) -> int:
    """Count solutions of the same size, made by exchanging members independently of one another."""
    served = problem.served()
    staying = problem.needs.count_in(chosen)  # for each need, its chosen members that are never exchanged
    available = ~chosen & ~problem.excluded
    bound = 1
    for v in np.flatnonzero(chosen & ~problem.included).tolist():
        progress(0, None)
        # A substitute takes over each need of which v is the last member to stay.
        own = served[v][staying[served[v]] == 1].tolist()
        if not own:
            continue
        substitutes = set.intersection(*(set(problem.needs[need].tolist()) for need in own))
        if usable := [u for u in substitutes if available[u]]:
            available[usable] = False
            staying[served[v]] -= 1
            bound *= len(usable) + 1
            if bound >= _ENOUGH:
                break
    return bound


def _minimal_hitting_sets(needs: Lists, served: Lists, progress: Progress) -> int:
    """Pick disjoint needs such that every need inside their union contains one of them.

    Any choice of one member from each then extends to a minimal hitting set of its own.
    """
    lengths = needs.lengths()
    if not lengths.all():
        return 0
    outside = lengths.copy()  # for each need, its members outside the union
    bound = 1
    for need in np.argsort(lengths, kind="stable").tolist():
        progress(0, None)
        if outside[need] < lengths[need]:
            continue
        touched, shared = np.unique(np.concatenate([served[v] for v in needs[need]]), return_counts=True)
        if (shared[shared == outside[touched]] == lengths[need]).all():
            outside[touched] -= shared
            bound *= int(lengths[need])
            if bound >= _ENOUGH:
                break
    return bound
