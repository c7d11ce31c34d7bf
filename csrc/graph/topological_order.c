/* Kahn's algorithm. */
#include "graph/graph.h"

int topological_order(const Graph *g, const uint8_t *set, uint64_t *random, int *waiting,
                      int *order) {
    CLEAR(waiting, g->n);
    for (int v = 0; v < g->n; v++) {
        if (set[v]) continue;
        FOR_NEIGHBOURS(g, v, u) waiting[u]++;
    }
    int count = 0;
    for (int v = 0; v < g->n; v++) {
        if (!set[v] && !waiting[v]) order[count++] = v;
    }
    for (int done = 0; done < count; done++) {
        int pick = done + (random ? random_below(random, count - done) : 0), v = order[pick];
        order[pick] = order[done];
        order[done] = v;
        FOR_NEIGHBOURS(g, v, u) {
            if (--waiting[u] == 0 && !set[u]) order[count++] = u;
        }
    }
    return count;
}
