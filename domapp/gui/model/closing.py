"""How the solver's bounds have closed over time."""

import time

import numpy as np
from numpy.typing import NDArray

_MOST_POINTS = 400


class Closing:
    """Its clock runs only while the solver does."""

    def __init__(self) -> None:
        self._points: list[tuple[float, float, float]] = []
        self._seconds = 0.0
        self._since: float | None = None

    @property
    def is_running(self) -> bool:
        return self._since is not None

    @property
    def seconds(self) -> float:
        return self._seconds + (0 if self._since is None else time.monotonic() - self._since)

    def run(self, on: bool) -> None:
        self._seconds, self._since = self.seconds, time.monotonic() if on else None

    def add(self, lower: float, upper: float | None) -> None:
        if len(self._points) == _MOST_POINTS:
            del self._points[1::2]
        self._points.append((self.seconds, lower, np.nan if upper is None else upper))

    def steps(self) -> NDArray[np.float64]:
        """The corners of both staircases up to now, as three rows: times, lower bounds and upper bounds."""
        times, lower, upper = np.repeat(np.reshape(self._points, (-1, 3)).T, 2, axis=1)
        return np.array([np.append(times, self.seconds)[1:], lower, upper])
