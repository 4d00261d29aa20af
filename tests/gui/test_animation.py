import re

import pytest
from PIL import Image, ImageSequence

from domapp.gui.background import Task
from domapp.gui.figures.reels import lesson_reel
from domapp.gui.model.lessons import lessons
from tests.gui.driver import press, retype


def export(ui, name, *, reel=None, **fields):
    """Returns the file, and the slides that were meant to go into it."""
    slides = []

    def fill(dialog):
        if reel:
            ui.choose("reel", reel, dialog)
        for field, text in fields.items():
            retype(ui.find(field, dialog), str(text))
        ui.settle()
        assert ui.find("preview", dialog).image is not None
        slides.extend(dialog.reel.slides(*dialog.span, Task(None)))
        press(dialog, "Export…")

    ui.reply(fill)
    return ui.write("exportAnimation", name), slides


def pages(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


def test_a_run_exports_with_the_captions_that_the_window_shows(path4):
    ui, captions = path4, []
    ui.keys("X")
    for number in range(1, 5):
        ui.keys(".")
        captions.append(f"Set {number}. {ui.text('caption')}")
    path, slides = export(ui, "run.gif", stepSeconds=2)
    assert [slide.caption for slide in slides[:4]] == captions and ui.runs.snapshot.found == 4
    with Image.open(path) as gif:
        frames = [
            (frame.info["duration"], frame.convert("RGB").tobytes()) for frame in ImageSequence.Iterator(gif)
        ]
    assert len(set(frames)) == 9 and {duration for duration, _ in frames} == {2000}
    path, slides = export(ui, "run.pdf", firstStep=3, stepCount=2)
    assert [slide.caption for slide in slides] == captions[2:] and pages(path) == 2


def test_a_page_of_solutions_and_a_run_that_has_not_begun_export(path4):
    path4.keys("Ctrl+1")
    path, slides = export(path4, "page.pdf")
    assert pages(path) == 9 and slides[-1].caption == "Set 9: a, b, c, d"
    path, slides = export(path4, "run.pdf", reel="The run")
    assert pages(path) == len({slide.caption.split(": ")[1] for slide in slides}) == 9


def test_a_lesson_exports_each_question_and_then_its_answer(ui):
    ui.command("lesson-2")
    path, slides = export(ui, "lesson.pdf")
    assert pages(path) == 11 and slides[1].caption.endswith("Which vertex is removed next? (1 / 2 / 3)")
    assert [len(slide.walk.step.path) for slide in slides[:3]] == [0, 1, 2]
    for reel in map(lesson_reel, lessons()):
        assert len({slide.caption for slide in reel.slides(0, 99, Task(None))}) == reel.length


def test_the_figure_is_previewed_with_and_without_its_legend(petersen):
    def look(dialog):
        shapes = []
        for _ in range(2):
            ui.settle()
            shapes.append(ui.find("preview", dialog).image.size())
            press(dialog, "Legend")
        assert shapes[0] != shapes[1]
        ui.choose("figureFormat", "PNG (.png)", dialog)
        press(dialog, "Export…")

    ui = petersen
    ui.keys("M")
    ui.reply(look)
    assert ui.write("exportFigure", "figure").with_suffix(".png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("command", "typed", "replies", "written"),
    [
        ("exportFigure", ["anim.gif"], ["Export…", "Use .svg"], "anim.svg"),
        ("exportFigure", ["anim.jpg", "anim.png"], ["Export…", "Choose Another Name"], "anim.png"),
        ("saveAs", ["net.csv"], ["Use .graphml"], "net.graphml"),
        ("saveAs", ["net.v2"], [], "net.v2.graphml"),
        ("exportPolynomial", ["run 1.5"], [], "run 1.5.csv"),
        ("exportGraph", ["net.gv"], [], "net.gv"),
    ],
)
def test_a_name_that_asks_for_another_kind_of_file_is_questioned(path4, command, typed, replies, written):
    path4.reply(*replies)
    path4.paths.extend(path4.folder / name for name in typed)
    path4.command(command)
    assert [path.name for path in path4.folder.iterdir()] == [written]
