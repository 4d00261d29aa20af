"""Why the fastest enumerator won. It claims only what the times and the steps bear out."""

from collections.abc import Mapping, Sequence

from domapp.engines.registry import EDS_G_GIRTH
from domapp.gui.model.comparison import Score

_LEVEL = 1.1
"""Figures within this ratio are not told apart."""
_BRIEF_SECONDS = 0.0003
"""A whole list that takes less than this is mostly the calls that start and end it."""
_WHY_FASTEST = {
    "Block": "it writes whole blocks of similar sets at once, not one by one",
    "Search": "it builds sets up, and drops a branch as soon as no wanted set can come of it",
}


def verdict(scores: Sequence[Score], facts: Mapping[str, int | None], *, given_order: bool) -> str:
    """``facts`` are the graph's invariants, as far as they are known."""
    served = [score for score in scores if not score.refusal]
    ranked = sorted((score for score in served if score.sets_per_second), key=lambda s: -s.sets_per_second)
    if not ranked:
        return "No enumerator found a set in that time."
    best, counted = ranked[0], [score for score in ranked if score.steps_per_set]
    if len(served) == 1:
        return f"Only {best.engine} can answer this question."
    if best.total is not None and best.total < _BRIEF_SECONDS * best.sets_per_second:
        start = (
            f"{best.engine} was fastest, but on so short a list the times mostly show the cost of starting."
        )
        return " ".join([start, _fewest_steps(counted)]).strip()
    parts = [] if best in counted else [_overall(ranked)]
    if len(counted) > 1:
        parts.append(_among_the_papers(counted, facts, given_order, whole=best in counted))
        parts.append(_why_not_eds_g(counted, facts))
    return " ".join(filter(None, parts))


def _overall(ranked: Sequence[Score]) -> str:
    best = ranked[0]
    if len(ranked) == 1:
        return f"Only {best.engine} found a set in that time."
    ratio = best.sets_per_second / ranked[1].sets_per_second
    if ratio < _LEVEL:
        return f"{best.engine} and {ranked[1].engine} were about level."
    times = f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.1f}"
    why = f": {_WHY_FASTEST[best.engine]}" if best.engine in _WHY_FASTEST else ""
    return f"{best.engine} won, {times} times as fast as {ranked[1].engine}{why}."


def _steps(score: Score) -> float:
    return score.steps_per_set or 0


def _fewest_steps(counted: Sequence[Score]) -> str:
    if not counted or not _steps(thrifty := min(counted, key=_steps)):
        return ""
    return f"{thrifty.engine} took the fewest steps per set, {_steps(thrifty):,.1f}."


def _among_the_papers(
    counted: Sequence[Score], facts: Mapping[str, int | None], given_order: bool, *, whole: bool
) -> str:
    best, thrifty, dearest = counted[0], min(counted, key=_steps), max(counted, key=_steps)
    lead = "" if whole else "Of the paper's three, "
    if best.sets_per_second < _LEVEL * counted[-1].sets_per_second:
        return f"The paper's three were about level. {_fewest_steps(counted)}"
    won = (
        "was narrowly fastest"
        if best.sets_per_second < _LEVEL * counted[1].sets_per_second
        else "was fastest"
    )
    start = f"{lead}{best.engine} {won}, with {_steps(best):,.1f} steps per set"
    if _steps(best) > _LEVEL * _steps(thrifty):
        rival, why = thrifty, "it takes more steps, but cheaper ones"
    elif _steps(dearest) < _LEVEL * _steps(best):
        rival, why = counted[-1], "its steps are cheaper"
    else:
        rival, why = dearest, _saving(best, dearest, facts, given_order)
    return f"{start} against {_steps(rival):,.1f} for {rival.engine}: {why}."


def _saving(best: Score, dearest: Score, facts: Mapping[str, int | None], given_order: bool) -> str:
    if dearest.engine == "EDS-G":
        return "it has no local structure to keep up"
    if best.engine == "EDS-G":
        return "it visits only the neighbours that are still in its local structure"
    if best.engine == "EDS":
        return "it keeps nothing but counters"
    if given_order or "degeneracy" not in facts:
        return "it visits only a vertex's larger neighbours"
    most, degree = facts["degeneracy"], facts["maximum degree"]
    return f"it visits only a vertex's larger neighbours, at most {most} of up to {degree}"


def _why_not_eds_g(counted: Sequence[Score], facts: Mapping[str, int | None]) -> str:
    """Its promise makes a loss surprising only where the girth is large."""
    eds_g = next((score for score in counted[1:] if score.engine == "EDS-G"), None)
    girth = facts.get("girth", 0)
    if eds_g is None or (girth is not None and girth < EDS_G_GIRTH):
        return ""
    return (
        f"EDS-G's time per set is constant here, but at {_steps(eds_g):,.1f} steps its bookkeeping pays only "
        "where hubs are removed often."
    )
