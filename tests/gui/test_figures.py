import os
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import networkx as nx
import pytest
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QApplication

from domapp.cli.main import main
from domapp.gui.theme import LIGHT

NAMES = ["<b>&amp;", r"\input{x}%", "$_^~#", '"é--[ø]`', "Жук 日本 ą", "a]b,c=d"]
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex with TikZ")


def document(body):
    return r"\documentclass{article}\usepackage{tikz}\begin{document}" + body + r"\end{document}"


def compiles(path):
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", path.name]
    result = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout[-1500:]
    return path.with_suffix(".pdf").stat().st_size > 0


@pytest.fixture
def draw(application, tmp_path):
    nx.write_graphml(nx.cycle_graph(NAMES), source := tmp_path / "odd.graphml")

    def draw(name):
        assert main(["draw", str(source), "-o", str(tmp_path / name), "--highlight", NAMES[0]]) == 0
        return tmp_path / name

    return draw


def test_names_stay_text_in_svg(draw):
    texts = ElementTree.parse(draw("figure.svg")).iter("{http://www.w3.org/2000/svg}text")
    assert "".join(text.text for text in texts) == "".join(NAMES)  # a change of font starts a new element


def test_png_shows_the_set_and_pdf_is_one(draw):
    image = QImage(draw("figure.png"))
    colours = {image.pixel(x, y) for x in range(0, image.width(), 9) for y in range(0, image.height(), 9)}
    assert {QColor(LIGHT.accent).rgb(), QColor(LIGHT.warning_soft).rgb()} <= colours
    assert draw("figure.pdf").read_bytes().startswith(b"%PDF")


@needs_latex
def test_tikz_compiles_alone_and_inside_a_document(draw):
    figure = draw("figure.tex")
    paper = figure.with_name("paper.tex")
    paper.write_text(document(r"\input{figure}\input{figure}\newpage End"))
    assert compiles(figure) and compiles(paper)
    assert "pages" in paper.with_suffix(".log").read_text(errors="replace")


@needs_latex
def test_every_kind_of_mark_compiles(path4):
    ui, pictures = path4, []

    def copy():
        ui.command("copyTikz")
        pictures.append(QApplication.clipboard().text())

    ui.keys("X", ".", ".", ".")
    copy()
    ui.keys("]", "O", "Y", "]", "I", "]", "Y")
    ui.command("paint-sky")
    copy()
    ui.keys("H")
    copy()
    ui.ask("rainbow", 2)
    copy()
    (paper := ui.folder / "paper.tex").write_text(document("\n\n".join(pictures)))
    assert len(set(pictures)) == 4 and compiles(paper)


def test_the_window_exports_and_copies_figures(petersen):
    petersen.keys("M")
    petersen.reply("Export…")
    assert petersen.write("exportFigure", "figure.svg").read_text().count(f'fill="{LIGHT.accent}"') >= 1
    petersen.command("copyFigure")
    assert QApplication.clipboard().image().width() > 300


def test_draw_needs_no_display(tmp_path):
    environment = {
        name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")
    }
    command = [sys.executable, "-m", "domapp", "draw", "-", "--each", "-o", "g.png"]
    result = subprocess.run(
        command, input="?\nBw\n", env=environment, cwd=tmp_path, capture_output=True, text=True
    )
    assert (result.returncode, result.stdout, result.stderr) == (0, "g-1.png\ng-2.png\n", "")
    assert not QImage(tmp_path / "g-2.png").isNull()
