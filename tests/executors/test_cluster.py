"""A real Dask cluster on the loopback address, with no dashboard."""

import gzip
import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import closing
from pathlib import Path

import networkx as nx
import pytest

from domapp.cli.main import main
from domapp.executors.cluster import Cluster
from domapp.executors.contract import Piece
from domapp.executors.edition import edition

distributed = pytest.importorskip("distributed")

LOOPBACK = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
WORKER = f"""
import asyncio, sys
from distributed import Worker

async def serve():
    async with Worker(sys.argv[1], nthreads=1, memory_limit=0, name=sys.argv[2], **{LOOPBACK}) as worker:
        await worker.finished()

asyncio.run(serve())
"""


def until(condition):
    for _ in range(24_000):
        if result := condition():
            return result
        time.sleep(0.005)
    raise TimeoutError


class Farm:
    """A scheduler in this process, and workers in their own."""

    def __init__(self, folder):
        self._cluster = distributed.LocalCluster(
            n_workers=0,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        )
        self.scheduler, self.address = self._cluster.scheduler, self._cluster.scheduler_address
        self._folder, self._workers = folder, {}

    def staff(self, number):
        """Start workers until there are this many."""
        while sum(worker.poll() is None for worker in self._workers.values()) < number:
            name = f"worker {len(self._workers)}"
            self._workers[name] = subprocess.Popen(
                [sys.executable, "-c", WORKER, self.address, name],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                cwd=self._folder,
                stderr=subprocess.DEVNULL,
            )
        until(lambda: len(self.scheduler.running) == number)

    def busy(self):
        return [worker.name for worker in list(self.scheduler.workers.values()) if worker.processing]

    def run_and_kill_one(self, line, is_midway):
        self.staff(2)
        killed = []

        def kill():
            killed.append(self._workers[until(lambda: is_midway() and self.busy())[0]])
            killed[0].kill()
            killed[0].wait()

        killer = threading.Thread(target=kill)
        killer.start()
        status = main([*line.split(), "--scheduler", self.address])
        was_killed_midway = bool(killed)
        killer.join()
        assert was_killed_midway
        return status

    def finished(self):
        return self.scheduler.n_tasks - len(self.scheduler.tasks)

    def close(self):
        for worker in self._workers.values():
            worker.kill()
            worker.wait()
        self._cluster.close()


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    farm = Farm(tmp_path_factory.mktemp("workers"))
    yield farm
    farm.close()


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def lines_in(folder):
    return sorted(line for part in Path(folder).glob("part-*") for line in gzip.open(part, "rt"))


def test_a_census_loses_nothing_with_a_worker(farm, capsys, monkeypatch):
    monkeypatch.setattr("domapp.batch.survey._PIECE_SUBSETS", 1000)
    graphs = [*nx.graph_atlas_g(), nx.path_graph(30), nx.petersen_graph()]
    Path("atlas.g6").write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs))
    assert main(["count", "atlas.g6", "--each"]) == 0
    expected, before, in_flight = capsys.readouterr(), farm.finished(), []

    def is_midway():
        in_flight.append(len(farm.scheduler.tasks))
        return farm.finished() > before + 20

    assert farm.run_and_kill_one("count atlas.g6 --each", is_midway) == 0
    assert capsys.readouterr().out == expected.out
    assert farm.finished() - before > 140 > 2 * max(in_flight)


def test_a_search_keeps_its_order_and_a_count_loses_nothing_with_a_worker(farm, capsys):
    line = "list grid:6,7 --minimal --max-size 12"
    assert main(line.split()) == 0
    expected = capsys.readouterr().out
    farm.staff(2)
    assert main([*line.split(), "--scheduler", farm.address]) == 0
    assert capsys.readouterr().out == expected
    before = farm.finished()
    assert (
        farm.run_and_kill_one("count grid:6,7 --minimal --memory 1K", lambda: farm.finished() > before) == 0
    )
    assert capsys.readouterr().out == "3118754\n"


def test_parts_survive_a_lost_worker_and_an_interruption(farm, capsys):
    assert main(["list", "grid:4,4"]) == 0
    expected, line = (
        sorted(capsys.readouterr().out.splitlines(keepends=True)),
        "list grid:4,4 -o sets.txt.gz/",
    )
    assert farm.run_and_kill_one(line, lambda: any(Path().glob("*/part-*"))) == 0
    assert lines_in("sets.txt.gz") == expected
    assert [path.name for path in Path("sets.txt.gz").glob(".*")] == [".domapp-parts.json"]

    parts = sorted(Path("sets.txt.gz").glob("part-*"))
    for part in parts[3:8]:
        part.unlink()
    kept = parts[0].stat().st_ino
    assert main([*line.split(), "--scheduler", farm.address]) == 0
    assert "already holds 11 of its 16 parts" in capsys.readouterr().err
    assert (lines_in("sets.txt.gz"), parts[0].stat().st_ino) == (expected, kept)


def test_an_abandoned_piece_frees_its_worker(farm, capsys):
    farm.staff(1)
    with closing(Cluster(farm.address, print)) as cluster:
        cluster.submit(Piece(spin))
        until(farm.busy)
    assert main(["count", "path:1..3", "--scheduler", farm.address]) == 0
    assert capsys.readouterr().out == "1\n3\n5\n"


def spin(progress):
    while True:
        progress(0, None)
        time.sleep(0.01)


def test_a_worker_with_another_version_is_named(farm, capsys, monkeypatch):
    farm.staff(1)
    monkeypatch.setattr("domapp.executors.edition.version", lambda name: "0.9")
    edition.cache_clear()
    try:
        assert main(["count", "path:1..3", "--scheduler", farm.address]) == 1
    finally:
        edition.cache_clear()
    output, notes = capsys.readouterr()
    assert output == "" and "the worker at tcp://127.0.0.1:" in notes and "this is version 0.9" in notes


def test_an_unreachable_scheduler_is_an_error(capsys, monkeypatch):
    monkeypatch.setattr("domapp.executors.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:  # it is bound and does not listen, so the port is nobody else's
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert main(["count", "path:3", "--scheduler", address]) == 1
    assert capsys.readouterr().err.startswith(f"domapp: cannot reach a Dask scheduler at {address}")
    assert main(["count", "path:3", "--scheduler", "absent.json"]) == 1
    assert "no such scheduler file" in capsys.readouterr().err
