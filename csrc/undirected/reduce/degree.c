/* Rules for vertices of low degree. */
#include "undirected/reduce/reducer.h"

#define SHORT_ROW 8

/* v hangs on u by a double edge, so exactly one of them goes. */
static void fold_pendant(Reducer *r, int v, int u) {
    if (weight_of(r, u) <= weight_of(r, v)) {
        reducer_take(r, u);
        return;
    }
    if (r->rules == DECISIONS_ONLY) return;
    r->kernel->offset += weight_of(r, v);
    r->e.vertex[u].weight -= weight_of(r, v);
    reducer_record(r, (Undo){.kind = UNDO_TAKE_IF_KEPT, .vertex = v, .witness = u});
    editable_delete(&r->e, v);
}

static void reduce_degree_two(Reducer *r, int v) {
    int a = arcs(&r->e, v)[0].to, b = arcs(&r->e, v)[1].to;
    if (MIN(weight_of(r, a), weight_of(r, b)) <= weight_of(r, v)) {
        /* Every cycle through v also passes a neighbour that costs no more. */
        editable_delete(&r->e, v);
        reducer_join(r, a, b, 1);
    } else if (has_double(&r->e.vertex[a]) && has_double(&r->e.vertex[b]) &&
               reducer_known_edges(r, a, b) == 2) {
        /* One of a and b goes anyway, and then v is a leaf. */
        editable_delete(&r->e, v);
    }
}

/* Taking all neighbours but one simple one leaves v a leaf. If that costs no more, v stays. */
static int outweighs_neighbours(const Reducer *r, int v) {
    const Arc *row = arcs(&r->e, v);
    Weight budget = weight_of(r, v), spared = 0;
    for (int place = 0; place < r->e.vertex[v].length && budget >= 0; place++) {
        Weight weight = weight_of(r, row[place].to);
        if (row[place].multiplicity == 1 && weight > spared) {
            budget -= spared;
            spared = weight;
        } else {
            budget -= weight;
        }
    }
    return budget >= 0;
}

void reduce_by_degree(Reducer *r, int v) {
    const Vertex *vertex = &r->e.vertex[v];
    if (vertex->degree <= 1) {
        editable_delete(&r->e, v);
    } else if (vertex->length == 1) {
        fold_pendant(r, v, arcs(&r->e, v)[0].to);
    } else if (vertex->degree == 2) {
        reduce_degree_two(r, v);
    } else if (vertex->length <= SHORT_ROW && !is_kept(r, v) && outweighs_neighbours(r, v)) {
        reducer_keep(r, v);
    } else if (vertex->length == 3 || is_kept(r, v)) {
        bypass_two_cliques(r, v);
    }
}
