/* A rooted forest, and the two kinds of annealing move on it. */
#ifndef FVS_UNDIRECTED_MOVES_H
#define FVS_UNDIRECTED_MOVES_H
#include "undirected/undirected.h"

#define OUT INFINITY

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
    Walk walk;
    int *adj; /* each row: the double neighbours, once each, and then the rest */
    int *first_single, *row_end;
    Slot *slot;
    Junction *junction;
    int *place, *order; /* place is -1 between moves */
} RootedForest;

#define FOR_SINGLES(f, v, u)                                                                       \
    for (int u##_at = (f)->first_single[v], u##_end = (f)->row_end[v], u;                          \
         u##_at < u##_end && (u = (f)->adj[u##_at], 1); u##_at++)

static inline int in_forest(const RootedForest *f, int v) { return f->slot[v].rank != OUT; }

static inline void set_parent(RootedForest *f, int v, int parent) {
    f->slot[v].parent = parent;
    f->slot[v].price = parent < 0 ? 0 : MIN(f->walk.weight[v], f->walk.weight[parent]);
}

static inline void evict(RootedForest *f, int v) {
    f->slot[v] = (Slot){OUT, 0, -1};
    f->walk.total += f->walk.g.weight[v];
    FOR_SINGLES(f, v, u) {
        if (f->slot[u].parent == v) f->slot[u].parent = -1, f->slot[u].price = 0;
    }
}

Sweep ordered_moves, exchange_moves;

#endif
