// Attraction along edges.
//
// A loop over one node's edges would end at a point that the processor cannot predict. So each
// node's edges are padded to whole quads, and the loops run over tiles of quads, whoever owns them.

constexpr int QUAD = 4, IN_QUAD = std::min(QUAD, WIDTH);
constexpr int TILE = 128;  // Edges whose gaps stay in the first-level cache between two passes.

struct Tile {
    // Padding has the weight 0.
    alignas(64) std::uint32_t far_end[TILE + 2 * LINE];
    alignas(64) float springs[TILE + 2 * LINE], stiff[TILE + 2 * LINE];
    // From the owner to the far end, where positions are one line long.
    alignas(64) float gaps[(TILE + 2 * LINE) * LINE];
    std::int32_t owner[(TILE + 2 * LINE) / QUAD];
    // 1 if a quad has the owner of the one before, and otherwise 0.
    float continues[(TILE + 2 * LINE) / QUAD];
    int size;
};

// A line of these, from the right place, is 1 for any number of edges and 0 for the rest.
alignas(64) constexpr float PRESENT[2 * LINE] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};

// Takes edges from `entry` of `node` on, until the tile is full or the nodes end at `stop`.
template <bool WEIGHTED>
TARGET ALWAYS_INLINE void fill(Tile& __restrict tile, const Attracted& on, ptrdiff_t& node,
                               std::int64_t& entry, ptrdiff_t stop) {
    int size = 0;
    while (node < stop && size < TILE) {
        const std::int64_t end = on.indptr[node + 1];
        float continues = entry > on.indptr[node];
        do {
            const int count = int(std::min<std::int64_t>(end - entry, LINE));
            // Whole lines are copied. The next node's edges write over the excess.
            if (entry + LINE <= on.entries) {
                UNROLL for (int k = 0; k < LINE; k += WIDTH) {
                    Bits far_ends;
                    std::memcpy(&far_ends, on.indices + entry + k, sizeof far_ends);
                    std::memcpy(tile.far_end + size + k, &far_ends, sizeof far_ends);
                    const Vec present = load(PRESENT + LINE - count + k);
                    store(tile.springs + size + k,
                          WEIGHTED ? present * narrowed(on.weights + entry + k) : present);
                }
            } else {
                for (int k = 0; k < LINE; ++k) {
                    tile.far_end[size + k] = k < count ? on.indices[entry + k] : 0;
                    const bool weighed = WEIGHTED && k < count;
                    tile.springs[size + k] = weighed ? float(on.weights[entry + k]) : k < count;
                }
            }
            UNROLL for (int quad = 0; quad < LINE / QUAD; ++quad) {
                tile.owner[size / QUAD + quad] = std::int32_t(node);
                tile.continues[size / QUAD + quad] = 1;
            }
            tile.continues[size / QUAD] = continues;
            continues = 1;
            entry += count;
            // A node without edges gets one quad, which writes its zero force.
            size += (std::max(count, 1) + QUAD - 1) / QUAD * QUAD;
        } while (entry < end && size < TILE);
        node += entry == end;
    }
    tile.size = size;
    std::fill_n(tile.far_end + size, LINE, 0);
    std::fill_n(tile.springs + size, LINE, 0.0f);
    std::fill_n(tile.owner + size / QUAD, LINE / QUAD, 0);
}

// squared_gaps for rows of one line, which also writes the gaps.
TARGET ALWAYS_INLINE Vec keep_gaps(const float* other, const Vec* own, float* gaps) {
    Vec total{};
    UNROLL for (int part = 0; part < PARTS; ++part) {
        const Vec gap = load(other + part * WIDTH) - own[part];
        total = part ? total + gap * gap : gap * gap;
        store(gaps + part * WIDTH, gap);
    }
    return total;
}

