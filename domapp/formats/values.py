"""Numbers and attribute values in text."""

import ast
import json
import math
import re
from typing import Any

from domapp.formats.source import Malformed, shown

Value = str | int | float | bool

_NUMBER = re.compile(r"[-+]?(?:\d++[.,]?\d*+|\.\d++)(?:[eE][-+]?\d++)?")
_PLAIN_NUMBER = re.compile(r"[-+]?(?:(?:0|[1-9][0-9]{0,99})(\.[0-9]*+)?|(\.[0-9]++))([eE][-+]?[0-9]{1,3})?")


def is_whole(word: str) -> bool:
    return word.isdecimal() and len(word) < 100


def is_number(word: str) -> bool:
    """Whether it is a decimal number, with a point or a comma."""
    return _NUMBER.fullmatch(word) is not None


def counts_up(words: list[str]) -> bool:
    """Whether they are 0, 1, 2, … or 1, 2, 3, …"""
    return any(words == [str(start + i) for i in range(len(words))] for start in (0, 1))


def whole(word: str, what: str) -> int:
    if not is_whole(word):
        raise Malformed(f"expected {what}, found {shown(word)}")
    return int(word)


def typed(word: str) -> Value:
    """The number that an untyped word stands for, or else the word. Codes such as 007 stay text."""
    match = _PLAIN_NUMBER.fullmatch(word)
    if match is None:
        return word
    return float(word) if match.lastindex else int(word)


def declared(text: str, kind: str) -> Value:
    """A value of one of the types that GraphML and GEXF declare. What is not of that type stays text."""
    try:
        if kind in ("int", "integer", "long", "short", "byte", "biginteger"):
            return int(text) if len(text) < 4000 else text
        if kind in ("float", "double", "bigdecimal"):
            return float(text)
    except ValueError:
        return typed(text)
    if kind == "boolean":
        return {"true": True, "1": True, "false": False, "0": False}.get(text.strip().lower(), text)
    return text


def finite(value: Any) -> float | None:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None


def scalar(value: Any) -> Value:
    """The value itself if every format can hold its type; a list, for one, becomes JSON text."""
    if hasattr(value, "tolist"):  # NumPy's
        value = value.tolist()
    if isinstance(value, Value):
        return value
    try:
        return json.dumps(value, ensure_ascii=False)
    except (TypeError, ValueError):
        return str(value)


def literal_attributes(text: str) -> dict[str, Any]:
    """The attributes that networkx writes as a dictionary. Anything else is kept as text."""
    if text == "{}":
        return {}
    try:
        content = ast.literal_eval(text) if len(text) < 10_000 and "\\" not in text else None
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        content = None
    if not isinstance(content, dict):
        return {"data": text}
    return {str(key): scalar(value) for key, value in content.items() if value is not None}
