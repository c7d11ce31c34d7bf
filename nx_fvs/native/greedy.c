/* Two quick sets for a loop-free graph, in O(m log n). Both strip vertices of degree at most 1,
 * take the vertex that is cheapest for its degree, repeat, and at last undo needless choices in
 * reverse order.
 *
 * Local ratio is Becker and Geiger's modified greedy algorithm: an edge that goes at price p pays
 * p to both its ends. It weighs at most twice the optimum. The plain greedy has no guarantee,
 * but is usually lighter.
 *
 * A vertex's price only rises, so the heap is corrected lazily. Floating point only chooses the
 * prices: the bound comes from the same payments, rounded down and summed in integers. */
#include "directed.h"

typedef struct {
    double unpaid;
    int degree; /* -1 once gone */
} Vertex;

typedef struct {
    const Graph *g;
    Vertex *vertex;
    int *stack;
    int64_t surplus;     /* edges less vertices of what remains */
    double level;        /* what an edge pays each of its ends when it goes */
    Dual *dual;          /* NULL if edges pay nothing */
    int64_t whole_level; /* the level in the dual's units */
} Core;

/* By the density row, any solution's degrees in what remains sum to surplus + 2 or more. */
static void raise_level(Core *core, double level) {
    int64_t whole = (int64_t)MIN(ldexp(level, core->dual->shift), 0x1p60);
    core->dual->value += (whole - core->whole_level) * (core->surplus + 2);
    core->level = level;
    core->whole_level = whole;
}

static void charge(Core *core, int v) {
    int64_t *residual = &core->dual->residual[v];
    if (*residual != ENDLESS) *residual -= core->whole_level;
}

static void strip(Core *core, int first) {
    int top = 0;
    core->stack[top++] = first;
    while (top > 0) {
        int v = core->stack[--top];
        core->vertex[v].degree = -1;
        core->surplus++;
        FOR_NEIGHBOURS(core->g, v, u) {
            Vertex *other = &core->vertex[u];
            if (other->degree < 0) continue;
            core->surplus--;
            other->unpaid -= core->level;
            if (core->dual) charge(core, u), charge(core, v);
            if (--other->degree == 1) core->stack[top++] = u;
        }
    }
}

static double price(const Vertex *vertex, int pays) {
    return vertex->unpaid / (pays ? vertex->degree : vertex->degree - 1);
}

static Status construct(const Graph *g, uint8_t *set, Dual *dual) {
    int n = g->n, size = 0, pays = dual != NULL;
    Arena arena = {0};
    Core core = {.g = g, .surplus = g->start[n] / 2 - n, .dual = dual};
    core.vertex = NEW(&arena, Vertex, n);
    core.stack = NEW(&arena, int, n);
    Keyed *heap = NEW(&arena, Keyed, n);
    int *order = NEW(&arena, int, n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);

    for (int v = 0; v < n; v++) core.vertex[v] = (Vertex){(double)g->weight[v], degree(g, v)};
    for (int v = 0; v < n; v++) {
        if (core.vertex[v].degree == 0 || core.vertex[v].degree == 1) strip(&core, v);
    }
    for (int v = 0; v < n; v++) {
        if (core.vertex[v].degree > 0 && g->weight[v] != KEPT) {
            heap_push(heap, &size, (Keyed){price(&core.vertex[v], pays), v});
        }
    }
    CLEAR(set, n);
    int first_taken = n, count = 0;
    while (size > 0) {
        Keyed top = heap_pop(heap, &size);
        int v = top.item;
        if (core.vertex[v].degree < 0) continue;
        double now = price(&core.vertex[v], pays);
        if (now > top.key) {
            heap_push(heap, &size, (Keyed){now, v});
            continue;
        }
        if (pays && now > core.level) raise_level(&core, now);
        set[v] = 1;
        order[--first_taken] = v;
        strip(&core, v);
    }
    for (int v = 0; v < n; v++) {
        if (!set[v]) order[count++] = v;
    }
    return arena_finish(&arena, forest_grow(g, order, n, set));
}

Status fvs_local_ratio(const Graph *g, uint8_t *set, Weight *lower) {
    Arena arena = {0};
    Dual dual = {.residual = NEW(&arena, int64_t, g->n)};
    if (arena.failed) return FVS_NO_MEMORY;
    double total = 1;
    for (int v = 0; v < g->n; v++) total += g->weight[v] == KEPT ? 0 : (double)g->weight[v];
    dual_start_for(&dual, g, total);
    Status status = construct(g, set, &dual);
    /* Rounding can make a vertex pay more than it weighs. */
    for (int v = 0; v < g->n; v++) dual.value += MIN(dual.residual[v], 0);
    *lower = dual_weight(&dual, dual.value);
    return arena_finish(&arena, status);
}

Status fvs_greedy(const Graph *g, uint8_t *set) {
    return g->directed ? directed_greedy(g, set) : construct(g, set, NULL);
}
