"""Number names as they first appear. A dict waits for memory thrice a name; this fetches ahead."""

import numpy as np

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy
from libcpp.vector cimport vector

from ..._engine.runtime.primitives cimport mix, prefetch

cdef enum:
    AHEAD = 16
    WORD = 8


# A name of up to 12 bytes is its own key. A longer one has a hash, and a tail that is not UTF-8.
cdef struct Slot:
    uint64_t head
    uint32_t tail
    int32_t rank  # The name's number plus 1, or 0 for a free slot.

cdef uint32_t HASHED = 0xffffffffU


cdef class Numbering:
    """An open hash table."""

    cdef readonly list names
    # NumPy's memory comes in huge pages, which makes a look-up at random much cheaper.
    cdef uint64_t[:, ::1] memory
    cdef Slot* slots
    cdef uint64_t mask
    # The words of hashed names, and where those of each name start.
    cdef vector[uint64_t] spellings
    cdef vector[size_t] starts

    def __cinit__(self):
        self.names = []
        self.starts.push_back(0)
        self.allocate(16)

    def number(self, texts):
        """Return the number of each text, given as UTF-8 in an array of fixed-width bytes."""
        cdef Py_ssize_t i, count = len(texts), words = (texts.itemsize + WORD - 1) // WORD
        padded = np.ascontiguousarray(texts, dtype=f"S{words * WORD}")
        cdef const uint64_t[:, ::1] rows = padded.view(np.uint64).reshape(count, words)
        numbers = np.empty(count, dtype=np.int32)
        cdef int32_t[::1] out = numbers
        cdef Slot[4 * AHEAD] keys
        cdef size_t turn, place
        self.reserve(len(self.names) + count)
        for i in range(-3 * AHEAD, count):
            turn = i + 3 * AHEAD
            if turn < <size_t>count:
                keys[turn % (4 * AHEAD)] = key_of(&rows[turn, 0], words)
                place = self.place_of(keys[turn % (4 * AHEAD)])
                prefetch(&self.slots[place])
                prefetch(&self.slots[(place + 2) & self.mask])  # A search may cross a cache line.
            if i >= 0:
                if words > 1 and turn < <size_t>count:
                    self.fetch_spelling(keys[(i + 2 * AHEAD) % (4 * AHEAD)], False)
                    self.fetch_spelling(keys[(i + AHEAD) % (4 * AHEAD)], True)
                out[i] = self.find_or_add(keys[i % (4 * AHEAD)], &rows[i, 0], words)
        return numbers

    cdef inline uint64_t place_of(self, Slot key) noexcept:
        return mix(key.head + key.tail * <uint64_t>0x9E3779B97F4A7C15U) & self.mask

    cdef inline void fetch_spelling(self, Slot key, bint knows_start) noexcept:
        if key.tail != HASHED:
            return
        cdef size_t* start = &self.starts[max(self.slots[self.place_of(key)].rank - 1, 0)]
        if knows_start:
            prefetch(self.spellings.data() + start[0])
        else:
            prefetch(start)

    cdef inline int32_t find_or_add(self, Slot key, const uint64_t* text,
                                    Py_ssize_t words) except -1:
        cdef uint64_t place = self.place_of(key)
        cdef Slot* slot = &self.slots[place]
        while slot.rank:
            if slot.head == key.head and slot.tail == key.tail:
                if key.tail != HASHED or self.is_spelled(slot.rank - 1, text, words):
                    return slot.rank - 1
            place = (place + 1) & self.mask
            slot = &self.slots[place]
        self.add(text, words, key.tail == HASHED)
        slot[0] = Slot(key.head, key.tail, len(self.names))
        return slot.rank - 1

    cdef bint is_spelled(self, int32_t number, const uint64_t* text, Py_ssize_t words) noexcept:
        cdef Py_ssize_t start = self.starts[number], filled = filled_words(text, words)
        if <Py_ssize_t>self.starts[number + 1] - start != filled:
            return False
        return memcmp(&self.spellings[start], text, filled * WORD) == 0

    cdef int add(self, const uint64_t* text, Py_ssize_t words, bint is_hashed) except -1:
        cdef Py_ssize_t k, filled = filled_words(text, words), length = filled * WORD
        cdef const char* letters = <const char*>text
        while length and not letters[length - 1]:
            length -= 1
        self.names.append(letters[:length].decode("utf-8"))
        for k in range(filled if is_hashed else 0):
            self.spellings.push_back(text[k])
        self.starts.push_back(self.spellings.size())
        return 0

    cdef int allocate(self, size_t size) except -1:
        self.memory = np.zeros((size, sizeof(Slot) // WORD), dtype=np.uint64)
        self.slots, self.mask = <Slot*>&self.memory[0, 0], size - 1
        return 0

    cdef int reserve(self, size_t count) except -1:
        """Keep at least a third of the slots free with ``count`` names."""
        cdef size_t i, size = self.mask + 1
        if 2 * size >= 3 * count:
            return 0
        while 2 * size < 3 * count:
            size *= 2
        cdef uint64_t[:, ::1] smaller = self.memory
        cdef Slot* old = self.slots
        cdef uint64_t place
        self.allocate(size)
        for i in range(<size_t>smaller.shape[0]):
            if old[i].rank:
                place = self.place_of(old[i])
                while self.slots[place].rank:
                    place = (place + 1) & self.mask
                self.slots[place] = old[i]
        return 0


cdef inline Slot key_of(const uint64_t* text, Py_ssize_t words) noexcept:
    cdef uint32_t[2] halves = [0, 0]
    if words > 1:
        memcpy(halves, &text[1], WORD)
    if halves[1] == 0:
        return Slot(text[0], halves[0], 0)
    cdef uint64_t head = 0
    cdef Py_ssize_t k
    for k in range(filled_words(text, words)):
        head = mix(head ^ text[k])
    return Slot(head, HASHED, 0)


cdef inline Py_ssize_t filled_words(const uint64_t* text, Py_ssize_t words) noexcept:
    while words and not text[words - 1]:
        words -= 1
    return words
