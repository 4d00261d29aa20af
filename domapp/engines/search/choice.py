"""Which of the search's kernels serves a problem."""

from domapp.engines.contract import Enumerator, Options
from domapp.engines.search import mmcs
from domapp.engines.search.classes import Classes
from domapp.engines.search.enumerator import Search
from domapp.engines.search.needs import essential_needs
from domapp.questions.obstacles import why_empty
from domapp.questions.problem import Problem


def search_enumerator(problem: Problem, options: Options) -> Enumerator:
    """The kernel on bit masks where it serves, and otherwise the general one."""
    group = problem.symmetry.group(problem) if problem.symmetry else None
    plain, needs, hopeless = (
        problem.without_symmetry(),
        essential_needs(problem),
        why_empty(problem) is not None,
    )
    twins = group.twin_links if group and group.twins else None
    fits = max(problem.n, len(needs)) <= mmcs.MOST_BITS and problem.max_size == problem.full_size
    unsolved = not hopeless and not needs.count_in(problem.included).all()
    suits = plain.features <= mmcs.SUPPORTS and (problem.minimal or problem.minimal_anyway) and twins is None
    search = (
        mmcs.Mmcs(plain, options, needs)
        if fits and unsolved and suits
        else Search(plain, options, needs, hopeless, twins)
    )
    if group is None:
        return search
    if len(group.moved):
        return Classes(problem, options, group, search)
    search.problem = problem
    return search
