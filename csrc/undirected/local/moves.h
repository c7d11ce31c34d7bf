/* Simulated annealing: a state that two kinds of move work on. Each move lets one vertex into the
 * forest and evicts what it must. */
#ifndef FVS_ANNEAL_H
#define FVS_ANNEAL_H
#include "support.h"

#define OUT INFINITY
#define NOISE_LEVELS 1024

typedef struct {
    double rank; /* OUT outside the forest */
    float price; /* of giving it a new parent: 0 for a root and outside the forest */
    int parent;
} Slot;

/* A vertex on the paths from the newcomer's neighbours to their roots. */
typedef struct {
    float cut_off, one_left; /* the cost below it, with none or at most one neighbour reaching it */
    float if_evicted;
    int vertex, above, spared_child;
} Junction;

typedef struct {
    Graph g, back; /* the reverse is for a directed graph, which needs only ranks */
    int *adj;      /* each row: the double neighbours, once each, and then the rest */
    int *first_single, *row_end;
    float *weight;
    Slot *slot;
    Weight total; /* of the vertices outside the forest */
    Junction *junction;
    int *place, *order; /* place is -1 between moves */
    int ranks_collided;
    float temperature, noise[NOISE_LEVELS]; /* the exponential distribution, shuffled */
    uint64_t random;
} Forest;

#define FOR_SINGLES(f, v, u)                                                                       \
    for (int u##_at = (f)->first_single[v], u##_end = (f)->row_end[v], u;                          \
         u##_at < u##_end && (u = (f)->adj[u##_at], 1); u##_at++)

static inline int in_forest(const Forest *f, int v) { return f->slot[v].rank != OUT; }

static inline float draw_noise(Forest *f) {
    return f->temperature * f->noise[random_bits(&f->random) % NOISE_LEVELS];
}

static inline void set_parent(Forest *f, int v, int parent) {
    f->slot[v].parent = parent;
    f->slot[v].price = parent < 0 ? 0 : MIN(f->weight[v], f->weight[parent]);
}

static inline void evict(Forest *f, int v) {
    f->slot[v] = (Slot){OUT, 0, -1};
    f->total += f->g.weight[v];
    FOR_SINGLES(f, v, u) {
        if (f->slot[u].parent == v) f->slot[u].parent = -1, f->slot[u].price = 0;
    }
}

/* Each tries a move at the vertices from `first` up to `end`, and gives the work done. */
int64_t ordered_moves(Forest *, int first, int end);
int64_t exchange_moves(Forest *, int first, int end);
int64_t directed_moves(Forest *, int first, int end);

/* Ranks what `set` leaves of a directed graph. */
void directed_load(Forest *, const uint8_t *set);

#endif
