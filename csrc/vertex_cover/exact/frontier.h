/* The frontier of a sweep, whose vertices hold slots in a bit set, and the states on it. */
#ifndef FVS_VERTEX_COVER_FRONTIER_H
#define FVS_VERTEX_COVER_FRONTIER_H
#define WORDS 4
#include "base/base.h"
#include "base/bits.h"

/* In place of a vertex's slot, before and after it has one. */
#define NONE (-1)
#define DECIDED (-2)

typedef struct {
    Bits used;
    Bits joined[CAPACITY];
    Weight weight[CAPACITY];
} Frontier;

/* An independent set of the decided vertices, as far as it matters to the others. */
typedef struct {
    Bits blocked; /* its neighbours on the frontier */
    Weight gain;
    int trace; /* leads to its vertices */
} State;

/* Whether cliques prove that no independent set within `slots` weighs more than `limit`. */
INLINE int is_worth_at_most(const Frontier *f, Bits slots, Weight limit) {
    while (any(slots) && limit >= 0) {
        Weight heaviest = 0;
        for (Bits common = slots; any(common);) {
            int slot = first(common);
            heaviest = MAX(heaviest, f->weight[slot]);
            slots = without(slots, slot);
            common = both(common, f->joined[slot]);
        }
        limit -= heaviest;
    }
    return limit >= 0;
}

#endif
