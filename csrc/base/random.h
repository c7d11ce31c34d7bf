/* Random numbers from a seed. */
#ifndef FVS_BASE_RANDOM_H
#define FVS_BASE_RANDOM_H
#include "base/support.h"

/* Steele, Lea and Flood's SplitMix64. */
static inline uint64_t random_bits(uint64_t *state) {
    uint64_t z = *state += 0x9e3779b97f4a7c15u;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9u;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebu;
    return z ^ (z >> 31);
}

static inline int random_below(uint64_t *state, int bound) {
    return (int)(((random_bits(state) >> 32) * (uint64_t)bound) >> 32);
}

static inline double random_unit(uint64_t *state) {
    return (double)(int64_t)(random_bits(state) >> 11) * 0x1p-53;
}

#endif
