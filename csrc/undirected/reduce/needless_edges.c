/* A single edge from v to a is needless if each other single edge of v leads to a double neighbour
 * of a. Every cycle through it then holds both ends of a double edge, one of which goes anyway. */
#include "undirected/reduce/reducer.h"

#define MAX_SINGLES 6

static int is_needless(Reducer *r, int v, int place) {
    const Arc *row = arcs(&r->e, v);
    for (int i = 0; i < r->e.vertex[v].length; i++) {
        if (i == place || row[i].multiplicity == 2) continue;
        if (reducer_known_edges(r, row[place].to, row[i].to) < 2) return 0;
    }
    return 1;
}

int drop_needless_edge(Reducer *r, int v) {
    const Vertex *vertex = &r->e.vertex[v];
    int singles = 2 * vertex->length - vertex->degree;
    if (singles == 0 || singles > MAX_SINGLES) return 0;
    for (int place = 0; place < vertex->length; place++) {
        Arc arc = arcs(&r->e, v)[place];
        if (arc.multiplicity == 2 || !has_double(singles == 1 ? vertex : &r->e.vertex[arc.to]))
            continue;
        if (!is_needless(r, v, place)) continue;
        editable_disconnect(&r->e, v, place);
        return 1;
    }
    return 0;
}
