/* Reversal, strong components and topological orders. */
#include "directed.h"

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
    pairs.adj = NEW(arena, int, 2 * (size_t)g->start[g->n]);
    if (arena->failed) return pairs;
    for (int v = 0, out = 0; v < g->n; v++) {
        int back = reversed->start[v], end = reversed->start[v + 1];
        FOR_NEIGHBOURS(g, v, u) {
            while (back < end && reversed->adj[back] < u) back++;
            if (back == end || reversed->adj[back] != u) continue;
            pairs.adj[out++] = u;
            pairs.adj[out++] = u;
        }
        pairs.start[v + 1] = out;
    }
    return pairs;
}

typedef struct {
    int entered, low, next, parent;
} Visit;

/* Tarjan's algorithm. A vertex without a component yet is on the stack. */
int strong_components(const Graph *g, const uint8_t *ignored, int *component) {
    Arena arena = {0};
    Visit *visit = NEW(&arena, Visit, g->n);
    int *stack = NEW(&arena, int, g->n), top = 0, clock = 0, count = arena.failed ? -1 : 0;
    for (int source = 0; source < g->n && !arena.failed; source++) {
        if (visit[source].entered) continue;
        for (int v = source, parent = -1; v >= 0;) {
            Visit *here = &visit[v];
            if (!here->entered) {
                clock++;
                *here = (Visit){clock, clock, g->start[v], parent};
                component[stack[top++] = v] = -1;
            }
            if (here->next < g->start[v + 1]) {
                int at = here->next++, u = g->adj[at];
                if (ignored && ignored[at]) continue;
                if (!visit[u].entered) {
                    parent = v;
                    v = u;
                } else if (component[u] < 0) {
                    here->low = MIN(here->low, visit[u].entered);
                }
                continue;
            }
            if (here->low == here->entered) {
                while (component[v] < 0) component[stack[--top]] = count;
                count++;
            }
            v = here->parent;
            if (v >= 0) visit[v].low = MIN(visit[v].low, here->low);
        }
    }
    arena_free(&arena);
    return count;
}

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
