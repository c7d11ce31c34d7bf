/* An upper bound on the weight that a forest can still gain.
 *
 * With each tree shrunk to a vertex, a forest has fewer edges than vertices. That row is relaxed
 * at a price: each vertex earns it and each edge pays it. What a candidate is then worth is split
 * among groups that cannot stay whole, or not for free; the rest is its residual. Any price and
 * any split give a true bound, and a forest that lacks v stays below it by v's residual. */
#ifndef FVS_BITSET_COVER_H
#define FVS_BITSET_COVER_H
#include "undirected/exact/bitset_forest.h"

/* Paid once for each of 2^16 edges, it still fits beside weights that sum to 2^62. */
#define MAX_PRICE ((Weight)1 << 44)

/* The price is rate / RATE_UNIT times the mean weight for each end of an edge. */
#define RATE_UNIT 16
#define MAX_RATE 128

typedef struct {
    Weight excess; /* the bound rules the forest out once this is zero or less */
    Weight price;
    Bits open; /* the candidates with some residual */
    Bits hub;  /* the neighbours of the tree that has most */
    int ends;  /* of the edges among the candidates */
    int degree[CAPACITY];
    Weight residual[CAPACITY];
} Cover;

/* Every member puts in `share`, and the group as a whole is worth `stay` shares at most. */
INLINE void cover_group(Cover *c, Bits group, Weight share, int stay) {
    Bits open = c->open;
    FOR_BITS(group, v) {
        c->residual[v] -= share;
        open = minus(open, only_if(v, c->residual[v] == 0));
    }
    c->open = open;
    c->excess -= share * (size_of(group) - stay);
}

/* Grows the pair v, u to a clique of `relation` within `common`, their shared neighbours, and
 * lowers `share` to its least residual. */
INLINE Bits grow_clique(const Cover *c, const Bits *relation, int v, int u, Bits common,
                        Weight *share) {
    Bits clique = with(only_if(v, 1), u);
    Weight least = MIN(c->residual[v], c->residual[u]);
    while (any(common)) {
        int next = first(common);
        clique = with(clique, next);
        least = MIN(least, c->residual[next]);
        common = both(common, relation[next]);
    }
    *share = MIN(*share, least);
    return clique;
}

/* Greedy cliques, of which `stay` members fit a forest: of three or more, or two if `pairs`. */
INLINE void cover_cliques(Cover *c, const Bits *relation, int stay, int pairs) {
    FOR_BITS(c->open, v) {
        if (c->excess <= 0) return;
        Bits near = both(relation[v], c->open);
        while (c->residual[v] && any(near)) {
            int u = first(near);
            Bits common = both(near, relation[u]);
            if (pairs || any(common)) {
                Weight share = KEPT;
                Bits clique = grow_clique(c, relation, v, u, common, &share);
                cover_group(c, clique, share, stay);
                near = both(near, c->open);
            } else {
                near = without(near, u);
            }
        }
    }
}

/* In a clique of edges and conflicts, each member after the first pays for an edge or cannot
 * stay. With a share up to the price it is thus worth one share, if no edge pays twice. Edges
 * within the hub are conflicts, which can take larger shares and come later. */
INLINE void cover_edges(Cover *c, const Forest *f, const Bits *adjacent) {
    Bits unused[CAPACITY], later = c->open;
    FOR_BITS(later, v) unused[v] = either(adjacent[v], f->conflict[v]);
    FOR_BITS(minus(later, c->hub), v) {
        if (c->excess <= 0) return;
        later = without(later, v);
        Bits near = minus(both(both(unused[v], c->open), later), f->conflict[v]);
        while (c->residual[v] && any(near)) {
            int u = first(near);
            Bits common = both(near, unused[u]);
            Weight share = c->price;
            Bits clique = grow_clique(c, unused, v, u, common, &share);
            near = minus(near, clique);
            cover_group(c, clique, share, 1);
            if (!any(common)) continue;
            FOR_BITS(clique, x) unused[x] = either(minus(unused[x], clique), f->conflict[x]);
        }
    }
}

/* A tree earns the price once, and each of its neighbours pays for the edge to it. */
INLINE void cover_trees(Cover *c, const Forest *f) {
    Bits paying = {{0}};
    int most = 0;
    c->hub = paying;
    for (int t = 0; t < f->trees; t++) {
        Bits around = both(f->around[t], f->candidates);
        int size = size_of(around);
        if (size < 2) continue;
        if (size > most) c->hub = around, most = size;
        paying = either(paying, around);
        FOR_BITS(around, v) c->residual[v] -= c->price;
        c->excess -= c->price * (size - 1);
    }
    FOR_BITS(paying, v) {
        if (c->residual[v] > 0) continue;
        c->excess -= c->residual[v];
        c->residual[v] = 0;
        c->open = without(c->open, v);
    }
}

/* Whether one or more candidates, weighing `wanted` or more together, might join. */
INLINE int cover_allows(Cover *c, const Forest *f, const Bits *adjacent, const Weight *weight,
                        Weight wanted, int rate) {
    Weight total = 0;
    int ends = 0, count = size_of(f->candidates);
    FOR_BITS(f->candidates, v) {
        total += weight[v];
        ends += c->degree[v] = size_of(both(adjacent[v], f->candidates));
    }
    c->ends = ends;
    if (total < wanted) return 0;
    c->price = MIN(total / (ends + count) / RATE_UNIT, MAX_PRICE / MAX_RATE) * rate;
    FOR_BITS(f->candidates, v) c->residual[v] = weight[v] + c->price;
    c->excess = total + c->price * (count - 1) - wanted + 1;
    c->open = f->candidates;
    cover_trees(c, f);
    cover_cliques(c, f->conflict, 1, 0);
    cover_edges(c, f, adjacent);
    cover_cliques(c, f->conflict, 1, 1);
    cover_cliques(c, adjacent, 2, 0);
    return c->excess > 0;
}

#endif
