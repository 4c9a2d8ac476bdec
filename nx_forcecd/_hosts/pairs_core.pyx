"""Read a list of pairs of integers without the interpreter's overhead."""

import numpy as np

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t


def drain_pairs(list pairs):
    """Return the pairs as two rows. Each is dropped from the list while it is still in cache."""
    result = np.empty((2, len(pairs)), dtype=np.int32)
    cdef int32_t[:, ::1] ends = result
    cdef Py_ssize_t i
    for i in range(len(pairs)):
        ends[0, i], ends[1, i] = <tuple?>pairs[i]
        pairs[i] = None
        if i & 0xffff == 0:
            PyErr_CheckSignals()
    return result
