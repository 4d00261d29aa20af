"""``domapp draw``: a figure of the graph, with no display."""

import argparse
from pathlib import Path

from domapp.cli.question import find_vertex, name_text
from domapp.cli.source import add_source_arguments, graphs_from
from domapp.cli.terminal import progress_bar
from domapp.errors import ExportError
from domapp.gui.display import require_qt


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    help = "a .svg, .pdf, .png or .tex file; with --each, FILE-1, FILE-2 and so on"
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE", help=help)
    parser.add_argument(
        "--highlight",
        action="append",
        default=[],
        type=name_text,
        metavar="VERTEX",
        help="show it as in the set (repeatable)",
    )
    parser.add_argument("--directed", action="store_true", help="draw arrows, and dominate only along them")


def run(arguments: argparse.Namespace) -> None:
    require_qt()
    from domapp.gui.figures.files import FIGURE_FORMATS
    from domapp.gui.figures.headless import draw

    output: Path = arguments.output
    if output.suffix.lower() not in FIGURE_FORMATS:
        arguments.usage_error(f"the output's name must end in one of {', '.join(FIGURE_FORMATS)}")
    if output.exists() and Path(arguments.source).exists() and output.samefile(arguments.source):
        raise ExportError(f"{output}: this is the input; choose another name")
    for number, loaded in enumerate(graphs_from(arguments), 1):
        path = output.with_stem(f"{output.stem}-{number}") if arguments.each else output
        highlight = [find_vertex(loaded.graph, word) for word in arguments.highlight]
        with progress_bar("drawing") as progress:
            draw(loaded, highlight, path, progress, directed=arguments.directed)
        if arguments.each:
            print(path)
