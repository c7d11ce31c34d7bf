/* Short directed cycles, as violated rows and as a packing. Cliques of two-way arcs come from the
 * undirected code, which sees each such pair as a double edge. */
#include "directed.h"

#define STEP 1e-7       /* added to every length, so that a shortest cycle has no chord */
#define MAX_SEARCH 2000 /* arcs that one search of the packing may scan */

typedef struct {
    Graph g, back;
    const double *x; /* the vertices' lengths, or NULL for none */
    uint8_t *is_gone;
    int *parent, *onward, *reached, *closes, stamp;
    int *cycle;
    Keyed *heap;
    int64_t scanned;
    Arena arena;
} Finder;

static Finder finder_for(const Graph *g, const double *x) {
    Finder f = {.g = *g, .x = x};
    f.back = graph_reversed(g, &f.arena);
    f.is_gone = NEW(&f.arena, uint8_t, g->n);
    int **lists[] = {&f.parent, &f.onward, &f.reached, &f.closes, &f.cycle};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) *lists[i] = NEW(&f.arena, int, g->n);
    f.heap = NEW(&f.arena, Keyed, 2 * g->n);
    return f;
}

static double length_of(const Finder *f, int v) { return STEP + (f->x ? f->x[v] : 0); }

/* Marks the ways back to the source: its predecessors, and as many more as `max_scanned` allows. */
static int mark_ways_back(Finder *f, int source, int64_t max_scanned) {
    int *queue = f->cycle, head = 0, tail = 0;
    queue[tail++] = source;
    f->scanned = 0;
    do {
        int v = queue[head++];
        f->scanned += 1 + degree(&f->back, v);
        FOR_NEIGHBOURS(&f->back, v, u) {
            if (f->is_gone[u] || u == source || f->closes[u] == f->stamp) continue;
            f->closes[queue[tail++] = u] = f->stamp;
            f->onward[u] = v;
        }
    } while (head < tail && f->scanned < max_scanned);
    return tail > 1;
}

/* Dijkstra's search. Gives the size of a cycle through `source` that is shorter than 1; with
 * lengths, the shortest. They lie on vertices, so the first arc to reach one is the best. */
static int search(Finder *f, int source, int64_t max_scanned) {
    int stamp = ++f->stamp, size = 0;
    if (!mark_ways_back(f, source, f->x ? 0 : MIN(max_scanned, MAX_SEARCH) / 2)) return 0;
    f->reached[source] = stamp;
    f->parent[source] = -1;
    heap_push(f->heap, &size, (Keyed){length_of(f, source), source});
    while (size > 0 && f->scanned < max_scanned) {
        Keyed top = heap_pop(f->heap, &size);
        if (f->closes[top.item] == stamp) {
            int count = 0;
            for (int v = top.item; v >= 0; v = f->parent[v]) f->cycle[count++] = v;
            for (int v = f->onward[top.item]; v != source; v = f->onward[v]) f->cycle[count++] = v;
            return count;
        }
        f->scanned += 1 + degree(&f->g, top.item);
        FOR_NEIGHBOURS(&f->g, top.item, u) {
            if (f->is_gone[u] || f->reached[u] == stamp) continue;
            f->reached[u] = stamp;
            f->parent[u] = top.item;
            /* Only the lengths of x count against the limit, or a long cycle would be missed. */
            double distance = top.key + length_of(f, u);
            if (distance < 1 - MIN_VIOLATION || length_of(f, u) == STEP) {
                heap_push(f->heap, &size, (Keyed){distance, u});
            }
        }
    }
    return 0;
}

/* Strikes the vertices that lie on no cycle of the others. */
static int strike_acyclic(Finder *f) {
    const Graph *g = &f->g;
    uint8_t *ignored = NEW(&f->arena, uint8_t, g->start[g->n]);
    if (!ignored) return 0;
    for (int at = 0; at < g->start[g->n]; at++) ignored[at] = f->is_gone[g->adj[at]];
    int *component = f->parent;
    if (strong_components(g, ignored, component) < 0) return 0;
    for (int v = 0; v < g->n; v++) {
        int is_cyclic = 0;
        FOR_NEIGHBOURS(g, v, u) is_cyclic |= component[u] == component[v];
        f->is_gone[v] |= !is_cyclic;
    }
    return 1;
}

Status directed_rows(const Graph *g, const double *x, int cycles_only, Rows *rows,
                     Control *control) {
    Finder f = finder_for(g, x);
    if (f.arena.failed) return arena_finish(&f.arena, FVS_NO_MEMORY);
    for (int v = 0; v < g->n; v++) f.is_gone[v] = x[v] > 1 - MIN_VIOLATION;
    if (!strike_acyclic(&f)) return arena_finish(&f.arena, FVS_NO_MEMORY);
    int64_t end = turn_end(g, control);
    control_spend(control, 15 * (int64_t)graph_size(g));
    /* A source then leaves, so no cycle comes twice, and each is met from its first vertex. */
    for (int v = 0, known = rows->count; v < g->n && !control->stopped; v++) {
        if (control->work >= end && rows->count > known) break;
        if (f.is_gone[v]) continue;
        int size = search(&f, v, INT64_MAX);
        f.is_gone[v] = 1;
        if (size && !rows_add(rows, f.cycle, NULL, size, 1)) {
            return arena_finish(&f.arena, FVS_NO_MEMORY);
        }
        control_spend(control, 8 * f.scanned);
    }
    if (cycles_only) return arena_finish(&f.arena, FVS_OK);
    Graph pairs = graph_two_way(g, &f.back, &f.arena);
    if (f.arena.failed) return arena_finish(&f.arena, FVS_NO_MEMORY);
    return arena_finish(&f.arena, clique_rows(&pairs, x, rows, control));
}

Status directed_packing(const Graph *g, Dual *dual, int64_t effort, Control *control) {
    int64_t end = control->work + effort;
    Finder f = finder_for(g, NULL);
    if (f.arena.failed) return arena_finish(&f.arena, FVS_NO_MEMORY);
    Graph pairs = graph_two_way(g, &f.back, &f.arena);
    Status status = f.arena.failed ? FVS_NO_MEMORY : packing_bound(&pairs, dual, effort, control);
    for (int v = 0; v < g->n; v++) f.is_gone[v] = dual->residual[v] <= 0;
    /* Short cycles go first. The last pass is for graphs whose cycles are all long. */
    const int64_t reach[] = {MAX_SEARCH / 40, MAX_SEARCH, INT64_MAX}, percent[] = {20, 75, 100};
    for (int pass = 0; pass < 3 && status == FVS_OK; pass++) {
        int64_t stop = control->work + (end - control->work) / 100 * percent[pass];
        for (int v = 0, size = 1; v < g->n && control->work < stop && !control->stopped;
             v += !size) {
            size = f.is_gone[v] ? 0 : search(&f, v, reach[pass]);
            if (!f.is_gone[v]) control_spend(control, 8 * f.scanned);
            if (size && !dual_pay(dual, f.cycle, size, 1)) size = 0;
            for (int i = 0; i < size; i++) f.is_gone[f.cycle[i]] = dual->residual[f.cycle[i]] <= 0;
        }
    }
    return arena_finish(&f.arena, status);
}
