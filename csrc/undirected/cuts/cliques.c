/* Clique rows. At most two vertices of a clique K stay, and one that has a double edge to all the
 * others stays alone. With D those vertices: 2 z(D) + z(K \ D) <= 2.
 *
 * From each vertex a maximal clique grows greedily, largest z first. */
#include "undirected/undirected.h"

typedef struct {
    const Graph *g;
    const double *x;
    Keyed *candidates;
    int *clique, *coefficient;
    uint8_t *multiplicity;
    int64_t work;
} Grower;

/* Candidates that are not joined to v by `least` edges drop out. */
static int narrow(Grower *c, int v, int count, int least) {
    FOR_NEIGHBOURS(c->g, v, u) c->multiplicity[u] += c->multiplicity[u] < 2;
    int left = 0;
    for (int i = 0; i < count; i++) {
        int u = c->candidates[i].item;
        if (c->multiplicity[u] < least) continue;
        c->candidates[left++] = c->candidates[i];
    }
    FOR_NEIGHBOURS(c->g, v, u) c->multiplicity[u] = 0;
    c->work += 2 * degree(c->g, v) + count;
    return left;
}

/* Gives the clique's size, or 0 if its row cannot be violated. */
static int grow(Grower *c, int v, int least) {
    int count = 0, size = 0, previous = v;
    double stays = 1 - c->x[v];
    FOR_NEIGHBOURS(c->g, v, u) {
        if (u != previous && u != v && (least == 1 || is_double(c->g, v, u_at))) {
            c->candidates[count++] = (Keyed){c->x[u], u};
            stays += 1 - c->x[u];
        }
        previous = u;
    }
    c->work += degree(c->g, v);
    if (stays < 3 - least + MIN_VIOLATION) return 0;
    sort_keyed(c->candidates, count);
    c->work += 10 * count;
    c->clique[size++] = v;
    for (int tries = 0; count > 0;) {
        int u = c->candidates[0].item, left = narrow(c, u, count, least);
        if (left == 0 && size == 1 && least == 1) {
            /* That edge is in no triangle. Nothing was overwritten, so try the next. */
            if (++tries == 4) return 0;
            memmove(c->candidates, c->candidates + 1, (size_t)--count * sizeof(Keyed));
            continue;
        }
        c->clique[size++] = u;
        count = left;
    }
    return size;
}

static int add_if_violated(Grower *c, int size, Rows *rows) {
    int total = 0, all_double = 1;
    double stays = 0;
    for (int i = 0; i < size; i++) c->multiplicity[c->clique[i]] = 1;
    for (int i = 0; i < size; i++) {
        int v = c->clique[i], doubles = 0, previous = -1;
        FOR_NEIGHBOURS(c->g, v, u) {
            doubles += u != previous && c->multiplicity[u] && is_double(c->g, v, u_at);
            previous = u;
        }
        c->work += degree(c->g, v);
        total += c->coefficient[i] = 1 + (doubles == size - 1);
        all_double &= doubles == size - 1;
        stays += c->coefficient[i] * (1 - c->x[v]);
    }
    for (int i = 0; i < size; i++) c->multiplicity[c->clique[i]] = 0;
    if (stays < 2 + MIN_VIOLATION) return 1;
    if (all_double) return rows_add(rows, c->clique, NULL, size, size - 1);
    return rows_add(rows, c->clique, c->coefficient, size, total - 2);
}

Status clique_rows(const Graph *g, const double *x, Rows *rows, Control *control) {
    Arena arena = {0};
    Grower c = {.g = g, .x = x};
    c.candidates = NEW(&arena, Keyed, 2 * g->n);
    c.clique = NEW(&arena, int, g->n);
    c.coefficient = NEW(&arena, int, g->n);
    c.multiplicity = NEW(&arena, uint8_t, g->n);
    uint8_t *uses = NEW(&arena, uint8_t, g->n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    int64_t end = turn_end(g, control);
    for (int v = 0; v < g->n && !control_spend(control, c.work) && control->work < end; v++) {
        c.work = 0;
        if (x[v] > 1 - MIN_VIOLATION || uses[v]) continue;
        for (int least = 1; least <= 2; least++) {
            int size = grow(&c, v, least), before = rows->count;
            /* Double edges and triangles alone are cycle rows, but come cheaper here. */
            if (size < 4 - least) continue;
            if (!add_if_violated(&c, size, rows)) return arena_finish(&arena, FVS_NO_MEMORY);
            for (int i = 0; i < size && rows->count > before; i++) uses[c.clique[i]] = 1;
        }
    }
    return arena_finish(&arena, FVS_OK);
}
