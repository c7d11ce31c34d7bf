/* A search forward from a vertex that ends on a marked way back to it. */
#include "directed/short_cycles.h"

#define STEP 1e-7 /* added to every length, so that a shortest cycle has no chord */

Finder finder_for(const Graph *g, const double *x) {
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

int short_cycle(Finder *f, int source, int64_t max_scanned) {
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
