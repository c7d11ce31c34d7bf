/* Making one CSR graph from another. */
#include "graph/graph.h"

void fvs_isolate(const Graph *g, const uint8_t *set, Graph *out) {
    int entries = 0;
    for (int v = 0; v < g->n; v++) {
        out->start[v] = entries;
        if (set[v]) continue;
        FOR_NEIGHBOURS(g, v, u) {
            if (!set[u]) out->adj[entries++] = u;
        }
    }
    out->start[g->n] = entries;
}

Graph graph_allocate(int n, int entries, const Problem *problem, Arena *arena) {
    Graph g = {.n = n, .problem = problem};
    g.start = NEW(arena, int, n + 1);
    g.adj = NEW(arena, int, entries);
    g.weight = NEW(arena, Weight, n);
    return g;
}

/* The last vertex may be a hub with a vast row, so its row is built from the others'. */
void fvs_induce(const Graph *g, const int *vertices, int count, int *local, Graph *out) {
    Graph sub = *out;
    sub.start[0] = 0;
    for (int i = 0; i < count; i++) local[vertices[i]] = i;
    int at = 0;
    for (int i = 0; i < count - 1; i++) {
        FOR_NEIGHBOURS(g, vertices[i], u) {
            if (local[u] >= 0) sub.adj[at++] = local[u];
        }
        sub.start[i + 1] = at;
    }
    for (int i = 0; i < count - 1; i++) {
        FOR_NEIGHBOURS(&sub, i, u) {
            if (u == count - 1) sub.adj[at++] = i;
        }
    }
    sub.start[count] = at;
    for (int i = 0; i < count; i++) {
        sub.weight[i] = g->weight[vertices[i]];
        local[vertices[i]] = -1;
    }
}

Graph graph_induced(const Graph *g, const int *vertices, int count, int *local, Arena *arena) {
    int entries = 0;
    for (int i = 0; i < count - 1; i++) entries += degree(g, vertices[i]);
    Graph sub = graph_allocate(count, 2 * entries, g->problem, arena);
    if (!arena->failed) fvs_induce(g, vertices, count, local, &sub);
    return sub;
}
