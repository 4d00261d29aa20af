"""The columns of the Vertices tab: what each shows, how it sorts, and what typing into it does."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from domapp.answers.losses import IMPOSSIBLE, UNKNOWN
from domapp.answers.shares import ROLE_NAMES, roles_of_vertices
from domapp.errors import DomappError
from domapp.graphs.names import natural_ranks
from domapp.graphs.numbers import read_column
from domapp.gui.model import edits, pins
from domapp.gui.model.drawing import Drawing, Structure, vertex_of
from domapp.gui.model.known import PENDING, Known, reason_of, value_of
from domapp.gui.model.workspace import Workspace
from domapp.gui.wording import sentence
from domapp.wording import in_full, readable

NAME, DEGREE, SHARE, ROLE, LOSS = "name", "degree", "share", "role", "loss"
PIN, TARGET, COST = "pin", "target", "cost"
"""The keys of the built-in columns. An attribute's key is its name after a colon."""

Keys = NDArray[Any]
Texts = Mapping[int, str]
_YES, _NO = ("yes", "y", "true", "1", "x", "✓"), ("no", "n", "false", "0", "")


@dataclass(frozen=True)
class Column:
    key: str
    title: str
    text: Callable[[int], str]
    keys: Callable[[], Keys | None]
    """Numbers to sort the vertices by, or None while they are not known."""
    tip: str = ""
    numeric: bool = False
    largest_first: bool = False
    widest: str = ""
    """A text that must fit, beside those at hand."""
    detail: Callable[[int], str] = lambda vertex: ""
    fill: Callable[[int], float] = lambda vertex: 0
    """How much of the cell a bar takes."""
    faint: Callable[[int], bool] = lambda vertex: False
    step: str = ""
    """What an edit is called; empty for a column that is worked out."""
    put: Callable[[Drawing, Texts], Drawing] = lambda drawing, texts: drawing

    @property
    def typed(self) -> bool:
        return bool(self.step) and self.key not in (PIN, TARGET)

    @property
    def headings(self) -> tuple[str, str]:
        """What a search or a pasted heading may call it."""
        return self.title.casefold(), self.key.removeprefix(":").casefold()


