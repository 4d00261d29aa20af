"""Getting rows out of the block engine."""

import numpy as np

from domapp.engines.block.enumerator import BlockEnumerator
from domapp.engines.contract import Options
from domapp.questions.problem import pose
from domapp.questions.question import Question


def start(graph, options=None, **terms):
    return BlockEnumerator(pose(graph, Question(**terms)), options or Options())


def take(enumerator, limit=None, cut=lambda: 1 << 16):
    """The next ``limit`` rows, or all that are left."""
    parts, taken = [np.empty((0, enumerator.problem.words), dtype=np.uint64)], 0
    while not enumerator.done and taken != limit:
        room = cut() if limit is None else min(cut(), limit - taken)
        rows = np.empty((room, enumerator.problem.words), dtype=np.uint64)
        parts.append(rows[: enumerator.advance(room, rows)])
        taken += len(parts[-1])
    return np.concatenate(parts)
