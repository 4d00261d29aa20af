"""The decorators for compiled code, and where that code is cached.

Numba's own cache fails at import when no folder is writable, and misses edits to a function that a kernel
calls in another file. So kernels are cached in the user's cache folder, under a digest of every source file
in their own directory. A kernel therefore calls only compiled functions of its own directory.
"""

import functools
import hashlib
import inspect
import os
import shutil
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])

_STALE_SECONDS = 30 * 24 * 3600
_config: Any = numba.config  # its settings are made at run time
_config_lock = threading.Lock()


def kernel(function: Function) -> Function:
    """Compile an entry point: it releases the GIL, and is cached wherever a cache can be written."""
    return _entry_point(function)


def inline(function: Function) -> Function:
    """Compile a helper into each kernel that calls it."""
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))


def bare_kernel(function: Function) -> Function:
    """A kernel that neither makes nor returns an array, and so is spared Numba's reference counting."""
    return _entry_point(function, _nrt=False)


def bare_inline(function: Function) -> Function:
    """A helper of bare kernels. It is typed once and inlined by LLVM, however many places call it."""
    options: Any = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


def _entry_point(function: Function, **options: Any) -> Function:
    folder = _cache_folder(Path(inspect.getfile(function)).parent)
    with _config_lock:
        # Numba reads this setting once, as it decorates; other users of Numba get theirs back.
        previous, _config.CACHE_DIR = _config.CACHE_DIR, str(folder or "")
        try:
            compiled = numba.njit(nogil=True, cache=bool(folder), error_model="numpy", **options)(function)
        finally:
            _config.CACHE_DIR = previous
    return cast(Function, compiled)


@functools.cache
def _cache_folder(sources: Path) -> Path | None:
    digest = hashlib.sha256(numba.__version__.encode())
    for path in [Path(__file__), *sorted(sources.glob("*.py"))]:
        digest.update(path.read_bytes())
    root = Path(os.environ.get("DOMAPP_CACHE_DIR") or platformdirs.user_cache_dir("domapp")) / "kernels"
    folder = root / f"{sources.name}-{digest.hexdigest()[:16]}"
    try:
        if not folder.exists():
            folder.mkdir(parents=True, exist_ok=True)
            _remove_stale(root, sources.name)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _remove_stale(root: Path, name: str) -> None:
    for folder in root.glob(f"{name}-*"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _STALE_SECONDS:
                shutil.rmtree(folder)
