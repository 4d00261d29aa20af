"""Numbers, times and lists as people read them. Counts may be far too large for a float."""

import re
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation

from domapp.questions.problem import Problem
from domapp.questions.question import Question
from domapp.rows import Row
from domapp.wording import counted, in_full, readable

_PLAIN_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_MAX_EXPONENT = 100_000


def parse_count(text: str) -> int | None:
    """A whole number typed as 1,000,000, 1e6, 10^6 or 4.8 × 10²⁸; None if it is none."""
    text = re.sub(r"[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "^" + power[0].translate(_PLAIN_DIGITS), text.strip())
    if re.fullmatch(r"\d{1,3}([,_\s]\d{3})+", text):
        text = re.sub(r"\D", "", text)
    text = re.sub(r"^10(\^|\*\*)", "1e", re.sub(r"\s*[×x*]\s*10(\^|\*\*)", "e", text))
    try:
        value = Decimal(text)
    except InvalidOperation:
        return None
    if not value.is_finite() or value < 0 or value.adjusted() > _MAX_EXPONENT:
        return None
    return int(value) if value == value.to_integral_value() else None


def rate(per_second: float) -> str:
    for size, prefix in ((1e9, " G"), (1e6, " M"), (1e3, " k")):
        if per_second >= 0.9995 * size:
            return f"{per_second / size:.3g}{prefix}"
    return f"{per_second:.0f}" if per_second >= 10 else f"{per_second:.2g}"


def clock(seconds: float) -> str:
    minutes, tenths = divmod(int(seconds * 10), 600)
    if minutes < 60:
        return f"{minutes}:{tenths / 10:04.1f}"
    return f"{minutes // 60}:{minutes % 60:02}:{tenths // 10:02}"


def duration(seconds: int) -> str:
    for limit, size, unit in (
        (90, 1, "s"),
        (5400, 60, "min"),
        (172_800, 3600, "h"),
        (63_115_200, 86_400, "days"),
    ):
        if seconds < limit:
            return f"{max(1, round(seconds / size))} {unit}"
    return f"{readable(seconds // 31_557_600, 7)} years"


def listed(names: Sequence[str], most: int = 60) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(one_line(name) for name in names[:most]) + rest


def members_text(names: Sequence[str], members: Sequence[int], most: int) -> str:
    """The names of a set's first members."""
    return listed([names[member] for member in members[:most]], most) + ", …" * (len(members) > most)


def measure_text(problem: Problem, row: Row) -> str:
    """A set's size, and its price if it has one."""
    size, labels = problem.size_of(row), problem.question.labels
    text = counted(size, labels.unit) if labels and labels.number > 1 else counted(size, "vertex", "vertices")
    return text if problem.costs is None else f"{text}, cost {weight_text(problem, problem.weight_of(row))}"


def weight_text(problem: Problem, weight: int) -> str:
    """A size or a cost, whichever the problem minimises."""
    return format(Decimal(in_full(problem.price(weight))), ",f")


def best_word(question: Question) -> str:
    return "smallest" if question.cost is None else "cheapest"


def one_line(text: str, longest: int = 200) -> str:
    """A name with its line breaks and control characters made visible as spaces, cut if it is very long."""
    if not text.isprintable():
        text = re.sub("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]", " ", text)
    return text if len(text) <= longest else text[: longest - 1] + "…"


def sentence(message: object) -> str:
    """An error's message or a note, with a capital and a full stop. A leading file name keeps its case."""
    text = str(message)
    if re.match(r"[a-z]+,? ", text):
        text = text[0].upper() + text[1:]
    return text if not text or text[-1] in ".?!…" else text + "."


_IN_THE_WINDOW = {
    "directions ignored": "directions ignored until you add the condition Directed",
    "--join-within": "Graph ▸ Join Near Places",
    "with --vertices": "with File ▸ Import Vertex Table",
}


def notes_text(notes: Sequence[str], advice: str = "") -> str:
    """A reader's notes as one sentence, with ``advice`` in place of what they say of the command line."""
    whole = "; ".join(notes)
    text = re.sub(r" \(--input-format [^)]*\)|; [^;]*(?<!\()--input-format[^;]*", "", whole)
    text = f"{text}; {advice}" if advice and text != whole else text
    for said, instead in _IN_THE_WINDOW.items():
        text = text.replace(said, instead)
    return sentence(text)
