/* Moves on topological orders, after Galinier, Lemamou and Bouzidi (2013), with weights.
 *
 * Invariant: every arc inside leads to a higher rank. A vertex enters just after its last
 * predecessor or just before its first successor, and evicts those on the wrong side. */
#include "directed/directed.h"

#define OUT INFINITY

typedef struct {
    Walk walk;
    Graph back;
    double *rank; /* OUT for a taken vertex */
    int *waiting, *order;
} Order;

static int stays(const Order *o, int v) { return o->rank[v] != OUT; }

static void load(Walk *walk, const uint8_t *set) {
    Order *o = (Order *)walk;
    for (int v = 0; v < walk->g.n; v++) o->rank[v] = OUT;
    int count = topological_order(&walk->g, set, &walk->random, o->waiting, o->order);
    for (int i = 0; i < count; i++) o->rank[o->order[i]] = i;
}

static void store(const Walk *walk, uint8_t *set) {
    for (int v = 0; v < walk->g.n; v++) set[v] = !stays((const Order *)walk, v);
}

/* Ranks times `sign` rise from the row of v in `before` to its row in `after`. */
static int64_t propose(Order *o, int v, const Graph *before, const Graph *after, double sign) {
    double low = -INFINITY, high = INFINITY;
    FOR_NEIGHBOURS(before, v, u) low = MAX(low, stays(o, u) ? sign * o->rank[u] : -INFINITY);
    float cost = -o->walk.weight[v];
    FOR_NEIGHBOURS(after, v, u) {
        double rank = stays(o, u) ? sign * o->rank[u] : INFINITY;
        cost += rank <= low ? o->walk.weight[u] : 0;
        high = MIN(high, rank <= low ? INFINITY : rank);
    }
    int64_t work = 10 + 2 * (degree(before, v) + degree(after, v));
    if (cost > draw_noise(&o->walk)) return work;
    if (low == -INFINITY) low = (high == INFINITY ? 0 : high) - 2;
    double rank = low + MIN(high - low, 2) * (0.25 + 0.5 * random_unit(&o->walk.random));
    if (!(low < rank && rank < high)) {
        o->walk.must_load = 1;
        return work;
    }
    FOR_NEIGHBOURS(after, v, u) {
        if (!stays(o, u) || sign * o->rank[u] > low) continue;
        o->rank[u] = OUT;
        o->walk.total += o->walk.g.weight[u];
    }
    o->rank[v] = sign * rank;
    o->walk.total -= o->walk.g.weight[v];
    return 2 * work;
}

static int64_t sweep(Walk *walk, int first, int end) {
    Order *o = (Order *)walk;
    int64_t work = 0;
    for (int v = first; v < end; v++) {
        if (stays(o, v)) continue;
        work += random_bits(&o->walk.random) % 2 ? propose(o, v, &o->back, &o->walk.g, 1)
                                                 : propose(o, v, &o->walk.g, &o->back, -1);
    }
    return work + (end - first);
}

static Walk *create(const Graph *g, Arena *arena) {
    Order *o = NEW(arena, Order, 1);
    if (!o) return NULL;
    o->back = graph_reversed(g, arena);
    o->rank = NEW(arena, double, g->n);
    o->waiting = NEW(arena, int, g->n);
    o->order = NEW(arena, int, g->n);
    return &o->walk;
}

const Moves directed_moves = {create, load, store, sweep, NULL, .heat = 2.2};
