import bz2
import errno
import gzip
import io
import lzma
import os
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

from domapp.answers.export import ExportCancelled, export_list
from domapp.engines.contract import Options
from domapp.errors import ExportError
from domapp.formats.lists import writer
from domapp.progress import Cancelled
from domapp.rows import indices_of
from tests.engines.block.rows import start, take
from tests.formats.lists.test_lists import PLAIN_FORMATS, read_back

UNPACK = {"": bytes, ".gz": gzip.decompress, ".bz2": bz2.decompress, ".xz": lzma.decompress}
SMALL, ENDLESS = nx.petersen_graph(), nx.cycle_graph(70)


@pytest.fixture(autouse=True)
def small_chunks_and_no_thread_left(monkeypatch):
    monkeypatch.setattr(writer, "_CHUNK_BYTES", 2000)
    before = threading.active_count()
    yield
    assert threading.active_count() == before


@pytest.fixture
def earlier(tmp_path):
    """A file that must be all that its folder holds, unchanged, when the test ends."""
    path = tmp_path / "sets.txt"
    path.write_text("earlier")
    yield path
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "earlier"


def assert_holds(octets, format, graph, count=None):
    names = [str(v) for v in graph]
    expected = [[names[member] for member in indices_of(row)] for row in take(start(graph), count)]
    assert read_back(octets, format, names) == expected


def cancel_after(rows):
    def progress(done, total):
        if done >= rows:
            raise Cancelled

    return progress


@pytest.mark.parametrize("format", PLAIN_FORMATS)
@pytest.mark.parametrize("suffix", UNPACK)
@pytest.mark.parametrize("limit", [None, 0, 300, 10**30])
def test_every_format_and_compression(format, suffix, limit, tmp_path):
    path = tmp_path / f"sets{suffix}"
    count = export_list(start(SMALL), path, format, limit=limit)
    assert count == min(653, 653 if limit is None else limit)
    assert_holds(UNPACK[suffix](path.read_bytes()), format, SMALL, count)
    assert list(tmp_path.iterdir()) == [path]


def test_jobs_do_not_change_a_compressed_file(tmp_path):
    for jobs in (1, 3):
        export_list(start(ENDLESS, Options(jobs=jobs)), tmp_path / f"{jobs}.gz", "txt", limit=2000)
    assert (tmp_path / "1.gz").read_bytes() == (tmp_path / "3.gz").read_bytes()


@pytest.mark.parametrize(("graph", "limit"), [(SMALL, None), (ENDLESS, 500)])
def test_npy_is_valid_in_a_stream(graph, limit):
    stream = io.BytesIO()
    export_list(start(graph), stream, "npy", limit=limit)
    assert_holds(stream.getvalue(), "npy", graph, limit)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="no named pipes")
@pytest.mark.parametrize("format", ["txt", "npy"])
def test_a_named_pipe_is_written_and_not_replaced(format, tmp_path):
    path = tmp_path / "pipe.gz"
    os.mkfifo(path)
    with ThreadPoolExecutor(1) as reader:
        octets = reader.submit(path.read_bytes)
        export_list(start(SMALL), path, format)
    assert path.is_fifo()
    assert_holds(gzip.decompress(octets.result()), format, SMALL)


def test_a_cancel_leaves_the_earlier_file(earlier):
    with pytest.raises(Cancelled) as caught:
        export_list(start(ENDLESS), earlier, "txt", progress=cancel_after(200))
    assert not isinstance(caught.value, ExportCancelled)


def test_a_partial_list_can_be_discarded(earlier):
    with pytest.raises(ExportCancelled) as caught:
        export_list(start(ENDLESS), earlier, "txt", progress=cancel_after(200), keep_partial=True)
    caught.value.partial.discard()


@pytest.mark.parametrize("format", PLAIN_FORMATS)
@pytest.mark.parametrize("suffix", UNPACK)
def test_a_partial_list_can_be_kept(format, suffix, tmp_path):
    path = tmp_path / f"sets{suffix}"
    with pytest.raises(ExportCancelled) as caught:
        export_list(start(ENDLESS), path, format, progress=cancel_after(200), keep_partial=True)
    partial = caught.value.partial
    assert partial.rows >= 200 and not path.exists()
    partial.keep()
    partial.discard()
    assert_holds(UNPACK[suffix](path.read_bytes()), format, ENDLESS, partial.rows)


def test_it_stops_before_the_disk_is_full(earlier, monkeypatch):
    def usage(where):
        used.append(sum(path.stat().st_size for path in earlier.parent.iterdir()))
        return SimpleNamespace(total=100_000, free=100_000 - used[-1])

    used = []
    monkeypatch.setattr(shutil, "disk_usage", usage)
    with pytest.raises(ExportError, match=r"sets\.txt: stopped .* nearly full"):
        export_list(start(ENDLESS), earlier, "txt")
    assert 85_000 < max(used) < 91_000


def test_a_failing_disk_gives_a_message(earlier, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.EDQUOT, "Disk quota exceeded")

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(ExportError, match=r"sets\.txt: Disk quota exceeded"):
        export_list(start(SMALL), earlier, "txt")


@pytest.mark.parametrize(
    ("name", "format", "message"),
    [
        ("missing/sets.txt", "txt", "cannot write .*missing"),
        ("missing/", "txt", "not the name of a file"),
        (".", "txt", "cannot write"),
        ("sets.txt.zst", "txt", r"cannot be written as \.zst"),
        ("sets.txt", "xml", "no list format"),
    ],
)
def test_an_unusable_destination_gives_a_message(name, format, message, earlier):
    with pytest.raises(ExportError, match=message):
        export_list(start(SMALL), os.path.join(earlier.parent, name), format)


def test_numpy_can_map_an_export(tmp_path):
    export_list(start(ENDLESS), tmp_path / "sets.npy", "npy", limit=999)
    assert np.array_equal(np.load(tmp_path / "sets.npy", mmap_mode="r"), take(start(ENDLESS), 999))
