"""What a solver is given."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Mask, Rows
from ..graph import Graph
from ..rows import as_rows, zero_rows
from ..run import Run
from .models import Model


@dataclass(frozen=True, eq=False)
class Problem:
    """A layout to find, for a graph with at least one edge and with rounded weights.

    ``start`` has a row per node, of size near 1, and ``pinned`` marks those that stay there.
    ``max_iter`` and ``step`` are None where the solver decides.
    """

    graph: Graph
    model: Model
    node_weights: Floats
    dim: int
    max_iter: int | None = None
    step: float | None = None
    start: Floats | Rows | None = None
    pinned: Mask | None = None

    def start_rows(self, run: Run) -> Rows:
        """Return new rows at ``start``, or scattered with an RMS radius of 1."""
        if self.start is not None:
            return as_rows(self.start)
        rows = zero_rows(self.graph.n, self.dim)
        run.rng().random(dtype=np.float32, out=rows)
        rows -= np.float32(0.5)
        rows *= np.float32((12 / self.dim) ** 0.5)
        rows[:, self.dim :] = 0
        return rows
