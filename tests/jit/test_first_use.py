"""With an empty cache, small jobs do without Numba, and the window knows what to compile for large ones."""

import os
import subprocess
import sys

from domapp.answers.rehearsal import rehearse
from domapp.bundled import resource_path
from domapp.jit import Mode, running
from domapp.jit.functions import Kernel
from domapp.jit.portable import PORTABLE

PROGRAM = """
import sys
from domapp.cli.main import main

commands = [["list", "--algorithm", name] for name in ("eds", "eds-d", "eds-g", "block", "search")]
for terms in [], ["--minimal"], ["--connected"]:
    commands += [["list", *terms], ["count", *terms], ["sample", *terms]]
for name, *flags in commands:
    assert main([name, sys.argv[1], *flags]) == 0
    assert "numba" not in sys.modules, (name, flags)
"""


def test_commands_on_the_petersen_graph(tmp_path):
    environment = os.environ | {"DOMAPP_CACHE_DIR": str(tmp_path), "DOMAPP_KERNELS": "auto"}
    command = [sys.executable, "-c", PROGRAM, resource_path("examples", "petersen.graphml")]
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert "653" in result.stdout.splitlines()


def test_the_rehearsal_calls_every_engine_and_the_slowest_to_compile(monkeypatch):
    called, call = set(), Kernel.__call__

    def record(kernel, *arguments, **keywords):
        called.add(kernel.name.removeprefix("domapp."))
        return call(kernel, *arguments, **keywords)

    monkeypatch.setattr(Kernel, "__call__", record)
    with running(Mode.COMPILED):
        rehearse()
    assert {name for name in PORTABLE if name.startswith(("engines", "formats"))} <= called
    assert {"counting.stepping:advance", "solver.swaps:walk", "graphs.traversals:peel"} <= called
