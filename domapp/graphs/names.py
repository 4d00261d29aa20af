"""What vertices are called where people read them."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_NUMBER = re.compile(r"\d+")
_DIGITS = 24


def display_names(nodes: Iterable[tuple[Hashable, Mapping[str, Any]]]) -> list[str]:
    """One distinct name per (id, attributes): its label, else its id; "label (id)" if a label is shared."""
    pairs = [(str(node), str(data.get("label", "")).strip() or str(node)) for node, data in nodes]
    uses = Counter(label for _, label in pairs)
    names = [label if uses[label] == 1 or label == node else f"{label} ({node})" for node, label in pairs]
    return names if len(set(names)) == len(names) else [node for node, _ in pairs]


def natural_key(name: str) -> str:
    """For the order that people expect: v2 before v10, and capitals among small letters."""
    if name.isdigit():
        return name.zfill(_DIGITS)
    return _NUMBER.sub(lambda number: number[0].zfill(_DIGITS), name.casefold())


def natural_ranks(names: Sequence[str]) -> NDArray[np.int64]:
    """Each name's place in the order of `natural_key`."""
    keys = list(map(natural_key, names))
    ranks = np.empty(len(keys), dtype=np.int64)
    ranks[sorted(range(len(keys)), key=keys.__getitem__)] = np.arange(len(keys))
    return ranks
