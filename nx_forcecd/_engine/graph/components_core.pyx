"""Connected components by a lock-free union-find.

SciPy's would need a copy of the graph without the edges between labels. At a million edges that
takes 50 ms against 4, which would add a sixth to a detection.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t

from ..runtime.primitives cimport shared_load, shared_replace, shared_store
from ..runtime.pool_core cimport Phase, ThreadPool


def components(indptr, indices, within, ThreadPool pool):
    """Number the components by their first node. With ``within``, only equal labels join."""
    cdef _Forest forest = _Forest.__new__(_Forest)
    cdef Py_ssize_t u, n = len(indptr) - 1
    cdef int32_t count = 0
    cdef bint whole = within is None and len(indices) > 4 * n
    forest.indptr, forest.indices = indptr, indices
    forest.within = np.zeros(n, dtype=np.int32) if within is None else within
    forest.parent = labels = np.arange(n, dtype=np.int32)
    forest.piece = np.empty(n if whole else 0, dtype=np.int32)
    if forest.within.shape[0] != n:
        raise ValueError("Every node needs a label.")
    with nogil:
        # Two edges of each node build most of a giant component, whose nodes can then be passed
        # over: whoever else is tied to them makes the union (Sutton et al., 2018).
        if whole:
            pool.run(<Phase>_Forest.join_some, <void*>forest, n, 1024)
        if whole and forest.find_giant():
            pool.run(<Phase>_Forest.join_others, <void*>forest, n, 1024)
        else:
            pool.run(<Phase>_Forest.join, <void*>forest, n, 1024)
        # A parent precedes its child, so it already holds its final number.
        for u in range(n):
            if forest.parent[u] == u:
                forest.parent[u] = count
                count += 1
            else:
                forest.parent[u] = forest.parent[forest.parent[u]]
    return labels


cdef class _Forest:
    """The lower root always wins, so the outcome does not depend on the order of the unions."""

    cdef const int64_t[::1] indptr
    cdef const int32_t[::1] indices, within
    cdef int32_t[::1] parent, piece
    cdef int32_t giant

    cdef void join_some(self, Py_ssize_t start, Py_ssize_t stop, int _worker) noexcept nogil:
        cdef Py_ssize_t u, first, end
        for u in range(start, stop):
            first, end = self.indptr[u], self.indptr[u + 1]
            if first < end:
                _unite(&self.parent[0], <int32_t>u, self.indices[first])
                _unite(&self.parent[0], <int32_t>u, self.indices[(first + end) // 2])

    cdef bint find_giant(self) noexcept nogil:
        """Note each node's root, and tell whether that of the middle node has most nodes."""
        cdef Py_ssize_t u, size = 0, n = self.parent.shape[0]
        self.giant = _root(&self.parent[0], <int32_t>(n // 2))
        for u in range(n):
            self.piece[u] = self.parent[u] = self.parent[self.parent[u]]
            size += self.piece[u] == self.giant
        return 2 * size > n

    cdef void join_others(self, Py_ssize_t start, Py_ssize_t stop, int _worker) noexcept nogil:
        cdef Py_ssize_t u, entry
        for u in range(start, stop):
            if self.piece[u] != self.giant:
                for entry in range(self.indptr[u], self.indptr[u + 1]):
                    _unite(&self.parent[0], <int32_t>u, self.indices[entry])

    cdef void join(self, Py_ssize_t start, Py_ssize_t stop, int _worker) noexcept nogil:
        cdef int32_t* parent = &self.parent[0]
        cdef int32_t[64] fellows
        cdef Py_ssize_t u, entry, end, found, i
        cdef int32_t v
        for u in range(start, stop):
            entry, end = self.indptr[u], self.indptr[u + 1]
            while entry < end and self.indices[entry] < u:
                # Collecting first keeps an unpredictable branch out of the loop that misses cache.
                found = 0
                while entry < end and found < 64 and self.indices[entry] < u:
                    v = self.indices[entry]
                    fellows[found] = v
                    found += self.within[v] == self.within[u]
                    entry += 1
                for i in range(found):
                    _unite(parent, <int32_t>u, fellows[i])


cdef inline void _unite(int32_t* parent, int32_t u, int32_t v) noexcept nogil:
    while True:
        u, v = _root(parent, u), _root(parent, v)
        if u == v or shared_replace(parent + max(u, v), max(u, v), min(u, v)):
            return


cdef inline int32_t _root(int32_t* parent, int32_t u) noexcept nogil:
    cdef int32_t above = shared_load(parent + u), higher
    while above != u:
        higher = shared_load(parent + above)
        if higher != above:
            shared_store(parent + u, higher)
        u, above = above, higher
    return u
