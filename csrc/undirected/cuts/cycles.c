/* Cycle rows: sum of x over a cycle >= 1.
 *
 * Dijkstra's search from each vertex, with x as the vertices' lengths, stops at the first cycle
 * shorter than 1. The vertex then leaves the graph, and so does all that hangs on it. A violated
 * cycle is thus met from its first vertex at the latest. */
#include "undirected/undirected.h"

#define STEP 1e-7 /* added to every length, so that fewer vertices win a tie */

typedef struct {
    double distance;
    int parent, reached, settled;
} Label;

typedef struct {
    const Graph *g;
    const double *x;
    Label *label;
    int *degree; /* 0 once gone */
    int *list, stamp;
    Keyed *heap;
    int64_t work;
} Finder;

static void leave(Finder *f, int first) {
    int top = 0;
    f->degree[f->list[top++] = first] = 0;
    while (top > 0) {
        int v = f->list[--top];
        FOR_NEIGHBOURS(f->g, v, u) {
            if (f->degree[u] > 0 && --f->degree[u] <= 1) f->degree[f->list[top++] = u] = 0;
        }
    }
}

static int trace(Finder *f, int v, int u) {
    Label *label = f->label;
    int size = 0, apex = u;
    f->stamp++;
    for (int w = v; w >= 0; w = label[w].parent) label[w].reached = f->stamp;
    for (; label[apex].reached != f->stamp; apex = label[apex].parent) f->list[size++] = apex;
    for (int w = v; w != apex; w = label[w].parent) f->list[size++] = w;
    f->list[size++] = apex;
    return size;
}

/* The size of the cycle that is left in `list`, or 0. Distances count half of the source and of
 * the vertex itself, so the nearer end of a cycle's closing edge lies within half its length. */
static int search(Finder *f, int source) {
    Label *label = f->label;
    const double *x = f->x;
    int size = 0, stamp = ++f->stamp, best_v = -1, best_u = -1;
    double best = 1 - MIN_VIOLATION;
    label[source] = (Label){0, -1, stamp, 0};
    heap_push(f->heap, &size, (Keyed){0, source});
    while (size > 0) {
        int v = heap_pop(f->heap, &size).item, previous = -1;
        if (2 * label[v].distance >= best) break;
        label[v].settled = stamp;
        f->work += 15 + 2 * degree(f->g, v);
        FOR_NEIGHBOURS(f->g, v, u) {
            int is_tree_edge = u == label[v].parent && u != previous;
            previous = u;
            if (!f->degree[u] || is_tree_edge) continue;
            double distance = label[v].distance + (x[v] + x[u]) / 2 + STEP;
            if (label[u].reached != stamp) {
                label[u] = (Label){distance, v, stamp, 0};
                if (2 * distance < best) heap_push(f->heap, &size, (Keyed){distance, u});
            } else if (distance + label[u].distance < best) {
                best = distance + label[u].distance;
                best_v = v;
                best_u = u;
            }
        }
        /* A violated cycle is in hand, and a slightly shorter one is not worth a long search. */
        if (best_v >= 0 && size > 64) break;
    }
    return best_v < 0 ? 0 : trace(f, best_v, best_u);
}

Status cycle_rows(const Graph *g, const double *x, Rows *rows, Control *control) {
    int n = g->n;
    Arena arena = {0};
    Finder f = {.g = g, .x = x};
    f.label = NEW(&arena, Label, n);
    f.degree = NEW(&arena, int, n);
    f.list = NEW(&arena, int, n);
    f.heap = NEW(&arena, Keyed, n);
    Keyed *order = NEW(&arena, Keyed, 2 * n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    for (int v = 0; v < n; v++) f.degree[v] = degree(g, v);
    int count = 0;
    for (int v = 0; v < n; v++) {
        if (f.degree[v] > 0 && (x[v] > 1 - MIN_VIOLATION || f.degree[v] == 1)) leave(&f, v);
    }
    /* Once the fractional vertices are gone, what remains is usually a forest and goes too. */
    for (int v = 0; v < n; v++) {
        if (f.degree[v]) order[count++] = (Keyed){(x[v] > NEARLY_ZERO ? -n : 0) + f.degree[v], v};
    }
    sort_keyed(order, count);
    f.work = 20 * (int64_t)n + 2 * (int64_t)g->start[n];
    int64_t end = turn_end(g, control);
    for (int i = 0, known = rows->count; i < count && !control_spend(control, f.work); i++) {
        if (control->work >= end && rows->count > known) break;
        int source = order[i].item;
        f.work = 0;
        if (!f.degree[source]) continue;
        int size = search(&f, source);
        if (size && !rows_add(rows, f.list, NULL, size, 1))
            return arena_finish(&arena, FVS_NO_MEMORY);
        /* A source off the cycle may lie on none, and its neighbours would find the same again. */
        int apex = size ? f.list[size - 1] : source;
        leave(&f, source);
        if (f.degree[apex]) leave(&f, apex);
    }
    return arena_finish(&arena, FVS_OK);
}
