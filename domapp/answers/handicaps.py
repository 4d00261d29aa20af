"""The planner's rules for a race to the best set.

Each gives the share of a core that a route deserves on a problem, or 0 if it is not to take part.
"""

import numpy as np

from domapp.answers.planner import BRANCHING, INDEX, LOCAL_SEARCH, MAXSAT
from domapp.questions import features
from domapp.questions.problem import Problem
from domapp.solver import maxsat
from domapp.solver.record import Record
from domapp.solver.reduction import is_separable

_SPARSE_NEED = 8
"""A problem is sparse if its needs hold no more members than this on average."""
_OUTSIDER = 0.15
"""The share of a core for a route that seldom wins on this kind of problem."""
_MOST_FOR_MAXSAT, _FEW_WEIGHTS = 50_000, 3
"""MaxSAT stands no chance with more members, and is slow with more distinct weights."""
_MOST_BITS, _MOST_BRANCHED = 2**22, 16
"""For branching on bit rows: the size of the table, and the members of a set."""


def local_search_share(record: Record) -> float:
    problem = record.problem
    return float(not LOCAL_SEARCH.declines(problem) and not (problem.connected and len(problem.rivals.items)))


def prices_share(record: Record) -> float:
    """It is soon done. Where the problem is tied together, its relaxation has already given this bound."""
    return float(is_separable(record.problem))


def program_share(record: Record) -> float:
    """HiGHS is at its best where weights, counting or overlap make its linear relaxation telling."""
    problem = record.problem
    is_plain = problem.features <= {features.OTHER_NEEDS}
    is_shallow = branching_share(record) and record.ceiling < _MOST_BRANCHED // 2 * problem.weights.min()
    outrun = is_shallow or problem.connected or (is_plain and _is_sparse(problem))
    return _OUTSIDER if outrun else 1.0


def index_share(record: Record) -> float:
    """Grids and road networks make every solver branch for long, and are just what the index is good at."""
    return float(_is_sparse(record.problem) and not INDEX.declines(record.problem))


def maxsat_share(record: Record) -> float:
    """Core-guided MaxSAT does well where needs are short and weights are alike."""
    problem = record.problem
    if MAXSAT.declines(problem) or not _is_sparse(problem) or problem.n > _MOST_FOR_MAXSAT:
        return 0.0
    if problem.weights.sum() > maxsat.MOST_WEIGHT or not maxsat.is_installed():
        return 0.0
    return 1.0 if len(np.unique(problem.weights)) <= _FEW_WEIGHTS else 2 * _OUTSIDER


def search_share(record: Record) -> float:
    """It knows what "connected" means, which HiGHS learns only by trial and error.

    It also stands in for branching, which knows no rivals, where the best sets have few members.
    """
    problem = record.problem
    if len(problem.rivals.items) and record.ceiling < _MOST_BRANCHED * int(problem.weights.min()):
        return 1.0
    return (_OUTSIDER if _is_sparse(problem) and problem.n > 100 else 1.0) if problem.connected else 0.0


def branching_share(record: Record) -> float:
    problem = record.problem
    if BRANCHING.declines(problem) or not 0 < problem.n * len(problem.needs) <= _MOST_BITS:
        return 0.0
    return float(record.ceiling < _MOST_BRANCHED * int(problem.weights.min()))


def _is_sparse(problem: Problem) -> bool:
    return len(problem.needs.items) <= _SPARSE_NEED * max(problem.n, len(problem.needs))
