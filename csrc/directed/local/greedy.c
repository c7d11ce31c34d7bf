/* A quick set for a loop-free digraph: strip sources and sinks, take the vertices that are cheapest
 * for the cycles through them, repeat, and at last undo needless choices in reverse.
 *
 * On a small graph the cycles are estimated by in-degree times out-degree. On a large one the
 * adjacency matrix, with a loop at each vertex, is scaled until all rows and columns sum to 1
 * (Sinkhorn). What a loop then lacks of 1 is about the chance that its vertex is on a cycle of a
 * random packing (Shook and Beichl, 2014). */
#include "directed/directed.h"

#define SCALED_FROM 2000 /* vertices and arcs */
#define SAMPLES 1024

typedef struct {
    Graph g[2];       /* forward and backward */
    int (*degree)[2]; /* out and in; both 0 once gone */
    int *stack;
    int *taken, first_taken; /* filled from the end */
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

static void take(Core *core, int v) {
    core->taken[--core->first_taken] = v;
    strip(core, v);
}

/* A vertex's price only rises, so the heap is corrected lazily. */
static void take_by_degree(Core *core, Arena *arena) {
    int size = 0;
    Keyed *heap = NEW(arena, Keyed, core->g->n);
    for (int v = 0; v < core->g->n && heap; v++) {
        if (is_live(core, v) && core->g->weight[v] != KEPT) {
            heap_push(heap, &size, (Keyed){price(core, v), v});
        }
    }
    while (size > 0) {
        Keyed top = heap_pop(heap, &size);
        int v = top.item;
        if (!is_live(core, v)) continue;
        if (price(core, v) > top.key) {
            heap_push(heap, &size, (Keyed){price(core, v), v});
        } else {
            take(core, v);
        }
    }
}

/* One step of the scaling. The factors of the rows and columns are 0 outside `live`. */
static void scale(const Core *core, float *factor[2], const int *live, int count) {
    for (int way = 0; way < 2; way++) {
        const float *other = factor[!way];
        for (int i = 0; i < count; i++) {
            float sum = other[live[i]];
            FOR_NEIGHBOURS(&core->g[way], live[i], u) sum += other[u];
            factor[way][live[i]] = 1 / MIN(MAX(sum, 1e-15f), 1e15f);
        }
    }
}

/* Takes about the given share of the candidates, the most useful first. A sample sets the bar. */
static void take_best(Core *core, Keyed *candidates, int count, double share) {
    Keyed sample[2 * SAMPLES];
    int size = 0, passed = 0;
    for (int i = 0; i < count; i += count / SAMPLES + 1) sample[size++] = candidates[i];
    sort_keyed(sample, size);
    double bar = sample[(int)(share * size)].key;
    for (int i = 0; i < count; i++) {
        if (candidates[i].key <= bar) candidates[passed++] = candidates[i];
    }
    sort_keyed(candidates, passed);
    for (int i = 0; i < passed && i <= 2 * share * count; i++) {
        if (is_live(core, candidates[i].item)) take(core, candidates[i].item);
    }
}

/* The share grows from round to round, so that there are at most a few hundred. */
static void take_by_scaling(Core *core, Arena *arena) {
    int count = core->g->n, *live = NEW(arena, int, count);
    float *factor[2] = {NEW(arena, float, count), NEW(arena, float, count)};
    Keyed *candidates = NEW(arena, Keyed, 2 * (size_t)count);
    if (arena->failed) return;
    for (int v = 0; v < count; v++) {
        live[v] = v;
        factor[0][v] = factor[1][v] = 1;
    }
    for (int round = 0;; round++) {
        int left = 0, found = 0;
        for (int i = 0; i < count; i++) {
            int v = live[left] = live[i];
            left += is_live(core, v);
            if (!is_live(core, v)) factor[0][v] = factor[1][v] = 0;
        }
        count = left;
        for (int step = 0; step < (round ? 1 : 5); step++) scale(core, factor, live, count);
        for (int i = 0; i < count; i++) {
            int v = live[i];
            double loop = factor[0][v] * factor[1][v], weight = (double)core->g->weight[v];
            if (core->g->weight[v] == KEPT) continue;
            candidates[found++] = (Keyed){(loop - 1) / MAX(weight, 0.5), v};
        }
        if (found == 0) return;
        take_best(core, candidates, found, MIN(0.5, 0.003 * (1 + round / 20.0)));
    }
}

Status directed_greedy(const Graph *g, uint8_t *set) {
    int n = g->n;
    Arena arena = {0};
    Core core = {.g = {*g, graph_reversed(g, &arena)}, .first_taken = n};
    core.degree = arena_block(&arena, (size_t)n, sizeof *core.degree);
    core.stack = NEW(&arena, int, n);
    core.taken = NEW(&arena, int, n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    for (int v = 0; v < n; v++) {
        for (int way = 0; way < 2; way++) core.degree[v][way] = degree(&core.g[way], v);
    }
    for (int v = 0; v < n; v++) {
        if (!degree(&core.g[0], v) || !degree(&core.g[1], v)) strip(&core, v);
    }
    (graph_size(g) < SCALED_FROM ? take_by_degree : take_by_scaling)(&core, &arena);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    CLEAR(set, n);
    for (int i = core.first_taken; i < n; i++) set[core.taken[i]] = 1;
    int count = n - core.first_taken;
    return arena_finish(&arena, dag_grow(g, core.taken + core.first_taken, count, set));
}
