"""What makes a large or crowded drawing readable."""

from dataclasses import replace
from itertools import product
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtTest import QTest

from domapp.cli.main import main
from domapp.gui.canvas.look import Badge, Stroke
from domapp.gui.canvas.looks import look_of, plain_look
from domapp.gui.canvas.scene import Scene, badge_width
from domapp.gui.model import edits, pins
from domapp.gui.model.drawing import Drawing
from domapp.gui.theme import LIGHT
from tests.oracle import brute_force


@pytest.fixture
def sprawl(ui):
    """A saved grid whose vertices are 5,000 units apart."""
    graph = nx.grid_2d_graph(30, 30)
    graph.add_nodes_from(((x, y), {"x": 5e3 * x, "y": 5e3 * y}) for x, y in list(graph))
    graph.graph["domapp_format"] = 1
    nx.write_graphml(nx.relabel_nodes(graph, "at {0[0]}/{0[1]}".format), ui.folder / "sprawl.graphml")
    return ui.folder / "sprawl.graphml"


def test_members_stand_out_from_afar_and_find_comes_close(ui, sprawl):
    ui.workspace.answers.memory = 1  # nothing is counted
    ui.window.opening.open(sprawl)
    ui.until(lambda: len(ui.names) == 900 and ui.known.problem)
    ui.workspace.answers.stop_counting()
    ui.workspace.answers.stop_solving()
    ui.workspace.spotlight.try_set(["at 3/4", "at 20/9"])
    ui.canvas.repaint()
    scene, before = ui.canvas.scene(), ui.canvas.viewport.scale
    assert 1.75 <= scene.radius < scene.raised_radius / 2
    assert {name.text for name in ui.canvas.names.placed} == {"at 3/4", "at 20/9"}

    def find(dialog):
        QTest.keyClicks(ui.find("findText", dialog), "28/1\r")

    ui.reply(find)
    ui.keys("Ctrl+F")
    ui.canvas.repaint()
    assert ui.canvas.viewport.scale > 3 * before and ui.canvas.names.placed[0].text == "at 28/1"
    assert np.allclose(ui.at("at 28/1"), (ui.canvas.width() / 2, ui.canvas.height() / 2), atol=1)
    assert ui.drawing.positions.max() == 29 * 5e3


def test_a_sprawling_figure_keeps_its_ink(sprawl):
    assert main(["draw", str(sprawl), "-o", "sprawl.svg"]) == 0
    image = QImage(600, 600, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        QSvgRenderer("sprawl.svg").render(painter)
    pixels = [QColor(image.pixel(x, y)).lightness() for x, y in product(range(300, 360), repeat=2)]
    assert sum(lightness < 225 for lightness in pixels) > len(pixels) / 20


@pytest.mark.parametrize("arrows", [1, 3, 12])
def test_badges_keep_off_names_arrowheads_and_each_other(arrows):
    turns = np.pi / 4 - 2 * np.pi * np.arange(arrows) / arrows
    points = np.vstack([(0, 0), 200 * np.column_stack([np.cos(turns), -np.sin(turns)])])
    arcs = np.column_stack([np.arange(1, arrows + 1), np.zeros(arrows, dtype=int)])
    look = plain_look(len(points), LIGHT)
    look.badges = [(Badge(text, LIGHT.good), np.array([0])) for text in ("+", "D2")]
    look.join(arcs[:1], Stroke(LIGHT.good, 1.5))
    scene = Scene(look, points, np.arange(len(points)), 14, 1e6, arcs)
    heads, (first, second) = scene.heads.reshape(-1, 2), scene.badges
    for badge, _, [centre], radius in scene.badges:
        ends = centre + np.array([(-1, 0), (1, 0)]) * radius * (badge_width(badge) - 1)
        assert np.hypot(*ends.T).min() - radius > 0.85 * 14
        assert np.linalg.norm(heads[:, None] - ends, axis=2).min() > radius
    assert np.hypot(*(first.centres - second.centres)[0]) > first.radius + second.radius
    assert not replace(scene, visible=np.array([1])).badges


def test_an_arrowhead_stays_in_sight_at_a_member():
    look = plain_look(2, LIGHT)
    look.vary(np.array([False, True]), raised=True, outer=LIGHT.text)
    scene = Scene(look, np.array([(0.0, 0), (100, 0)]), np.arange(2), 3, 1e6, np.array([(0, 1)]))
    assert scene.heads[..., 0].max() < 100 - scene.raised_radius - 2 < 100 - 2 * scene.radius


def test_every_kind_of_figure_shows_arrows_when_directed(ui):
    (ui.folder / "arcs.txt").write_text("a b\nb c\nc b\nd c\n")

    def drawn(name, *flags):
        assert main(["draw", "arcs.txt", "-o", name, *flags]) == 0
        return ui.folder / name

    def triangles(path):
        return len(list(ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}polygon")))

    assert triangles(drawn("d.svg", "--directed")) == triangles(drawn("u.svg")) + 2
    assert QImage(drawn("d.png", "--directed")) != QImage(drawn("u.png"))
    assert drawn("d.pdf", "--directed").stat().st_size > drawn("u.pdf").stat().st_size
    tikz = drawn("d.tex", "--directed").read_text()
    assert tikz.count(r"\draw[arc]") == 2 and r"\draw[arc] (v3) -- (v2);" in tikz


def test_the_live_panel_is_quiet_until_a_run(petersen):
    ui = petersen
    assert ui.find("histogram").isVisible()
    assert not any(ui.find(name).isVisible() for name in ("found", "rate", "currentSet", "runProgress"))
    ui.push("minimum")
    ui.keys(".")
    assert ui.find("found").isVisible() and not ui.find("histogram").isVisible()


def test_auto_begins_with_small_sets_at_a_watchable_pace(petersen):
    ui, seen = petersen, []
    for _ in range(14):
        ui.keys(".")
        seen.append(ui.shown)
    assert [len(chosen) for chosen in seen] == [3] * 10 + [4] * 4
    ui.keys(*[","] * 5)
    assert ui.shown == seen[8]
    ui.run_to_the_end()
    assert ui.runs.snapshot.found == len(brute_force(ui.graph()))
    ui.run_to_the_end()
    assert ui.text("state") == "Finished · Block"


def test_a_crowd_of_targets_wears_no_rings_and_the_others_fade():
    drawing = pins.target(edits.add_vertices(Drawing(), np.zeros((1000, 2))), range(900), on=True)
    look = look_of(drawing, None, None, LIGHT)
    styles = [look.styles[style] for style in look.style_of]
    assert not any(style.outer for style in styles)
    assert [style.ring for style in styles] == [LIGHT.muted] * 900 + [LIGHT.line] * 100
    assert [meaning for _, meaning in look.legend] == ["not a target"]
