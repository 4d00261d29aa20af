"""With an empty cache, small jobs do without Numba."""

import os
import subprocess
import sys

from domapp.bundled import resource_path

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
