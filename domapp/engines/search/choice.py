"""Which of the search's kernels serves a problem."""

from domapp.engines.contract import Enumerator, Options
from domapp.engines.search import mmcs
from domapp.engines.search.classes import Classes
from domapp.engines.search.enumerator import Search
from domapp.engines.search.needs import essential_needs
from domapp.graphs.indexed import Lists
from domapp.questions.features import SYMMETRY
from domapp.questions.obstacles import why_empty
from domapp.questions.problem import Problem


def search_enumerator(problem: Problem, options: Options) -> Enumerator:
    """The kernel on bit masks where it serves, and otherwise the general one."""
    group = problem.symmetry.group(problem) if problem.symmetry else None
    twins = group.twin_links if group and group.twins else None
    needs = essential_needs(problem)
    hopeless = problem.min_size > problem.max_size or why_empty(problem) is not None
    search = (
        mmcs.Mmcs(problem, options, needs)
        if not hopeless and twins is None and _suits_masks(problem, needs)
        else Search(problem, options, needs, hopeless, twins)
    )
    # The search keeps to one order among twins by itself; any other symmetry is left to a sieve.
    return Classes(problem, options, group, search) if group and len(group.moved) else search


def _suits_masks(problem: Problem, needs: Lists) -> bool:
    return (
        problem.features - {SYMMETRY} <= mmcs.SUPPORTS
        and (problem.minimal or problem.minimal_anyway)
        and problem.max_size == problem.full_size
        and max(problem.n, len(needs)) <= mmcs.MOST_BITS
        and not needs.count_in(problem.included).all()
    )
