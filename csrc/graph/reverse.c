/* Turning arcs round. */
#include "graph/graph.h"

Graph graph_reversed(const Graph *g, Arena *arena) {
    Graph back = *g;
    back.start = NEW(arena, int, g->n + 2);
    back.adj = NEW(arena, int, g->start[g->n]);
    if (arena->failed) return back;
    /* start[v + 1] is v's write cursor, and ends as its row's end. */
    for (int at = 0; at < g->start[g->n]; at++) back.start[g->adj[at] + 2]++;
    for (int v = 0; v < g->n; v++) back.start[v + 2] += back.start[v + 1];
    for (int v = 0; v < g->n; v++) {
        FOR_NEIGHBOURS(g, v, u) back.adj[back.start[u + 1]++] = v;
    }
    return back;
}

Graph graph_two_way(const Graph *g, const Graph *reversed, Arena *arena) {
    Graph pairs = {.n = g->n, .weight = g->weight};
    pairs.start = NEW(arena, int, g->n + 1);
    pairs.adj = NEW(arena, int, g->start[g->n]);
    if (arena->failed) return pairs;
    for (int v = 0, out = 0; v < g->n; v++) {
        int back = reversed->start[v], end = reversed->start[v + 1];
        FOR_NEIGHBOURS(g, v, u) {
            while (back < end && reversed->adj[back] < u) back++;
            if (back == end || reversed->adj[back] != u) continue;
            int is_repeat = out > pairs.start[v] && pairs.adj[out - 1] == u;
            if (u != v && !is_repeat) pairs.adj[out++] = u;
        }
        pairs.start[v + 1] = out;
    }
    return pairs;
}
