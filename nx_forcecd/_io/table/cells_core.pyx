"""Split delimited text into cells of fixed width, without a Python object for each."""

import numpy as np

from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

cdef enum:
    WORD = 8

cdef enum Outcome:
    DONE
    TOO_WIDE
    OPEN_QUOTE

cdef struct Span:
    Py_ssize_t start
    Py_ssize_t length

# A word read from here keeps the first bytes of another, in either byte order.
cdef const char* MASKS = b"\xff\xff\xff\xff\xff\xff\xff\xff\0\0\0\0\0\0\0\0"


def split_cells(bytes text, char delimiter, wanted, Py_ssize_t width, Py_ssize_t longest):
    """Return the ``wanted`` cells of each row, blank or not. A space stands for any run of blanks.

    Return None if a row is wider than ``width`` or such a cell is longer than ``longest``. Raise
    EOFError if a quote is never closed.
    """
    cdef _Splitter splitter = _Splitter(text, delimiter, wanted, width)
    cdef Outcome outcome
    with nogil:
        outcome = splitter.split()
    if outcome == OPEN_QUOTE:
        raise EOFError
    if outcome == TOO_WIDE or splitter.is_overfull or splitter.longest > longest:
        return None
    return splitter.cells().reshape(-1, len(wanted))


cdef class _Splitter:
    """Finds the cells in its own copy of the text, from which it removes the quotes."""

    cdef uint8_t[::1] text
    cdef uint8_t delimiter
    cdef uint8_t[256] is_border, is_padding
    cdef Py_ssize_t size, width, longest, count
    cdef vector[Py_ssize_t] wanted
    cdef Span[::1] row, spans
    cdef bint is_overfull

    def __init__(self, bytes text, uint8_t delimiter, wanted, Py_ssize_t width):
        if not (wanted and 0 <= min(wanted) and max(wanted) <= width):
            raise ValueError("A wanted column is outside the table.")
        # The last line needs an end, and the last cell a whole word to be read from.
        self.text = padded = np.frombuffer(bytearray(text + b"\n" * WORD), dtype=np.uint8)
        self.size, self.delimiter, self.wanted, self.width = len(text), delimiter, wanted, width
        self.is_border[ord("\n")] = self.is_border[delimiter] = self.is_padding[ord(" ")] = True
        if delimiter == ord(" "):
            self.is_border[ord("\t")] = self.is_padding[ord("\t")] = True
        span = np.dtype([("start", np.intp), ("length", np.intp)])
        self.row = np.empty(width + 1, dtype=span)  # One more allows for a trailing delimiter.
        self.spans = np.empty(np.count_nonzero(padded == ord("\n")) * len(wanted), dtype=span)

    cdef Outcome split(self) noexcept nogil:
        cdef uint8_t* text = &self.text[0]
        cdef Span* row = &self.row[0]
        cdef Span cell
        cdef Py_ssize_t i, column, start, end, at = 0
        while at < self.size:
            column = 0
            while True:
                while self.is_padding[text[at]]:
                    at += 1
                if self.delimiter == ord(" ") and text[at] == ord("\n"):
                    break
                start = at
                if text[at] == ord('"'):
                    end = self.unquote(&at)
                    if end < 0:
                        return OPEN_QUOTE
                else:
                    while not self.is_border[text[at]]:
                        at += 1
                    end = at
                if column <= self.width:
                    row[column] = Span(start, end - start)
                column += 1
                if text[at] == ord("\n"):
                    break
                at += 1
            at += 1
            if column > self.width + 1:
                return TOO_WIDE
            self.is_overfull |= column > self.width and row[self.width].length > 0
            for i in range(<Py_ssize_t>self.wanted.size()):
                cell = row[self.wanted[i]] if self.wanted[i] < column else Span(0, 0)
                self.longest = max(self.longest, cell.length)
                self.spans[self.count] = cell
                self.count += 1
        return DONE

    cdef Py_ssize_t unquote(self, Py_ssize_t* position) noexcept nogil:
        """Pass a cell that opens with a quote. Return where its content now ends, or -1."""
        cdef uint8_t* text = &self.text[0]
        cdef Py_ssize_t end = position[0], at = end + 1
        cdef bint is_open = True
        while is_open or not self.is_border[text[at]]:
            if at >= self.size:
                return -1
            if is_open and text[at] == ord('"'):
                at += 1
                is_open = text[at] == ord('"')
                if not is_open:
                    continue
            text[end] = text[at]
            end, at = end + 1, at + 1
        position[0] = at
        return end

    cdef cells(self):
        cdef Py_ssize_t i, k, kept, words = max(1, (self.longest + WORD - 1) // WORD)
        cells = np.empty((self.count, words), dtype=np.uint64)
        cdef uint64_t[:, ::1] out = cells
        cdef uint64_t word, mask
        with nogil:
            for i in range(self.count):
                for k in range(words):
                    kept = min(max(self.spans[i].length - k * WORD, 0), <Py_ssize_t>WORD)
                    memcpy(&word, &self.text[min(self.spans[i].start + k * WORD, self.size)], WORD)
                    memcpy(&mask, MASKS + WORD - kept, WORD)
                    out[i, k] = word & mask
        return cells.view(f"S{words * WORD}")
