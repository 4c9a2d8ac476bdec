from libc.stdint cimport int32_t, uint64_t


cdef extern from "primitives.h" namespace "forcecd" nogil:
    void prefetch(const void* address)
    uint64_t mix(uint64_t key)
    double uniform(uint64_t key)
    int32_t shared_load(int32_t* cell)
    void shared_store(int32_t* cell, int32_t value)
    bint shared_replace(int32_t* cell, int32_t expected, int32_t value)
