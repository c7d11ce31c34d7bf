/* Growing a clique. The candidates keep the order of the sorted rows, so a new member narrows them
 * by a merge, or by bisection if its row is far longer. */
#include "vertex_cover/clique.h"

Clique clique_allocate(const Graph *g, Arena *arena) {
    Clique c = {.g = g};
    c.member = NEW(arena, int, g->n);
    c.candidate = NEW(arena, Keyed, g->n);
    return c;
}

void clique_start(Clique *c, int v, const double *key, double limit) {
    int count = 0;
    FOR_NEIGHBOURS(c->g, v, u) {
        c->candidate[count] = (Keyed){key[u], u};
        count += key[u] < limit;
    }
    c->member[0] = v;
    c->size = 1;
    c->count = count;
    c->work += 10 + 2 * degree(c->g, v);
}

static int row_holds(const int *row, int length, int u) {
    for (int half; (half = length / 2) > 0; length -= half) row += row[half] <= u ? half : 0;
    return *row == u;
}

void clique_add(Clique *c, int v) {
    const int *row = c->g->adj + c->g->start[v];
    int length = degree(c->g, v), count = c->count, left = 0;
    Keyed *candidate = c->candidate;
    if (length > 4 * count) {
        for (int i = 0; i < count; i++) {
            candidate[left] = candidate[i];
            left += row_holds(row, length, candidate[i].item);
        }
        c->work += 10 + 12 * count;
    } else {
        for (int i = 0, at = 0; i < count && at < length;) {
            int u = candidate[i].item, w = row[at];
            if (u == w) candidate[left++] = candidate[i];
            i += u <= w;
            at += w <= u;
        }
        c->work += 10 + 3 * (count + length);
    }
    c->member[c->size++] = v;
    c->count = left;
}

void clique_complete(Clique *c) {
    while (c->count > 0) {
        Keyed best = c->candidate[0];
        for (int i = 1; i < c->count; i++) {
            if (c->candidate[i].key < best.key) best = c->candidate[i];
        }
        clique_add(c, best.item);
    }
}
