/* Moves on topological orders, after Galinier, Lemamou and Bouzidi (2013), with weights.
 *
 * A vertex enters just after its last predecessor or just before its first successor, and evicts
 * those on the wrong side. They try the same way next, so that a gap travels along a path instead
 * of wandering to and fro. Cut moves and new orders do what these moves cannot. */
#include <float.h>

#include "directed/local/order.h"

#define CUT_SHARE 3 /* the work of cut moves for each unit of other work */
/* Beyond this, bounded searches rarely finish, and new orders pay better. */
#define MANY_VERTICES 15000

INLINE int64_t enter(Order *o, int v, float allowance, int way) {
    const Graph *g = &o->g[way];
    Rank limit = last_behind(o, v, way);
    int64_t work = 25 + degree(&o->g[!way], v) + degree(g, v);
    o->way[v] = !way;
    FOR_NEIGHBOURS(g, v, u) {
        allowance -= MIN(o->walk.weight[u], FLT_MAX) * (float)stays_within(o, u, limit, way);
        if (allowance < 0) return work;
    }
    Rank room = room_above(o, v, limit, way);
    if (room == 0) return work;
    FOR_NEIGHBOURS(g, v, u) {
        if (stays_within(o, u, limit, way)) work += order_flip(o, u, 0, way);
    }
    Rank offset = (Rank)random_below(&o->walk.random, (int)(room / 128));
    return work + order_flip(o, v, limit + 1 + offset, way);
}

/* The weight that a move at v may evict, or -1 if its two-way neighbours alone weigh more. */
INLINE float draw_allowance(Order *o, int v) {
    float allowance = o->walk.weight[v] + draw_noise(&o->walk);
    return (float)(int64_t)o->paired[v] <= allowance ? allowance : -1;
}

static int64_t spend_on_cuts(Order *o) {
    int64_t work = 0;
    for (int looked = 0; work < o->cut_credit && looked < 64; looked++) {
        int v = o->cut_cursor = o->cut_cursor > 0 ? o->cut_cursor - 1 : o->g->n - 1;
        float allowance = o->rank[v] ? -1 : draw_allowance(o, v);
        work += 4 + (allowance < 0 ? 0 : cut_move(o, v, allowance));
    }
    return work;
}

static int64_t sweep(Walk *walk, int first, int end) {
    Order *o = (Order *)walk;
    int count = 0, *taken = o->stack;
    for (int v = first; v < end; v++) {
        taken[count] = v;
        count += !o->rank[v];
    }
    int64_t work = end - first + 4 * count;
    for (int i = 0; i < count; i++) {
        int v = taken[i];
        float allowance = draw_allowance(o, v);
        if (allowance < 0) continue;
        work += o->way[v] ? enter(o, v, allowance, 1) : enter(o, v, allowance, 0);
    }
    int n = walk->g.n, period = n > 4 * MANY_VERTICES ? 2 : 4;
    if (end == n && ++o->sweeps % period == 0) work += order_shuffle(o, o->sweeps / period % 2);
    o->cut_credit += CUT_SHARE * work * MIN(n, MANY_VERTICES) / n;
    int64_t cut_work = spend_on_cuts(o);
    o->cut_credit -= cut_work;
    return work + cut_work;
}

static Walk *create(const Graph *g, Arena *arena) {
    Order *o = NEW(arena, Order, 1);
    if (!o) return NULL;
    order_allocate(o, g, arena);
    o->cuts = cut_search_create(g->n, arena);
    return &o->walk;
}

const Moves directed_moves = {create, order_load, order_store, sweep, .heat = 1, .is_complete = 1};
