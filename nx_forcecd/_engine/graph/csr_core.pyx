"""Build, check and contract symmetric CSR matrices."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memcpy, memmove, memset
from libcpp.algorithm cimport is_sorted

from ..runtime.primitives cimport mix, prefetch
from ..runtime.pool_core cimport Phase, ThreadPool

cdef enum:
    AHEAD = 16
    BATCH = 512
    SHORT_ROW = 64
    CACHED_NODES = 1 << 17
    WAVE = 1 << 18

cdef struct Entry:
    int32_t row
    int32_t column
    double weight

cdef struct Row:
    int32_t* indices
    double* values


def assemble(Py_ssize_t n, const int32_t[::1] sources, const int32_t[::1] targets,
             const double[:] weights, ThreadPool pool):
    """Return indptr, indices, weights (None if all are 1) and loops of a list of edges."""
    if not sources.shape[0] == targets.shape[0] == weights.shape[0]:
        raise ValueError("Edge ends and weights differ in length.")
    cdef Py_ssize_t edge, u, v
    cdef int64_t[::1] indptr = np.zeros(n + 1, dtype=np.int64)
    cdef double[::1] loops = np.zeros(n)
    cdef bint in_range = True
    with nogil:
        for edge in range(sources.shape[0]):
            u, v = sources[edge], targets[edge]
            if not (0 <= u < n and 0 <= v < n):
                in_range = False
            elif u == v:
                loops[u] += weights[edge]
            elif weights[edge] > 0:
                indptr[u + 1] += 1
                indptr[v + 1] += 1
            if edge & 0xffff == 0:
                pool.check_signals()
        for u in range(n):
            indptr[u + 1] += indptr[u]
    if not in_range:
        raise ValueError(f"An edge names a node outside 0..{n - 1}.")
    return (*_Assembly(sources, targets, weights, indptr, pool).finish(), np.asarray(loops))


cdef class _Assembly:
    """Fills the rows in the order of the edges, and sorts each where it is.

    The sort is stable, so both ends of an edge sum its repeats in the same order.
    """

    cdef const int32_t[::1] sources, targets
    cdef const double[:] weights
    cdef int64_t[::1] indptr, cursor, repeats
    cdef int32_t[::1] indices
    cdef double[::1] values
    cdef int32_t[:, ::1] spare_indices
    cdef double[:, ::1] spare_values
    cdef bint weighted
    cdef Py_ssize_t n, low, high
    cdef ThreadPool pool

    def __init__(self, sources, targets, weights, indptr, ThreadPool pool):
        self.sources, self.targets, self.weights = sources, targets, weights
        self.indptr, self.pool = indptr, pool
        self.n = self.indptr.shape[0] - 1
        self.weighted = self.weights.strides[0] != 0 and self.weights.shape[0] > 0
        entries, room = self.indptr[self.n], np.diff(indptr).max(initial=0) + 16
        self.indices = np.empty(entries, dtype=np.int32)
        self.values = np.empty(entries if self.weighted else 0)
        self.spare_indices = np.empty((pool.size, room), dtype=np.int32)
        self.spare_values = np.empty((pool.size, room if self.weighted else 1))
        self.repeats = np.zeros(pool.size, dtype=np.int64)

    def finish(self):
        self.fill()
        cdef Py_ssize_t grain = 1 + (<int64_t>self.n << 16) // (self.indices.shape[0] + self.n + 1)
        with nogil:
            self.pool.run(<Phase>_Assembly.sort_rows, <void*>self, self.n, grain)
        entries = self.indices.shape[0] - np.sum(self.repeats)
        if entries < self.indices.shape[0]:
            if not self.weighted:
                self.values = np.empty(entries)
            with nogil:
                self.sum_repeats()
            self.weighted = True
        weights = np.asarray(self.values)[:entries] if self.weighted else None
        return np.asarray(self.indptr), np.asarray(self.indices)[:entries], weights

    cdef int fill(self) except -1:
        """Each thread reads all the edges, a stretch at a time, and writes its own rows."""
        self.cursor = np.array(self.indptr)
        cdef Py_ssize_t count = self.sources.shape[0]
        cdef Py_ssize_t rows_each = self.n // min(self.pool.size, 4) + 1
        with nogil:
            while self.high < count:
                self.low, self.high = self.high, min(self.high + (1 << 20), count)
                self.pool.run(<Phase>_Assembly.scatter, <void*>self, self.n, rows_each)
        return 0

    cdef void scatter(self, Py_ssize_t start, Py_ssize_t stop, int _worker) noexcept nogil:
        """Pick this thread's entries without a branch, so that their places can be fetched."""
        cdef Entry[2 * BATCH + 1] own
        cdef Py_ssize_t edge, found, first = self.low
        cdef size_t rows = stop - start
        cdef int32_t u, v
        cdef double weight
        cdef bint counts
        while first < self.high:
            found = 0
            for edge in range(first, min(first + BATCH, self.high)):
                u, v, weight = self.sources[edge], self.targets[edge], self.weights[edge]
                counts = (u != v) & (weight > 0)
                own[found] = Entry(u, v, weight)
                found += counts & (<size_t>(u - start) < rows)
                own[found] = Entry(v, u, weight)
                found += counts & (<size_t>(v - start) < rows)
            self.append(own, found)
            first += BATCH

    cdef inline void append(self, const Entry* entries, Py_ssize_t count) noexcept nogil:
        cdef int64_t[2 * BATCH] places
        cdef Py_ssize_t i
        for i in range(count):
            prefetch(&self.cursor[entries[min(i + AHEAD, count - 1)].row])
            places[i] = self.cursor[entries[i].row]
            self.cursor[entries[i].row] += 1
        for i in range(count):
            prefetch(&self.indices[places[min(i + AHEAD, count - 1)]])
            self.indices[places[i]] = entries[i].column
            if self.weighted:
                prefetch(&self.values[places[min(i + AHEAD, count - 1)]])
                self.values[places[i]] = entries[i].weight

    cdef void sort_rows(self, Py_ssize_t start, Py_ssize_t stop, int worker) noexcept nogil:
        cdef Row row, spare = Row(&self.spare_indices[worker, 0], &self.spare_values[worker, 0])
        cdef Py_ssize_t u, i, length, repeats = 0
        for u in range(start, stop):
            length = self.indptr[u + 1] - self.indptr[u]
            if length > 1:
                row.indices = &self.indices[self.indptr[u]]
                row.values = &self.values[self.indptr[u]] if self.weighted else NULL
                sort_row(row, length, spare, self.n)
                for i in range(1, length):
                    repeats += row.indices[i] == row.indices[i - 1]
        self.repeats[worker] += repeats

    cdef int sum_repeats(self) except -1 nogil:
        cdef Py_ssize_t u, entry, kept = 0, row_start = 0
        cdef int32_t previous
        cdef double weight
        for u in range(self.n):
            previous = -1
            for entry in range(row_start, self.indptr[u + 1]):
                weight = self.values[entry] if self.weighted else 1.0
                if self.indices[entry] == previous:
                    self.values[kept - 1] += weight
                else:
                    previous = self.indices[entry]
                    self.indices[kept], self.values[kept] = previous, weight
                    kept += 1
            row_start = self.indptr[u + 1]
            self.indptr[u + 1] = kept
            if u & 0xfff == 0:
                self.pool.check_signals()
        return 0


