/* The final check of every answer: a depth-first search for a cycle that avoids the set. It
 * shares no code with the algorithms that it checks. */
#include "graph/graph.h"

enum { UNSEEN = 0, FINISHED = -1 };

/* `path` has room for n vertices. It receives the cycle, and `length` is 0 if there is none.
 * With `has_twins` each edge stands in both rows, so one way back to the parent is no cycle. */
static Status search(const Graph *g, int has_twins, const uint8_t *set, int *path, int *length) {
    Arena arena = {0};
    int *depth = NEW(&arena, int, g->n); /* 1 + the place on the path */
    int *next = NEW(&arena, int, g->n);
    uint8_t *met_parent = NEW(&arena, uint8_t, g->n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    COPY(next, g->start, g->n);
    *length = 0;
    for (int source = 0; source < g->n; source++) {
        if (set[source] || depth[source] != UNSEEN) continue;
        int top = depth[source] = 1;
        path[0] = source;
        while (top > 0) {
            int v = path[top - 1];
            if (next[v] == g->start[v + 1]) {
                depth[v] = FINISHED;
                top--;
                continue;
            }
            int u = g->adj[next[v]++];
            if (set[u] || depth[u] == FINISHED) continue;
            if (depth[u] == UNSEEN) {
                path[top++] = u;
                depth[u] = top;
            } else if (has_twins && depth[u] == top - 1 && !met_parent[v]) {
                met_parent[v] = 1;
            } else {
                *length = top - depth[u] + 1;
                memmove(path, path + depth[u] - 1, (size_t)*length * sizeof *path);
                return arena_finish(&arena, FVS_OK);
            }
        }
    }
    return arena_finish(&arena, FVS_OK);
}

Status graph_find_cycle(const Graph *g, const uint8_t *set, int *cycle, int *length) {
    return search(g, 1, set, cycle, length);
}

Status graph_find_directed_cycle(const Graph *g, const uint8_t *set, int *cycle, int *length) {
    return search(g, 0, set, cycle, length);
}
