/* Lin and Jou's PIE. One end of every two-way pair goes anyway. So a one-way arc matters only if it
 * lies on a cycle of one-way arcs. */
#include "directed/reduce/round.h"

void drop_needless_arcs(Reducer *r) {
    Round *now = &r->now;
    Graph *g = &now->g;
    uint8_t *wanted = NEW(&now->arena, uint8_t, g->start[g->n]);
    for (int v = 0; v < g->n && wanted; v++) {
        FOR_NEIGHBOURS(g, v, u) wanted[u_at] = (uint8_t)has_arc(g, u, v);
    }
    if ((r->failed |= !wanted || fvs_strong_components(g, wanted, now->number) < 0)) return;
    for (int v = 0; v < g->n; v++) {
        FOR_NEIGHBOURS(g, v, u) wanted[u_at] |= now->number[v] == now->number[u];
    }
    filter_rows(g, wanted);
    now->back = graph_reversed(g, &now->arena);
    r->failed |= now->arena.failed;
}
