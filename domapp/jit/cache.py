"""Machine code on disk, in place of Numba's own cache.

That one raises on a damaged file or a full disk, misses edits to helpers in other files, and keeps an index
that two writers can set at odds with its data. Here each piece of code is one file, named after all that
went into it, and put in place whole. Whatever goes wrong, the code is just compiled again.
"""

import hashlib
import os
import time
import uuid
from contextlib import suppress
from pathlib import Path

import platformdirs

_STALE_SECONDS = 30 * 24 * 3600
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_DIGEST = "[0-9a-f]" * 24
_OUR_FILES = f"*-{_DIGEST}/{_DIGEST}*"
"""The user names the folder, and may keep other things in it."""

unsaved: dict[str, bytes] = {}
"""The code that the disk would not take, by name."""


def folder() -> Path:
    return Path(os.environ.get("DOMAPP_CACHE_DIR") or platformdirs.user_cache_dir("domapp")) / "code"


def has_shelf(shelf: str) -> bool:
    """Whether any code is named ``shelf/…``."""
    return os.path.isdir(folder() / shelf) or any(name.startswith(shelf) for name in list(unsaved))


def read(name: str) -> bytes | None:
    if name in unsaved:
        return unsaved[name]
    path = folder() / name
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


def write(name: str, content: bytes) -> None:
    _remove_stale()
    path = folder() / name
    draft = path.with_suffix(f".{uuid.uuid4().hex}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(hashlib.sha256(content).digest() + content)
        draft.replace(path)
    except OSError:
        unsaved[name] = content
        with suppress(OSError):
            draft.unlink()


def _remove_stale() -> None:
    with suppress(OSError):
        for path in list(folder().glob(_OUR_FILES)):
            with suppress(OSError):
                if time.time() - path.stat().st_mtime > _STALE_SECONDS:
                    path.unlink()
                    path.parent.rmdir()  # if that was its last
