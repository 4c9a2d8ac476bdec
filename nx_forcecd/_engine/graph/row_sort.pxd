# Sorts the columns of one row, with their values if it has any.

from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy, memset
from libcpp.algorithm cimport is_sorted

cdef enum:
    SHORT_ROW = 64

cdef struct Row:
    int32_t* indices
    double* values


cdef inline void sort_row(Row row, Py_ssize_t length, Row spare, Py_ssize_t n) noexcept nogil:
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
