"""Keeps a diagram to the sets whose weight lies in a range, by giving each state a copy for each weight.

That is how a cost and a size are both kept to: one is unfolded, and the tables count by the other. Only
weights that can occur and can still be completed get a copy, so the cheapest sets make a smaller diagram.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from domapp.counting.budget import watched
from domapp.counting.diagram import END, NO_SETS, Diagram, Kind, Layer, either_way, split_of
from domapp.errors import OutOfReachError
from domapp.progress import Progress
from domapp.rows import Numbers

_HEAVIEST = 2**62 - 1
"""The least weight of a state that has no way."""

_BYTES_PER_PAIR = 64
"""Of the budget, for each pair of copies that is looked at. That also keeps the work to a few seconds."""


class _Copies(NamedTuple):
    starts: Numbers
    """The copies of state i are ``starts[i]:starts[i + 1]``."""
    weights: Numbers


class Weighed:
    """A diagram with the least weight of each of its states."""

    def __init__(self, diagram: Diagram, weights: Sequence[int], progress: Progress) -> None:
        self._forced, self._weights = diagram.forced, weights
        self._base = sum(weights[v] for v in diagram.forced)
        # A new first layer is where the copies of the old one are added up.
        self._layers = [Layer(Kind.SPLIT, END.edges, diagram.layers[0].size), END]
        for layer in diagram.layers:
            self._layers += [layer, either_way(layer.member)] if layer.kind is Kind.CHOICE else [layer]
        self._least: list[Numbers] = []
        parts: list[Numbers] = []
        for layer in watched(self._layers[::-1], progress):
            if layer.kind is Kind.END:
                least = self._end_weights(layer)
            else:
                (owners, first, second), least = _arcs(layer), np.full(layer.states, _HEAVIEST)
                np.minimum.at(least, owners, parts.pop()[first] + parts.pop()[second])
            parts.append(least)
            self._least.append(least)
        self._least.reverse()
        self._second_parts = Diagram([_as_split(layer) for layer in self._layers], []).second_parts

    @property
    def least(self) -> int | None:
        """The weight of the lightest set, if there is any."""
        return None if self._least[0][0] == _HEAVIEST else self._base + int(self._least[0][0])

    def between(self, low: int, high: int, memory: int, progress: Progress) -> Diagram:
        if self.least is None or self.least > high:
            return NO_SETS
        rooms = self._rooms(min(high - self._base, _HEAVIEST - 1), progress)
        layers: list[Layer] = []
        parts: list[_Copies] = []
        for layer in watched(self._layers[::-1], progress):
            room = rooms.pop()
            if layer.kind is Kind.END:
                layers.append(layer)
                parts.append(_Copies(np.arange(layer.states + 1), self._end_weights(layer)))
                continue
            first, second, arcs = parts.pop(), parts.pop(), _arcs(layer)
            owners, firsts, seconds = arcs[:, room[arcs[0]] >= 0]
            widths = np.diff(second.starts)[seconds]
            pairs = np.diff(first.starts)[firsts] * widths
            memory -= _BYTES_PER_PAIR * int(pairs.sum())
            if memory < 0:
                raise OutOfReachError("the sets come in too many combinations of cost and size")
            arc = np.repeat(np.arange(len(pairs)), pairs)
            steps = np.divmod(np.arange(len(arc)) - (np.cumsum(pairs) - pairs)[arc], widths[arc])
            edges = np.stack([first.starts[firsts][arc] + steps[0], second.starts[seconds][arc] + steps[1]])
            owners, weights = owners[arc], first.weights[edges[0]] + second.weights[edges[1]]
            progress(len(layers), len(self._layers))
            if not rooms:
                edges = edges[:, (low - self._base <= weights) & (weights <= room[0])]
                layers.append(split_of(np.zeros(edges.shape[1], dtype=np.int64), edges, 1, layer.size))
                break
            order = np.flatnonzero(weights <= room[owners])
            order = order[np.lexsort((weights[order], owners[order]))]
            owners, weights = owners[order], weights[order]
            is_new = (np.diff(owners, prepend=-1) != 0) | (np.diff(weights, prepend=-1) != 0)
            layers.append(split_of(np.cumsum(is_new) - 1, edges[:, order], int(is_new.sum()), layer.size))
            parts.append(_Copies(owners[is_new].searchsorted(np.arange(layer.states + 1)), weights[is_new]))
        return Diagram(layers[::-1], self._forced)

    def _rooms(self, high: int, progress: Progress) -> list[Numbers]:
        """For each state, the most that a way may weigh and still be part of a set; -1 if none can."""
        rooms, parts = [], [np.array([high])]
        for number, layer in enumerate(watched(self._layers, progress)):
            rooms.append(room := parts.pop())
            if layer.kind is not Kind.END:
                firsts, seconds = self._least[number + 1], self._least[self._second_parts[number]]
                owners, first, second = _arcs(layer)
                spare = room[owners] - firsts[first] - seconds[second]
                usable = spare >= 0
                for least, states in ((seconds, second[usable]), (firsts, first[usable])):
                    parts.append(np.full(len(least), -1))
                    np.maximum.at(parts[-1], states, least[states] + spare[usable])
        return rooms

    def _end_weights(self, layer: Layer) -> Numbers:
        weight = 0 if layer.member is None else self._weights[layer.member]
        return np.array([0, weight][-layer.states :], dtype=np.int64)


def _as_split(layer: Layer) -> Layer:
    return layer._replace(kind=Kind.SPLIT) if layer.kind is Kind.CHOICE else layer


def _arcs(layer: Layer) -> Numbers:
    """Rows of each arc's state and its two parts. A choice is a split into its member and all the rest."""
    if layer.kind is Kind.CHOICE:
        owners, taken = np.nonzero(layer.edges.T >= 0)
        return np.stack([owners, taken, layer.edges[taken, owners]])
    return np.vstack([layer.owners(), layer.edges])[:, (layer.edges >= 0).all(axis=0)]
