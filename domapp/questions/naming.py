"""Vertices as people name them: one by one, by the value of an attribute, or in a file."""

from collections.abc import Hashable, Sequence

from domapp.caching import cached_property
from domapp.errors import QuestionError
from domapp.graphs.network import Network
from domapp.questions.amounts import amount
from domapp.questions.term import Labels


class Directory:
    """Finds vertices by id, or else by the name under which they are shown."""

    def __init__(self, network: Network, shown: Sequence[str] | None = None) -> None:
        self._network, self._shown = network, network.names if shown is None else shown

    @cached_property
    def _known(self) -> dict[str, Hashable]:
        nodes = self._network.indexed.nodes
        return dict(zip(self._shown, nodes, strict=True)) | {str(node): node for node in nodes}

    def __contains__(self, word: str) -> bool:
        return word in self._known

    def vertex(self, word: str) -> Hashable:
        if word not in self._known:
            raise QuestionError(f"the graph has no vertex “{word}”")
        return self._known[word]

    def member(self, word: str, labels: Labels | None) -> Hashable:
        """A vertex, or with labels perhaps the pair that ``vertex:label`` stands for."""
        name, colon, label = word.rpartition(":")
        if labels is None or not colon or not label.isdecimal():
            return self.vertex(word)
        if 1 <= int(label[:20]) <= labels.number:
            return self.vertex(name), int(label)
        if word in self:
            return self.vertex(word)
        raise QuestionError(f"“{word}” has a {labels.noun} outside 1 to {labels.number}")

    def with_value(self, attribute: str, wanted: str) -> list[Hashable]:
        """The vertices whose attribute reads so. 1 is 1.0, and true is True."""
        values, number = self._network.values(attribute), amount(wanted)
        if all(value is None for value in values):
            raise QuestionError(f"no vertex has the attribute “{attribute}”")

        def matches(value: object) -> bool:
            if isinstance(value, bool):
                return wanted.lower() == str(value).lower()
            return value is not None and (
                str(value) == wanted or (number is not None and amount(value) == number)
            )

        nodes = [
            node for node, value in zip(self._network.indexed.nodes, values, strict=True) if matches(value)
        ]
        if not nodes:
            raise QuestionError(f"no vertex has the {attribute} “{wanted}”")
        return nodes

    def listed(self, text: str, source: str, labels: Labels | None) -> list[Hashable]:
        """The members that a text names: one to a line, or several with spaces or commas between them."""
        members = []
        for number, line in enumerate(text.splitlines(), 1):
            whole = line if line in self else line.strip()
            if whole not in self and whole.startswith("#"):
                continue
            whole = whole if whole in self else whole.strip('"')
            words = [whole] if whole in self else whole.replace(",", " ").replace(";", " ").split()
            try:
                members += [self.member(word, labels) for word in words]
            except QuestionError as error:
                reason = (
                    error if len(words) == 1 else f"“{whole}” is not a vertex, nor a list of them: {error}"
                )
                raise QuestionError(f"{source}, line {number}: {reason}") from None
        return members