cdef void sort_row(Row row, Py_ssize_t length, Row spare, Py_ssize_t n) noexcept nogil:
    """Sort entries with indices below n, stably. ``values`` may be NULL."""
    cdef int shift = 0
    if is_sorted(row.indices, row.indices + length):
        return
    if length <= SHORT_ROW:
        place_by_rank(row, length, spare)
        copy_row(spare, length, row)
        return
    while (<int64_t>n - 1) >> shift:
        place_by_byte(row, length, spare, shift)
        copy_row(spare, length, row)
        shift += 8


cdef inline void place_by_rank(Row row, Py_ssize_t length, Row out) noexcept nogil:
    """Count the smaller entries. It takes more steps than a sort, but has no branch to guess."""
    cdef int32_t[SHORT_ROW] padded, ranks, taken
    cdef Py_ssize_t i, block
    cdef int32_t rank
    memset(padded, 0, sizeof(padded))
    memset(taken, 0, sizeof(taken))
    memcpy(padded, row.indices, length * sizeof(int32_t))
    for block in range((length + 7) // 8):
        rank_eight(padded + 8 * block, row.indices, length, ranks + 8 * block)
    for i in range(length):
        rank = ranks[i] + taken[ranks[i]]
        taken[ranks[i]] += 1
        out.indices[rank] = padded[i]
        if row.values:
            out.values[rank] = row.values[i]


cdef inline void rank_eight(const int32_t* eight, const int32_t* indices, Py_ssize_t length,
                            int32_t* ranks) noexcept nogil:
    """Loops of four are what any compiler keeps in vector registers."""
    cdef int32_t[4] low = [0, 0, 0, 0], high = [0, 0, 0, 0]
    cdef Py_ssize_t i, k
    for i in range(length):
        for k in range(4):
            low[k] += indices[i] < eight[k]
        for k in range(4):
            high[k] += indices[i] < eight[4 + k]
    memcpy(ranks, low, sizeof(low))
    memcpy(ranks + 4, high, sizeof(high))


cdef inline void place_by_byte(Row row, Py_ssize_t length, Row out, int shift) noexcept nogil:
    cdef Py_ssize_t[257] cursor
    cdef Py_ssize_t i, byte
    memset(cursor, 0, sizeof(cursor))
    for i in range(length):
        cursor[(row.indices[i] >> shift & 255) + 1] += 1
    for byte in range(256):
        cursor[byte + 1] += cursor[byte]
    for i in range(length):
        byte = row.indices[i] >> shift & 255
        out.indices[cursor[byte]] = row.indices[i]
        if row.values:
            out.values[cursor[byte]] = row.values[i]
        cursor[byte] += 1


cdef inline void copy_row(Row spare, Py_ssize_t length, Row row) noexcept nogil:
    memcpy(row.indices, spare.indices, length * sizeof(int32_t))
    if row.values:
        memcpy(row.values, spare.values, length * sizeof(double))


def inspect(indptr, indices, weights, ThreadPool pool):
    """Return whether a square matrix is symmetric, and whether its rows are in our form."""
    cdef _Inspection job = _Inspection.__new__(_Inspection)
    job.indptr, job.indices, job.weights = indptr, indices, weights
    job.findings = findings = np.zeros((pool.size, 3), dtype=np.uint64)
    if indptr[0] != 0 or indptr[len(indptr) - 1] != len(indices) or len(indices) != len(weights):
        raise ValueError("The sparse matrix is corrupt: its index pointers do not match its data.")
    with nogil:
        pool.run(<Phase>_Inspection.scan, <void*>job, job.indptr.shape[0] - 1, 4096)
    imbalance, untidy, corrupt = findings.sum(axis=0)
    if corrupt:
        raise ValueError("The sparse matrix is corrupt: an index lies outside its shape.")
    return not imbalance, not untidy


cdef class _Inspection:
    """Hashes of mirrored entries cancel, which tests symmetry in one pass and without a copy."""

    cdef const int64_t[::1] indptr
    cdef const int32_t[::1] indices
    cdef const double[:] weights
    cdef uint64_t[:, ::1] findings

    cdef void scan(self, Py_ssize_t start, Py_ssize_t stop, int worker) noexcept nogil:
        cdef Py_ssize_t u, v, previous, entry, n = self.indptr.shape[0] - 1
        cdef uint64_t bits, fingerprint, imbalance = 0, untidy = 0, corrupt = 0
        cdef double weight
        for u in range(start, stop):
            if not 0 <= self.indptr[u] <= self.indptr[u + 1] <= self.indices.shape[0]:
                corrupt = 1
                break
            previous = -1
            for entry in range(self.indptr[u], self.indptr[u + 1]):
                v, weight = self.indices[entry], self.weights[entry]
                corrupt |= <size_t>v >= <size_t>n
                untidy |= (v <= previous) | (v == u) | (weight == 0)
                previous = v
                memcpy(&bits, &weight, 8)
                fingerprint = mix(mix(<uint64_t>min(u, v) << 32 | <uint64_t>max(u, v)) ^ bits)
                imbalance += fingerprint * <uint64_t>(((u < v) - (u > v)) * (weight != 0))
        self.findings[worker, 0] += imbalance
        self.findings[worker, 1] |= untidy
        self.findings[worker, 2] |= corrupt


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
