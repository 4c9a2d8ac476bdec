"""k-means, by Lloyd's iteration."""

import numpy as np

from ..arrays import Ints, Rows
from ..labels import count_of
from ..run import Run
from .centres_core import assign, means

_MOST_ITERATIONS = 100


def kmeans(rows: Rows, labels: Ints, run: Run) -> Ints:
    """Improve ``labels`` until each point is nearest to the mean of its own cluster."""
    labels, count = labels.copy(), count_of(labels)
    centres = np.full((count, rows.shape[1]), np.nan, dtype=np.float32)
    for _ in range(_MOST_ITERATIONS):
        before, centres = centres, means(rows, labels, count)
        emptied = np.bincount(labels, minlength=count) == 0
        centres[emptied] = before[emptied]
        moved = (centres != before).any(axis=1)
        if not moved.any():
            break
        assign(rows, centres, moved, labels, run.team)
    return labels
