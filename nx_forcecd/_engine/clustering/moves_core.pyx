"""Move single nodes to the community that suits them best."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from ..primitives cimport prefetch
from ..team_core cimport Phase, Team

cdef enum:
    MOST_PASSES = 20


def move_nodes(indptr, indices, weights, strength, labels, double price, bint keep_all, Team team):
    """Change ``labels`` in place, and return the number of moves.

    A node's gain from a community is the weight of its edges to it, less ``price`` times its
    strength times the community's. With ``keep_all`` the last node of a community stays.
    """
    cdef _Moves job = _Moves.__new__(_Moves)
    job.indptr, job.indices, job.weights, job.strength = indptr, indices, weights, strength
    job.labels, job.price, job.keep_all = labels, price, keep_all
    job.volume, job.size = np.bincount(labels, strength), np.bincount(labels).astype(np.int32)
    job.links = np.zeros((team.size, job.size.shape[0] + 16))
    job.touched = np.empty((team.size, job.size.shape[0] + 16), dtype=np.int32)
    job.restless = np.ones(len(labels), dtype=np.uint8)
    cdef Py_ssize_t moved, total = 0
    with nogil:
        for _ in range(MOST_PASSES):
            # Threads find the few nodes that want to move. One thread then moves them in order.
            team.run(<Phase>_Moves.screen, <void*>job, job.labels.shape[0], 512)
            moved = job.apply(team)
            total += moved
            if not moved:
                break
    return total


cdef class _Moves:
    cdef const int64_t[::1] indptr
    cdef const int32_t[::1] indices
    cdef const double[:] weights
    cdef const double[::1] strength
    cdef int32_t[::1] labels, size
    cdef double[::1] volume
    cdef double[:, ::1] links
    cdef int32_t[:, ::1] touched
    cdef uint8_t[::1] restless
    cdef double price
    cdef bint keep_all

    cdef void screen(self, Py_ssize_t start, Py_ssize_t stop, int worker) noexcept nogil:
        cdef Py_ssize_t u
        for u in range(start, stop):
            if self.restless[u]:
                self.restless[u] = self.best_for(u, worker) != self.labels[u]

    cdef Py_ssize_t apply(self, Team team) except -1 nogil:
        cdef Py_ssize_t u, entry, moved = 0
        cdef int32_t old, new
        for u in range(self.labels.shape[0]):
            if not self.restless[u] & 1:
                continue
            self.restless[u] = 0
            old, new = self.labels[u], self.best_for(u, 0)
            if old == new or (self.keep_all and self.size[old] == 1):
                continue
            self.labels[u] = new
            self.volume[old] -= self.strength[u]
            self.volume[new] += self.strength[u]
            self.size[old] -= 1
            self.size[new] += 1
            for entry in range(self.indptr[u], self.indptr[u + 1]):
                if self.labels[self.indices[entry]] != new:
                    self.restless[self.indices[entry]] |= 2
            moved += 1
            if moved & 255 == 0:
                team.check_signals()
        return moved

    cdef inline int32_t best_for(self, Py_ssize_t u, int worker) noexcept nogil:
        cdef double* links = &self.links[worker, 0]
        cdef int32_t* touched = &self.touched[worker, 0]
        cdef Py_ssize_t entry, i, found = 0, last = self.indices.shape[0] - 1
        cdef int32_t other, own = self.labels[u], best = own
        for entry in range(self.indptr[u], self.indptr[u + 1]):
            prefetch(&self.labels[self.indices[min(entry + 24, last)]])
            other = self.labels[self.indices[entry]]
            touched[found] = other
            found += links[other] == 0
            links[other] += self.weights[entry]
        cdef double gain, charge = self.price * self.strength[u]
        # The margin keeps rounding from passing a node back and forth.
        cdef double highest = (links[own] - charge * (self.volume[own] - self.strength[u])
                               + 1e-9 * self.strength[u])
        for i in range(found):
            other = touched[i]
            gain = links[other] - charge * self.volume[other]
            links[other] = 0
            if gain > highest:
                highest, best = gain, other
        return best


def weight_inside(const int64_t[::1] indptr, const int32_t[::1] indices, const double[:] weights,
                  const int32_t[::1] labels):
    """Return the weight of the edges inside communities, counted from both ends."""
    cdef Py_ssize_t u, entry
    cdef double total = 0
    with nogil:
        for u in range(labels.shape[0]):
            for entry in range(indptr[u], indptr[u + 1]):
                total += weights[entry] * (labels[indices[entry]] == labels[u])
    return total


def adopt(const int64_t[::1] indptr, const int32_t[::1] indices, const double[:] weights,
          int32_t[::1] labels, Team team):
    """Label the nodes that have -1 by their neighbours' vote, nearest to a labelled node first."""
    cdef double[::1] votes = np.zeros(np.max(labels) + 1)
    cdef uint8_t[::1] queued = (np.asarray(labels) >= 0).view(np.uint8)
    cdef int32_t[::1] queue = np.argsort(np.asarray(labels) < 0, kind="stable").astype(np.int32)
    cdef Py_ssize_t entry, head = 0, tail = np.count_nonzero(queued)
    cdef int32_t u, label
    cdef double most
    with nogil:
        while head < tail:
            u = queue[head]
            head += 1
            if labels[u] < 0:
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
                team.check_signals()
