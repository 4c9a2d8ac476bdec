"""Partitioning around medoids, without a matrix of distances."""

import numpy as np

from ..arrays import Ints, Offsets, Rows
from ..labels import count_of
from ..run import Run
from .centres_core import means
from .pam_core import Medoids

# One pass tries this many pairs of a candidate and a point. Larger layouts sample the candidates.
_PAIRS_PER_PASS = 5000**2
_FEWEST_CANDIDATES = 100
_MOST_PASSES = 20


def pam(rows: Rows, labels: Ints, run: Run) -> Ints:
    """Swap medoids with other points while that lowers the sum of distances to the nearest."""
    n, rng = len(rows), run.rng()
    medoids = Medoids(rows, _central_points(rows, labels), run.team)
    tried = min(n, max(_PAIRS_PER_PASS // n, _FEWEST_CANDIDATES))
    for _ in range(_MOST_PASSES):
        if not medoids.try_swaps(rng.choice(n, tried, replace=False)):
            break
    return medoids.labels()


def _central_points(rows: Rows, labels: Ints) -> Offsets:
    """Return the point of each cluster that is nearest to its mean."""
    gaps = rows - means(rows, labels, count_of(labels))[labels]
    order = np.lexsort((np.einsum("uk,uk->u", gaps, gaps), labels))
    sizes = np.bincount(labels)
    return order[sizes.cumsum() - sizes]
