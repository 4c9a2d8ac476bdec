"""Positions in the form that the kernels read: float32 rows padded to whole cache lines."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import Rows

LINE = 16


def zero_rows(n: int, dim: int) -> Rows:
    """Return ``n`` aligned rows of zeros with room for ``dim`` coordinates."""
    stride = -(-dim // LINE) * LINE
    buffer = np.zeros(n * stride + LINE, dtype=np.float32)
    skip = -buffer.ctypes.data // 4 % LINE
    return buffer[skip : skip + n * stride].reshape(n, stride)


def as_rows(positions: NDArray[Any]) -> Rows:
    """Copy an n by dim array into padded rows."""
    n, dim = positions.shape
    rows = zero_rows(n, dim)
    rows[:, :dim] = positions
    return rows
