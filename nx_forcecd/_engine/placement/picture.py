"""The picture of a detection."""

import numpy as np

from ..arrays import Floats
from ..forces.projection import principal_components
from ..forces.solvers import settle
from ..options import layout_options
from ..pipeline import Detection
from ..run import Run


def picture_of(found: Detection, dim: int, run: Run) -> Floats:
    """Return positions within [-1, 1], settled from the principal components of the layout."""
    if found.graph.n < 2:
        return np.zeros((found.graph.n, dim))
    start = principal_components(found.rows, np.ones(found.graph.n), dim)
    rows = settle(layout_options(dim=dim).problem(found.graph, start), "majorize", run)
    return fit_unit_box(rows[:, :dim].astype(np.float64))


def fit_unit_box(positions: Floats) -> Floats:
    """Centre the positions and scale them to [-1, 1]."""
    centred = positions - (positions.min(axis=0) + positions.max(axis=0)) / 2
    return centred / (np.abs(centred).max() or 1.0)
