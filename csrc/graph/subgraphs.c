/* Making one CSR graph from another. */
#include "support.h"

Weight graph_weigh(const Graph *g, const uint8_t *set) {
    Weight total = 0;
    for (int v = 0; v < g->n; v++) total += set[v] ? g->weight[v] : 0;
    return total;
}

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

static Graph allocate(int n, int entries, Arena *arena) {
    Graph g = {.n = n};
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
    Graph sub = allocate(count, 2 * entries, arena);
    if (!arena->failed) fvs_induce(g, vertices, count, local, &sub);
    return sub;
}

Graph kernel_piece(const Kernel *kernel, int piece, Arena *arena) {
    const Graph *g = &kernel->graph;
    int low = kernel->piece_start[piece], n = kernel->piece_start[piece + 1] - low;
    if (low == 0) return (Graph){n, g->start, g->adj, g->weight, g->directed};
    int first = g->start[low], entries = g->start[low + n] - first;
    Graph sub = allocate(n, entries, arena);
    sub.directed = g->directed;
    if (arena->failed) return sub;
    for (int v = 0; v <= n; v++) sub.start[v] = g->start[low + v] - first;
    for (int at = 0; at < entries; at++) sub.adj[at] = g->adj[first + at] - low;
    COPY(sub.weight, g->weight + low, n);
    return sub;
}
