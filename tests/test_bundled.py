import configparser
import json
import subprocess
import sys
import tomllib
import zipfile
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from domapp.answers.listing import start_listing
from domapp.bundled import examples, resource_path
from domapp.formats.reading import load
from domapp.graphs.generators import generate
from domapp.graphs.layouts import CLEARANCE
from domapp.questions.problem import pose
from domapp.questions.question import Question

ROOT = Path(__file__).parents[1]


def example(name):
    return load(resource_path("examples", f"{name}.graphml")).graph


def test_every_icon_renders_and_the_small_ones_take_the_text_colour(qapp):
    icons = sorted(resource_path("icons").glob("*.svg"))
    assert len(icons) > 30
    for path in icons:
        image = QImage(24, 24, QImage.Format.Format_ARGB32)
        image.fill(0)
        with QPainter(image) as painter:
            QSvgRenderer(path.read_bytes().replace(b"currentColor", b"#ff0000")).render(painter)
        inked = [pixel for x in range(24) for y in range(24) if (pixel := image.pixel(x, y)) >> 24 > 127]
        assert len(inked) > 20, path.name
        assert path.stem == "domapp" or {pixel & 0xFFFFFF for pixel in inked} == {0xFF0000}, path.name


def test_the_desktop_entry_names_the_command_and_the_icon():
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(resource_path("domapp.desktop"), encoding="utf-8")
    entry = parser["Desktop Entry"]
    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["scripts"]
    assert entry["Exec"].split()[0] in scripts
    assert resource_path("icons", f"{entry['Icon']}.svg").is_file()


def test_every_example_file_is_offered():
    assert {each.path for each in examples()} == set(resource_path("examples").glob("*.graphml"))


@pytest.mark.parametrize("each", examples(), ids=lambda each: each.name)
def test_an_example_loads_without_notes_and_has_no_overlap(each):
    loaded = load(each.path)
    assert loaded.notes == []
    points = [complex(data["x"], data["y"]) for _, data in loaded.graph.nodes(data=True)]
    assert min(abs(p - q) for p, q in combinations(points, 2)) >= CLEARANCE


def test_the_examples_are_the_graphs_that_they_claim_to_be():
    assert nx.is_isomorphic(example("petersen"), nx.petersen_graph())
    assert nx.is_tree(example("tree"))
    assert nx.girth(example("girth-9")) == 9
    assert nx.is_isomorphic(example("grid"), nx.grid_2d_graph(5, 5))
    assert nx.is_isomorphic(example("karate"), nx.karate_club_graph(), lambda a, b: a["club"] == b["club"])
    assert nx.utils.edges_equal(example("queens").edges, generate("queen", rows=8, columns=8).edges)
    assert json.loads(example("queens").graph["domapp_question"]) == {"minimum": True}


def test_the_hub_trap_keeps_eds_far_behind_for_as_long_as_anyone_watches():
    # The trap holds while only the separate cliques change, and each of those has 15 dominating sets.
    trap = example("hub-trap")
    assert 15 ** (nx.number_connected_components(trap) - 1) > 10**11
    steps = {}
    for algorithm in "eds", "eds-d":
        enumerator = start_listing(pose(trap, Question()), algorithm).enumerator
        while enumerator.found < 2_000_000:
            enumerator.advance(100_000)
        steps[algorithm] = enumerator.steps / enumerator.found
    assert steps["eds"] > 10 * steps["eds-d"]


def test_a_read_only_wheel_finds_its_resources_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    shipped = site / "domapp" / "resources"
    assert {path.relative_to(shipped) for path in shipped.rglob("*")} == {
        path.relative_to(ROOT / "resources") for path in (ROOT / "resources").rglob("*")
    }

    for path in site.rglob("*"):
        path.chmod(path.stat().st_mode & ~0o222)
    code = """
from domapp.bundled import examples, manual_pages
from domapp.formats.reading import load
print(examples()[0].path, len(load(examples()[0].path).graph))
print(*sorted(page.name for page in manual_pages() if page.is_file()))
"""
    result = subprocess.run([sys.executable, "-B", "-c", code], cwd=site, capture_output=True, text=True)
    manual = " ".join(sorted(["README.md", *(page.name for page in (ROOT / "docs").glob("*.md"))]))
    expected = [f"{shipped.resolve() / 'examples' / 'petersen.graphml'} 10", manual]
    assert result.stdout.splitlines() == expected, result.stderr
