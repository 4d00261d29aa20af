"""Dispatches to a command, and turns its failures into messages and exit statuses.

A command is a module with ``add_arguments(parser)`` and ``run(arguments)``.
"""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from domapp.cli.terminal import note
from domapp.errors import DomappError

COMMANDS = {
    "info": "describe a graph",
    "list": "list the dominating sets",
    "count": "count them exactly",
    "sample": "draw uniformly random ones",
    "gamma": "find the smallest size, and a set of that size",
    "draw": "write a figure of the graph",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    sys.set_int_max_str_digits(0)
    try:
        _dispatch(words)
        sys.stdout.flush()
    except DomappError as error:
        note(str(error))
        return 1
    except BrokenPipeError:
        _abandon_output()
    except OSError as error:
        note(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
        _abandon_output()
        return 1
    except MemoryError:
        note("there is not enough memory for this")
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _dispatch(words: list[str]) -> None:
    if words and words[0] in COMMANDS:
        name = words.pop(0)
        parser = argparse.ArgumentParser(prog=f"domapp {name}", description=COMMANDS[name].capitalize() + ".")
    else:
        name, parser = "window", _window_parser()
    parser.allow_abbrev = False  # or a later flag could break a script that abbreviates an earlier one
    command = importlib.import_module(f"domapp.cli.{name}")
    command.add_arguments(parser)
    parser.set_defaults(usage_error=parser.error)
    command.run(parser.parse_args(words))


def _window_parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {name:8}{summary}" for name, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="domapp",
        usage="domapp [GRAPH]\n       domapp COMMAND GRAPH [options]",
        description="The dominating sets of a graph. Without a command, opens the window.",
        epilog=f"commands (each has its own --help):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"domapp {version('domapp')}")
    return parser


def _abandon_output() -> None:
    """Keep Python from failing again as it flushes standard output at exit."""
    if (output := sys.__stdout__) is not None and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), output.fileno())
