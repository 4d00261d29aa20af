"""The part of the family tree that a run has just walked, laid out on a grid."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from domapp.gui.model.run import Path


@dataclass
class Tree:
    """Node 0 is the root. A first child is below its parent, and later ones are further right."""

    parents: list[int] = field(default_factory=lambda: [-1])
    removed: list[int] = field(default_factory=lambda: [-1])
    cells: list[tuple[int, int]] = field(default_factory=lambda: [(0, 0)])
    """Each node's (column, depth)."""
    current: list[int] = field(default_factory=lambda: [0])
    """The nodes from the root to the latest set."""

    def path(self, node: int) -> Path:
        path = []
        while node:
            path.append(self.removed[node])
            node = self.parents[node]
        return tuple(reversed(path))


def grow(trail: Sequence[Path]) -> Tree:
    """The tree of consecutive sets and their ancestors. The walk is in preorder, so each adds one node."""
    tree, column = Tree(), 0
    for number, path in enumerate(trail):
        kept = len(path) if number else 1
        column += kept < len(tree.current)
        del tree.current[kept:]
        for depth in range(kept, len(path) + 1):
            tree.parents.append(tree.current[-1])
            tree.removed.append(path[depth - 1])
            tree.cells.append((column, depth))
            tree.current.append(len(tree.parents) - 1)
    return tree
