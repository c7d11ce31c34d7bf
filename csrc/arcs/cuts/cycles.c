/* Cycle rows: the sum of x over a cycle's arcs is at least 1.
 *
 * One search by Dijkstra's method from a node gives the shortest cycle through each arc into it.
 * That sees much of the graph each time, so a large one goes to the directed code, whose searches
 * meet in the middle. */
#include "arcs/arcs.h"
#include "directed/directed.h"

#define MANY_NODES 400
#define STEP 1e-6 /* added to every length, so that short rows win ties */

static Status rows_of_subdivision(const Graph *g, const double *x, Rows *rows, Control *control) {
    Arena arena = {0};
    Graph sub = subdivision(g, NULL, g->n, &arena);
    double *whole = NEW(&arena, double, sub.n);
    int *cycle = NEW(&arena, int, g->n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    COPY(whole, x, g->n);
    Rows found = {0};
    Status status = directed_cycle_rows(&sub, whole, &found, control);
    for (int r = 0; r < found.count && status == FVS_OK; r++) {
        int count = 0;
        for (int at = found.start[r]; at < found.start[r + 1]; at++) {
            if (found.vertex[at] < g->n) cycle[count++] = found.vertex[at];
        }
        if (!rows_add(rows, cycle, NULL, count, 1)) status = FVS_NO_MEMORY;
    }
    fvs_rows_free(&found);
    return arena_finish(&arena, status);
}

typedef struct {
    const Graph *g;
    const double *x;
    Graph out;
    double *distance;
    int *arc_in;
    Keyed *heap;
} Paths;

static int64_t find_paths(Paths *p, int source) {
    int size = 0;
    int64_t work = p->out.n;
    for (int v = 0; v < p->out.n; v++) p->distance[v] = 1 - MIN_VIOLATION;
    heap_push(p->heap, &size, (Keyed){p->distance[source] = 0, source});
    while (size) {
        Keyed top = heap_pop(p->heap, &size);
        if (top.key > p->distance[top.item]) continue;
        work += 30 + 3 * degree(&p->out, top.item);
        FOR_NEIGHBOURS(&p->out, top.item, a) {
            int head = end_of(p->g, a, HEAD);
            double distance = top.key + MAX(0, p->x[a]) + STEP;
            if (distance >= p->distance[head]) continue;
            p->distance[head] = distance;
            p->arc_in[head] = a;
            heap_push(p->heap, &size, (Keyed){distance, head});
        }
    }
    return work;
}

Status arc_cycle_rows(const Graph *g, const double *x, Rows *rows, Control *control) {
    int n = node_count(g);
    if (n > MANY_NODES) return rows_of_subdivision(g, x, rows, control);
    Arena arena = {0};
    uint8_t *is_cut = NEW(&arena, uint8_t, g->n), *is_used = NEW(&arena, uint8_t, g->n);
    for (int a = 0; a < g->n && is_cut; a++) is_cut[a] = x[a] > 1 - MIN_VIOLATION;
    Graph in = arcs_by_end(g, HEAD, is_cut, &arena);
    Paths p = {g,
               x,
               arcs_by_end(g, TAIL, is_cut, &arena),
               NEW(&arena, double, n),
               NEW(&arena, int, n),
               NEW(&arena, Keyed, g->n + 1)};
    int *cycle = NEW(&arena, int, n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    for (int source = 0; source < n && !control->stopped; source++) {
        int has_paths = 0;
        FOR_NEIGHBOURS(&in, source, a) {
            if (is_used[a]) continue;
            if (!has_paths++) control_spend(control, find_paths(&p, source));
            int v = end_of(g, a, TAIL), count = 0;
            if (p.distance[v] + MAX(0, x[a]) >= 1 - MIN_VIOLATION) continue;
            for (cycle[count++] = a; v != source; v = end_of(g, p.arc_in[v], TAIL)) {
                is_used[cycle[count++] = p.arc_in[v]] = 1;
            }
            if (!rows_add(rows, cycle, NULL, count, 1)) return arena_finish(&arena, FVS_NO_MEMORY);
        }
    }
    return arena_finish(&arena, FVS_OK);
}
