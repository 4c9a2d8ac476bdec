// Ward's cost for many pairs of clusters at once. It needs no special instructions.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "primitives.h"

namespace forcecd::ward {

using std::ptrdiff_t;

#define TARGET
#define WIDTH PORTABLE_WIDTH
#include "simd_math.h"

// The lists have room for this many pairs beyond their end.
constexpr int SLACK = 16;

struct Clusters {
    const float *centroid, *size;
    ptrdiff_t stride;
    bool far_apart;  // Whether the centroids outgrow the nearer caches.
};

template <int STRIDE>
inline void price_rows(const Clusters on, const std::int32_t* near, const std::int32_t* far,
                       ptrdiff_t count, float* cost) {
    const ptrdiff_t stride = STRIDE ? STRIDE : on.stride;
    for (ptrdiff_t first = 0; first < count; first += WIDTH) {
        Vec squares[WIDTH];
        alignas(16) float near_size[WIDTH], far_size[WIDTH];
        UNROLL for (int i = 0; i < WIDTH; ++i) {
            const ptrdiff_t a = near[first + i], b = far[first + i];
            squares[i] = squared_gaps(on.centroid + a * stride, on.centroid + b * stride, stride);
            near_size[i] = on.size[a], far_size[i] = on.size[b];
        }
        const Vec a = load(near_size), b = load(far_size);
        store(cost + first, sums(squares) * (a * b / (a + b)));
        if (!on.far_apart || first + SLACK + WIDTH > count) continue;
        UNROLL for (ptrdiff_t i = first + SLACK; i < first + SLACK + WIDTH; ++i) {
            prefetch(on.centroid + near[i] * stride), prefetch(on.centroid + far[i] * stride);
            prefetch(on.size + far[i]);
        }
    }
}

// Writes by how much the sum of squares would grow if each pair merged.
inline void price(const Clusters& on, std::int32_t* near, std::int32_t* far, ptrdiff_t count,
                  float* cost) {
    const ptrdiff_t spare = (WIDTH - count % WIDTH) % WIDTH;
    std::fill_n(near + count, spare, 0), std::fill_n(far + count, spare, 0);
    (on.stride == 16 ? price_rows<16> : price_rows<0>)(on, near, far, count, cost);
}

#undef TARGET
#undef WIDTH

}  // namespace forcecd::ward
