"""Compression by suffix.

A list is compressed a chunk at a time, each as a complete stream. All three formats define a run of streams
to be one file, so chunks can be compressed on several cores, and a file cut between two is whole.
"""

import bz2
import gzip
import lzma
import os
from collections.abc import Callable
from functools import partial
from pathlib import PurePath

Compress = Callable[[bytes | memoryview], bytes]

COMPRESSIONS: dict[str, Compress] = {
    ".gz": partial(gzip.compress, compresslevel=1, mtime=0),
    ".bz2": partial(bz2.compress, compresslevel=1),
    ".xz": partial(lzma.compress, preset=0),
}


def compression_for(path: str | os.PathLike[str]) -> Compress | None:
    return COMPRESSIONS.get(PurePath(path).suffix.lower())
