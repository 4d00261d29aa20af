"""The scripts behind the Makefile, run against stand-ins for the system's tools."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).parents[1] / ".ci"

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the Makefile needs a POSIX shell")


@pytest.fixture
def run(tmp_path):
    """Runs a script on a Linux that has only the given programs, each a line of shell."""

    def run(script, *arguments, **programs):
        for name in "sh", "env", "grep", "dirname":
            (tmp_path / name).symlink_to(shutil.which(name))
        defaults = {"uname": "echo Linux", "id": "echo 0", "ldconfig": "", "find": "echo font.ttf"}
        for name, body in (defaults | programs).items():
            path = tmp_path / name.replace("_", "-")
            path.write_text(f"#!/bin/sh\n{body}\n")
            path.chmod(0o755)
        command = [tmp_path / "sh", SCRIPTS / script, *arguments]
        return subprocess.run(
            command, env={"PATH": str(tmp_path)}, cwd=tmp_path, capture_output=True, text=True
        )

    return run


def test_only_missing_libraries_are_installed(run):
    result = run("system-packages", "qt", apt_get='echo "apt $*"', ldconfig="echo 'libEGL.so.1 (libc6)'")
    installed = result.stdout.splitlines()[-1].split()
    assert result.returncode == 0 and installed[:2] == ["apt", "install"]
    assert {"libxcb-cursor0", "libxcb-render-util0", "libxcb-icccm4"} <= set(installed)
    assert "libegl1" not in installed


def test_nothing_is_asked_when_nothing_is_missing(run):
    result = run("system-packages", "display", apt_get="echo apt", Xvfb="", xauth="", xdotool="")
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")


def test_a_user_who_may_not_sudo_is_told_what_to_ask_for(run):
    result = run("system-packages", "display", apt_get="", id="echo 1000", sudo="exit 1", Xvfb="", xauth="")
    assert result.returncode == 1 and "apt-get install xdotool" in result.stderr


def test_other_distributions_get_the_names(run):
    result = run("system-packages", "qt")
    assert result.returncode == 0 and "libxcb-cursor.so.0" in result.stderr


def test_an_old_python_is_passed_over(run):
    result = run("create-venv", python3="exit 1", **{"python3.12": ""})
    assert result.returncode == 0 and "with python3.12" in result.stdout


def test_with_no_new_python_the_way_out_is_named(run):
    result = run("create-venv", python3="exit 1")
    assert result.returncode == 1 and "Python 3.11 or newer" in result.stderr


def test_the_newest_python_is_found_among_those_that_run(run, tmp_path):
    (tmp_path / "sort").symlink_to(shutil.which("sort"))
    (tmp_path / "tail").symlink_to(shutil.which("tail"))
    pythons = {
        "python3": "echo 3.11",
        "python3.9": "echo 3.9",
        "python3.13": "echo 3.13",
        "python3.14": "exit 127",
    }
    assert run("newest-python", **pythons).stdout == f"3.13 {tmp_path}/python3.13\n"
