/* Moves on topological orders, after Galinier, Lemamou and Bouzidi (2013), with weights.
 *
 * Invariant: every arc inside leads to a higher rank. A vertex enters just after its last
 * predecessor or just before its first successor, and evicts those on the wrong side. */
#include "anneal.h"
#include "directed.h"

void directed_load(Forest *f, const uint8_t *set) {
    int count = topological_order(&f->g, set, &f->random, f->place, f->order);
    for (int i = 0; i < count; i++) f->slot[f->order[i]].rank = i;
}

/* Ranks times `sign` rise from the row of v in `before` to its row in `after`. */
static int64_t propose(Forest *f, int v, const Graph *before, const Graph *after, double sign) {
    Slot *slot = f->slot;
    double low = -INFINITY, high = INFINITY;
    FOR_NEIGHBOURS(before, v, u) low = MAX(low, in_forest(f, u) ? sign * slot[u].rank : -INFINITY);
    float cost = -f->weight[v];
    FOR_NEIGHBOURS(after, v, u) {
        double rank = in_forest(f, u) ? sign * slot[u].rank : INFINITY;
        cost += rank <= low ? f->weight[u] : 0;
        high = MIN(high, rank <= low ? INFINITY : rank);
    }
    int64_t work = 10 + 2 * (degree(before, v) + degree(after, v));
    if (cost > draw_noise(f)) return work;
    if (low == -INFINITY) low = (high == INFINITY ? 0 : high) - 2;
    double rank = low + MIN(high - low, 2) * (0.25 + 0.5 * random_unit(&f->random));
    if (!(low < rank && rank < high)) {
        f->ranks_collided = 1;
        return work;
    }
    FOR_NEIGHBOURS(after, v, u) {
        if (!in_forest(f, u) || sign * slot[u].rank > low) continue;
        slot[u].rank = OUT;
        f->total += f->g.weight[u];
    }
    slot[v].rank = sign * rank;
    f->total -= f->g.weight[v];
    return 2 * work;
}

int64_t directed_moves(Forest *f, int first, int end) {
    int64_t work = 0;
    for (int v = first; v < end; v++) {
        if (in_forest(f, v)) continue;
        work += random_bits(&f->random) % 2 ? propose(f, v, &f->back, &f->g, 1)
                                            : propose(f, v, &f->g, &f->back, -1);
    }
    return work + (end - first);
}
