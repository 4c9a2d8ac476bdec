"""Partitions as arrays with one label per node."""

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Ints


def count_of(labels: Ints) -> int:
    """Return the number of communities, given labels 0..k-1."""
    return int(labels.max(initial=-1)) + 1


def by_size(labels: ArrayLike) -> Ints:
    """Renumber labels of 0 or more as 0..k-1: largest community first, ties by first node."""
    old = np.asarray(labels, dtype=np.intp)
    sizes = np.bincount(old)
    first = np.full(len(sizes), len(old))
    np.minimum.at(first, old, np.arange(len(old)))
    rank = np.empty(len(sizes), dtype=np.int32)
    rank[np.lexsort((first, -sizes))] = np.arange(len(sizes), dtype=np.int32)
    return rank[old]
