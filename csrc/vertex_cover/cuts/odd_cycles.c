/* Odd-cycle rows: at most k vertices of a cycle of 2 k + 1 stay.
 *
 * With 1 - z(u) - z(v) as an edge's length, the row is violated if the cycle is shorter than 1. A
 * small tree of shortest paths grows from each vertex, until an edge joins two depths of equal
 * parity. Each vertex of the cycle then swells to a clique, joined wholly to the next one. The row
 * holds for their union, since two cliques in a row still let only one vertex stay. */
#include "vertex_cover/clique.h"
#include "vertex_cover/cover.h"

#define MAX_SCAN 1000 /* the entries that one search may read */
#define TOLL 0.01     /* added to each edge, so that short cycles come first */

typedef struct {
    double distance;
    int parent, depth;
    int source; /* of the last search to come here, plus 1 */
    int is_settled;
} Label;

typedef struct {
    const Graph *g;
    double *x; /* HUGE_VAL while a vertex is in the row */
    Label *label;
    Keyed *heap;
    int *cycle, length;
    int *row, *group; /* the cycle's i-th clique stands in `row` from group[i] on */
    Clique clique;
} Finder;

static int is_fractional(double x) { return x > MIN_VIOLATION && x < 1 - MIN_VIOLATION; }

static void close_cycle(Finder *f, int v, int u) {
    int front = 0, *other = f->row, back = 0;
    while (v != u) {
        if (f->label[v].depth >= f->label[u].depth) {
            v = f->label[f->cycle[front++] = v].parent;
        } else {
            u = f->label[other[back++] = u].parent;
        }
    }
    f->cycle[front++] = v;
    while (back > 0) f->cycle[front++] = other[--back];
    f->length = front;
}

static int find(Finder *f, int source) {
    int size = 0, scanned = 0;
    f->length = 0;
    f->label[source] = (Label){.parent = -1, .source = source + 1};
    heap_push(f->heap, &size, (Keyed){0, source});
    while (size > 0 && !f->length) {
        int v = heap_pop(f->heap, &size).item;
        Label *here = &f->label[v];
        if (here->is_settled) continue;
        if ((scanned += degree(f->g, v)) > MAX_SCAN) break;
        here->is_settled = 1;
        f->clique.work += 60 + 12 * degree(f->g, v);
        FOR_NEIGHBOURS(f->g, v, u) {
            double distance = here->distance + TOLL + MAX(0, f->x[v] + f->x[u] - 1);
            if (distance >= 1 || !is_fractional(f->x[u])) continue;
            Label *there = &f->label[u];
            int is_known = there->source == source + 1;
            if (is_known && (there->depth + here->depth) % 2 == 0 &&
                distance + there->distance < 1) {
                close_cycle(f, v, u);
                break;
            }
            if (distance >= 0.5 || (is_known && there->distance <= distance)) continue;
            *there = (Label){distance, v, here->depth + 1, source + 1, 0};
            heap_push(f->heap, &size, (Keyed){distance, u});
        }
    }
    return f->length;
}

/* Gives the size of the row. */
static int swell(Finder *f) {
    Clique *c = &f->clique;
    int size = 0, last = f->length - 1;
    for (int i = 0; i <= last; i++) f->x[f->cycle[i]] = HUGE_VAL;
    for (int i = 0; i <= last; i++) {
        f->group[i] = size;
        f->row[size++] = f->cycle[i];
        clique_start(c, f->cycle[i], f->x, HUGE_VAL);
        if (i == 0) clique_add(c, f->cycle[last]);
        if (i < last) clique_add(c, f->cycle[i + 1]);
        for (int at = 0; i == last && at < f->group[1]; at++) clique_add(c, f->row[at]);
        for (int at = f->group[MAX(0, i - 1)]; at < f->group[i]; at++) clique_add(c, f->row[at]);
        int known = c->size;
        clique_complete(c);
        for (; known < c->size; known++) f->x[f->row[size++] = c->member[known]] = HUGE_VAL;
    }
    return size;
}

Status cover_odd_cycle_rows(const Graph *g, const double *x, Rows *rows, Control *control) {
    Arena arena = {0};
    Finder f = {.g = g, .clique = clique_allocate(g, &arena)};
    f.x = NEW(&arena, double, g->n);
    f.label = NEW(&arena, Label, g->n);
    f.heap = NEW(&arena, Keyed, MAX_SCAN + 1);
    f.cycle = NEW(&arena, int, g->n);
    f.row = NEW(&arena, int, g->n);
    f.group = NEW(&arena, int, g->n);
    uint8_t *is_used = NEW(&arena, uint8_t, g->n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    COPY(f.x, x, g->n);
    /* Its turn is short, and starts at a new place each time. */
    int64_t first = control->work, end = first + (turn_end(g, control) - first) / 4;
    for (int tried = 0; tried < g->n; tried++) {
        if (control_spend(control, f.clique.work) || control->work >= end) break;
        int v = (int)((first + tried) % g->n);
        f.clique.work = 3;
        /* A violated cycle has a vertex with z > 1/3. A triangle is a clique. */
        if (is_used[v] || !is_fractional(x[v]) || x[v] > 0.67 || find(&f, v) <= 3) continue;
        int size = swell(&f);
        for (int i = 0; i < size; i++) f.x[f.row[i]] = x[f.row[i]], is_used[f.row[i]] = 1;
        if (!rows_add(rows, f.row, NULL, size, size - f.length / 2)) {
            return arena_finish(&arena, FVS_NO_MEMORY);
        }
    }
    return arena_finish(&arena, FVS_OK);
}
