"""The part of each node's edges that stays inside its community."""

import numpy as np

from libc.stdint cimport int32_t, int64_t


def strength_inside(const int64_t[::1] indptr, const int32_t[::1] indices, const double[:] weights,
                    const int32_t[::1] labels):
    """Return, per node, the weight of its edges to nodes of its label, and that of the others."""
    if labels.shape[0] != indptr.shape[0] - 1:
        raise ValueError("Every node needs a label.")
    result = np.empty((2, labels.shape[0]))
    cdef double[:, ::1] split = result
    cdef Py_ssize_t u, entry
    cdef double inside, outside
    cdef bint same
    with nogil:
        for u in range(labels.shape[0]):
            inside = outside = 0
            for entry in range(indptr[u], indptr[u + 1]):
                same = labels[indices[entry]] == labels[u]
                inside += weights[entry] * same
                outside += weights[entry] * (not same)
            split[0, u], split[1, u] = inside, outside
    return result[0], result[1]
