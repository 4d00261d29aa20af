"""Many graphs: the census beside networkx's parser, and what a second core gains."""

import io
import json
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import redirect_stdout
from pathlib import Path

import networkx as nx

from domapp.cli.main import main
from tests.benchmarks.bench_window import screen
from tests.benchmarks.harness import Figure, best_seconds

GENG = shutil.which("nauty-geng") or shutil.which("geng")
KINDS = ("", "--minimal", "--minimum", "--total", "--independent", "--connected")
PARSED = 10_000
WITH_PEAK = (
    "import sys; from domapp.cli.main import main; assert main() == 0;"
    "from tests.benchmarks.harness import peak_megabytes; print(peak_megabytes(), file=sys.stderr)"
)
SHARED = {
    "a search for rare sets": "list queen:12 --max-size 6",
    "a count by enumeration": "count regular:50,5 --minimal --memory 1K",
}


def in_process(line):
    """Without the start of Python, which networkx is not charged for either."""
    with redirect_stdout(io.TextIOWrapper(io.BytesIO())) as output:
        assert main(line.split()) == 0
    return output.buffer.getvalue()


def as_command(line):
    """Its seconds from start to end, and its peak memory in MB."""
    command, start = [sys.executable, "-c", WITH_PEAK, *line.split()], time.perf_counter()
    result = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return time.perf_counter() - start, float(result.stderr)


def gain(job, line, repeats=2):
    outputs = set()
    one, two = (
        best_seconds(lambda j=j: outputs.add(in_process(f"{line} --jobs {j}")), repeats) for j in (1, 2)
    )
    assert len(outputs) == 1
    detail = f"{one:.2f} s against {two:.2f} s"
    return Figure(f"{job}, with --jobs 2", one / two, "× one job", at_least=1.6, detail=detail)


def census(folder):
    codes = subprocess.check_output([GENG, "-q", "9"])
    (nine := folder / "nine.g6").write_bytes(codes)
    (repeated := folder / "repeated.g6").write_bytes(6 * codes)
    lines = codes.split()
    sample = lines[:: len(lines) // PARSED]
    parsing = len(sample) / best_seconds(lambda: all(nx.from_graph6_bytes(line) for line in sample))
    rates = {
        f"{command} {kind}".strip(): len(lines)
        / best_seconds(lambda words=f"{command} {nine} --each {kind}": in_process(words), 2)
        for command in ("count", "gamma")
        for kind in KINDS
    }
    slowest, unit = min(rates, key=rates.get), "× networkx's parsing"
    detail = f"{slowest}: {rates[slowest] / 1e6:.2f} M graphs/s against {parsing / 1e3:.0f} k"
    detail += f"; count: {rates['count'] / 1e6:.2f} M"
    job = f"--each on the {len(lines):,} graphs of 9 vertices"
    yield Figure(
        f"{job}: slowest of {len(rates)}", rates[slowest] / parsing, unit, at_least=10, detail=detail
    )
    (seconds, peak), (_, longer_peak) = (as_command(f"count {path} --each") for path in (nine, repeated))
    yield Figure(
        f"count {job}, with start-up", len(lines) / seconds / parsing, unit, detail=f"{seconds:.2f} s"
    )
    job, detail = "peak memory of a census that is six times as long", f"{longer_peak:.0f} MB"
    yield Figure(job, longer_peak / peak, "× the shorter", at_most=1.1, detail=detail)
    yield gain("a compiled census", f"count {repeated} --each --connected")


def table(folder):
    (path := folder / "million.g6").write_bytes(4 * (folder / "nine.g6").read_bytes())
    with screen() as environment:
        command = [sys.executable, "-m", "tests.benchmarks.table_probe", path]
        probe = json.loads(subprocess.check_output(command, env=environment))
    job = f"a table of {probe['rows']:,} graphs"
    yield Figure(f"{job}: opened and filled in", probe["filled"], "s")
    yield Figure(f"{job}: longest stall of the window", probe["stall"], "ms", at_most=100)
    yield Figure(f"{job}: peak memory, over that of a small table", probe["memory"], "MB", at_most=250)


def figures():
    if GENG:
        with tempfile.TemporaryDirectory() as folder:
            yield from census(Path(folder))
            yield from table(Path(folder))
    for job, line in SHARED.items():
        yield gain(job, line)
    in_process("count gnp:26,0.2,1..20")  # compiles
    yield gain("a census by the general routes", "count gnp:26,0.2,1..3000", repeats=1)
