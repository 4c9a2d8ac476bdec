// The loops of one instruction set. simd.h includes this once for each, with WIDTH and TARGET set.

#include "simd_math.h"

constexpr int PARTS = LINE / WIDTH;

#include "simd_attract.h"
#include "simd_repel.h"
#include "simd_step.h"

inline Loops named(const char* name) { return {name, attract, repel, step}; }
