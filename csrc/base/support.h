/* What the C files share and Python never sees. */
#ifndef FVS_SUPPORT_H
#define FVS_SUPPORT_H
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "control.h"
#include "core.h"

#define KEPT ((Weight)1 << 62)
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define FOR_NEIGHBOURS(g, v, u)                                                                    \
    for (int u##_at = (g)->start[v], u##_end = (g)->start[(v) + 1], u;                             \
         u##_at < u##_end && (u = (g)->adj[u##_at], 1); u##_at++)
#define COPY(to, from, count) memcpy(to, from, (size_t)(unsigned)(count) * sizeof *(to))
#define CLEAR(array, count) memset(array, 0, (size_t)(unsigned)(count) * sizeof *(array))

/* Compiles a function a second time for AVX2 and bit counting, which is picked at load time. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define WIDE_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDE_VECTORS
#endif

static inline int degree(const Graph *g, int v) { return g->start[v + 1] - g->start[v]; }
static inline int graph_size(const Graph *g) { return g->n + g->start[g->n]; }

/* arena.c: zeroed blocks that are freed together, so one test of `failed` covers them all. */
typedef struct {
    void *last;
    int64_t bytes;
    int failed;
} Arena;

void *allocate_zeros(size_t bytes); /* calloc, for arrays that may be large */
void *arena_block(Arena *, size_t count, size_t size);
void arena_free(Arena *);
#define NEW(arena, type, count) ((type *)arena_block(arena, (size_t)(count), sizeof(type)))

/* Frees the arena on the way out of a function. */
static inline Status arena_finish(Arena *arena, Status status) {
    arena_free(arena);
    return status;
}

/* Grows a malloc'ed array to hold `needed` items. Gives 0 without memory, and keeps the array. */
int grow_array(void *pointer_to_array, int *room, int64_t needed, size_t size);
#define RESERVE(array, room, needed)                                                               \
    ((needed) <= (room) || grow_array(&(array), &(room), needed, sizeof *(array)))

/* sort.c: stable and ascending. `items` has room for 2 * count. */
typedef struct {
    double key;
    int item;
} Keyed;

void sort_keyed(Keyed *items, int count);

/* A binary min-heap. */
static inline void heap_push(Keyed *heap, int *size, Keyed entry) {
    int at = (*size)++;
    for (; at > 0 && entry.key < heap[(at - 1) / 2].key; at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = entry;
}

static inline Keyed heap_pop(Keyed *heap, int *size) {
    Keyed top = heap[0], last = heap[--*size];
    int at = 0;
    for (int child = 1; child < *size; at = child, child = 2 * at + 1) {
        child += child + 1 < *size && heap[child + 1].key < heap[child].key;
        if (last.key <= heap[child].key) break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return top;
}

/* Inlining is forced so that each version of a WIDE_VECTORS function gets its own copy. */
#if defined(__GNUC__)
#define INLINE static inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address)
INLINE int word_count(uint64_t word) { return __builtin_popcountll(word); }
INLINE int word_first(uint64_t word) { return __builtin_ctzll(word); }
#else
#define INLINE static inline
#define PREFETCH(address) (void)(address)
INLINE int word_count(uint64_t word) {
    word -= word >> 1 & 0x5555555555555555u;
    word = (word & 0x3333333333333333u) + (word >> 2 & 0x3333333333333333u);
    return (int)(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fu) * 0x0101010101010101u >> 56);
}
INLINE int word_first(uint64_t word) { return word_count(~word & (word - 1)); }
#endif

/* Union-find with path halving. */
static inline int find_root(int *root, int v) {
    while (root[v] != v) v = root[v] = root[root[v]];
    return v;
}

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

/* graph.c */
Weight graph_weigh(const Graph *, const uint8_t *set);
/* The subgraph on `vertices`. `local` is scratch of n ints, all -1 before and after. */
Graph graph_induced(const Graph *, const int *vertices, int count, int *local, Arena *);
/* One component of a kernel. It may share the kernel's arrays. */
Graph kernel_piece(const Kernel *, int piece, Arena *);

/* Hands `set` to `bounds` if it is lighter. */
static inline void bounds_offer(Bounds *bounds, const Graph *g, const uint8_t *set) {
    Weight weight = graph_weigh(g, set);
    if (weight >= bounds->upper) return;
    bounds->upper = weight;
    COPY(bounds->set, set, g->n);
}

/* A bound above the set's weight is passed on as it is, so that the caller sees the fault. */
static inline void bounds_raise(Bounds *bounds, Weight lower) {
    bounds->lower = MAX(bounds->lower, lower);
}

/* anneal.c: a few cold sweeps from `set`, on a state of fvs_annealing that is never run. */
void anneal_briefly(void *annealer, uint8_t *set, Bounds *, Control *);

/* forest.c: lets the kept vertices and then `order` into the forest, each unless it closes a
 * cycle. `set` receives all the others. */
Status forest_grow(const Graph *, const int *order, int count, uint8_t *set);

#endif
