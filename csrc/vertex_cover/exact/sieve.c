/* Finding a state that dominates another.
 *
 * B dominates A if its lead in gain is at least the worth of the vertices that B blocks and A does
 * not: whatever completes A completes B too, once those are dropped.
 *
 * The members stand in a tree that forks on one slot at a time. A search looks only at the few
 * buckets nearest to A, as a miss costs no more than a needless state. B most likely differs from A
 * where the frontier has just moved, so the tree forks on those slots last. */
#include "vertex_cover/exact/sieve.h"

#define BUCKET_SIZE 16
#define SEARCH_WORK 700
#define LEAF (-1)

struct Fork {
    Bits common;    /* blocked in all states below */
    Weight top;     /* their highest gain */
    int child;      /* the first of two, or a leaf's bucket */
    int16_t slot;   /* that tells the two apart, or LEAF */
    int16_t filled; /* of a leaf's bucket */
};

struct Bucket {
    Bits blocked[BUCKET_SIZE];
    Weight gain[BUCKET_SIZE];
};

/* Whether a greedy independent set within `slots` weighs more than `limit`. */
INLINE int is_worth_more(const Frontier *f, Bits slots, Weight limit) {
    while (any(slots) && limit >= 0) {
        int slot = first(slots);
        limit -= f->weight[slot];
        slots = minus(without(slots, slot), f->joined[slot]);
    }
    return limit < 0;
}

INLINE int is_dominated(const Sieve *s, State state, int *work) {
    const Frontier *f = s->frontier;
    int stack[CAPACITY + 1], depth = 0;
    stack[depth++] = 0;
    while (depth > 0 && *work < SEARCH_WORK) {
        const Fork *fork = &s->fork[stack[--depth]];
        *work += 16;
        if (is_worth_more(f, minus(fork->common, state.blocked), fork->top - state.gain)) continue;
        if (fork->slot != LEAF) {
            int side = has(state.blocked, fork->slot);
            stack[depth++] = fork->child + !side;
            stack[depth++] = fork->child + side;
            continue;
        }
        const Bucket *bucket = &s->bucket[fork->child];
        for (int i = 0; i < fork->filled; i++) {
            Bits extra = minus(bucket->blocked[i], state.blocked);
            Weight lead = bucket->gain[i] - state.gain;
            *work += 8;
            if (!is_worth_more(f, extra, lead) && is_worth_at_most(f, extra, lead)) return 1;
        }
    }
    return 0;
}

INLINE void include(Fork *fork, Bits blocked, Weight gain) {
    fork->common = both(fork->common, blocked);
    fork->top = MAX(fork->top, gain);
}

INLINE void put(Sieve *s, Fork *leaf, Bits blocked, Weight gain) {
    include(leaf, blocked, gain);
    s->bucket[leaf->child].blocked[leaf->filled] = blocked;
    s->bucket[leaf->child].gain[leaf->filled++] = gain;
}

static Fork empty_leaf(const Sieve *s, int bucket) {
    return (Fork){.common = s->frontier->used, .top = -1, .child = bucket, .slot = LEAF};
}

/* The slot that parts a full leaf most evenly, or LEAF if all its states block the same. */
INLINE int choose_slot(const Sieve *s, const Fork *leaf) {
    uint8_t count[CAPACITY] = {0};
    Bits varying = {{0}};
    for (int i = 0; i < BUCKET_SIZE; i++) {
        Bits own = minus(s->bucket[leaf->child].blocked[i], leaf->common);
        varying = either(varying, own);
        FOR_BITS(own, slot) count[slot]++;
    }
    int best = LEAF, least = 2 * BUCKET_SIZE;
    FOR_BITS(varying, slot) {
        int fault = abs(2 * count[slot] + 1 - BUCKET_SIZE) + 10 * has(s->recent, slot);
        if (fault < least) least = fault, best = slot;
    }
    return best;
}

INLINE void split(Sieve *s, Fork *leaf) {
    int slot = choose_slot(s, leaf);
    if (slot == LEAF) {
        leaf->filled--;
        return;
    }
    Bucket full = s->bucket[leaf->child];
    Fork *child = s->fork + s->forks;
    child[0] = empty_leaf(s, leaf->child);
    child[1] = empty_leaf(s, s->buckets++);
    leaf->child = s->forks;
    leaf->slot = (int16_t)slot;
    s->forks += 2;
    for (int i = 0; i < BUCKET_SIZE; i++) {
        put(s, child + has(full.blocked[i], slot), full.blocked[i], full.gain[i]);
    }
}

static int reserve(Sieve *s) {
    s->failed |= !RESERVE(s->fork, s->fork_room, s->forks + 2) ||
                 !RESERVE(s->bucket, s->bucket_room, s->buckets + 1);
    return !s->failed;
}

void sieve_clear(Sieve *s, const Frontier *frontier, Bits recent) {
    s->frontier = frontier;
    s->recent = recent;
    s->forks = s->buckets = 1;
    if (reserve(s)) s->fork[0] = empty_leaf(s, 0);
}

WIDE_VECTORS static int admit(Sieve *s, State state, int *work) {
    if (is_dominated(s, state, work)) return 0;
    Fork *fork = s->fork;
    for (; fork->slot != LEAF; fork = &s->fork[fork->child + has(state.blocked, fork->slot)]) {
        include(fork, state.blocked, state.gain);
    }
    put(s, fork, state.blocked, state.gain);
    if (fork->filled == BUCKET_SIZE) split(s, fork);
    *work += 120;
    return 1;
}

int sieve_admit(Sieve *s, const State *state, Control *control) {
    int work = 0, is_needed = !reserve(s) || admit(s, *state, &work);
    control_spend(control, work);
    return is_needed;
}

void sieve_free(Sieve *s) {
    free(s->fork);
    free(s->bucket);
}
