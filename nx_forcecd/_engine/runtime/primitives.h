// Small operations that Cython has no word for.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

#if defined(__GNUC__)
// Four lanes become NEON on ARM and SSE2 on x86. MSVC has no vector types, and gets one lane.
#define PORTABLE_WIDTH 4
#define UNROLL _Pragma("GCC unroll 4")
#define UNROLL_LINE _Pragma("GCC unroll 16")
#define ALWAYS_INLINE __attribute__((always_inline)) inline
#else
#define PORTABLE_WIDTH 1
#define UNROLL
#define UNROLL_LINE
#define ALWAYS_INLINE inline
#endif

namespace forcecd {

inline void prefetch(const void* address) {
#if defined(__GNUC__)
    __builtin_prefetch(address);
    // GCC counts a prefetch as no effect, and would drop a function that does nothing else.
    __asm__ volatile("");
#else
    (void)address;
#endif
}

// The places of the lowest and the highest bit that is set. There must be one.
#if defined(__GNUC__)
inline int lowest_bit(std::uint32_t bits) { return __builtin_ctz(bits); }
inline int highest_bit(std::uint32_t bits) { return 31 - __builtin_clz(bits); }
#else
inline int highest_bit(std::uint32_t bits) {
    int place = 0;
    for (int half = 16; half; half /= 2) place += half * (bits >> (place + half) != 0);
    return place;
}
inline int lowest_bit(std::uint32_t bits) { return highest_bit(bits & (0 - bits)); }
#endif

// The SplitMix64 finaliser. Random numbers are hashes of what they are for, never a stream, so
// they do not depend on which thread asks.
inline std::uint64_t mix(std::uint64_t key) {
    key += 0x9e3779b97f4a7c15u;
    key = (key ^ (key >> 30)) * 0xbf58476d1ce4e5b9u;
    key = (key ^ (key >> 27)) * 0x94d049bb133111ebu;
    return key ^ (key >> 31);
}

inline double uniform(std::uint64_t key) { return double(mix(key) >> 11) * 0x1p-53; }

// exp(exponent) to one part in a thousand from -9 to 0, and 0 below, without a call.
inline float decay(float exponent) {
    const float x = (exponent > -9.0f ? exponent : -16.0f) * (1.0f / 16);
    float value = 1 + x * (1 + x * (0.5f + x * (1.0f / 6 + x * (1.0f / 24 + x * (1.0f / 131)))));
    UNROLL for (int squaring = 0; squaring < 4; ++squaring) value *= value;
    return value * float(exponent > -9.0f);
}

// Positions are padded to 16 floats. The fixed inner loops vectorise with any compiler.
inline float squared_distance(const float* a, const float* b, std::ptrdiff_t stride) {
    float total[4] = {};
    for (std::ptrdiff_t line = 0; line < stride; line += 16) {
        float gap[16];
        UNROLL for (int k = 0; k < 16; ++k)
            gap[k] = (a[line + k] - b[line + k]) * (a[line + k] - b[line + k]);
        for (int k = 0; k < 4; ++k) total[k] += (gap[k] + gap[k + 4]) + (gap[k + 8] + gap[k + 12]);
    }
    return (total[0] + total[2]) + (total[1] + total[3]);
}

// row = keep * row + take * other
inline void blend(float* __restrict row, float keep, const float* __restrict other, float take,
                  std::ptrdiff_t stride) {
    for (std::ptrdiff_t line = 0; line < stride; line += 16) {
        UNROLL for (int k = 0; k < 16; ++k)
            row[line + k] = keep * row[line + k] + take * other[line + k];
    }
}

// The root of a set in a union-find forest, halving the path on the way.
inline std::int32_t root_of(std::int32_t* parent, std::int32_t member) {
    while (parent[member] != member) {
        parent[member] = parent[parent[member]];
        member = parent[member];
    }
    return member;
}

struct ByKey {
    template <class Item>
    bool operator()(const Item& a, const Item& b) const { return a.key < b.key; }
};

// Plain arrays are treated as atomic ones, for want of C++20's atomic_ref. Relaxed order is enough,
// because no cell announces other data, and the end of the shared loop publishes them all.
template <class Cell>
constexpr bool atomic_in_place = std::atomic<Cell>::is_always_lock_free &&
                                 sizeof(std::atomic<Cell>) == sizeof(Cell);
static_assert(atomic_in_place<std::int32_t>);

inline std::atomic<std::int32_t>& shared(std::int32_t* cell) {
    return *reinterpret_cast<std::atomic<std::int32_t>*>(cell);
}

inline std::int32_t shared_load(std::int32_t* cell) {
    return shared(cell).load(std::memory_order_relaxed);
}

inline void shared_store(std::int32_t* cell, std::int32_t value) {
    shared(cell).store(value, std::memory_order_relaxed);
}

inline bool shared_replace(std::int32_t* cell, std::int32_t expected, std::int32_t value) {
    return shared(cell).compare_exchange_strong(expected, value, std::memory_order_relaxed);
}

}  // namespace forcecd
