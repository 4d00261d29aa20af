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


def run(arguments: argparse.Namespace) -> None:
    require_display()
    from domapp.graphs.series import parse_series
    from domapp.gui.application import run_window

    if arguments.source != "-":
        path = Path(arguments.source) if arguments.source else None
        series = parse_series(arguments.source) if path and not os.path.lexists(path) else None
        run_window(series or path, arguments.input_format)
        return
    with tempfile.TemporaryDirectory() as folder:  # the preview may need to read it again
        path = Path(folder) / "standard input"
        with path.open("wb") as copy:
            shutil.copyfileobj(sys.stdin.buffer, copy)
        run_window(path, arguments.input_format, temporary=True)
