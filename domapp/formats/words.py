"""Names on a line of text: separated by white space, and written as JSON strings where they must be."""

import json
import re
import unicodedata

_WORD = re.compile(r'\s*+(?:("(?:[^"\\]|\\.)*+")|([^\s"]++))(?=\s|\Z)')


def quote(name: str) -> str:
    """The name as one word: itself, or a JSON string if it is empty or has spaces, quotes or unprintables."""
    if not name.isprintable():
        return '"' + "".join(json.dumps(c, ensure_ascii=not c.isprintable())[1:-1] for c in name) + '"'
    return json.dumps(name, ensure_ascii=False) if not name or " " in name or '"' in name else name


def normalised(name: str) -> str:
    """The spelling by which names are matched: trimmed, and with “u” and a combining “¨” as one “ü”."""
    return unicodedata.normalize("NFC", name.strip())


def split_words(line: str) -> list[str]:
    """The names on a line. Raises ValueError, with the cause, if its quotes are wrong."""
    if '"' not in line:
        return line.split()
    words, position, end = [], 0, len(line.rstrip())
    while position < end:
        match = _WORD.match(line, position)
        if match is None:
            raise ValueError("a quote is not closed, or is in the middle of a name")
        try:
            words.append(match[2] or json.loads(match[1], strict=False))
        except ValueError:
            raise ValueError("a backslash between quotes must be doubled") from None
        position = match.end()
    return words
