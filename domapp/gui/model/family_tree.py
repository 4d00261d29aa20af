"""The part of the family tree that a run has just walked, laid out on a grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from domapp.engines.explanation import OUT, Explanation, Line
from domapp.gui.model.run import Path


@dataclass
class Tree:
    """Node 0 is the root. A first child is below its parent, and later ones are further right."""

    root: list[int]
    """The members of the root's set."""
    parents: list[int] = field(default_factory=lambda: [-1])
    removed: list[int] = field(default_factory=lambda: [-1])
    cells: list[tuple[int, int]] = field(default_factory=lambda: [(0, 0)])
    """Each node's (column, depth)."""
    current: list[int] = field(default_factory=lambda: [0])
    """The nodes from the root to where the walk stands."""

    @classmethod
    def walked(cls, trail: Sequence[Path], step: Explanation) -> Tree:
        """The tree of consecutive sets, the last of which ``step`` explains, and of their ancestors."""
        in_root = step.status != OUT
        in_root[list(step.path)] = True
        tree = cls(np.flatnonzero(in_root).tolist())
        if step.line is Line.PUT_BACK:  # the last set is not reached yet
            tree._grow(trail[:-1] or [step.path])
            del tree.current[len(step.path) + 1 :]
        else:
            tree._grow(trail)
        return tree

    def members(self, node: int) -> list[int]:
        missing = set()
        while node:
            missing.add(self.removed[node])
            node = self.parents[node]
        return [member for member in self.root if member not in missing]

    def _grow(self, trail: Sequence[Path]) -> None:
        """The walk is in preorder, so each set after the first adds one node."""
        column = 0
        for number, path in enumerate(trail):
            kept = len(path) if number else 1
            column += kept < len(self.current)
            del self.current[kept:]
            for depth in range(kept, len(path) + 1):
                self.parents.append(self.current[-1])
                self.removed.append(path[depth - 1])
                self.cells.append((column, depth))
                self.current.append(len(self.parents) - 1)
