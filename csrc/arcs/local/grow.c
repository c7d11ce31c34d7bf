/* Letting arcs out of a set, by the directed code on a subdivision. If the set is valid, only its
 * own arcs need a vertex there. */
#include "arcs/arcs.h"
#include "directed/directed.h"

Status arcs_grow(const Graph *g, const int *order, int count, uint8_t *set) {
    Arena arena = {0};
    int *cycle = NEW(&arena, int, g->n), length;
    for (int a = 0; a < g->n; a++) set[a] &= g->weight[a] != KEPT;
    if (!cycle || fvs_find_cycle(g, set, cycle, &length))
        return arena_finish(&arena, FVS_NO_MEMORY);
    Graph sub = subdivision(g, length ? NULL : set, &arena);
    uint8_t *whole = NEW(&arena, uint8_t, sub.n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    COPY(whole, set, g->n);
    Status status = dag_grow(&sub, order, count, whole);
    COPY(set, whole, g->n);
    return arena_finish(&arena, status);
}
