/* Moves on ordered forests, after Qin and Zhou (2014), with weights. They look at one row only,
 * so they suit graphs of any size.
 *
 * Invariant: every forest vertex has a rank and at most one neighbour of lower rank, its parent.
 * A vertex enters just above its lowest neighbour. Every other neighbour that already has a parent
 * then evicts itself or that parent. */
#include "undirected/local/moves.h"

#define LOOK_AHEAD 6
#define BEYOND_CACHE 40000

static void admit(RootedForest *f, int v, int lowest) {
    for (int at = f->walk.g.start[v]; at < f->first_single[v]; at++) {
        if (in_forest(f, f->adj[at])) evict(f, f->adj[at]);
    }
    FOR_SINGLES(f, v, u) {
        int parent = f->slot[u].parent;
        if (u == lowest || parent < 0) continue;
        float excess = f->walk.weight[u] - f->walk.weight[parent] + 0.3f * draw_noise(&f->walk);
        int spare_u = f->walk.g.weight[parent] != KEPT &&
                      (f->walk.g.weight[u] == KEPT || excess > draw_noise(&f->walk));
        evict(f, spare_u ? parent : u);
    }
    double low = OUT, high = OUT;
    lowest = -1;
    FOR_SINGLES(f, v, u) {
        double rank = f->slot[u].rank;
        high = MIN(high, MAX(low, rank));
        if (rank < low) low = rank, lowest = u;
    }
    double rank = lowest < 0
                      ? random_unit(&f->walk.random) * f->walk.g.n
                      : low + MIN(high - low, 2) * (0.25 + 0.5 * random_unit(&f->walk.random));
    if (lowest >= 0 && !(low < rank && rank < high)) {
        f->walk.must_load = 1;
        return;
    }
    f->slot[v].rank = rank;
    f->walk.total -= f->walk.g.weight[v];
    set_parent(f, v, lowest);
    FOR_SINGLES(f, v, u) {
        if (u != lowest && in_forest(f, u)) set_parent(f, u, v);
    }
}

static int64_t propose(RootedForest *f, int v) {
    Slot *slot = f->slot;
    if (in_forest(f, v)) {
        /* Roots wander, since a neighbour that is a root is free to join. */
        int parent = slot[v].parent;
        if (parent >= 0 && slot[parent].parent < 0 && random_bits(&f->walk.random) % 2) {
            slot[v].rank = slot[parent].rank - random_unit(&f->walk.random) - 0.01;
            set_parent(f, v, -1);
            set_parent(f, parent, v);
        }
        return 4;
    }
    float cost = -f->walk.weight[v];
    for (int at = f->walk.g.start[v]; at < f->first_single[v]; at++) {
        if (in_forest(f, f->adj[at])) cost += f->walk.weight[f->adj[at]];
    }
    int lowest = v;
    double low = OUT;
    FOR_SINGLES(f, v, u) {
        cost += slot[u].price;
        lowest = slot[u].rank < low ? u : lowest;
        low = MIN(low, slot[u].rank);
    }
    cost -= slot[lowest].price;
    int64_t work = 8 + degree(&f->walk.g, v);
    if (cost > draw_noise(&f->walk)) return work;
    admit(f, v, lowest);
    return 8 * work;
}

int64_t ordered_moves(Walk *walk, int first, int end) {
    RootedForest *f = (RootedForest *)walk;
    int64_t work = 0;
    for (int v = first; v < end; v++) {
        int later = v + LOOK_AHEAD;
        if (f->walk.g.n > BEYOND_CACHE && later < f->walk.g.n && !in_forest(f, later)) {
            FOR_SINGLES(f, later, u) PREFETCH(&f->slot[u]);
        }
        work += propose(f, v);
    }
    return work;
}
