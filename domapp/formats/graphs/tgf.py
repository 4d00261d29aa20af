"""Trivial Graph Format: lines of "id label", a line "#", then lines of "id id label".

networkx does not read it.
"""

import re
from collections.abc import Iterator

from domapp.formats.builder import Builder
from domapp.formats.source import Fit, Malformed, Source, shown

_DIVIDER = re.compile(r"\n[ \t]*#[ \t]*(?:\n|\Z)")


def fit(source: Source) -> Fit:
    divider = _DIVIDER.search(source.text) if "#" in source.text else None
    if divider is None:
        return Fit.NO
    above = source.text[: divider.start()]
    ids = [line.split()[0] for line in above[: 1 << 16].split("\n")[:1000] if line.strip()]
    if not ids or len(set(ids)) < len(ids) or any(name.startswith(("#", "%")) for name in ids):
        return Fit.READABLE
    below = source.text[divider.end() : divider.end() + 2000].split("\n")
    ends = [word for line in below[:5] for word in line.split()[:2]]
    declared = all(re.search(rf"(?m)^[ \t]*{re.escape(end)}(?!\S)", above) for end in ends)
    return Fit.CERTAIN if declared and ends else Fit.POSSIBLE


def read(source: Source) -> Iterator[Builder]:
    builder, in_edges = Builder(source, ordered=True), False
    for line in map(str.strip, source.lines()):
        if line == "#":
            in_edges = True
        elif line and not in_edges:
            name, *label = line.split(maxsplit=1)
            builder.declare(name, {"label": label[0]} if label else {})
        elif line:
            words = line.split(maxsplit=2)
            if len(words) < 2:
                raise Malformed(f"expected the two ends of an edge, found {shown(line)}")
            builder.link(words[0], words[1], {"label": words[2]} if len(words) > 2 else None)
    if not in_edges:
        builder.note("there is no “#” line, so every line was read as a vertex")
    yield builder.finish()
