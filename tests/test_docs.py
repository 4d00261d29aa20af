"""The examples in the README and the manual run as they are written, and the links lead somewhere."""

import argparse
import doctest
import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import domapp
from domapp.bundled import examples
from domapp.cli.main import COMMANDS
from domapp.engines.registry import ENGINES
from domapp.questions.question import TERMS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.fixture(autouse=True)
def among_the_examples(tmp_path, monkeypatch):
    for example in examples():
        shutil.copy(example.path, tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)


@pages_with("pycon")
def test_python_examples(page):
    test = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert tried and not failed


@pages_with("console")
def test_command_examples(page):
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, expected = example.split("\n", 1)
        result = subprocess.run(command, shell=True, capture_output=True, text=True, encoding="utf-8-sig")
        assert result.returncode == 0, f"{command}\n{result.stderr}"
        assert doctest.OutputChecker().check_output(expected, result.stdout, doctest.ELLIPSIS), (
            f"{command}\n{result.stdout}"
        )


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links():
    for page in PAGES:
        links = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8"))
        for name, anchor in links:
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name}: {name}"
            assert not anchor or anchor in anchors(target), f"{page.name}: {name}#{anchor}"
    assert all(f"docs/{page.name}" in PAGES[0].read_text(encoding="utf-8") for page in PAGES[1:])


def test_one_page_names_the_whole_public_interface():
    flags = set()
    for command in [*COMMANDS, "window"]:
        parser = argparse.ArgumentParser(prog="domapp")
        importlib.import_module(f"domapp.cli.{command}").add_arguments(parser)
        flags.update(re.findall(r"(?<![\w-])--?[a-z][\w-]*", parser.format_usage()))
    text = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    named = set(re.findall(r"`(?:domapp )?([\w-]+)", text))
    assert not {*COMMANDS, *flags, *TERMS, *ENGINES, *domapp.__all__} - named
