"""Which domapp this is. Machines that share a job must run the same code, since they exchange its state."""

import functools
import hashlib
from importlib.metadata import version
from pathlib import Path


@functools.cache
def edition() -> str:
    """The version, with a digest of the sources that tells apart two checkouts between releases."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return f"{version('domapp')} ({digest.hexdigest()[:8]})"
