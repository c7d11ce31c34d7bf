/* The best order of a few nodes, by dynamic programming over the sets that can begin it. Placing a
 * node next cuts its arcs from all that are still to come. A set that already costs as much as the
 * best known order is not extended. */
#include "arcs/arcs.h"

#define MAX_NODES 16
#define HALF (MAX_NODES / 2)

typedef struct {
    Graph g;
    int nodes;
    unsigned next, held_by[MAX_NODES]; /* the tails of each node's kept arcs */
    /* Each node's weight from a subset of the lower nodes, and of the upper ones. */
    Weight (*from)[2][1 << HALF];
    Weight *cost; /* 1 more than that of a set's best order, or 0 if it has none yet */
    uint8_t *last;
    Arena arena;
} Table;

static void *create(const Graph *g, const Settings *settings) {
    (void)settings;
    Table *t = calloc(1, sizeof *t);
    if (t) *t = (Table){.g = *g, .nodes = node_count(g)};
    return t;
}

static int fill(Table *t) {
    const Graph *g = &t->g;
    t->from = arena_block(&t->arena, (size_t)t->nodes, sizeof *t->from);
    t->cost = NEW(&t->arena, Weight, 1 << t->nodes);
    t->last = NEW(&t->arena, uint8_t, 1 << t->nodes);
    if (t->arena.failed) return 0;
    for (int a = 0; a < g->n; a++) {
        int tail = end_of(g, a, TAIL), head = end_of(g, a, HEAD);
        if (g->weight[a] == KEPT) {
            t->held_by[head] |= 1u << tail;
        } else {
            t->from[head][tail / HALF][1 << tail % HALF] += g->weight[a];
        }
    }
    for (int v = 0; v < t->nodes; v++) {
        for (int half = 0; half * HALF < t->nodes; half++) {
            Weight *sum = t->from[v][half];
            int end = 1 << MIN(HALF, t->nodes - half * HALF);
            for (int s = 1; s < end; s++) sum[s] = sum[s & -s] + sum[s & (s - 1)];
        }
    }
    return t->cost[0] = 1;
}

static void extend(Table *t, unsigned placed, Weight upper) {
    unsigned rest = ((1u << t->nodes) - 1) & ~placed;
    for (unsigned left = rest; left; left &= left - 1) {
        int v = word_first(left);
        Weight cost =
            t->cost[placed] + t->from[v][0][rest % (1 << HALF)] + t->from[v][1][rest >> HALF];
        Weight *known = &t->cost[placed | 1u << v];
        if (t->held_by[v] & rest || cost > upper || (*known && *known <= cost)) continue;
        *known = cost;
        t->last[placed | 1u << v] = (uint8_t)v;
    }
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Table *t = state;
    if (t->nodes > MAX_NODES) return FVS_GAVE_UP;
    if (!t->cost && !fill(t)) return FVS_NO_MEMORY;
    unsigned all = (1u << t->nodes) - 1;
    for (; t->next < all; t->next++) {
        if (!t->cost[t->next]) continue;
        if (control_paused(control)) return FVS_PAUSED;
        extend(t, t->next, bounds->upper);
        control_spend(control, 10 + 2 * t->nodes);
    }
    if (!t->cost[all] || t->cost[all] > bounds->upper) return FVS_OK;
    int place[MAX_NODES];
    for (unsigned placed = all; placed; placed &= ~(1u << t->last[placed])) {
        place[t->last[placed]] = word_count(placed);
    }
    for (int a = 0; a < t->g.n; a++) {
        bounds->set[a] = place[end_of(&t->g, a, TAIL)] > place[end_of(&t->g, a, HEAD)];
    }
    bounds->upper = t->cost[all] - 1;
    return FVS_OK;
}

static void destroy(void *state) {
    arena_free(&((Table *)state)->arena);
    free(state);
}

const Engine fvs_arc_bitset = {create, run, destroy, NULL};
