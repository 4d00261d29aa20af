"""Machine code on disk, in place of Numba's own cache.

That one raises on a damaged file or a full disk, misses edits to helpers in other files, and keeps an index
that two writers can set at odds with its data. Here each piece of code is one file, named after all that
went into it, and put in place whole. Whatever goes wrong, the code is just compiled again.
"""

import hashlib
import os
import pickle
import sys
import time
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
import platformdirs
from numba.core import serialize, sigutils
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from domapp.jit.fingerprint import fingerprint

_STALE_SECONDS = 30 * 24 * 3600
_CHECKSUM_BYTES = hashlib.sha256().digest_size


class CodeCache(NullCache):
    """What a Numba dispatcher asks before it compiles, and tells afterwards."""

    def __init__(self, kernel: Any) -> None:
        self._kernel = kernel

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        content = _read(self._path(sig, target_context.codegen()))
        if content is not None:
            with suppress(Exception):  # unpickling can raise anything
                return CompileResult._rebuild(target_context, *pickle.loads(content))
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if not cres.library.has_dynamic_globals:  # those are addresses in this process
            _write(self._path(sig, cres.codegen), serialize.dumps(cres._reduce()))

    def _path(self, signature: Any, codegen: Any) -> Path:
        versions = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__
        processor = codegen.magic_tuple()
        arguments = [_spell(kind) for kind in sigutils.normalize_signature(signature)[0]]
        settings = numba.config.BOUNDSCHECK, numba.config.OPT  # type: ignore[attr-defined]
        key = repr((fingerprint(self._kernel), arguments, processor, versions, settings))
        return folder() / f"{self._kernel.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:32]}"


def folder() -> Path:
    return Path(os.environ.get("DOMAPP_CACHE_DIR") or platformdirs.user_cache_dir("domapp")) / "code"


def _spell(kind: Any) -> Any:
    """A type in full: Numba's name for a named tuple leaves out its module and its fields."""
    if not isinstance(kind, numba.types.BaseTuple):
        return str(kind)
    return str(getattr(kind, "instance_class", "")), getattr(kind, "fields", ()), [*map(_spell, kind)]


def _read(path: Path) -> bytes | None:
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    if hashlib.sha256(content).digest() != checksum:
        return None
    with suppress(OSError):
        os.utime(path)  # what is in use never goes stale
    return content


def _write(path: Path, content: bytes) -> None:
    draft = path.with_suffix(f".{uuid.uuid4().hex}")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        _remove_stale(path.parent)
        try:
            draft.write_bytes(hashlib.sha256(content).digest() + content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def _remove_stale(directory: Path) -> None:
    for path in directory.iterdir():
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > _STALE_SECONDS:
                path.unlink()
