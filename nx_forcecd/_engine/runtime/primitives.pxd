from libc.stdint cimport int32_t, uint32_t, uint64_t


cdef extern from "primitives.h" namespace "forcecd" nogil:
    void prefetch(const void* address)
    int lowest_bit(uint32_t bits)
    int highest_bit(uint32_t bits)
    float decay(float exponent)
    uint64_t mix(uint64_t key)
    double uniform(uint64_t key)
    float squared_distance(const float* a, const float* b, Py_ssize_t stride)
    void blend(float* row, float keep, const float* other, float take, Py_ssize_t stride)
    int32_t root_of(int32_t* parent, int32_t member)
    int32_t shared_load(int32_t* cell)
    void shared_store(int32_t* cell, int32_t value)
    bint shared_replace(int32_t* cell, int32_t expected, int32_t value)

    cdef cppclass ByKey:
        pass
