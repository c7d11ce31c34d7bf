/* Domination between the ends of a two-way arc, v and u. If u stays, its two-way neighbours go.
 *
 * Say that v could then stay in place of u. If u is no heavier, some optimum takes u.
 *
 * Say even that v is then on no cycle but the pair. If u is heavier, v's weight is paid at once and
 * taken off u's, and the pair's arcs are dropped: v goes whenever u stays. */
#include "directed/reduce/reducer.h"

/* How u is joined to the vertices of one part of v's list, by the weakest link. */
typedef enum { NOT_COVERED, BY_SAME_ARCS, BY_PAIRS } Cover;

static Cover cover(Digraph *d, int v, Way way, int u) {
    Cover weakest = BY_PAIRS;
    FOR_PART(d, v, way, x) {
        Way link = x == u ? TWO_WAY : digraph_way(d, u, x);
        if (link == TWO_WAY) continue;
        if (link != way) return NOT_COVERED;
        weakest = BY_SAME_ARCS;
    }
    return weakest;
}

/* Whoever dominates v is this neighbour, or is joined to it both ways. */
static void mark_candidates(Reducer *r, int v) {
    Digraph *d = &r->d;
    int least = -1;
    FOR_PART(d, v, TWO_WAY, u) {
        if (least < 0 || part_size(d, u, TWO_WAY) < part_size(d, least, TWO_WAY)) least = u;
    }
    d->work += 8 * part_size(d, v, TWO_WAY);
    r->mark[least] = ++r->stamp;
    if (part_size(d, least, TWO_WAY) > 8 * part_size(d, v, TWO_WAY)) {
        FOR_PART(d, v, TWO_WAY, u) r->mark[u] = r->stamp;
    } else {
        FOR_PART(d, least, TWO_WAY, u) r->mark[u] = r->stamp;
    }
}

void reduce_dominating(Reducer *r, int v) {
    Digraph *d = &r->d;
    const Vertex *vertex = &d->vertex[v];
    if (!part_size(d, v, TWO_WAY) || vertex->weight == KEPT) return;
    mark_candidates(r, v);
    for (int at = vertex->part[OUT] - 1; at >= vertex->part[TWO_WAY]; at--) {
        int u = vertex->list[at].to;
        if (r->mark[u] != r->stamp || weight_of(r, u) == KEPT) continue;
        if (part_size(d, u, TWO_WAY) < part_size(d, v, TWO_WAY)) continue;
        if (d->work > r->slow_budget) return;
        if (!cover(d, v, TWO_WAY, u)) continue;
        Cover in = cover(d, v, IN, u), out = cover(d, v, OUT, u);
        int is_freed = in == BY_PAIRS || out == BY_PAIRS;
        if (weight_of(r, u) <= vertex->weight) {
            if (is_freed || (in && out)) directed_take(r, u);
        } else if (is_freed) {
            r->kernel->offset += vertex->weight;
            d->vertex[u].weight -= vertex->weight;
            directed_record(r, UNDO_TAKE_IF_KEPT, v, u);
            directed_unlink(r, v, at);
        }
    }
}
