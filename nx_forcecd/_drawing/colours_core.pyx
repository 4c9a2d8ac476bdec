"""Greedy colouring with a cost for each pair of colours."""

import numpy as np

from libc.stdint cimport int32_t, int64_t


def choose(rivals, const double[:, ::1] likeness, double reuse):
    """Give each node in turn the colour least like those of its neighbours in ``rivals``.

    A colour costs ``reuse`` more for each time that it has been given.
    """
    cdef const int64_t[::1] indptr = rivals.indptr
    cdef const int32_t[::1] indices = rivals.indices
    cdef const double[:] weights = rivals.weights
    cdef double[::1] given = np.zeros(len(likeness))
    chosen = np.zeros(rivals.n, dtype=np.int32)
    cdef int32_t[::1] colours = chosen
    cdef Py_ssize_t u, colour, entry
    cdef double cost, least = 0
    with nogil:
        for u in range(colours.shape[0]):
            for colour in range(likeness.shape[0]):
                cost = reuse * given[colour]
                for entry in range(indptr[u], indptr[u + 1]):
                    if indices[entry] < u:
                        cost += weights[entry] * likeness[colour, colours[indices[entry]]]
                if colour == 0 or cost < least:
                    least, colours[u] = cost, <int32_t>colour
            given[colours[u]] += 1
    return chosen
