/* Growing an acyclic induced subgraph one vertex at a time, so that the set that is left is
 * inclusion-minimal.
 *
 * Invariant: every arc inside leads to a higher rank. A newcomer closes a cycle if a successor
 * reaches a predecessor, and such a path stays between their ranks. Two searches meet in the
 * middle; if one runs dry instead, what it found moves past the other's end. Where searches
 * are long, one sweep first rules out a whole batch of newcomers, each as a bit. */
#define WORDS 8
#include "base/bits.h"
#include "directed/directed.h"

typedef struct {
    Graph g;     /* the arcs as this side follows them */
    double sign; /* ranks times this rise along them */
    double limit;
    int *queue, head, tail;
    int stamp;
    int64_t scanned;
} Side;

typedef struct {
    uint8_t *set;
    double *rank;
    int *seen, stamp;
    Side side[2];
    Keyed *moved;
    int *sorted, sorted_count; /* a topological order, or with a count of -1 none */
    Bits *reached;
    int64_t scanned;
} Dag;

static void rank_afresh(Dag *d) {
    const Graph *g = &d->side[0].g;
    int *order = d->sorted;
    int count = d->sorted_count = topological_order(g, d->set, NULL, d->side[0].queue, order);
    memset(d->set, 1, (size_t)g->n);
    for (int i = 0; i < count; i++) {
        d->set[order[i]] = 0;
        d->rank[order[i]] = i;
    }
}

/* Gives 0 on meeting the other side. */
static int scan(Dag *d, Side *side, const Side *other, int v) {
    side->scanned += 1 + degree(&side->g, v);
    d->scanned += 1 + degree(&side->g, v);
    FOR_NEIGHBOURS(&side->g, v, u) {
        if (d->set[u] || d->seen[u] == side->stamp) continue;
        if (d->seen[u] == other->stamp) return 0;
        if (side->sign * d->rank[u] > side->limit) continue;
        d->seen[u] = side->stamp;
        side->queue[side->tail++] = u;
    }
    return 1;
}

/* Ranks v, and then all that the side found, just beyond its limit. */
static void move_past(Dag *d, Side *side, int v) {
    int count = side->tail;
    double low = side->limit, high = low + 2;
    for (int i = 0; i <= count; i++) {
        int w = i < count ? side->queue[i] : v;
        if (i < count) d->moved[i] = (Keyed){side->sign * d->rank[w], w};
        FOR_NEIGHBOURS(&side->g, w, u) {
            if (!d->set[u] && d->seen[u] != side->stamp) high = MIN(high, side->sign * d->rank[u]);
        }
    }
    d->set[v] = 0;
    d->sorted_count = -1;
    double step = (high - low) / (count + 2);
    if (step < 1e-14 * (fabs(low) + 2)) {
        rank_afresh(d);
        return;
    }
    sort_keyed(d->moved, count);
    d->rank[v] = side->sign * (low + step);
    for (int i = 0; i < count; i++) d->rank[d->moved[i].item] = side->sign * (low + (i + 2) * step);
}

static int admit(Dag *d, int v) {
    for (int s = 0; s < 2; s++) {
        Side *side = &d->side[s];
        side->head = side->tail = 0;
        side->scanned = 0;
        side->stamp = ++d->stamp;
        side->limit = -INFINITY;
        FOR_NEIGHBOURS(&d->side[1 - s].g, v, u) {
            if (u == v) return 0;
            if (!d->set[u]) side->limit = MAX(side->limit, side->sign * d->rank[u]);
        }
    }
    Side *forward = &d->side[0], *backward = &d->side[1];
    if (forward->limit == -INFINITY) {
        forward->limit = backward->limit == -INFINITY ? 0 : -backward->limit - 2;
    }
    if (!scan(d, forward, backward, v) || !scan(d, backward, forward, v)) return 0;
    while (forward->head < forward->tail && backward->head < backward->tail) {
        Side *side = forward->scanned <= backward->scanned ? forward : backward;
        Side *other = side == forward ? backward : forward;
        if (!scan(d, side, other, side->queue[side->head++])) return 0;
    }
    move_past(d, forward->head == forward->tail ? forward : backward, v);
    return 1;
}

/* The members of the batch that close a cycle on their own. */
static Bits doomed(Dag *d, const int *batch, int count) {
    const Graph *g = &d->side[0].g;
    if (d->sorted_count < 0) rank_afresh(d);
    CLEAR(d->reached, g->n);
    for (int i = 0; i < count; i++) {
        if (!d->set[batch[i]]) continue;
        FOR_NEIGHBOURS(g, batch[i], u) d->reached[u] = with(d->reached[u], i);
    }
    for (int at = 0; at < d->sorted_count; at++) {
        Bits here = d->reached[d->sorted[at]];
        if (!any(here)) continue;
        FOR_NEIGHBOURS(g, d->sorted[at], u) d->reached[u] = either(d->reached[u], here);
    }
    Bits found = {{0}};
    for (int i = 0; i < count; i++) {
        FOR_NEIGHBOURS(&d->side[1].g, batch[i], u) {
            found = either(found, only_if(i, !d->set[u] && has(d->reached[u], i)));
        }
    }
    return found;
}

Status dag_grow(const Graph *g, const int *order, int count, uint8_t *set) {
    int n = g->n;
    Arena arena = {0};
    Dag d = {.set = set, .side = {{.g = *g, .sign = 1}, {.sign = -1}}};
    d.side[1].g = graph_reversed(g, &arena);
    for (int s = 0; s < 2; s++) d.side[s].queue = NEW(&arena, int, n);
    d.rank = NEW(&arena, double, n);
    d.sorted = NEW(&arena, int, n);
    d.seen = NEW(&arena, int, n);
    d.moved = NEW(&arena, Keyed, 2 * n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    for (int v = 0; v < n; v++) set[v] &= g->weight[v] != KEPT;
    rank_afresh(&d);
    for (int v = 0; v < n; v++) {
        if (g->weight[v] == KEPT && set[v] && !admit(&d, v)) {
            return arena_finish(&arena, FVS_INFEASIBLE);
        }
    }
    int batch[CAPACITY];
    for (int next = 0; next < count;) {
        int size = 0, room = d.reached ? CAPACITY : CAPACITY / 8;
        for (; next < count && size < room; next++) {
            if (set[order[next]] && g->weight[order[next]] != KEPT) batch[size++] = order[next];
        }
        Bits skipped = d.reached ? doomed(&d, batch, size) : (Bits){{0}};
        d.scanned = 0;
        for (int i = 0; i < size; i++) {
            if (!has(skipped, i)) admit(&d, batch[i]);
        }
        /* Without the memory for sweeps, the searches just go on. */
        if (!d.reached && d.scanned > graph_size(g) / 8 + 10000) d.reached = NEW(&arena, Bits, n);
    }
    return arena_finish(&arena, FVS_OK);
}
