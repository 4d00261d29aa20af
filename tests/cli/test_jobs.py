"""--jobs, a folder of parts, and the manual's recipe for GNU parallel."""

import gzip
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.test_docs import ROOT, blocks

NO_SOCKET = """
import sys

def refuse(event, arguments):
    if event == "socket.__new__":
        print("a socket was opened", file=sys.stderr)

sys.addaudithook(refuse)
"""


@pytest.mark.parametrize(
    "line",
    [
        "list grid:5,7 --minimal --format csv",
        "list grid:5,7 --max-size 11 --shard 2/3 --limit 3000 --format jsonl",
        "count grid:4,6 --connected --by-size --memory 1K",
    ],
)
def test_the_output_is_that_of_one_job(domapp, line):
    alone = domapp(line)
    assert alone[0] == 0 and alone[1].count("\n") > 9
    assert domapp(line + " --jobs 3") == alone


def test_no_process_opens_a_socket_without_a_scheduler(domapp, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(NO_SOCKET)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])}

    def run(*words):
        return subprocess.run([sys.executable, *words], env=environment, capture_output=True, text=True)

    assert "a socket" in run("-c", "import socket; socket.socket().close()").stderr
    census = run("-m", "domapp", "count", "path:1..3", "--jobs", "2")
    assert (census.stdout, census.stderr) == ("1\n3\n5\n", "")


def test_a_folder_goes_on_from_its_parts_and_refuses_another_list(domapp):
    line = "list grid:3,4 --minimal --up-to-symmetry --exclude 1 --exclude 4 -o sets.csv/"
    assert domapp(line + " --jobs 2") == (0, "", "")
    parts = {path: path.read_text() for path in sorted(Path("sets.csv").glob("part-*.csv"))}
    rows = sorted(row for text in parts.values() for row in text.splitlines()[1:])
    assert rows == sorted(domapp(line.replace("-o sets.csv/", "--format csv"))[1].splitlines()[1:])
    for path in list(parts)[::2]:
        path.unlink()
    for other, what in ((" --exclude 3", "graph or question"), (" --format txt", "format")):
        status, _, notes = domapp(line + other)
        assert status == 1 and f"holds a list with another {what}" in notes
    assert "already holds 8 of its 16 parts" in domapp(line)[2]
    assert {path: path.read_text() for path in parts} == parts
    Path("sets.csv/.domapp-parts.json").unlink()
    assert "parts of some other list" in domapp(line)[2]


@pytest.mark.skipif(not shutil.which("parallel"), reason="GNU parallel is not installed")
def test_the_recipe_for_gnu_parallel(domapp, tmp_path):
    [recipe] = [block for block in blocks(ROOT / "docs" / "lists.md", "sh") if "| parallel " in block]
    Path("road.gr").write_text("p ds 16 16\n" + "".join(f"{v} {v % 16 + 1}\n" for v in range(1, 17)))
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "PARALLEL_HOME": str(tmp_path)}
    subprocess.run(["sh", "-ec", recipe], env=environment, check=True)
    lines = gzip.decompress(Path("sets.txt.gz").read_bytes()).decode().splitlines()
    assert sorted(lines) == sorted(domapp("list road.gr")[1].splitlines())
