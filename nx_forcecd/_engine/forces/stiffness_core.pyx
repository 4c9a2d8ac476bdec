"""How firmly its edges hold each node."""

import numpy as np

from libc.math cimport powf, sqrtf
from libc.stdint cimport int32_t, int64_t

from ..primitives cimport squared_distance
from ..team_core cimport Phase, Team


def stiffness(indptr, indices, weights, rows, float exponent, float softening, Team team):
    """Return, per node, the sum over its edges of attraction divided by the softened length."""
    cdef _Springs job = _Springs.__new__(_Springs)
    job.indptr, job.indices, job.weights, job.rows = indptr, indices, weights, rows
    job.power, job.floor = (exponent - 1) / 2, softening * softening
    job.total = total = np.empty(len(rows))
    with nogil:
        team.run(<Phase>_Springs.add, <void*>job, job.total.shape[0], 128)
    return total


cdef class _Springs:
    cdef const int64_t[::1] indptr
    cdef const int32_t[::1] indices
    cdef const double[:] weights
    cdef const float[:, ::1] rows
    cdef double[::1] total
    cdef float power, floor

    cdef void add(self, Py_ssize_t start, Py_ssize_t stop, int _worker) noexcept nogil:
        cdef Py_ssize_t u, entry
        cdef float squared
        cdef double total
        for u in range(start, stop):
            total = 0
            for entry in range(self.indptr[u], self.indptr[u + 1]):
                squared = self.floor + squared_distance(
                    &self.rows[u, 0], &self.rows[self.indices[entry], 0], self.rows.shape[1])
                total += self.weights[entry] * (
                    1 / sqrtf(squared) if self.power == -0.5 else powf(squared, self.power))
            self.total[u] = total
