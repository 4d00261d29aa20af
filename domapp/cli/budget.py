"""The --memory flag of the commands that count."""

import argparse
import re

from domapp.answers.family import DEFAULT_MEMORY

_UNITS = {"K": 2**10, "M": 2**20, "G": 2**30, "T": 2**40}


def add_memory_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--memory",
        type=_size,
        default=DEFAULT_MEMORY,
        metavar="SIZE",
        help=f"the most memory for counting, such as 500M or 8G (default: {DEFAULT_MEMORY >> 30}G)",
    )


def _size(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,15}(?:\.[0-9]+)?) ?([KMGT])(?:I?B)?", text.strip().upper())
    if not match or not (size := int(float(match[1]) * _UNITS[match[2]])):
        raise argparse.ArgumentTypeError(f"expected a size with its unit, such as 500M or 8G, not {text!r}")
    return size
