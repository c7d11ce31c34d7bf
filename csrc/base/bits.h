/* Sets of up to 64 * WORDS vertices, passed by value. The including file defines WORDS. */
#ifndef FVS_BITSET_BITS_H
#define FVS_BITSET_BITS_H
#include "base/support.h"

#define CAPACITY (64 * WORDS)

typedef struct {
    uint64_t word[WORDS];
} Bits;

#define FOR_WORDS(i) for (int i = 0; i < WORDS; i++)

/* Visits a copy of `set`, in ascending order. `break` does not leave this loop. */
#define FOR_BITS(set, v)                                                                           \
    for (Bits v##_set = (set), *v##_once = &v##_set; v##_once; v##_once = NULL)                    \
        for (int v##_at = 0, v; v##_at < WORDS; v##_at++)                                          \
            for (uint64_t v##_left = v##_set.word[v##_at];                                         \
                 v##_left && (v = 64 * v##_at + word_first(v##_left), 1);                          \
                 v##_left &= v##_left - 1)

INLINE Bits both(Bits a, Bits b) {
    FOR_WORDS(i) a.word[i] &= b.word[i];
    return a;
}

INLINE Bits either(Bits a, Bits b) {
    FOR_WORDS(i) a.word[i] |= b.word[i];
    return a;
}

INLINE Bits minus(Bits a, Bits b) {
    FOR_WORDS(i) a.word[i] &= ~b.word[i];
    return a;
}

/* No word is indexed by a variable, which would force the set into memory. */
INLINE Bits only_if(int v, int condition) {
    Bits a;
    FOR_WORDS(i) a.word[i] = (uint64_t)(condition & (WORDS == 1 || v >> 6 == i)) << (v & 63);
    return a;
}

INLINE Bits with(Bits a, int v) { return either(a, only_if(v, 1)); }
INLINE Bits without(Bits a, int v) { return minus(a, only_if(v, 1)); }

INLINE int any(Bits a) {
    uint64_t all = 0;
    FOR_WORDS(i) all |= a.word[i];
    return all != 0;
}

INLINE int has(Bits a, int v) { return any(both(a, only_if(v, 1))); }

INLINE int size_of(Bits a) {
    int size = 0;
    FOR_WORDS(i) size += word_count(a.word[i]);
    return size;
}

/* The set is not empty. */
INLINE int first(Bits a) {
    uint64_t word = a.word[WORDS - 1];
    int base = 64 * (WORDS - 1);
    for (int i = WORDS - 2; i >= 0; i--) {
        base = a.word[i] ? 64 * i : base;
        word = a.word[i] ? a.word[i] : word;
    }
    return base + word_first(word);
}

#endif
