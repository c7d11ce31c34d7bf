/* The reductions of Levy and Low, and of Lin and Jou, made safe for weights. Each keeps at least
 * one optimum, moves no weight, and runs in rounds that rebuild the graph.
 *
 * - A vertex with a loop is taken.
 * - One end of every two-way pair goes anyway. So a one-way arc matters only if it lies on a cycle
 *   of one-way arcs.
 * - A vertex that some optimum spares is bypassed: its predecessors get arcs to its successors. */
#include "directed/directed.h"

#define MAX_CLIQUE 12
#define SPARE_ARCS 8 /* that a bypass may add */

typedef enum { LIVE, LOCKED, GONE } Fate;

typedef struct {
    int tail, head;
} Link;

/* One round's graph. */
typedef struct {
    Graph g, back;
    int *origin;
    uint8_t *fate;
    int *number; /* scratch */
    Arena arena;
} Round;

typedef struct {
    Round now;
    Kernel *kernel;
    Link *added;
    int added_count, added_room;
    int failed;
} Reducer;

static int has_arc(const Graph *g, int tail, int head) {
    int low = g->start[tail], high = g->start[tail + 1];
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (g->adj[middle] == head) return 1;
        if (g->adj[middle] < head) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return 0;
}

static void take(Reducer *r, int v) {
    if (r->now.fate[v] == GONE) return;
    r->now.fate[v] = GONE;
    r->kernel->offset += r->now.g.weight[v];
    if (!trail_add(r->kernel->trail, (Undo){.kind = UNDO_TAKE, .vertex = r->now.origin[v]}))
        r->failed = 1;
}

/* Keeps the first of each run of equal entries that `wanted` allows, if there is one. */
static void filter_rows(Graph *g, const uint8_t *wanted) {
    int out = 0;
    for (int v = 0, at = 0; v < g->n; v++) {
        for (int previous = -1, end = g->start[v + 1]; at < end; at++) {
            if (g->adj[at] != previous && (!wanted || wanted[at])) {
                previous = g->adj[out++] = g->adj[at];
            }
        }
        g->start[v + 1] = out;
    }
}

static void add_scratch(Round *round) {
    round->fate = NEW(&round->arena, uint8_t, round->g.n);
    round->number = NEW(&round->arena, int, round->g.n);
}

/* The vertices with a number, which are `n`, and the old and added arcs between them. */
static Round renumbered(const Reducer *r, int n, Arena *arena) {
    const Round *old = &r->now;
    const int *number = old->number;
    Arena scratch = {0};
    Round next = {0};
    Graph back = {.n = n, .problem = old->g.problem, .weight = NEW(arena, Weight, n)};
    next.origin = NEW(arena, int, n);
    back.start = NEW(&scratch, int, n + 2);
    back.adj = NEW(&scratch, int, (size_t)old->g.start[old->g.n] + (size_t)r->added_count);
    arena->failed |= scratch.failed;
    /* The first pass counts each row, and the second fills it. */
    for (int pass = 0; pass < 2 && !arena->failed; pass++) {
        for (int v = 0, i = 0, at = 0; i < r->added_count || at < old->g.start[old->g.n];) {
            Link link;
            if (i < r->added_count) {
                link = r->added[i++];
            } else {
                while (at == old->g.start[v + 1]) v++;
                link = (Link){v, old->g.adj[at++]};
            }
            int tail = number[link.tail], head = number[link.head];
            if (tail < 0 || head < 0) continue;
            if (pass == 0) back.start[head + 2]++;
            if (pass == 1) back.adj[back.start[head + 1]++] = tail;
        }
        for (int v = 0; v < n && pass == 0; v++) back.start[v + 2] += back.start[v + 1];
    }
    if (!arena->failed) next.g = graph_reversed(&back, arena);
    for (int v = 0; v < old->g.n && !arena->failed; v++) {
        if (number[v] < 0) continue;
        next.g.weight[number[v]] = old->g.weight[v];
        next.origin[number[v]] = old->origin[v];
    }
    if (!arena->failed) filter_rows(&next.g, NULL);
    arena_free(&scratch);
    return next;
}

static void rebuild(Reducer *r) {
    int n = 0;
    for (int v = 0; v < r->now.g.n; v++) r->now.number[v] = r->now.fate[v] == GONE ? -1 : n++;
    Arena arena = {0};
    Round next = renumbered(r, n, &arena);
    next.arena = arena;
    add_scratch(&next);
    arena_free(&r->now.arena);
    r->now = next;
    r->added_count = 0;
    r->failed |= next.arena.failed;
}

static void drop_needless_arcs(Reducer *r) {
    Round *now = &r->now;
    Graph *g = &now->g;
    uint8_t *wanted = NEW(&now->arena, uint8_t, g->start[g->n]);
    for (int v = 0; v < g->n && wanted; v++) {
        FOR_NEIGHBOURS(g, v, u) wanted[u_at] = (uint8_t)has_arc(g, u, v);
    }
    if ((r->failed |= !wanted || fvs_strong_components(g, wanted, now->number) < 0)) return;
    for (int v = 0; v < g->n; v++) {
        FOR_NEIGHBOURS(g, v, u) wanted[u_at] |= now->number[v] == now->number[u];
    }
    filter_rows(g, wanted);
    now->back = graph_reversed(g, &now->arena);
    r->failed |= now->arena.failed;
}

