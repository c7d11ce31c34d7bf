/* A list of arcs in the forms that graph algorithms need. */
#include "arcs/arcs.h"

int node_count(const Graph *g) {
    int last = -1;
    for (int at = 0; at < 2 * g->n; at++) last = MAX(last, g->adj[at]);
    return last + 1;
}

Graph arcs_by_end(const Graph *g, int end, const uint8_t *set, Arena *arena) {
    int nodes = node_count(g);
    Graph rows = {nodes, NEW(arena, int, nodes + 2), NEW(arena, int, g->n), NULL, NULL};
    if (arena->failed) return rows;
    for (int a = 0; a < g->n; a++) rows.start[end_of(g, a, end) + 2] += !set || !set[a];
    for (int v = 0; v < nodes; v++) rows.start[v + 2] += rows.start[v + 1];
    for (int a = 0; a < g->n; a++) {
        if (!set || !set[a]) rows.adj[rows.start[end_of(g, a, end) + 1]++] = a;
    }
    return rows;
}

Graph node_graph(const Graph *g, const uint8_t *set, Arena *arena) {
    Graph rows = arcs_by_end(g, TAIL, set, arena);
    for (int at = 0; !arena->failed && at < rows.start[rows.n]; at++) {
        rows.adj[at] = end_of(g, rows.adj[at], HEAD);
    }
    return rows;
}

Graph subdivision(const Graph *g, const int *number, int count, Arena *arena) {
    Graph out = arcs_by_end(g, TAIL, NULL, arena);
    Graph sub = graph_allocate(count + out.n, g->n + count, NULL, arena);
    if (arena->failed) return sub;
    int at = 0;
    for (int a = 0; a < g->n; a++) {
        if (number && number[a] < 0) continue;
        sub.weight[at] = g->weight[a];
        sub.adj[at] = count + end_of(g, a, HEAD);
        sub.start[at + 1] = at + 1;
        at++;
    }
    for (int v = 0; v < out.n; v++) {
        FOR_NEIGHBOURS(&out, v, a) {
            sub.adj[at++] = !number ? a : number[a] >= 0 ? number[a] : count + end_of(g, a, HEAD);
        }
        sub.start[count + v + 1] = at;
        sub.weight[count + v] = KEPT;
    }
    return sub;
}
