// QMR's repulsion, compiled for two instruction sets and chosen at run time.
#pragma once

#include "simd.h"

namespace forcecd {

constexpr int QMR_BATCH = 64;

#define TARGET
namespace portable {
#include "qmr_loop.h"
}
#undef TARGET

#ifdef FORCECD_X86
#define TARGET __attribute__((target("avx2,fma")))
namespace avx2 {
#include "qmr_loop.h"
}
#undef TARGET
#endif

typedef decltype(&portable::repel_batch) RepelBatch;

inline RepelBatch qmr_loop(bool portable_only) {
#ifdef FORCECD_X86
    if (!portable_only && __builtin_cpu_supports("fma") && __builtin_cpu_supports("avx2"))
        return avx2::repel_batch;
#endif
    return portable::repel_batch;
}

}  // namespace forcecd
