/* A greedy packing of short cycles, by the directed code on the subdivision. */
#include "arcs/arcs.h"
#include "directed/directed.h"

Status arcs_packing(const Graph *g, Dual *dual, int64_t effort, Control *control) {
    Arena arena = {0};
    Graph sub = subdivision(g, NULL, g->n, &arena);
    Dual whole = {dual->shift, dual->value, NEW(&arena, int64_t, sub.n)};
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    for (int v = 0; v < sub.n; v++) whole.residual[v] = v < g->n ? dual->residual[v] : ENDLESS;
    Status status = directed_packing(&sub, &whole, effort, control);
    dual->value = whole.value;
    COPY(dual->residual, whole.residual, g->n);
    return arena_finish(&arena, status);
}
