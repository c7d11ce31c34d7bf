/* A search forward from a vertex that ends on a marked way back to it. */
#include "directed/short_cycles.h"

Finder finder_for(const Graph *g) {
    Finder f = {.g = *g};
    f.back = graph_reversed(g, &f.arena);
    f.is_gone = NEW(&f.arena, uint8_t, g->n);
    int **lists[] = {&f.parent, &f.onward, &f.reached, &f.closes, &f.cycle, &f.queue};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) *lists[i] = NEW(&f.arena, int, g->n);
    return f;
}

/* Marks the ways back to the source: its predecessors, and as many more as `max_scanned` allows. */
static int mark_ways_back(Finder *f, int source, int64_t max_scanned) {
    int *queue = f->queue, head = 0, tail = 0;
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

static int trace_cycle(Finder *f, int source, int meeting) {
    int count = 0;
    for (int v = meeting; v >= 0; v = f->parent[v]) f->cycle[count++] = v;
    for (int v = f->onward[meeting]; v != source; v = f->onward[v]) f->cycle[count++] = v;
    return count;
}

int short_cycle(Finder *f, int source, int64_t max_scanned) {
    int stamp = ++f->stamp, head = 0, tail = 0;
    if (!mark_ways_back(f, source, MIN(max_scanned, MAX_SEARCH) / 2)) return 0;
    f->reached[source] = stamp;
    f->parent[source] = -1;
    f->queue[tail++] = source;
    while (head < tail && f->scanned < max_scanned) {
        int last = f->queue[head++];
        f->scanned += 1 + degree(&f->g, last);
        FOR_NEIGHBOURS(&f->g, last, u) {
            if (f->is_gone[u] || f->reached[u] == stamp) continue;
            f->reached[u] = stamp;
            f->parent[u] = last;
            if (f->closes[u] == stamp) return trace_cycle(f, source, u);
            f->queue[tail++] = u;
        }
    }
    return 0;
}
