"""The cache, and the choice between Python and machine code, on kernels of this file's own."""

import os
import threading
import time

import numpy as np
import pytest

from domapp.jit import Mode, cache, functions, inline, kernel, running
from domapp.jit.child import Compilers
from domapp.jit.modes import NoCode, this_thread
from domapp.progress import Cancelled, job_clock

STEP = 1


@inline
def _step():
    return STEP


def count_up(counter, times):
    for _ in range(times):
        counter[0] += _step()
    return counter[0]


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DOMAPP_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "unsaved", {})
    monkeypatch.setattr(this_thread, "python_seconds", 0.0)


def files():
    return list(cache.folder().glob("*/*"))


def run_afresh(mode=Mode.COMPILED, times=3):
    """As a new process would."""
    with running(mode):
        return kernel(count_up)(np.zeros(1, dtype=np.int32), times)


def test_damaged_code_is_compiled_again():
    run_afresh()
    (path,) = files()
    whole = path.read_bytes()
    for damaged in b"", whole[:-1], whole[:500] + bytes(50) + whole[550:]:
        path.write_bytes(damaged)
        with pytest.raises(NoCode):
            run_afresh(Mode.CACHED)
    assert run_afresh() == run_afresh(Mode.CACHED) == 3


def test_code_is_kept_apart_by_processor_and_by_its_helpers_constants(monkeypatch):
    run_afresh()
    with monkeypatch.context() as patch, pytest.raises(NoCode):
        patch.setattr("numba.core.codegen.CPUCodegen._get_host_cpu_name", lambda self: "another")
        run_afresh(Mode.CACHED)
    assert run_afresh(Mode.CACHED) == 3
    monkeypatch.setitem(globals(), "STEP", 2)
    with pytest.raises(NoCode):
        run_afresh(Mode.CACHED)


def test_a_full_disk_costs_nothing_and_leaves_nothing(monkeypatch):
    def fill(path, content):
        path.touch()
        raise OSError(122, "Disk quota exceeded")

    monkeypatch.setattr("pathlib.Path.write_bytes", fill)
    assert run_afresh() == 3 and not files()


def test_only_unused_code_is_removed():
    old, used, new = (f"{name}-{'0' * 24}/{'f' * 24}" for name in ("old", "used", "new"))
    for name in old, used, "project/notes.txt":
        cache.write(name, b"code")
    for path in files():
        os.utime(path, (0, 0))
    cache.read(used)
    cache.write(new, b"code")
    assert {shelf.name.split("-")[0] for shelf in cache.folder().iterdir()} == {"used", "new", "project"}


def test_an_unlisted_kernel_waits_for_its_code_and_no_time_limit_runs_meanwhile():
    began, job_began = time.monotonic(), job_clock()
    assert run_afresh(Mode.AUTO) == 3 and files()
    assert job_clock() - job_began < (time.monotonic() - began) / 2


def test_a_portable_kernel_leaves_python_in_mid_call_and_starts_over(monkeypatch):
    monkeypatch.setattr(functions, "PORTABLE", {kernel(count_up).name})
    monkeypatch.setattr(functions, "_SECONDS_BEFORE_COMPILING", 0.05)
    assert run_afresh(Mode.AUTO) == 3 and not files()
    assert run_afresh(Mode.AUTO, 10**9) == 10**9 and files()


def test_a_child_compiles_even_where_nothing_can_be_saved(tmp_path, monkeypatch):
    (tmp_path / "cache").write_text("a file in the folder's way")
    monkeypatch.setattr(functions.Kernel, "_load", _never_compiling(functions.Kernel._load))
    compilers = Compilers()
    try:
        assert run_afresh() == 3
    finally:
        with compilers.stopping():
            pass


def _never_compiling(load):
    def only_load(kernel, signature):
        this_thread.compiling = False
        return load(kernel, signature)

    return only_load


def test_waiting_for_a_child_ends_on_cancelling_and_on_stopping(monkeypatch):
    compilers, outcomes = Compilers(), []

    def wait():
        try:
            compilers.call(time.sleep, 3600, urgent=False)
        except Cancelled:
            outcomes.append("cancelled")

    monkeypatch.setattr(this_thread, "is_cancelled", lambda: True)
    wait()
    waiter = threading.Thread(target=wait)
    waiter.start()
    assert compilers.busy
    with compilers.stopping():
        waiter.join()
    assert outcomes == ["cancelled"] * 2 and not compilers.busy
