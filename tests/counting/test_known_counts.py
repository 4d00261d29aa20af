import csv

import pytest

from domapp.formats.reading import load
from tests.known_values import KNOWN, answer, named_graph
from tests.oracle import SAMPLES, needs_samples

BENCHMARK_ONLY = {("lesmis", "minimal"), ("queen 8 8", "minimum"), ("knight 8 8", "minimum")}


@pytest.mark.parametrize(
    ("graph", "question", "expected"), [row[:3] for row in KNOWN if row[:2] not in BENCHMARK_ONLY], ids=str
)
def test_known_value(graph, question, expected):
    assert answer(named_graph(graph), question) == expected


@needs_samples
def test_every_count_of_the_sample_graphs():
    with (SAMPLES / "real" / "expected.tsv").open(encoding="utf-8") as file:
        expected = {row["file"]: row["dominating_sets"] for row in csv.DictReader(file, delimiter="\t")}
    expected = {name: int(count) for name, count in expected.items() if count}
    assert {name: answer(load(SAMPLES / "real" / name).graph, "all") for name in expected} == expected
