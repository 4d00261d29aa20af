"""Named integers that a kernel changes in place."""

from typing import Any

import numpy as np

Record = Any
Records = Any
"""One set of them, and an array of such."""


def layout(*names: str) -> np.dtype[Any]:
    return np.dtype((np.record, [(name, np.int64) for name in names]), align=True)


def record(**fields: int) -> Record:
    return np.array([tuple(fields.values())], dtype=layout(*fields))[0]