class Columns:
    """Makes the columns, and keeps what it has worked out for as long as the graph stays."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._structure: Structure | None = None
        self._fixed: list[Column] = []
        self._attributes: dict[str, Column] = {}
        self.searchable: Callable[[], list[str]] = list
        """For each vertex, all its text in small letters."""

    def current(self) -> list[Column]:
        workspace = self._workspace
        drawing, known = workspace.document.drawing, workspace.answers.known
        structure, cost = drawing.structure, drawing.question.cost
        if structure is not self._structure:
            self._structure, self._fixed = structure, [_name(structure), _degree(structure)]
            self._attributes = {name: attribute_column(structure, name) for name in structure.attribute_names}
            self.searchable = cache(partial(_searchable, structure))
        others = dict(self._attributes)
        if cost is not None:
            own = others.pop(cost, None) or attribute_column(structure, cost)
            title = "Cost" if cost.casefold() == COST else f"Cost ({cost})"
            costs = [replace(own, title=title, numeric=True, put=partial(_put_costs, cost))]
        else:
            costs = [] if COST in map(str.casefold, others) else [_no_cost(structure)]
        losses = [_loss(workspace)] if workspace.losses.wanted else []
        asked = [_pin(drawing), _target(drawing), *costs]
        return [*self._fixed, _share(drawing, known), _role(known), *losses, *asked, *others.values()]


def _searchable(structure: Structure) -> list[str]:
    rows = zip(structure.names, structure.attributes, strict=True)
    return ["\n".join([name, *map(str, own.values())]).casefold() for name, own in rows]


def _name(structure: Structure) -> Column:
    def detail(vertex: int) -> str:
        name, own = structure.names[vertex], structure.ids[vertex]
        return name if name == own else f"{name}\nid: {own}"

    keys = cache(lambda: natural_ranks(structure.names))
    return Column(NAME, "Name", lambda v: structure.names[v], keys, detail=detail, step="Rename", put=_rename)


def _rename(drawing: Drawing, names: Texts) -> Drawing:
    names = {vertex: name.strip() for vertex, name in names.items() if name.strip()}
    if len(names) == 1:
        return edits.rename(drawing, *next(iter(names.items())))
    after = [names.get(vertex, name) for vertex, name in enumerate(drawing.structure.names)]
    if len(set(after)) < len(after):
        raise DomappError("two vertices would have the same name")
    return edits.set_values(drawing, {"label": names})


def _degree(structure: Structure) -> Column:
    degrees = np.bincount(structure.edges.ravel(), minlength=structure.n)
    tip = "How many neighbours it has"
    return Column(
        DEGREE, "Degree", lambda v: str(degrees[v]), lambda: degrees, tip, numeric=True, largest_first=True
    )


def _unknown(key: str, title: str, answer: object, widest: str) -> Column:
    reason = sentence(reason_of(answer))
    text = "…" if answer is PENDING else "–"
    return Column(
        key,
        title,
        lambda v: text,
        lambda: None,
        reason,
        numeric=key != ROLE,
        largest_first=True,
        widest=widest,
        detail=lambda v: reason,
        faint=lambda v: True,
    )


def _share(drawing: Drawing, known: Known) -> Column:
    """Where vertices are labelled, each label has its own share."""
    shares, total, labels = value_of(known.shares), value_of(known.total), drawing.question.labels
    each = labels.number if labels else 1
    widest = " · ".join(["100.0%"] * each) + "  "
    title = "Share"
    if labels and each > 1:
        title += f" of {labels.noun} {' · '.join(map(str, range(1, each + 1)))}"
    if shares is None or not total:
        return _unknown(SHARE, title, None if total == 0 or known.declined else known.shares, widest)

    def own(vertex: int) -> list[int]:
        return shares[vertex * each : (vertex + 1) * each]

    def detail(vertex: int) -> str:
        prefixes = [f"{labels.noun} {label}: " for label in range(1, each + 1)] if labels else [""]
        lines = zip(prefixes, own(vertex), strict=True)
        return "\n".join(f"{prefix}in {readable(share)} of {readable(total)} sets" for prefix, share in lines)

    return Column(
        SHARE,
        title,
        lambda v: " · ".join(_percent(share, total) for share in own(v)),
        lambda: np.array([share * 100 / total for share in shares]).reshape(-1, each).sum(axis=1),
        "How many of the sets hold it",
        numeric=True,
        largest_first=True,
        widest=widest,
        detail=detail,
        fill=lambda v: min(sum(own(v)) / total, 1),
        faint=lambda v: not any(own(v)),
    )


def _percent(share: int, total: int) -> str:
    """Only all is 100%, and only none is 0%."""
    if share in (0, total):
        return "100%" if share else "0%"
    text = f"{share / total:.1%}"
    return {"0.0%": "<0.1%", "100.0%": ">99.9%"}.get(text, text)


def _role(known: Known) -> Column:
    if (by_member := value_of(known.roles)) is None or known.problem is None:
        return _unknown(
            ROLE, "Role", None if known.total == 0 or known.declined else known.roles, "sometimes"
        )
    roles = roles_of_vertices(known.problem, by_member)
    return Column(
        ROLE,
        "Role",
        lambda v: ROLE_NAMES[roles[v]],
        lambda: roles,
        "Whether it is in every set, in some or in none",
        largest_first=True,
        widest="sometimes",
        faint=lambda v: not roles[v],
    )


def _loss(workspace: Workspace) -> Column:
    prices, problem, widest = workspace.losses.prices, workspace.answers.known.problem, "no set left"
    if prices is None or problem is None:
        return _unknown(LOSS, "If lost", PENDING if workspace.losses.worker.task else None, widest)
    grows = "members" if problem.costs is None else "cost"

    def text(vertex: int) -> str:
        special = {UNKNOWN: "…", IMPOSSIBLE: widest, 0: "0"}
        return special.get(int(prices[vertex])) or f"+{in_full(problem.price(prices[vertex]))}"

    return Column(
        LOSS,
        "If lost",
        text,
        lambda: prices * float(problem.unit),
        f"How much the best set grows in {grows} if this vertex cannot be in it. It must still be dominated.",
        numeric=True,
        largest_first=True,
        widest=widest,
        faint=lambda v: bool(prices[v] <= 0),
    )


def _pin(drawing: Drawing) -> Column:
    ids, question = drawing.structure.ids, drawing.question
    state = {vertex_of(member): "out" for member in question.exclude}
    state |= {vertex_of(member): "in" for member in question.include}
    return Column(
        PIN,
        "Pin",
        lambda v: state.get(ids[v], ""),
        lambda: np.array([("in", "out", "").index(state.get(vertex, "")) for vertex in ids]),
        "Keep it in every set, or rule it out",
        widest="in      out  ",
        step="Pin",
        put=_put_pins,
    )


def _put_pins(drawing: Drawing, texts: Texts) -> Drawing:
    words = _words(texts, ("in", "out", ""), "a pin is “in”, “out” or empty")
    for word, inside in (("in", True), ("out", False), ("", None)):
        drawing = pins.pin(drawing, [vertex for vertex in words if words[vertex] == word], inside)
    return drawing


def _target(drawing: Drawing) -> Column:
    ids, targets = drawing.structure.ids, drawing.question.targets
    return Column(
        TARGET,
        "Target",
        lambda v: "yes" if targets is None or ids[v] in targets else "no",
        lambda: np.array([targets is not None and vertex not in targets for vertex in ids], dtype=np.int8),
        "Whether it must be dominated",
        step="Change Targets",
        put=_put_targets,
    )


def _put_targets(drawing: Drawing, texts: Texts) -> Drawing:
    ids, before = drawing.structure.ids, drawing.question.targets
    words = _words(texts, _YES + _NO, "a target is “yes” or “no”")
    targets = set(ids if before is None else before) - {ids[vertex] for vertex in words}
    targets |= {ids[vertex] for vertex, word in words.items() if word in _YES}
    return pins.ask(drawing, targets=None if len(targets) == len(ids) else targets)


def _words(texts: Texts, allowed: tuple[str, ...], rule: str) -> Texts:
    for text in texts.values():
        if text.strip().casefold() not in allowed:
            raise DomappError(f"{rule}, not “{text}”")
    return {vertex: text.strip().casefold() for vertex, text in texts.items()}


def _no_cost(structure: Structure) -> Column:
    """Every vertex counts as 1, until a cost is typed."""

    def put(drawing: Drawing, texts: Texts) -> Drawing:
        if not any(text.strip() for text in texts.values()):
            return drawing
        ones = dict.fromkeys(range(structure.n), "1")
        return pins.ask(
            _put_costs(COST, drawing, ones | {v: t for v, t in texts.items() if t.strip()}), cost=COST
        )

    tip = "Type or paste costs here, or right-click another column to use that"
    ones = np.ones(structure.n)
    return Column(
        f":{COST}",
        "Cost",
        lambda v: "1",
        lambda: ones,
        tip,
        numeric=True,
        faint=lambda v: True,
        step="Set Cost",
        put=put,
    )


def _put_costs(attribute: str, drawing: Drawing, texts: Texts) -> Drawing:
    for (vertex, text), cost in zip(texts.items(), read_column(list(texts.values())).numbers, strict=True):
        if cost is None or cost < 0:
            name = drawing.structure.names[vertex]
            raise DomappError(f"the cost of {name} must be a number of zero or more, not “{text}”")
    return _put_values(attribute, True, drawing, texts)


def attribute_column(structure: Structure, name: str) -> Column:
    def text(vertex: int) -> str:
        value = structure.attributes[vertex].get(name)
        return "" if value is None else str(value).removesuffix(".0" if isinstance(value, float) else "")

    @cache
    def keys() -> Keys:
        if not numeric:
            texts, places = structure.classes(name)
            return np.append(natural_ranks(texts), np.nan)[places]
        return np.array(
            [np.nan if n is None else n for n in read_column(structure.values(name)).numbers], float
        )

    sample = (own.get(name) for own in structure.attributes[:: 1 + structure.n // 100])
    values = [value for value in sample if value not in (None, "")]
    numeric = bool(values) and None not in read_column(values).numbers
    put = partial(_put_values, name, any(isinstance(value, int | float) for value in values))
    return Column(f":{name}", name, text, keys, numeric=numeric, detail=text, step=f"Set {name}", put=put)


def _put_values(attribute: str, has_numbers: bool, drawing: Drawing, texts: Texts) -> Drawing:
    """Among texts, one becomes a number only if nothing of it is lost: 007 stays as it is."""
    values: dict[int, object] = {}
    for (vertex, text), exact in zip(texts.items(), read_column(list(texts.values())).numbers, strict=True):
        values[vertex] = text.strip() or None
        if exact is not None:
            number = int(exact) if exact == exact.to_integral_value() else float(exact)
            if has_numbers or str(number) == values[vertex]:
                values[vertex] = number if str(number) == in_full(exact) else in_full(exact)
    return edits.set_values(drawing, {attribute: values})
