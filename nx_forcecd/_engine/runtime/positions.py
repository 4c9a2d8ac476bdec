"""Positions in the form that the kernels read: float32 rows padded to whole cache lines."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import Ints, Positions

LINE = 16


def zero_positions(n: int, dim: int) -> Positions:
    """Return ``n`` aligned rows of zeros with room for ``dim`` coordinates."""
    stride = -(-dim // LINE) * LINE
    buffer = np.zeros(n * stride + LINE, dtype=np.float32)
    skip = -buffer.ctypes.data // 4 % LINE
    return buffer[skip : skip + n * stride].reshape(n, stride)


def padded(points: NDArray[Any]) -> Positions:
    """Copy an n by dim array into padded rows."""
    n, dim = points.shape
    positions = zero_positions(n, dim)
    positions[:, :dim] = points
    return positions


def rows_of(positions: Positions, nodes: Ints) -> Positions:
    """Return the rows of some nodes, aligned."""
    # Any other mode would go through a buffer.
    return positions.take(nodes, axis=0, out=zero_positions(len(nodes), positions.shape[1]), mode="clip")
