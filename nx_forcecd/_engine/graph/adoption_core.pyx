"""Give unlabelled nodes the label of their neighbours."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from ..runtime.pool_core cimport ThreadPool


def adopt(const int64_t[::1] indptr, const int32_t[::1] indices, const double[:] weights,
          int32_t[::1] labels, ThreadPool pool):
    """Label the nodes that have -1 by their neighbours' vote, nearest to a labelled node first."""
    cdef double[::1] votes = np.zeros(np.max(labels) + 1)
    cdef uint8_t[::1] queued = (np.asarray(labels) >= 0).view(np.uint8)
    cdef const int64_t[::1] waiting = np.flatnonzero(np.asarray(labels) < 0).astype(np.int64)
    cdef int32_t[::1] queue = np.empty(waiting.shape[0], dtype=np.int32)
    cdef Py_ssize_t i, entry, head = 0, tail = 0
    cdef int32_t u, label
    cdef double most
    with nogil:
        for i in range(waiting.shape[0]):
            u = <int32_t>waiting[i]
            for entry in range(indptr[u], indptr[u + 1]):
                if labels[indices[entry]] >= 0:
                    queued[u], queue[tail] = True, u
                    tail += 1
                    break
        while head < tail:
            u = queue[head]
            head += 1
            most = 0
            for entry in range(indptr[u], indptr[u + 1]):
                label = labels[indices[entry]]
                if label >= 0:
                    votes[label] += weights[entry]
                    if votes[label] > most:
                        most, labels[u] = votes[label], label
            for entry in range(indptr[u], indptr[u + 1]):
                label = labels[indices[entry]]
                if label >= 0:
                    votes[label] = 0
                elif not queued[indices[entry]]:
                    queued[indices[entry]], queue[tail] = True, indices[entry]
                    tail += 1
            if head & 1023 == 0:
                pool.check_signals()
