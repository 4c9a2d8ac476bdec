"""The graph of groups of nodes."""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libc.string cimport memmove

from ..runtime.primitives cimport prefetch
from ..runtime.pool_core cimport Phase, ThreadPool
from .row_sort cimport Row, sort_row

cdef enum:
    CACHED_NODES = 1 << 17
    WAVE = 1 << 18


def contract(indptr, indices, weights, labels, Py_ssize_t count, ThreadPool pool):
    """Return indptr, indices, weights and inner weights of the graph of groups."""
    cdef _Contraction job = _Contraction.__new__(_Contraction)
    job.indptr, job.indices, job.weights, job.labels = indptr, indices, weights, labels
    sizes = np.bincount(labels, minlength=count)
    if len(sizes) > count or len(labels) != len(indptr) - 1:
        raise ValueError(f"Every node needs a label below {count}.")
    job.first = np.concatenate(([0], sizes.cumsum()))
    job.members = np.empty(len(labels), dtype=np.int32)
    job.totals = np.zeros((pool.size, count + 16))
    job.touched = np.empty((pool.size, 2 * count + 32), dtype=np.int32)
    job.inner = inner = np.zeros(count)
    job.out_indptr = out_indptr = np.zeros(count + 1, dtype=np.int64)
    most = np.minimum(np.bincount(labels, np.diff(indptr), count).astype(np.int64), count)
    job.room = np.concatenate(([0], most.cumsum()))
    job.out_indices = out_indices = np.empty(job.room[count] + 1, dtype=np.int32)
    job.out_weights = out_weights = np.empty(job.room[count] + 1)
    cdef int64_t[::1] cursor = np.array(job.first)
    cdef Py_ssize_t u
    with nogil:
        for u in range(job.labels.shape[0]):
            job.members[cursor[job.labels[u]]] = <int32_t>u
            cursor[job.labels[u]] += 1
        job.run(count, pool)
    job = None  # It holds views of the arrays, which may now move.
    out_indices.resize(out_indptr[count], refcheck=False)
    out_weights.resize(out_indptr[count], refcheck=False)
    return out_indptr, out_indices, out_weights, inner


cdef class _Contraction:
    """Writes a wave of rows with ``room`` for the longest they could be, then closes the gaps.

    So the edges are read once, and little more memory is touched than the result takes.
    """

    cdef const int64_t[::1] indptr, first, room
    cdef const int32_t[::1] indices, labels
    cdef const double[:] weights
    cdef int32_t[::1] members, out_indices
    cdef int32_t[:, ::1] touched
    cdef double[:, ::1] totals
    cdef double[::1] inner, out_weights
    cdef int64_t[::1] out_indptr
    cdef Py_ssize_t low

    cdef int run(self, Py_ssize_t count, ThreadPool pool) except -1 nogil:
        cdef Py_ssize_t high = 0
        while high < count:
            self.low = high
            while high < count and self.room[high] - self.room[self.low] < WAVE:
                high += 1
            pool.run(<Phase>_Contraction.gather, <void*>self, high - self.low,
                     1 + (high - self.low) // 64)
            self.close_gaps(high)
        return 0

    cdef inline int64_t place_of(self, Py_ssize_t group) noexcept nogil:
        return self.out_indptr[self.low] + self.room[group] - self.room[self.low]

    cdef void close_gaps(self, Py_ssize_t high) noexcept nogil:
        """Move the wave's rows together, and turn their lengths into offsets."""
        cdef Py_ssize_t group
        cdef int64_t place, end, length
        for group in range(self.low, high):
            place, end = self.place_of(group), self.out_indptr[group]
            length = self.out_indptr[group + 1]
            memmove(&self.out_indices[end], &self.out_indices[place], length * sizeof(int32_t))
            memmove(&self.out_weights[end], &self.out_weights[place], length * sizeof(double))
            self.out_indptr[group + 1] = end + length

    cdef void gather(self, Py_ssize_t start, Py_ssize_t stop, int worker) noexcept nogil:
        cdef double* totals = &self.totals[worker, 0]
        cdef int32_t* touched = &self.touched[worker, 0]
        cdef Py_ssize_t count = self.inner.shape[0]
        cdef Py_ssize_t group, member, entry, found, i, out
        cdef int32_t u, other
        for group in range(self.low + start, self.low + stop):
            found = 0
            for member in range(self.first[group], self.first[group + 1]):
                self.fetch_after(member, totals)
                u = self.members[member]
                for entry in range(self.indptr[u], self.indptr[u + 1]):
                    other = self.labels[self.indices[entry]]
                    touched[found] = other
                    found += totals[other] == 0
                    totals[other] += self.weights[entry]
            sort_row(Row(touched, NULL), found, Row(touched + count + 16, NULL), count)
            self.inner[group] = totals[group] / 2
            out = self.place_of(group)
            for i in range(found):
                other = touched[i]
                if other != group:
                    self.out_indices[out], self.out_weights[out] = other, totals[other]
                    out += 1
                totals[other] = 0
            self.out_indptr[group + 1] = out - self.place_of(group)

    cdef inline void fetch_after(self, Py_ssize_t member, const double* totals) noexcept nogil:
        """Fetch for the next members, each one step further along its chain of look-ups."""
        if member + 12 >= self.members.shape[0]:
            return
        prefetch(&self.indptr[self.members[member + 12]])
        cdef int64_t entry
        cdef int32_t u = self.members[member + 6]
        for entry in range(self.indptr[u], min(self.indptr[u + 1], self.indptr[u] + 64), 8):
            prefetch(&self.indices[entry])
            prefetch(&self.weights[entry])
        if self.members.shape[0] > CACHED_NODES:
            u = self.members[member + 2]
            for entry in range(self.indptr[u], self.indptr[u + 1]):
                prefetch(&self.labels[self.indices[entry]])
            u = self.members[member + 1]
            for entry in range(self.indptr[u], self.indptr[u + 1]):
                prefetch(&totals[self.labels[self.indices[entry]]])
