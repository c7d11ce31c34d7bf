/* The rules of Levy and Low, and Lin and Jou's CORE, made safe for weights. A vertex that some
 * optimum spares is bypassed: its predecessors get arcs to its successors. */
#include "directed/reduce/round.h"

#define MAX_CLIQUE 12
#define SPARE_ARCS 8 /* that a bypass may add */

/* Every cycle through v passes one of its neighbours on this side. v can give way to all of them
 * together; or, if they are a clique of two-way arcs, to the only one that stays. */
static int gives_way(const Graph *side, const Graph *g, int v) {
    Weight own = g->weight[v], budget = own;
    FOR_NEIGHBOURS(side, v, u) {
        if (g->weight[u] > own) return 0;
        if (budget >= 0) budget -= g->weight[u];
    }
    if (budget >= 0) return 1;
    if (degree(side, v) > MAX_CLIQUE) return 0;
    FOR_NEIGHBOURS(side, v, a) {
        FOR_NEIGHBOURS(side, v, b) {
            if (a != b && !has_arc(g, a, b)) return 0;
        }
    }
    return 1;
}

static int bypass(Reducer *r, int v) {
    Round *now = &r->now;
    const Graph *g = &now->g, *back = &now->back;
    int64_t in = degree(back, v), out = degree(g, v), two_way = 0;
    FOR_NEIGHBOURS(g, v, u) two_way += has_arc(back, v, u);
    int64_t added = (in - two_way) * (out - two_way);
    if (added > in + out + SPARE_ARCS) return 0;
    if (!RESERVE(r->added, r->added_room, r->added_count + added)) return !(r->failed = 1);
    FOR_NEIGHBOURS(g, v, u) {
        if (has_arc(back, v, u)) round_take(r, u);
        now->fate[u] = MAX(now->fate[u], LOCKED);
    }
    FOR_NEIGHBOURS(back, v, tail) {
        if (now->fate[tail] == GONE) continue;
        now->fate[tail] = LOCKED;
        FOR_NEIGHBOURS(g, v, head) {
            if (now->fate[head] != GONE) r->added[r->added_count++] = (Link){tail, head};
        }
    }
    now->fate[v] = GONE;
    return 1;
}

/* No two vertices of one round are neighbours, so no bypass changes the rows of another. */
int bypass_some(Reducer *r) {
    Round *now = &r->now;
    const Graph *g = &now->g;
    int changed = 0;
    for (int v = 0; v < g->n && !r->failed; v++) {
        if (now->fate[v] != LIVE) continue;
        if (g->weight[v] == KEPT || gives_way(g, g, v) || gives_way(&now->back, g, v)) {
            changed |= bypass(r, v) && degree(g, v) > 0;
        }
    }
    return changed;
}
