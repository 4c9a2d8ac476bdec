// Small operations that Cython has no word for.
#pragma once

#include <atomic>
#include <cstdint>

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

// The SplitMix64 finaliser. Random numbers are hashes of what they are for, never a stream, so
// they do not depend on which thread asks.
inline std::uint64_t mix(std::uint64_t key) {
    key += 0x9e3779b97f4a7c15u;
    key = (key ^ (key >> 30)) * 0xbf58476d1ce4e5b9u;
    key = (key ^ (key >> 27)) * 0x94d049bb133111ebu;
    return key ^ (key >> 31);
}

inline double uniform(std::uint64_t key) { return double(mix(key) >> 11) * 0x1p-53; }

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
