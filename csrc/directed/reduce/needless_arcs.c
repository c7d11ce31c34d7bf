/* Lin and Jou's PIE and DOME. A set that breaks the chordless cycles breaks all cycles, so a
 * one-way arc on no chordless cycle can go, whatever the weights. A chordless cycle of three or
 * more vertices has only one-way arcs. */
#include "directed/reduce/reducer.h"

/* No cycle of one-way arcs passes a vertex that has them on one side only. */
void drop_dead_ends(Reducer *r, int v) {
    FOR_BOTH_SIDES(side) {
        while (part_size(&r->d, v, side) && !part_size(&r->d, v, opposite(side))) {
            directed_unlink(r, v, r->d.vertex[v].part[side + 1] - 1);
        }
    }
}

void drop_arcs_between_components(Reducer *r) {
    Digraph *d = &r->d;
    Arena arena = {0};
    Graph one_way = digraph_rows(d, OUT, &arena);
    int *component = NEW(&arena, int, d->n);
    d->arena.failed |= arena.failed || fvs_strong_components(&one_way, NULL, component) < 0;
    for (int v = 0; v < d->n && !d->arena.failed; v++) {
        for (int at = link_count(d, v) - 1; at >= d->vertex[v].part[OUT]; at--) {
            if (component[d->vertex[v].list[at].to] != component[v]) directed_unlink(r, v, at);
        }
        d->work += 10 + 12 * degree(&one_way, v);
    }
    arena_free(&arena);
}

static int all_marked(Reducer *r, int v, Way way) {
    FOR_PART(&r->d, v, way, u) {
        r->d.work += 2;
        if (r->mark[u] != r->stamp) return 0;
    }
    return 1;
}

/* The arc from v to u has a chord on every cycle, if v has an arc to each one-way successor of u.
 * Dropping it leaves the chordless cycles as they were, so u's mark may stay. */
void drop_dominated_arcs(Reducer *r, int v) {
    Digraph *d = &r->d;
    const Vertex *vertex = &d->vertex[v];
    FOR_BOTH_SIDES(side) {
        if (!part_size(d, v, side)) continue;
        r->stamp++;
        FOR_SIDE(d, v, side, u) r->mark[u] = r->stamp;
        d->work += 2 * side_size(d, v, side) + 10 * part_size(d, v, side);
        for (int at = vertex->part[side + 1] - 1; at >= vertex->part[side]; at--) {
            if (all_marked(r, vertex->list[at].to, side)) directed_unlink(r, v, at);
        }
    }
}
