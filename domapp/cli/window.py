"""``domapp [GRAPH]``: the window."""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

from domapp.gui.display import require_display


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source",
        nargs="?",
        metavar="GRAPH",
        help="a graph file, - for standard input, or a family such as path:1..20",
    )
    parser.add_argument("--input-format", metavar="NAME", help="read it as this format")
    parser.add_argument("--vertices", type=Path, metavar="FILE", help="a table of its vertices")
    parser.add_argument("--join-within", metavar="D", help="join the places within this distance")


def run(arguments: argparse.Namespace) -> None:
    require_display()
    from domapp.graphs.places import Distance
    from domapp.graphs.series import parse_series
    from domapp.gui.application import run_window

    within = None if arguments.join_within is None else Distance.parse(arguments.join_within)
    reading = {"format": arguments.input_format, "vertices": arguments.vertices, "within": within}
    if arguments.source != "-":
        path = Path(arguments.source) if arguments.source else None
        series = parse_series(arguments.source) if path and not os.path.lexists(path) else None
        run_window(series or path, **reading)
        return
    with tempfile.TemporaryDirectory() as folder:  # the preview may need to read it again
        path = Path(folder) / "standard input"
        with path.open("wb") as copy:
            shutil.copyfileobj(sys.stdin.buffer, copy)
        run_window(path, temporary=True, **reading)
