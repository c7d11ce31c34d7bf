/* Independent sets that grow one vertex at a time, in a given order or a greedy one. */
#include "vertex_cover/cover.h"

static void stay_if_free(const Graph *g, int v, uint8_t *set) {
    FOR_NEIGHBOURS(g, v, u) {
        if (u == v || !set[u]) return;
    }
    set[v] = 0;
}

Status cover_grow(const Graph *g, const int *order, int count, uint8_t *set) {
    memset(set, 1, (size_t)g->n);
    for (int v = 0; v < g->n; v++) {
        if (g->weight[v] == KEPT) stay_if_free(g, v, set);
    }
    for (int i = 0; i < count; i++) stay_if_free(g, order[i], set);
    return FVS_OK;
}

static double price(const Graph *g, int v, int open_degree) {
    return g->weight[v] == KEPT ? 0 : (open_degree + 1) / ((double)g->weight[v] + 1e-9);
}

/* The vertex that shuts out the fewest for its weight stays first. A price only falls, so a vertex
 * enters the heap again each time, but only once for each that stays. */
Status cover_greedy(const Graph *g, uint8_t *set) {
    enum { STAYS, TAKEN, OPEN, CHANGED };
    Arena arena = {0};
    Keyed *heap = NEW(&arena, Keyed, g->n + g->start[g->n] / 2);
    int *open_degree = NEW(&arena, int, g->n), *changed = NEW(&arena, int, g->n), size = 0;
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    for (int v = 0; v < g->n; v++) {
        set[v] = OPEN;
        open_degree[v] = degree(g, v);
        heap_push(heap, &size, (Keyed){price(g, v, open_degree[v]), v});
    }
    while (size > 0) {
        int v = heap_pop(heap, &size).item, count = 0;
        if (set[v] != OPEN) continue;
        set[v] = STAYS;
        FOR_NEIGHBOURS(g, v, u) {
            if (set[u] < OPEN) continue;
            set[u] = TAKEN;
            FOR_NEIGHBOURS(g, u, w) {
                open_degree[w]--;
                if (set[w] == OPEN) set[changed[count++] = w] = CHANGED;
            }
        }
        for (int i = 0; i < count; i++) {
            int w = changed[i];
            if (set[w] != CHANGED) continue;
            set[w] = OPEN;
            heap_push(heap, &size, (Keyed){price(g, w, open_degree[w]), w});
        }
    }
    return arena_finish(&arena, FVS_OK);
}
