/* Cycle rows: the sum of x over a directed cycle is at least 1. */
#include "directed/directed.h"
#include "directed/short_cycles.h"

/* Strikes the vertices that lie on no cycle of the others. */
static int strike_acyclic(Finder *f) {
    const Graph *g = &f->g;
    uint8_t *ignored = NEW(&f->arena, uint8_t, g->start[g->n]);
    if (!ignored) return 0;
    for (int at = 0; at < g->start[g->n]; at++) ignored[at] = f->is_gone[g->adj[at]];
    int *component = f->parent;
    if (fvs_strong_components(g, ignored, component) < 0) return 0;
    for (int v = 0; v < g->n; v++) {
        int is_cyclic = 0;
        FOR_NEIGHBOURS(g, v, u) is_cyclic |= component[u] == component[v];
        f->is_gone[v] |= !is_cyclic;
    }
    return 1;
}

Status directed_cycle_rows(const Graph *g, const double *x, Rows *rows, Control *control) {
    Finder f = finder_for(g, x);
    if (f.arena.failed) return arena_finish(&f.arena, FVS_NO_MEMORY);
    for (int v = 0; v < g->n; v++) f.is_gone[v] = x[v] > 1 - MIN_VIOLATION;
    if (!strike_acyclic(&f)) return arena_finish(&f.arena, FVS_NO_MEMORY);
    int64_t end = turn_end(g, control);
    control_spend(control, 15 * (int64_t)graph_size(g));
    /* A source then leaves, so no cycle comes twice, and each is met from its first vertex. */
    for (int v = 0, known = rows->count; v < g->n && !control->stopped; v++) {
        if (control->work >= end && rows->count > known) break;
        if (f.is_gone[v]) continue;
        int size = short_cycle(&f, v, INT64_MAX);
        f.is_gone[v] = 1;
        if (size && !rows_add(rows, f.cycle, NULL, size, 1)) {
            return arena_finish(&f.arena, FVS_NO_MEMORY);
        }
        control_spend(control, 8 * f.scanned);
    }
    return arena_finish(&f.arena, FVS_OK);
}
