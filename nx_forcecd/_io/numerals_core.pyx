"""Read short decimals, which NumPy would do through a Python object for each."""

import numpy as np

from libc.math cimport NAN
from libc.stdint cimport int64_t, uint8_t

cdef enum:
    # So many digits and their power of ten are exact in a double, so one division rounds rightly.
    MOST_DIGITS = 15


def short_decimals(cells):
    """Return the value of each cell like 12, -1.5 or 1,5 in fixed-width bytes, and else NaN."""
    cdef const uint8_t[:, ::1] rows = cells.view(np.uint8).reshape(-1, cells.itemsize)
    values = np.empty(rows.shape[0])
    cdef double[::1] out = values
    cdef Py_ssize_t i
    with nogil:
        for i in range(rows.shape[0]):
            out[i] = value_of(&rows[i, 0], rows.shape[1])
    return values


cdef inline double value_of(const uint8_t* text, Py_ssize_t size) noexcept nogil:
    cdef bint has_mark = False, is_negative = text[0] == ord("-")
    cdef int64_t whole = 0, scale = 1
    cdef Py_ssize_t at, digits = 0
    for at in range(is_negative, size):
        if ord("0") <= text[at] <= ord("9") and digits < MOST_DIGITS:
            whole = 10 * whole + (text[at] - ord("0"))
            scale *= 10 if has_mark else 1
            digits += 1
        elif text[at] == 0:
            break
        elif has_mark or not (text[at] == ord(".") or text[at] == ord(",")):
            return NAN
        else:
            has_mark = True
    if digits == 0:
        return NAN
    return (-1.0 if is_negative else 1.0) * (<double>whole / <double>scale)
