/* A quick set for a loop-free digraph: strip sources and sinks, take the vertex that is cheapest
 * for its in-degree times its out-degree, repeat, and at last undo needless choices in reverse.
 *
 * A vertex's price only rises, so the heap is corrected lazily. */
#include "directed/directed.h"

typedef struct {
    Graph g[2];       /* forward and backward */
    int (*degree)[2]; /* out and in; both 0 once gone */
    int *stack;
} Core;

static void strip(Core *core, int first) {
    int top = 0;
    core->stack[top++] = first;
    core->degree[first][0] = core->degree[first][1] = 0;
    while (top > 0) {
        int v = core->stack[--top];
        for (int way = 0; way < 2; way++) {
            FOR_NEIGHBOURS(&core->g[way], v, u) {
                int *left = core->degree[u];
                if (left[1 - way] == 0 || --left[1 - way] > 0) continue;
                if (left[way] > 0) core->stack[top++] = u;
                left[way] = 0;
            }
        }
    }
}

static double price(const Core *core, int v) {
    return (double)core->g->weight[v] / core->degree[v][0] / core->degree[v][1];
}

static int is_live(const Core *core, int v) { return core->degree[v][0] && core->degree[v][1]; }

Status directed_greedy(const Graph *g, uint8_t *set) {
    int n = g->n, size = 0, first_taken = n;
    Arena arena = {0};
    Core core = {.g = {*g, graph_reversed(g, &arena)}};
    core.degree = arena_block(&arena, (size_t)n, sizeof *core.degree);
    core.stack = NEW(&arena, int, n);
    Keyed *heap = NEW(&arena, Keyed, n);
    int *order = NEW(&arena, int, n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    for (int v = 0; v < n; v++) {
        for (int way = 0; way < 2; way++) core.degree[v][way] = degree(&core.g[way], v);
    }
    for (int v = 0; v < n; v++) {
        if (!degree(&core.g[0], v) || !degree(&core.g[1], v)) strip(&core, v);
    }
    for (int v = 0; v < n; v++) {
        if (is_live(&core, v) && g->weight[v] != KEPT) {
            heap_push(heap, &size, (Keyed){price(&core, v), v});
        }
    }
    CLEAR(set, n);
    while (size > 0) {
        Keyed top = heap_pop(heap, &size);
        int v = top.item;
        if (!is_live(&core, v)) continue;
        if (price(&core, v) > top.key) {
            heap_push(heap, &size, (Keyed){price(&core, v), v});
            continue;
        }
        set[order[--first_taken] = v] = 1;
        strip(&core, v);
    }
    return arena_finish(&arena, dag_grow(g, order + first_taken, n - first_taken, set));
}
