"""From bytes to clean text: encodings, line ends, and what is not text at all."""

import codecs
import re

from domapp.formats.source import Malformed, NoGraph, Source

_CHUNK = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")
_CODE_PAGES = ["cp1251", "koi8_r", "cp1253", "cp1255", "cp1256", "gb18030", "big5", "cp932", "cp949"]
"""Those of scripts other than Latin, where whole words are outside ASCII."""

_CONTROLS = [chr(code) for code in (*range(0x09), *range(0x0E, 0x1B))]
_FENCE = re.compile(r"\s*```\w*[ \t]*(?=\n)")


def decode(data: bytes, source: Source) -> list[str]:
    """Set the source's text, and return a note if its encoding had to be guessed."""
    encoding = _marked_encoding(data)
    try:
        set_text(source, _decoded(data, encoding or "utf-8", "strict", source))
        return []
    except UnicodeError:
        if encoding:
            raise Malformed(f"the text is cut short or damaged: it is not valid {encoding.upper()}") from None
    encoding = _guessed_encoding(data)
    set_text(source, _decoded(data, encoding, "domapp-western", source))
    reading = "its stray bytes were read as cp1252" if encoding == "utf-8" else f"was read as {encoding}"
    return [f"the text is not UTF-8, and {reading}; if names look wrong, save the file as UTF-8"]


def set_text(source: Source, text: str) -> None:
    """Give the source its text, with line feeds for line ends and without a Markdown fence round it."""
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    fence = _FENCE.match(text)
    if fence:
        text = "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    for start in range(0, len(text), _CHUNK):
        source.tick()
        found = {text.find(control, start, start + _CHUNK) for control in _CONTROLS} - {-1}
        if found:
            source.place = text.count("\n", 0, min(found)) + 1
            raise NoGraph(f"the file is binary or damaged: it holds the byte 0x{ord(text[min(found)]):02X}")
    if not text or text.isspace():
        raise NoGraph("it is empty")
    source.text = text


def _decoded(data: bytes, encoding: str, errors: str, source: Source) -> str:
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    pieces = []
    for start in range(0, len(data), _CHUNK):
        source.tick()
        pieces.append(decoder.decode(data[start : start + _CHUNK], start + _CHUNK >= len(data)))
    return "".join(pieces)


def _marked_encoding(data: bytes) -> str | None:
    """The encoding that the file shows or declares, unless that is UTF-8."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    for pattern, encoding in ((rb"(?:[\t-\xff]\0){3}", "utf-16-le"), (rb"(?:\0[\t-\xff]){3}", "utf-16-be")):
        if re.match(pattern, data):
            return encoding
    declaration = _XML_ENCODING.match(data, 0, 200)
    name = declaration[1].decode() if declaration else "utf-8"
    try:
        readable = b"<?xml".decode(name) == "<?xml"
    except (LookupError, ValueError):
        return None
    return name if readable and codecs.lookup(name).name not in ("utf-8", "ascii") else None


def _guessed_encoding(data: bytes) -> str:
    sample = b"\n".join(line for line in data[:_CHUNK].splitlines() if not line.isascii())[: 1 << 14]
    as_utf8 = sample.decode("utf-8", "replace")
    stray = as_utf8.count("\ufffd")
    if sum(not c.isascii() for c in as_utf8) >= 2 * stray:
        return "utf-8"
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    if 2 * sum(run for run in runs if run > 2) < sum(runs):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(
        sample.rpartition(b"\n")[0] if len(sample) == 1 << 14 else sample, cp_isolation=_CODE_PAGES
    ).best()
    return best.encoding if best else "cp1252"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """Decode a stray byte as cp1252 does, or else as Latin-1, so that different names stay different."""
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error("domapp-western", _as_western)
