/* Domination. If u stays, all its double neighbours go. One of them, no lighter than u, can take
 * its place if a single edge elsewhere is all that it has left. So it can if it has only single
 * edges to neighbours of u, which lie in different trees without u. Then u may as well go. */
#include "undirected/reduce/reducer.h"

/* The neighbours of u are marked with the stamp if they are double, and with one less if not. */
static int can_replace(const Reducer *r, int v) {
    int left = 0, is_shared = 1;
    for (int i = 0; i < r->e.vertex[v].length && (left <= 1 || is_shared); i++) {
        Arc arc = arcs(&r->e, v)[i];
        if (r->mark[arc.to] == r->stamp) continue;
        left += arc.multiplicity;
        is_shared &= arc.multiplicity == 1 && r->mark[arc.to] == r->stamp - 1;
    }
    return left <= 1 || is_shared;
}

int take_if_dominating(Reducer *r, int u) {
    const Editable *e = &r->e;
    const Arc *row = arcs(e, u);
    int length = e->vertex[u].length;
    if (!has_double(&e->vertex[u])) return 0;
    r->mark[u] = r->stamp += 2;
    for (int i = 0; i < length; i++) r->mark[row[i].to] = r->stamp - (row[i].multiplicity == 1);
    for (int i = 0; i < length; i++) {
        int v = row[i].to;
        if (row[i].multiplicity == 1 || weight_of(r, v) < weight_of(r, u)) continue;
        if (e->vertex[v].length > length + 1 || !can_replace(r, v)) continue;
        reducer_take(r, u);
        return 1;
    }
    return 0;
}
