// Vectors of WIDTH floats and powers of them. Include this once per instruction set, in a
// namespace of its own, with WIDTH and TARGET defined.

#if WIDTH == 1
typedef float Vec;
typedef std::uint32_t Bits;
#else
typedef float Vec __attribute__((vector_size(4 * WIDTH)));
typedef std::uint32_t Bits __attribute__((vector_size(4 * WIDTH)));
#endif

template <class To, class From>
TARGET inline To recast(From value) {
    To result;
    std::memcpy(&result, &value, sizeof result);
    return result;
}

TARGET inline Vec load(const float* from) {
    Vec value;
    std::memcpy(&value, from, sizeof value);
    return value;
}

TARGET inline void store(float* to, Vec value) { std::memcpy(to, &value, sizeof value); }

TARGET inline Vec splat(float value) { return value - Vec{}; }

TARGET inline float sum(Vec value) {
#if WIDTH == 1
    return value;
#else
    typedef float Quad __attribute__((vector_size(16)));
    Quad total = {value[0], value[1], value[2], value[3]};
#if WIDTH >= 8
    total += Quad{value[4], value[5], value[6], value[7]};
#endif
#if WIDTH == 16
    total += Quad{value[8], value[9], value[10], value[11]} +
             Quad{value[12], value[13], value[14], value[15]};
#endif
    total += Quad{total[2], total[3], total[2], total[3]};
    return total[0] + total[1];
#endif
}

TARGET inline Vec narrowed(const double* from) {
#if WIDTH == 1
    return float(*from);
#else
    typedef double Doubles __attribute__((vector_size(8 * WIDTH)));
    Doubles value;
    std::memcpy(&value, from, sizeof value);
    return __builtin_convertvector(value, Vec);
#endif
}

// The squared gaps between two rows, summed down to one vector.
TARGET ALWAYS_INLINE Vec squared_gaps(const float* a, const float* b, ptrdiff_t stride) {
    Vec total{};
    UNROLL for (ptrdiff_t k = 0; k < stride; k += WIDTH) {
        const Vec gap = load(a + k) - load(b + k);
        total = k ? total + gap * gap : gap * gap;
    }
    return total;
}

#if WIDTH > 1
// The even or ODD runs of RUN lanes, from `a` and then from `b`, within each group of SPAN lanes.
constexpr std::uint32_t picked(int lane, int run, int span, int odd) {
    const int place = lane % (span / 2), from_b = lane % span / (span / 2);
    return from_b * WIDTH + lane / span * span + (place / run * 2 + odd) * run + place % run;
}

template <int RUN, int SPAN, int ODD, int... LANE>
TARGET inline Vec pick(Vec a, Vec b, std::integer_sequence<int, LANE...>) {
#if defined(__clang__)
    return __builtin_shufflevector(a, b, picked(LANE, RUN, SPAN, ODD)...);
#else
    return __builtin_shuffle(a, b, Bits{picked(LANE, RUN, SPAN, ODD)...});
#endif
}

// Adds neighbouring runs, so that two vectors fit into one.
template <int RUN, int SPAN>
TARGET inline Vec folded(Vec a, Vec b) {
    const std::make_integer_sequence<int, WIDTH> lanes;
    return pick<RUN, SPAN, 0>(a, b, lanes) + pick<RUN, SPAN, 1>(a, b, lanes);
}
#endif

// Lane i gets the sum of vector i, at a third of the cost of summing each on its own.
template <int COUNT = WIDTH>
TARGET ALWAYS_INLINE Vec sums(const Vec* vectors) {
#if WIDTH > 1
    if constexpr (COUNT > 1)
        return folded<(COUNT > 4 ? 4 : 1), (COUNT > 4 ? WIDTH : 4)>(
            sums<COUNT / 2>(vectors), sums<COUNT / 2>(vectors + COUNT / 2));
#endif
    return vectors[0];
}

// Once this is stored, quad_sum_at reads the sum of each four lanes.
TARGET inline Vec quad_sums(Vec value) {
#if WIDTH > 1
    value = folded<1, 4>(value, value);
    value = folded<1, 4>(value, value);
#endif
    return value;
}

TARGET inline float quad_sum_at(const float* quad) {
    return WIDTH > 1 ? quad[0] : (quad[0] + quad[1]) + (quad[2] + quad[3]);
}

TARGET inline Vec root(Vec value) {
#if defined(VECTOR_SQRT)
    return VECTOR_SQRT(value);
#elif WIDTH == 1
    return std::sqrt(value);
#else
    for (int lane = 0; lane < WIDTH; ++lane) value[lane] = std::sqrt(value[lane]);
    return value;
#endif
}

// Splits off the binary exponent, then sums the series of atanh on [1/sqrt 2, sqrt 2).
TARGET inline Vec logarithm(Vec value) {
    const Bits shifted = recast<Bits>(value) + (0x3f800000u - 0x3f3504f3u);
    const Vec exponent = recast<Vec>((shifted >> 23) | 0x4b000000u) - (8388608.0f + 127.0f);
    const Vec mantissa = recast<Vec>((shifted & 0x007fffffu) + 0x3f3504f3u);
    const Vec z = (mantissa - 1.0f) / (mantissa + 1.0f), zz = z * z;
    return exponent * 0.69314718f + z * (2.0f + zz * (2.0f / 3 + zz * (0.4f + zz * (2.0f / 7))));
}

// Saturates well inside float32, so that sums of results stay finite.
TARGET inline Vec exponential(Vec value) {
    value = value > 60.0f ? splat(60.0f) : value;
    value = value < -60.0f ? splat(-60.0f) : value;
    const Vec rounded = value * 1.44269504f + 12582912.0f;
    const Vec x = value - (rounded - 12582912.0f) * 0.69314718f;
    const Vec tail = 1.0f / 6 + x * (1.0f / 24 + x * (1.0f / 120 + x * (1.0f / 720)));
    const Vec series = 1.0f + x * (1.0f + x * (0.5f + x * tail));
    return series * recast<Vec>((recast<Bits>(rounded) + 127u) << 23);
}

// Force over distance, given the softened squared distance. Coincident points exert none.
TARGET ALWAYS_INLINE Vec spring(Vec squared, float exponent) {
    Vec value;
    if (exponent == -1.0f) value = 1.0f / squared;
    else if (exponent == 0.0f) value = 1.0f / root(squared);
    else if (exponent == 1.0f) value = splat(1.0f);
    else if (exponent == 2.0f) value = root(squared);
    else value = exponential(logarithm(squared) * (0.5f * (exponent - 1.0f)));
    return squared > 1e-30f ? value : Vec{};
}

TARGET inline Vec potential(Vec squared, Vec spring, float exponent) {
    if (exponent != -1.0f) return spring * squared * (1.0f / (exponent + 1.0f));
    return squared > 1e-30f ? 0.5f * logarithm(squared) : Vec{};
}
