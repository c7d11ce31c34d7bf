/* Letting arcs out of a set, by the directed code on a subdivision. If the set is valid, only its
 * own arcs need a vertex there. */
#include "arcs/arcs.h"
#include "directed/directed.h"

Status arcs_grow(const Graph *g, const int *order, int count, uint8_t *set) {
    Arena arena = {0};
    int *number = NEW(&arena, int, g->n), *wanted = NEW(&arena, int, g->n), length, divided = 0;
    for (int a = 0; a < g->n; a++) set[a] &= g->weight[a] != KEPT;
    if (arena.failed || fvs_find_cycle(g, set, number, &length) != FVS_OK) {
        return arena_finish(&arena, FVS_NO_MEMORY);
    }
    for (int a = 0; a < g->n; a++) number[a] = length || set[a] ? divided++ : -1;
    Graph sub = subdivision(g, number, divided, &arena);
    uint8_t *whole = NEW(&arena, uint8_t, sub.n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    int size = 0;
    for (int i = 0; i < count; i++) {
        if (number[order[i]] >= 0) wanted[size++] = number[order[i]];
    }
    for (int a = 0; a < g->n; a++) {
        if (set[a]) whole[number[a]] = 1;
    }
    Status status = dag_grow(&sub, wanted, size, whole);
    for (int a = 0; a < g->n; a++) set[a] = number[a] >= 0 && whole[number[a]];
    return arena_finish(&arena, status);
}
