"""The benchmarks for minimum-weight dominating sets of Jovanovic, Tuba and Simian: ``Problem.dat_*``.

Four titled sections give the number of vertices, their positions, their weights and the adjacency matrix.
"""

import re
from collections.abc import Iterator

from domapp.formats.builder import Builder
from domapp.formats.source import Fit, Malformed, Source, shown
from domapp.formats.values import is_number, typed, whole
from domapp.graphs.places import PLANE

_START = re.compile(r"\s*NumberOfNodes\b", re.IGNORECASE)
_TITLE = re.compile(r"[\s*]*+(NumberOfNodes|Positions|Weights|Connections)[\s*:]*+", re.IGNORECASE)


def fit(source: Source) -> Fit:
    return Fit.CERTAIN if _START.match(source.head) else Fit.NO


def read(source: Source) -> Iterator[Builder]:
    builder, section = Builder(source), ""
    names: list[str] = []
    rows = {"positions": 0, "weights": 0, "connections": 0}
    for line in source.lines():
        if title := _TITLE.match(line):
            section, line = title[1].lower(), line[title.end() :]
        if not (words := line.split()):
            continue
        if section == "numberofnodes" and not names:
            names = builder.number_vertices(whole(line.strip(), "the number of vertices"))
            continue
        width = {"positions": 2, "weights": 1}.get(section, len(names))
        if section not in rows or rows[section] == len(names):
            raise Malformed(f"expected the title of a section, found {shown(line.strip())}")
        if len(words) != width or not all(map(is_number, set(words))):
            raise Malformed(f"expected {width:,} of the {section}, found {shown(line.strip())}")
        name = names[rows[section]]
        rows[section] += 1
        if section == "positions":
            builder.graph.graph["crs"] = PLANE
            builder.vertex(name, dict(zip("xy", (word.replace(",", ".") for word in words), strict=True)))
        elif section == "weights":
            builder.vertex(name, {"weight": typed(words[0].replace(",", "."))})
        else:
            for other, word in zip(names, words, strict=True):
                if word != "0" and other != name and typed(word):  # the diagonal is 1 by custom
                    builder.edge(name, other, mirrored=True)
    for section, count in rows.items():
        if count < len(names) and (count or section != "positions"):
            raise Malformed(
                f"the file is cut short: it has the {section} of {count:,} of {len(names):,} vertices"
            )
    if not names:
        raise Malformed("the file is cut short before the number of vertices")
    yield builder.finish()