// Turns the tile's weights into force over distance.
template <bool ONE_LINE>
TARGET ALWAYS_INLINE Totals tighten(Tile& __restrict tile, const Attracted& on, Law law) {
    const ptrdiff_t stride = ONE_LINE ? LINE : on.stride;
    const float* const positions = on.positions;
    const float softening = law.softening * law.softening;
    const std::uint32_t block_start = on.block_start, block_size = on.block_stop - on.block_start;
    alignas(64) float squares[TILE + 2 * LINE];
    for (ptrdiff_t edge = 0; edge < tile.size; edge += WIDTH) {
        Vec parts[WIDTH];
        const std::int32_t* const owner = tile.owner + std::size_t(edge) / QUAD;
        UNROLL for (int first = 0; first < WIDTH; first += QUAD) {
            const float* const own = positions + owner[first / QUAD] * stride;
            Vec line[PARTS];
            UNROLL for (int part = 0; part < PARTS; ++part) line[part] = load(own + part * WIDTH);
            UNROLL for (int member = 0; member < IN_QUAD; ++member) {
                const int i = first + member;
                const float* const other = positions + tile.far_end[edge + i] * stride;
                parts[i] = ONE_LINE ? keep_gaps(other, line, tile.gaps + (edge + i) * LINE)
                                    : squared_gaps(other, own, stride);
            }
        }
        store(squares + edge, sums(parts));
    }
    Vec energy{}, virial{};
    for (ptrdiff_t edge = 0; edge < tile.size; edge += WIDTH) {
        const Vec squared = load(squares + edge), soft = squared + softening;
        const Vec weight = load(tile.springs + edge), unweighted = spring(soft, law.exponent);
        const Vec weighted = weight * unweighted;
        if (law.with_energy) energy += weight * potential(soft, unweighted, law.exponent);
        virial += weighted * squared;
        store(tile.springs + edge, weighted);
        Bits other;
        std::memcpy(&other, tile.far_end + edge, sizeof other);
        const Vec stiff = other - block_start < block_size ? 2.0f * weighted : weighted;
        store(tile.stiff + edge, quad_sums(stiff));
    }
    return {sum(energy), sum(virial)};
}

// Sums the tile's forces by owner, while the rows of the edges from `next` on arrive from memory.
template <bool ONE_LINE>
TARGET ALWAYS_INLINE void gather(const Tile& tile, const Attracted& on, std::int64_t next,
                                 ptrdiff_t start, float* __restrict force,
                                 float* __restrict stiffness) {
    const ptrdiff_t stride = ONE_LINE ? LINE : on.stride, first = tile.owner[0] - start;
    const ptrdiff_t size = tile.size;
    const bool goes_on = tile.continues[0] != 0, more = on.far_apart && next + size <= on.entries;
    for (ptrdiff_t line = 0; line < stride; line += LINE) {
        const float* const positions = on.positions + line;
        const std::int32_t* const coming = on.indices + next;
        float resistance = goes_on ? stiffness[first] : 0.0f;
        Vec total[PARTS];
        UNROLL for (int part = 0; part < PARTS; ++part)
            total[part] = goes_on ? load(force + first * stride + line + part * WIDTH) : Vec{};
        for (ptrdiff_t edge = 0, quad = 0; edge < size; edge += QUAD, ++quad) {
            const ptrdiff_t node = tile.owner[quad];
            const float continues = tile.continues[quad];
            if (more) {
                UNROLL for (int i = 0; i < QUAD; ++i)
                    prefetch(positions + coming[edge + i] * stride);
            }
            UNROLL for (int part = 0; part < PARTS; ++part) {
                const float* const column = positions + part * WIDTH;
                Vec pull{};
                UNROLL for (int i = 0; i < QUAD; ++i) {
                    const Vec gap = ONE_LINE ? load(tile.gaps + (edge + i) * LINE + part * WIDTH)
                                             : load(column + tile.far_end[edge + i] * stride) -
                                                   load(column + node * stride);
                    pull = i ? pull + tile.springs[edge + i] * gap : tile.springs[edge] * gap;
                }
                total[part] = total[part] * continues + pull;
                store(force + (node - start) * stride + line + part * WIDTH, total[part]);
            }
            if (line == 0)
                stiffness[node - start] = resistance =
                    resistance * continues + quad_sum_at(tile.stiff + edge);
        }
    }
}

template <bool ONE_LINE>
TARGET inline Totals attract_tiles(const Attracted on, Law law, ptrdiff_t start, ptrdiff_t stop,
                                   float* force, float* stiffness) {
    Totals totals{0, 0};
    Tile tile;
    std::int64_t entry = on.indptr[start];
    for (ptrdiff_t node = start; node < stop;) {
        if (on.weights) fill<true>(tile, on, node, entry, stop);
        else fill<false>(tile, on, node, entry, stop);
        const Totals part = tighten<ONE_LINE>(tile, on, law);
        totals.energy += part.energy, totals.virial += part.virial;
        gather<ONE_LINE>(tile, on, entry, start, force, stiffness);
    }
    return totals;
}

TARGET inline Totals attract(const Attracted& on, Law law, ptrdiff_t start, ptrdiff_t stop,
                             float* force, float* stiffness) {
    return on.stride == LINE ? attract_tiles<true>(on, law, start, stop, force, stiffness)
                             : attract_tiles<false>(on, law, start, stop, force, stiffness);
}
