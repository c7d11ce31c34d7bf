/* The rules of Levy and Low, and Lin and Jou's CORE, made safe for weights. A vertex that some
 * optimum spares is bypassed: its predecessors get arcs to its successors. */
#include "directed/reduce/reducer.h"

#define MAX_SIDE 256
#define MAX_CLIQUE 12
#define SPARE_ARCS 8 /* that a bypass may add */

/* Every cycle through v passes one of its neighbours on this side. v can give way to all of them
 * together; or, if they are a clique of two-way arcs, to the only one that stays. */
static int gives_way(Reducer *r, int v, Way side) {
    Digraph *d = &r->d;
    int size = side_size(d, v, side), may_be_clique = size <= MAX_CLIQUE;
    if (size > MAX_SIDE) return 0;
    Weight own = weight_of(r, v), budget = own;
    FOR_SIDE(d, v, side, u) {
        d->work += 4;
        may_be_clique &= part_size(d, u, TWO_WAY) >= size - 1;
        if (budget >= 0) budget -= weight_of(r, u);
        if (weight_of(r, u) > own || (budget < 0 && !may_be_clique)) return 0;
    }
    if (budget >= 0) return 1;
    FOR_SIDE(d, v, side, a) {
        FOR_SIDE(d, v, side, b) {
            if (a < b && digraph_way(d, a, b) != TWO_WAY) return 0;
        }
    }
    return 1;
}

/* Bypasses v, whose only neighbour on one side is at `at`, by moving that neighbour into v's place.
 * Moving the shorter list keeps a chain of bypasses near linear. */
static void replace_by_neighbour(Reducer *r, int v, int at) {
    Digraph *d = &r->d;
    int u = d->vertex[v].list[at].to;
    directed_unlink(r, v, at);
    Vertex old = directed_isolate(r, u);
    d->vertex[v].origin = old.origin;
    d->vertex[v].weight = old.weight;
    for (int i = 0; i < old.part[APART]; i++) {
        if (i < old.part[OUT]) digraph_add_arc(d, old.list[i].to, v);
        if (i >= old.part[TWO_WAY]) digraph_add_arc(d, v, old.list[i].to);
    }
}

void bypass_if_spared(Reducer *r, int v) {
    Digraph *d = &r->d;
    const Vertex *vertex = &d->vertex[v];
    if (vertex->weight != KEPT && !gives_way(r, v, IN) && !gives_way(r, v, OUT)) return;
    while (part_size(d, v, TWO_WAY)) directed_take(r, vertex->list[vertex->part[TWO_WAY]].to);
    int64_t in = part_size(d, v, IN), out = part_size(d, v, OUT);
    if (in * out > in + out + SPARE_ARCS) return;
    if (in == 1 || out == 1) {
        int at = in == 1 ? 0 : (int)in;
        if (link_count(d, vertex->list[at].to) < (in + out) / 4) {
            replace_by_neighbour(r, v, at);
            return;
        }
    }
    const Entry *list = directed_isolate(r, v).list;
    for (int i = 0; i < in; i++) {
        for (int o = 0; o < out; o++) digraph_add_arc(d, list[i].to, list[in + o].to);
    }
}