/* Every cycle through v passes one of its neighbours on this side. v can give way to all of them
 * together; or, if they are a clique of two-way arcs, to the only one that stays. */
static int gives_way(const Graph *side, const Graph *g, int v) {
    Weight own = g->weight[v], budget = own;
    FOR_NEIGHBOURS(side, v, u) {
        if (g->weight[u] > own) return 0;
        if (budget >= 0) budget -= g->weight[u];
    }
    if (budget >= 0) return 1;
    if (degree(side, v) > MAX_CLIQUE) return 0;
    FOR_NEIGHBOURS(side, v, a) {
        FOR_NEIGHBOURS(side, v, b) {
            if (a != b && !has_arc(g, a, b)) return 0;
        }
    }
    return 1;
}

static int bypass(Reducer *r, int v) {
    Round *now = &r->now;
    const Graph *g = &now->g, *back = &now->back;
    int64_t in = degree(back, v), out = degree(g, v), two_way = 0;
    FOR_NEIGHBOURS(g, v, u) two_way += has_arc(back, v, u);
    int64_t added = (in - two_way) * (out - two_way);
    if (added > in + out + SPARE_ARCS) return 0;
    if (!RESERVE(r->added, r->added_room, r->added_count + added)) return !(r->failed = 1);
    FOR_NEIGHBOURS(g, v, u) {
        if (has_arc(back, v, u)) take(r, u);
        now->fate[u] = MAX(now->fate[u], LOCKED);
    }
    FOR_NEIGHBOURS(back, v, tail) {
        if (now->fate[tail] == GONE) continue;
        now->fate[tail] = LOCKED;
        FOR_NEIGHBOURS(g, v, head) {
            if (now->fate[head] != GONE) r->added[r->added_count++] = (Link){tail, head};
        }
    }
    now->fate[v] = GONE;
    return 1;
}

/* No two vertices of one round are neighbours, so no bypass changes the rows of another. */
static int bypass_some(Reducer *r) {
    Round *now = &r->now;
    const Graph *g = &now->g;
    int changed = 0;
    for (int v = 0; v < g->n && !r->failed; v++) {
        if (now->fate[v] != LIVE) continue;
        if (g->weight[v] == KEPT || gives_way(g, g, v) || gives_way(&now->back, g, v)) {
            changed |= bypass(r, v) && degree(g, v) > 0;
        }
    }
    return changed;
}

static Status export_components(Reducer *r) {
    Round *now = &r->now;
    Kernel *kernel = r->kernel;
    int n = now->g.n, *component = NEW(&now->arena, int, n);
    int count = component ? fvs_strong_components(&now->g, NULL, component) : -1;
    if (count < 0) return FVS_NO_MEMORY;
    for (int v = 0; v < n; v++) {
        if (degree(&now->g, v) == 0) component[v] = -1;
    }
    if (number_by_component(kernel, n, component, count, now->number) != FVS_OK) {
        return FVS_NO_MEMORY;
    }
    Round last = renumbered(r, kernel->piece_start[kernel->pieces], &kernel->trail->arena);
    kernel->graph = last.g;
    kernel->origin = last.origin;
    return kernel->trail->arena.failed ? FVS_NO_MEMORY : FVS_OK;
}

static Status settle_input(Reducer *r, const Graph *g) {
    Round *now = &r->now;
    now->g = *g;
    now->origin = NEW(&now->arena, int, g->n);
    uint8_t *is_free = NEW(&now->arena, uint8_t, g->n);
    add_scratch(now);
    if (now->arena.failed) return FVS_NO_MEMORY;
    for (int v = 0; v < g->n; v++) is_free[v] = g->weight[v] != KEPT;
    /* No rule makes a cycle of kept vertices, so one look is enough. */
    int length;
    if (fvs_find_cycle(g, is_free, now->number, &length) != FVS_OK) return FVS_NO_MEMORY;
    if (length) return FVS_INFEASIBLE;
    for (int v = 0; v < g->n; v++) {
        now->origin[v] = v;
        FOR_NEIGHBOURS(g, v, u) {
            if (u == v) take(r, v);
        }
        if (g->weight[v] == 0) take(r, v);
    }
    return FVS_OK;
}

Status directed_reduce(const Graph *g, RuleSet rule_set, Kernel *kernel, Control *control) {
    (void)rule_set; /* Every rule here only decides. */
    if (kernel_open(kernel, g->n) != FVS_OK) return FVS_NO_MEMORY;
    Reducer r = {.kernel = kernel};
    Status status = settle_input(&r, g);
    /* A cascade may free one vertex a round, so the rounds share a budget. */
    int64_t budget = 200000 + 30 * (int64_t)graph_size(g);
    for (int changed = status == FVS_OK; changed && !r.failed;) {
        rebuild(&r);
        if (!r.failed) drop_needless_arcs(&r);
        if (r.failed) break;
        int size = graph_size(&r.now.g);
        budget -= size;
        changed =
            !control_spend(control, 500 + 30 * (int64_t)size) && budget > 0 && bypass_some(&r);
    }
    if (status == FVS_OK) status = r.failed ? FVS_NO_MEMORY : export_components(&r);
    free(r.added);
    return arena_finish(&r.now.arena, status);
}
