"""What the papers' solvers share: nodes that move all at once, under forces that they can read."""

from abc import ABC, abstractmethod

import numpy as np

from ..arrays import Rows
from ..rows import zero_rows
from ..run import Run
from .problem import Problem

# Up to this many nodes, repulsion is summed over all pairs.
EXACT_UP_TO = 2048
_JITTER = 1e-3


class Motion(ABC):
    """Positions ``rows``, and the net ``force`` on them as of the last :meth:`feel`.

    A node's velocity is its force times its ``mobility``, which is 0 if it is pinned. ``length``
    is the unit in which the papers give steps and temperatures.
    """

    length: float
    mobility: Rows

    def __init__(self, problem: Problem, run: Run) -> None:
        graph = problem.graph
        self.rows, self.force = problem.start_rows(run), zero_rows(graph.n, problem.dim)
        self.free = np.ones(graph.n, dtype=bool) if problem.pinned is None else ~problem.pinned
        if problem.start is not None:
            # Nodes that coincide exert no force on each other, and might never part.
            shake = run.rng().uniform(-_JITTER, _JITTER, (graph.n, problem.dim))
            self.rows[:, : problem.dim] += shake * self.free[:, None]

    @abstractmethod
    def feel(self, done: int, total: int) -> None:
        """Compute the forces for the iteration that follows ``done`` of ``total``."""

    def inverse(self, resistance: np.ndarray) -> Rows:
        """Return a column of 1 / resistance, with 0 for the nodes that must not or cannot move."""
        movable = self.free & (resistance > 1e-30)
        return (movable / np.maximum(resistance, 1e-30)).astype(np.float32)[:, None]


def lengths(rows: Rows) -> Rows:
    """Return the length of each row, as a column."""
    return np.sqrt(np.einsum("uk,uk->u", rows, rows))[:, None]


def shorten(moves: Rows, longest: float) -> Rows:
    """Cut the rows that are longer than ``longest`` down to it, in place."""
    moves *= np.float32(longest) / np.maximum(lengths(moves), np.float32(longest))
    return moves


def dot(first: Rows, second: Rows) -> float:
    """Return the inner product of two layouts. Unlike BLAS, einsum always sums in one order."""
    return float(np.einsum("uk,uk->u", first, second).sum(dtype=np.float64))
