/* Strong components by Tarjan's algorithm, without recursion. */
#include "graph/graph.h"

typedef struct {
    int entered, low, next, parent;
} Visit;

/* A vertex without a component yet is on the stack. */
int fvs_strong_components(const Graph *g, const uint8_t *ignored, int *component) {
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
