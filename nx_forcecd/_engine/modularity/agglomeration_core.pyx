"""The two steps of modularity maximisation: merging clusters, and moving them between others."""

import numpy as np

from libc.math cimport INFINITY, sqrt
from libc.stdint cimport int32_t, int64_t, uint8_t

from ..runtime.pool_core cimport Phase, ThreadPool
from ..runtime.primitives cimport prefetch

cdef enum:
    AHEAD = 12
    BATCH = 512
    CACHED_NODES = 1 << 16


# All that a look at a cluster needs, in one cache line.
cdef struct Cluster:
    double sent
    double received
    double links
    int64_t size

_CLUSTER = np.dtype([("sent", "f8"), ("received", "f8"), ("links", "f8"), ("size", "i8")])


cdef class Clusters:
    """A partition of one graph, changed in ``labels``, which are below the number of nodes.

    Joining u to cluster c gains their edges' weight, less ``price`` times
    ``sent[u] * received[c] + received[u] * sent[c]``.
    """

    cdef const int64_t[::1] indptr
    cdef const int32_t[::1] indices
    cdef const double[:] weights
    cdef const double[::1] sent, received
    cdef const int32_t[::1] within
    cdef int32_t[::1] labels, touched
    cdef Cluster[::1] clusters
    cdef double[::1] priority
    cdef double price
    cdef bint plain, forced
    cdef Py_ssize_t n
    cdef readonly Py_ssize_t count
    cdef readonly double gained  # By all moves of ``refine``, in edge weight.
    cdef ThreadPool pool

    def __init__(self, indptr, indices, weights, sent, received, labels, double price,
                 ThreadPool pool):
        self.indptr, self.indices, self.weights, self.pool = indptr, indices, weights, pool
        self.sent, self.received, self.labels, self.price = sent, received, labels, price
        self.n = n = len(labels)
        self.clusters = np.zeros(n, dtype=_CLUSTER)
        self.touched = np.empty(n + 1, dtype=np.int32)
        cdef Cluster* cluster
        cdef Py_ssize_t u
        with nogil:
            for u in range(self.n):
                cluster = &self.clusters[self.labels[u]]
                self.count += cluster.size == 0
                cluster.size += 1
                cluster.sent += self.sent[u]
                cluster.received += self.received[u]

    def merge(self, const int32_t[::1] within, Py_ssize_t fewest, bint forced, bint plain, noise):
        """From single nodes, join each to its best neighbour of equal ``within``, best first.

        It ends at ``fewest`` clusters. A pair's priority is ``noise`` times its gain, over the root
        of what chance gives it unless ``plain``. Merges that lose are made only if ``forced``.
        """
        self.within, self.forced, self.plain = within, forced, plain or forced
        self.priority = priority = np.empty(self.n)
        cdef Py_ssize_t u, i
        cdef int32_t partner
        with nogil:
            self.pool.run(<Phase>Clusters.prioritise, <void*>self, self.n, 1 + self.n // 256)
        cdef const int32_t[::1] order = _stable_order(-priority * noise)
        with nogil:
            for i in range(self.n):
                u = order[i]
                if self.count <= fewest:
                    break
                if i + AHEAD < self.n:
                    self.fetch(&order[i])
                    self.fetch_partners(&order[i])
                if self.labels[u] == u and self.clusters[u].size == 1:
                    partner = self.partner_of(u)
                    if partner >= 0:
                        self.move(u, partner)
                self.breathe(i)

    def refine(self, Py_ssize_t fewest, Py_ssize_t most):
        """Move nodes while one gains, keeping from ``fewest`` to ``most`` clusters."""
        # The ring has a spare place, so its tail can be written before it is known to be needed.
        cdef int32_t[::1] queue = np.arange(self.n + 1, dtype=np.int32) % max(self.n, 1)
        cdef uint8_t[::1] queued = np.ones(self.n, dtype=np.uint8)
        is_used = np.asarray(self.clusters)["size"] > 0
        cdef int32_t[::1] unused = np.argsort(is_used, kind="stable").astype(np.int32)
        cdef Py_ssize_t entry, head = 0, tail = self.n
        cdef int32_t u, v, old, new
        cdef bint joins
        with nogil:
            while head != tail:
                u = queue[head]
                if head + AHEAD < self.n:
                    self.fetch(&queue[head])
                    self.fetch_homes(&queue[head])
                queued[u], old = False, self.labels[u]
                head = head + 1 if head < self.n else 0
                self.breathe(head)
                if self.clusters[old].size == 1 and self.count <= fewest:
                    continue
                new = self.best_home(u, self.clusters[old].size > 1 and self.count < most)
                if new == old:
                    continue
                new = unused[self.n - self.count - 1] if new < 0 else new
                self.move(u, new)
                if self.clusters[old].size == 0:
                    unused[self.n - self.count - 1] = old
                for entry in range(self.indptr[u], self.indptr[u + 1]):
                    queue[tail] = v = self.indices[entry]
                    joins = (queued[v] == 0) & (self.labels[v] != new)
                    queued[v] |= joins
                    tail = tail + joins if tail + joins <= self.n else 0

    cdef void prioritise(self, Py_ssize_t start, Py_ssize_t stop, int _worker) noexcept nogil:
        """Score the best merge of each node. All are single, so each edge leads to a cluster."""
        cdef int64_t[BATCH] entries
        cdef Py_ssize_t i, u, found, last = self.indptr[stop]
        cdef int64_t end, entry = self.indptr[start]
        cdef int32_t[BATCH] owners
        cdef int32_t own, owner
        cdef double score
        for u in range(start, stop):
            self.priority[u] = -INFINITY
        u = start
        while entry < last:
            # Which edges count cannot be guessed, so a batch of them is listed without a branch.
            found = 0
            while entry < last and found < BATCH:
                while self.indptr[u + 1] <= entry:
                    u += 1
                own = self.within[u]
                end = min(self.indptr[u + 1], entry + BATCH - found)
                for i in range(entry, end):
                    prefetch(&self.within[self.indices[min(i + 4 * AHEAD, last - 1)]])
                    entries[found], owners[found] = i, <int32_t>u
                    found += self.within[self.indices[i]] == own
                entry = end
            for i in range(found):
                prefetch(&self.clusters[self.indices[entries[min(i + 2 * AHEAD, found - 1)]]])
                owner = owners[i]
                score = self.score(owner, self.indices[entries[i]], self.weights[entries[i]])
                self.priority[owner] = max(self.priority[owner], score)

    cdef int32_t partner_of(self, Py_ssize_t u) noexcept nogil:
        """Return the best cluster for a single node, or -1."""
        cdef Py_ssize_t i, entry, count = 0, found = 0
        cdef int32_t other, best = -1, own = self.within[u]
        cdef double score, highest = -INFINITY
        for entry in range(self.indptr[u], self.indptr[u + 1]):
            self.touched[count] = <int32_t>(entry - self.indptr[u])
            count += self.within[self.indices[entry]] == own
        for i in range(count):
            entry = self.indptr[u] + self.touched[i]
            self.touched[found] = other = self.labels[self.indices[entry]]
            found += self.clusters[other].links == 0
            self.clusters[other].links += self.weights[entry]
        for i in range(found):
            other = self.touched[i]
            score = self.score(u, other, self.clusters[other].links)
            if score > highest:
                highest, best = score, other
            self.clusters[other].links = 0
        return best

    cdef inline double score(self, Py_ssize_t u, Py_ssize_t other, double links) noexcept nogil:
        cdef double chance = self.chance(u, other), gain = links - self.price * chance
        if not (self.forced or gain > -1e-12 * links):
            return -INFINITY
        return gain if self.plain else gain / sqrt(chance + 1e-300)

    cdef int32_t best_home(self, Py_ssize_t u, bint may_leave) noexcept nogil:
        """Return the cluster in which u gains most, or -1 for one of its own."""
        cdef Py_ssize_t i, found = self.gather(u)
        cdef int32_t other, own = self.labels[u], best = own
        cdef double gain, charge = self.price * (self.sent[u] + self.received[u])
        cdef double highest = self.clusters[own].links - self.price * (
            self.chance(u, own) - 2 * self.sent[u] * self.received[u])
        cdef double staying = highest
        # The margin keeps rounding from passing a node back and forth.
        highest += 1e-12 * (self.clusters[own].links + charge)
        if may_leave and highest < 0:
            highest, best = 0, -1
        for i in range(found):
            other = self.touched[i]
            gain = self.clusters[other].links - self.price * self.chance(u, other)
            self.clusters[other].links = 0
            if other != own and gain > highest:
                highest, best = gain, other
        if best != own:
            self.gained += highest - staying
        return best

    cdef inline Py_ssize_t gather(self, Py_ssize_t u) noexcept nogil:
        """Sum u's edges per cluster in ``links``, and list those clusters in ``touched``."""
        cdef Py_ssize_t entry, found = 0
        cdef int32_t other
        for entry in range(self.indptr[u], self.indptr[u + 1]):
            other = self.labels[self.indices[entry]]
            self.touched[found] = other
            found += self.clusters[other].links == 0
            self.clusters[other].links += self.weights[entry]
        return found

    cdef inline double chance(self, Py_ssize_t u, Py_ssize_t cluster) noexcept nogil:
        return max(0.0, self.sent[u] * self.clusters[cluster].received
                   + self.received[u] * self.clusters[cluster].sent)

    cdef inline void move(self, Py_ssize_t u, int32_t new) noexcept nogil:
        cdef int32_t old = self.labels[u]
        self.count += (self.clusters[new].size == 0) - (self.clusters[old].size == 1)
        self.labels[u] = new
        self.clusters[old].size -= 1
        self.clusters[new].size += 1
        self.clusters[old].sent -= self.sent[u]
        self.clusters[new].sent += self.sent[u]
        self.clusters[old].received -= self.received[u]
        self.clusters[new].received += self.received[u]

    cdef inline void fetch(self, const int32_t* coming) noexcept nogil:
        """Fetch for the next nodes, each one step further along its chain of look-ups."""
        cdef int32_t u = coming[AHEAD]
        cdef int64_t entry
        prefetch(&self.indptr[u])
        prefetch(&self.labels[u])
        prefetch(&self.sent[u])
        prefetch(&self.received[u])
        u = coming[AHEAD // 2]
        prefetch(&self.clusters[self.labels[u]])
        for entry in range(self.indptr[u], min(self.indptr[u + 1], self.indptr[u] + 64), 8):
            prefetch(&self.indices[entry])
            prefetch(&self.weights[entry])

    cdef inline void fetch_partners(self, const int32_t* coming) noexcept nogil:
        cdef int64_t entry
        cdef int32_t v, u = coming[4]
        if self.n <= CACHED_NODES:
            return
        prefetch(&self.within[u])
        if self.clusters[u].size == 1:
            for entry in range(self.indptr[u], self.indptr[u + 1]):
                prefetch(&self.within[self.indices[entry]])
        u = coming[2]
        if self.clusters[u].size == 1:
            for entry in range(self.indptr[u], self.indptr[u + 1]):
                v = self.indices[entry]
                v *= self.within[v] == self.within[u]  # Node 0 stands in for those that are out.
                prefetch(&self.labels[v])
                prefetch(&self.clusters[v])

    cdef inline void fetch_homes(self, const int32_t* coming) noexcept nogil:
        cdef int64_t entry
        if self.n > CACHED_NODES:
            for entry in range(self.indptr[coming[3]], self.indptr[coming[3] + 1]):
                prefetch(&self.labels[self.indices[entry]])
        if self.count > CACHED_NODES // 4:
            for entry in range(self.indptr[coming[1]], self.indptr[coming[1] + 1]):
                prefetch(&self.clusters[self.labels[self.indices[entry]]])

    cdef inline int breathe(self, Py_ssize_t turn) except -1 nogil:
        if turn & 255 == 0:
            self.pool.check_signals()
        return 0


def _stable_order(keys):
    """Two of NumPy's vectorised sorts are faster than its stable one."""
    order = np.argsort(keys)
    ranked = keys[order]
    order[1:] |= np.cumsum(ranked[1:] != ranked[:len(keys) - 1], dtype=np.int64) << 32
    return (np.sort(order) & 0xffffffff).astype(np.int32)
