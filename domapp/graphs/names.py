"""What vertices are called where people read them."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any


def display_names(nodes: Iterable[tuple[Hashable, Mapping[str, Any]]]) -> list[str]:
    """One distinct name per (id, attributes): its label, else its id; "label (id)" if a label is shared."""
    pairs = [(str(node), str(data.get("label", "")).strip() or str(node)) for node, data in nodes]
    uses = Counter(label for _, label in pairs)
    names = [label if uses[label] == 1 or label == node else f"{label} ({node})" for node, label in pairs]
    return names if len(set(names)) == len(names) else [node for node, _ in pairs]
