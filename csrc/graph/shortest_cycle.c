/* A shortest cycle through one vertex, by breadth-first searches that stop where they meet.
 *
 * Each search marks the vertices that it reaches first, so the two halves of the cycle are
 * disjoint. A call touches only what it reaches, and clears its marks, so that it can be made for
 * every vertex of a large set. */
#include "graph/graph.h"

typedef struct {
    int *mark, *parent, *queue, *depth;
} Scratch;

static Scratch split(int *scratch, size_t n) {
    return (Scratch){scratch, scratch + n, scratch + 2 * n, scratch + 3 * n};
}

/* The cycle from v down to a, and from b up to v again. */
static int join(const int *parent, int v, int a, int b, int *cycle) {
    int length = 1;
    for (int u = a; u != v; u = parent[u]) length++;
    cycle[0] = v;
    for (int u = a, at = length; u != v; u = parent[u]) cycle[--at] = u;
    for (int u = b; u != v; u = parent[u]) cycle[length++] = u;
    return length;
}

/* One direction of a search. Its last level is queue[first..end), and has `arcs` arcs. */
typedef struct {
    const Graph *g;
    int *queue, first, end, arcs;
} Front;

int fvs_shortest_directed_cycle(const Graph *g, const Graph *reversed, const uint8_t *set,
                                const int *component, int v, int *scratch, int *cycle) {
    Scratch s = split(scratch, g->n);
    /* No arc leads to a higher component, so the cycle stays between these two. */
    int low = g->n, high = -1;
    FOR_NEIGHBOURS(g, v, u) {
        if (u == v) return join(s.parent, v, v, v, cycle);
        if (!set[u]) high = MAX(high, component[u]);
    }
    FOR_NEIGHBOURS(reversed, v, u) {
        if (!set[u]) low = MIN(low, component[u]);
    }
    Front fronts[2] = {{g, s.queue, 0, 1, 0}, {reversed, s.depth, 0, 1, 0}};
    fronts[0].queue[0] = fronts[1].queue[0] = v;
    int length = 0;
    while (!length && fronts[0].first < fronts[0].end && fronts[1].first < fronts[1].end) {
        /* Whole levels make the first meeting a shortest one. Both sides leave v first. */
        int side = fronts[0].first && (!fronts[1].first || fronts[1].arcs < fronts[0].arcs);
        Front *f = &fronts[side];
        f->arcs = 0;
        for (int end = f->end; !length && f->first < end; f->first++) {
            int x = f->queue[f->first];
            FOR_NEIGHBOURS(f->g, x, y) {
                if (set[y] || component[y] < low || component[y] > high) continue;
                if (s.mark[y] == 1 + side) continue;
                if (s.mark[y]) {
                    length = join(s.parent, v, side ? y : x, side ? x : y, cycle);
                    break;
                }
                s.mark[y] = 1 + side;
                s.parent[y] = x;
                f->queue[f->end++] = y;
                f->arcs += degree(f->g, y);
            }
        }
    }
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < fronts[side].end; i++) s.mark[fronts[side].queue[i]] = 0;
    }
    return length;
}

/* Queues the neighbours of v that share their component with another, and gives their count. */
static int queue_neighbours(const Graph *g, const uint8_t *set, const int *component, int v,
                            Scratch s) {
    int count = 0;
    FOR_NEIGHBOURS(g, v, u) s.mark[component[u]] += !set[u];
    FOR_NEIGHBOURS(g, v, u) {
        if (!set[u] && s.mark[component[u]] > 1) s.queue[count++] = u;
    }
    FOR_NEIGHBOURS(g, v, u) s.mark[component[u]] = 0;
    return count;
}

int fvs_shortest_cycle(const Graph *g, const Graph *upward, const uint8_t *set,
                       const int *component, int v, int *scratch, int *cycle) {
    Scratch s = split(scratch, g->n);
    int twice = -1;
    FOR_NEIGHBOURS(g, v, u) {
        if (u == v || (twice < 0 && !set[u] && s.mark[u]++)) twice = u;
    }
    FOR_NEIGHBOURS(g, v, u) s.mark[u] = 0;
    if (twice >= 0) {
        s.parent[twice] = v;
        return join(s.parent, v, twice, v, cycle);
    }

    int end = queue_neighbours(g, set, component, v, s), best = g->n + 1, a = -1, b = -1;
    for (int i = 0; i < end; i++) {
        int u = s.queue[i];
        s.mark[u] = 1 + i;
        s.parent[u] = v;
        s.depth[u] = 1;
    }
    /* Searches that only climb meet at the top of the path, and the others in its middle. */
    int halves = upward->adj == g->adj ? 2 : 1;
    for (int i = 0; i < end && halves * s.depth[s.queue[i]] + 1 < best; i++) {
        int x = s.queue[i];
        FOR_NEIGHBOURS(upward, x, y) {
            if (set[y] || s.mark[y] == s.mark[x]) continue;
            if (!s.mark[y]) {
                s.mark[y] = s.mark[x];
                s.parent[y] = x;
                s.depth[y] = s.depth[x] + 1;
                s.queue[end++] = y;
            } else if (s.depth[x] + s.depth[y] + 1 < best) {
                best = s.depth[x] + s.depth[y] + 1;
                a = x;
                b = y;
            }
        }
    }
    for (int i = 0; i < end; i++) s.mark[s.queue[i]] = 0;
    return a < 0 ? 0 : join(s.parent, v, a, b, cycle);
}
