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
from typing import TextIO

from domapp.cli.terminal import note
from domapp.errors import DomappError, OutOfReachError, OutOfTimeError, QuestionError, is_closed_pipe

COMMANDS = {
    "info": "describe a graph",
    "list": "list the dominating sets",
    "count": "count them exactly",
    "sample": "draw uniformly random ones",
    "shares": "count the sets that hold each vertex",
    "gamma": "find the smallest size, and a set of that size",
    "draw": "write a figure of the graph",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    _prepare_streams()
    sys.set_int_max_str_digits(0)
    try:
        _dispatch(words)
        sys.stdout.flush()
    except DomappError as error:
        note(str(error))
        return 3 if isinstance(error, OutOfTimeError) else 1
    except OSError as error:
        _abandon(sys.__stdout__)
        if not is_closed_pipe(error):
            note(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
            return 1
    except MemoryError:
        note("there is not enough memory for this")
        return 1
    except KeyboardInterrupt:
        return 130
    finally:
        try:
            sys.stderr.flush()
        except OSError:
            _abandon(sys.__stderr__)
    return 0


def _prepare_streams() -> None:
    """Results are UTF-8 in every locale, and what goes to a closed stream is discarded."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")


def _dispatch(words: list[str]) -> None:
    if words and words[0] in COMMANDS:
        name = words.pop(0)
        parser = argparse.ArgumentParser(prog=f"domapp {name}", description=COMMANDS[name].capitalize() + ".")
    else:
        name, parser = "window", _window_parser()
        _refuse_mistyped_command(words, parser)
    parser.allow_abbrev = False  # or a later flag could break a script that abbreviates an earlier one
    command = importlib.import_module(f"domapp.cli.{name}")
    command.add_arguments(parser)
    parser.set_defaults(usage_error=parser.error, each=False)
    arguments = parser.parse_args(words)
    if settle := getattr(arguments, "settle_source", None):
        settle(arguments)
    try:
        command.run(arguments)
    except (QuestionError, OutOfReachError) as error:
        if arguments.each and arguments.graph:
            raise DomappError(f"graph {arguments.graph}: {error}") from None
        raise


def _refuse_mistyped_command(words: list[str], parser: argparse.ArgumentParser) -> None:
    """A bare word that names no file was meant as a command."""
    if words and words[0].isalpha() and not os.path.exists(words[0]):
        parser.error(f"“{words[0]}” is neither a file nor a command; the commands are {', '.join(COMMANDS)}")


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


def _abandon(stream: TextIO | None) -> None:
    """Keep Python from failing again as it flushes a standard stream at exit."""
    if stream is not None and stream in (sys.stdout, sys.stderr):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
