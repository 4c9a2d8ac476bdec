"""Gibbs sampling of the nodes' communities under the planted-partition model.

A node that is sure of its community sleeps until enough of its neighbours have moved to put that
in doubt. So a clear partition costs one pass over the edges, and hubs are seldom read again.
"""

import numpy as np

from libc.math cimport INFINITY, logf
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from ..runtime.primitives cimport decay, mix, prefetch, uniform
from ..runtime.pool_core cimport Phase, ThreadPool

cdef enum:
    SLOTS = 4   # Communities that a node's marginal keeps.
    PASSES = 4  # Over the nodes that wait for room in their favourite community.
    CACHED_NODES = 1 << 17
    BLOCKS = 8  # Nodes of one block draw at the same time.

cdef float SURE = 0.99
cdef float SURE_ODDS = 5.3  # The log-odds against each of two rivals that leave a node sure.


cdef class Sampler:
    """Draws each node's community in proportion to ``size * exp(contrast * gain)``.

    The gain is the weight of the node's edges to the community, less ``price`` times their two
    strengths, counted in that node's typical edges. ``contrast`` and ``price`` have a value per
    community. ``labels`` change in place, within the ``limits``.

    A ``tilt`` is a second term of the null model: a value per node, whose product with the
    community's total adds to the log-odds at a ``rate`` per node and a ``price`` per community.
    Each unit of weight to ``foes`` in the community takes that rate off again.
    """

    cdef const int64_t[::1] indptr
    cdef const int32_t[::1] indices
    cdef const double[:] weights
    cdef const double[::1] strength
    cdef int32_t[::1] labels, size, queue, drawn
    cdef double[::1] volume
    cdef float[::1] log_size, log_company, certainty
    # The weight of neighbours that may yet move while a node sleeps. Below 0, it is awake.
    cdef float[::1] patience
    cdef float steepest, log_n
    cdef uint8_t[::1] strays
    cdef const double[::1] contrast, price
    cdef const uint8_t[::1] pinned
    cdef int32_t smallest, largest
    cdef uint64_t key
    cdef ThreadPool pool

    cdef bint tilted, signed_edges
    cdef const double[::1] tilt, tilt_rate, tilt_price
    cdef double[::1] tilt_total
    cdef const int64_t[::1] foe_indptr
    cdef const int32_t[::1] foe_indices
    cdef const double[:] foe_weights

    cdef int32_t[:, ::1] candidates, touched
    cdef float[:, ::1] marginal, odds
    cdef double[:, ::1] links
    cdef int32_t[:, ::1] counts
    cdef int32_t[::1] recorded_until
    cdef Py_ssize_t n, block, queued
    cdef bint recording
    cdef int32_t recorded

    def __init__(self, graph, labels, contrast, price, tilt, limits, uint64_t seed,
                 ThreadPool pool):
        self.indptr, self.indices, self.weights = graph.indptr, graph.indices, graph.weights
        self.strength = strength = graph.strength
        self.labels, self.contrast, self.price = labels, contrast, price
        self.smallest, self.largest = limits.smallest, limits.largest
        self.pinned = (np.zeros(len(labels), dtype=np.uint8) if limits.pinned is None
                       else limits.pinned.view(np.uint8))
        self.tilted, self.signed_edges = tilt is not None, graph.foes is not None
        if self.tilted:
            self.tilt, self.tilt_rate, self.tilt_price = tilt
            self.tilt_total = np.bincount(labels, self.tilt)
        if self.signed_edges:
            self.foe_indptr, self.foe_indices = graph.foes.indptr, graph.foes.indices
            self.foe_weights = graph.foes.weights
        self.key, self.pool, self.n = seed, pool, len(labels)
        sizes = np.bincount(labels).astype(np.int32)
        self.size, self.volume = sizes, np.bincount(labels, strength)
        self.log_size = np.log(sizes + 1, dtype=np.float32)
        self.queue, self.drawn, self.recorded_until = np.zeros((3, self.n), dtype=np.int32)
        self.candidates = np.zeros((self.n, SLOTS), dtype=np.int32)
        self.marginal = np.zeros((self.n, SLOTS), dtype=np.float32)
        self.log_company = np.log(np.maximum(sizes, 1), dtype=np.float32)
        self.steepest, self.log_n = np.max(contrast), np.log(self.n + 1)
        self.certainty, self.patience = np.empty((2, self.n), dtype=np.float32)
        self.strays = np.zeros(self.n, dtype=np.uint8)
        self.counts = np.zeros((pool.size, len(sizes) + 16), dtype=np.int32)
        self.links = np.zeros((pool.size, len(sizes) + 16))
        self.touched = np.empty((pool.size, len(sizes) + 16), dtype=np.int32)
        self.odds = np.empty((pool.size, len(sizes) + 16), dtype=np.float32)
        with nogil:
            pool.run(<Phase>Sampler.screen, <void*>self, self.n, 256)

    def sweep(self, bint recording):
        """Let every node that is awake draw once. Return whether there was any."""
        cdef Py_ssize_t u, block, queued = 0
        self.recording, self.key = recording, mix(self.key)
        with nogil:
            for u in range(self.n):
                self.queue[queued] = <int32_t>u
                queued += self.patience[u] < 0
            self.queued = queued
            for block in range(min(BLOCKS, self.queued)):
                self.block = block
                self.pool.run(<Phase>Sampler.draw, <void*>self,
                              (self.queued - block + BLOCKS - 1) // BLOCKS, 32)
                self.apply()
        self.recorded += recording
        return self.queued > 0

    def misplaced(self):
        """Return the share of the nodes that, at the start, were likelier to belong elsewhere."""
        return np.count_nonzero(self.strays) / self.n

    def marginals(self):
        """Return the communities that each node favoured, and the mean probability of each."""
        cdef Py_ssize_t u
        self.recorded = max(self.recorded, 1)
        with nogil:
            for u in range(self.n):
                self.catch_up(u)
        return np.asarray(self.candidates), np.asarray(self.marginal) / np.float32(self.recorded)

    def move_towards(self, const int32_t[::1] wanted):
        """Give nodes their ``wanted`` communities, as far as the limits allow."""
        cdef Py_ssize_t u, _
        cdef int32_t old
        with nogil:
            # A move can make room for one that came before it.
            for _ in range(PASSES):
                for u in range(self.n):
                    old = self.labels[u]
                    if old != wanted[u] and self.may_move(old, wanted[u]):
                        self.labels[u] = wanted[u]
                        self.resize(old, -1, -self.strength[u])
                        self.resize(wanted[u], 1, self.strength[u])

    cdef inline bint may_move(self, int32_t old, int32_t new) noexcept nogil:
        return self.size[old] > self.smallest and self.size[new] < self.largest

    cdef void screen(self, Py_ssize_t start, Py_ssize_t stop, int worker) noexcept nogil:
        cdef const float* odds = &self.odds[worker, 0]
        cdef Py_ssize_t u, i, last = self.indices.shape[0] - 1
        cdef float rival
        for u in range(start, stop):
            for i in range(self.indptr[u], self.indptr[u + 1] if self.n > CACHED_NODES else 0):
                prefetch(&self.labels[self.indices[min(i + 32, last)]])
            rival = 0
            for i in range(1, self.weigh(u, worker)):
                rival = _higher(rival, odds[i])
            self.strays[u], self.certainty[u] = rival > odds[0], odds[0]
            if odds[0] < SURE:
                self.patience[u] = -1

    cdef void draw(self, Py_ssize_t start, Py_ssize_t stop, int worker) noexcept nogil:
        cdef const int32_t* touched = &self.touched[worker, 0]
        cdef const float* odds = &self.odds[worker, 0]
        cdef Py_ssize_t place, u, i, found, chosen
        cdef float left
        for place in range(start, stop):
            u = self.queue[min((place + 2) * BLOCKS + self.block, self.queued - 1)]
            prefetch(&self.indices[min(self.indptr[u], self.indices.shape[0] - 1)])
            u = self.queue[place * BLOCKS + self.block]
            found = self.weigh(u, worker)
            left, chosen = <float>uniform(self.key + u) - odds[0], 0
            while left > 0 and chosen + 1 < found:
                chosen += 1
                left -= odds[chosen]
            if self.recording:
                self.catch_up(u)
                self.recorded_until[u] += 1
                for i in range(found):
                    if odds[i] > 0.02:
                        self.credit(u, touched[i], odds[i])
            self.drawn[place], self.certainty[u] = touched[chosen], odds[chosen]
            if odds[chosen] < SURE:
                self.patience[u] = -1

    cdef void apply(self) noexcept nogil:
        cdef Py_ssize_t place, u, entry
        cdef int32_t old, new, v
        for place in range((self.queued - self.block + BLOCKS - 1) // BLOCKS):
            u = self.queue[place * BLOCKS + self.block]
            old, new = self.labels[u], self.drawn[place]
            if old == new or not self.may_move(old, new):
                continue
            self.labels[u], self.patience[u] = new, -1
            self.resize(old, -1, -self.strength[u])
            self.resize(new, 1, self.strength[u])
            for entry in range(self.indptr[u], self.indptr[u + 1]):
                v = self.indices[entry]
                self.patience[v] -= <float>self.weights[entry] * (self.labels[v] != new)
            if self.tilted:
                self.tilt_total[old] -= self.tilt[u]
                self.tilt_total[new] += self.tilt[u]
            if self.signed_edges:
                for entry in range(self.foe_indptr[u], self.foe_indptr[u + 1]):
                    self.patience[self.foe_indices[entry]] = -1

    cdef inline void resize(self, int32_t community, int nodes, double volume) noexcept nogil:
        self.size[community] += nodes
        self.volume[community] += volume
        if nodes > 0:
            self.log_company[community] = self.log_size[community]
            self.log_size[community] = logf(self.size[community] + 1)
        else:
            self.log_size[community] = self.log_company[community]
            self.log_company[community] = logf(max(self.size[community], 1))

    cdef inline Py_ssize_t weigh(self, Py_ssize_t u, int worker) noexcept nogil:
        """List the communities open to a node, its own first, with their probabilities.

        Set the patience that the node has if it takes the likeliest.
        """
        cdef int32_t* touched = &self.touched[worker, 0]
        cdef float* odds = &self.odds[worker, 0]
        cdef Py_ssize_t i, found
        cdef int32_t other, own = self.labels[u]
        cdef double scale = 1, strength = self.strength[u]
        touched[0] = own
        if self.pinned[u] or strength == 0:
            odds[0], self.patience[u] = 1, INFINITY
            return 1
        if self.weights.strides[0]:
            found = self.sum_links(u, worker, &scale)
        else:
            found = self.count_links(u, worker)
        # A node is not its own company.
        odds[0] -= <float>(self.price[own] * scale * strength * (self.volume[own] - strength))
        odds[0] = <float>self.contrast[own] * odds[0] + self.log_company[own]
        for i in range(1, found):
            other = touched[i]
            odds[i] -= <float>(self.price[other] * scale * strength * self.volume[other])
            odds[i] = <float>self.contrast[other] * odds[i] + self.log_size[other]
        if self.tilted:
            self.add_tilt(u, found, worker)

        cdef float highest = odds[0], second = -INFINITY, total = 0
        for i in range(1, found):
            second = _higher(second, _lower(highest, odds[i]))
            highest = _higher(highest, odds[i])
        # A neighbour that moves takes from one community and gives to another, perhaps a new one.
        cdef float margin = highest - _higher(second, self.log_n) - SURE_ODDS
        self.patience[u] = _higher(margin, 0) / <float>(2 * self.steepest * scale + 1e-30)
        for i in range(found):
            odds[i] = decay(odds[i] - highest)
            total += odds[i]
        total = 1 / total
        for i in range(found):
            odds[i] *= total
        return found

    cdef inline Py_ssize_t count_links(self, Py_ssize_t u, int worker) noexcept nogil:
        """List the neighbours' communities, with the number of edges to each as its odds."""
        cdef int32_t* counts = &self.counts[worker, 0]
        cdef int32_t* touched = &self.touched[worker, 0]
        cdef const int32_t* labels = &self.labels[0]
        cdef const int32_t* indices = &self.indices[0]
        cdef Py_ssize_t entry, i, found = 1
        cdef int32_t other, before
        counts[touched[0]] = 1
        for entry in range(self.indptr[u], self.indptr[u + 1]):
            other = labels[indices[entry]]
            before = counts[other]
            touched[found], counts[other] = other, before + 1
            found += before == 0
        counts[touched[0]] -= 1
        for i in range(found):
            self.odds[worker, i], counts[touched[i]] = counts[touched[i]], 0
        return found

    cdef inline Py_ssize_t sum_links(self, Py_ssize_t u, int worker, double* scale) noexcept nogil:
        """Do the same by weight. ``scale`` turns that into a number of the node's typical edges."""
        cdef double* links = &self.links[worker, 0]
        cdef int32_t* touched = &self.touched[worker, 0]
        cdef Py_ssize_t entry, i, found = 1
        cdef int32_t other
        cdef double weight, squares = 1e-300
        links[touched[0]] = 1e-300
        for entry in range(self.indptr[u], self.indptr[u + 1]):
            other, weight = self.labels[self.indices[entry]], self.weights[entry]
            touched[found] = other
            found += links[other] == 0
            links[other] += weight
            squares += weight * weight
        scale[0] = self.strength[u] / squares
        for i in range(found):
            self.odds[worker, i], links[touched[i]] = <float>(scale[0] * links[touched[i]]), 0
        return found

    cdef void add_tilt(self, Py_ssize_t u, Py_ssize_t found, int worker) noexcept nogil:
        """Add the second term to the log-odds that ``weigh`` has listed."""
        cdef double* hostile = &self.links[worker, 0]
        cdef float* odds = &self.odds[worker, 0]
        cdef Py_ssize_t entry, i
        cdef int32_t other
        cdef double total
        if self.signed_edges:
            for entry in range(self.foe_indptr[u], self.foe_indptr[u + 1]):
                hostile[self.labels[self.foe_indices[entry]]] += self.foe_weights[entry]
        for i in range(found):
            other = self.touched[worker, i]
            total = self.tilt_total[other] - (self.tilt[u] if i == 0 else 0)
            odds[i] += <float>(self.tilt_rate[u]
                               * (self.tilt_price[other] * self.tilt[u] * total - hostile[other]))
        if self.signed_edges:
            for entry in range(self.foe_indptr[u], self.foe_indptr[u + 1]):
                hostile[self.labels[self.foe_indices[entry]]] = 0

    cdef inline void catch_up(self, Py_ssize_t u) noexcept nogil:
        """Credit the sweeps that a node slept through."""
        if self.recorded_until[u] < self.recorded:
            self.credit(u, self.labels[u],
                        self.certainty[u] * (self.recorded - self.recorded_until[u]))
            self.recorded_until[u] = self.recorded

    cdef inline void credit(self, Py_ssize_t u, int32_t community, float amount) noexcept nogil:
        cdef Py_ssize_t slot, weakest = 0
        for slot in range(SLOTS):
            if self.candidates[u, slot] == community:
                self.marginal[u, slot] += amount
                return
            if self.marginal[u, slot] < self.marginal[u, weakest]:
                weakest = slot
        if amount > self.marginal[u, weakest]:
            self.candidates[u, weakest], self.marginal[u, weakest] = community, amount


cdef inline float _lower(float a, float b) noexcept nogil:
    return a if a < b else b


cdef inline float _higher(float a, float b) noexcept nogil:
    return a if a > b else b
