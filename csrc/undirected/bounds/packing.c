/* The bound of a greedy packing: cliques of double edges, then cliques, then short cycles. Each
 * is paid for from its vertices' residual weights. Low degrees go first, as they block least. */
#include "undirected/undirected.h"

#define MAX_SEARCH 2000 /* arcs that one search for a cycle may scan */

typedef struct {
    const Graph *g;
    Dual *dual;
    int *rank; /* the place of each vertex by degree */
    int *seen, stamp;
    int *list, *candidates, *parent;
    int64_t work;
} Packer;

static int is_live(const Packer *p, int v) { return p->dual->residual[v] > 0; }

static int has_multiplicity(const Graph *g, int v, int at, int multiplicity) {
    int last = at + multiplicity - 1;
    return last < g->start[v + 1] && g->adj[last] == g->adj[at];
}

/* Marks the neighbours of v, and gives how many candidates are among them; they move first. */
static int narrow(Packer *p, int v, int count, int multiplicity) {
    p->stamp++;
    FOR_NEIGHBOURS(p->g, v, u) {
        if (has_multiplicity(p->g, v, u_at, multiplicity)) p->seen[u] = p->stamp;
    }
    p->work += degree(p->g, v) + count;
    int left = 0;
    for (int i = 0; i < count; i++) {
        int u = p->candidates[i];
        if (p->seen[u] != p->stamp) continue;
        p->candidates[i] = p->candidates[left];
        p->candidates[left++] = u;
    }
    return left;
}

static int lowest_candidate(const Packer *p, int count) {
    int best = 0;
    for (int i = 1; i < count; i++) {
        if (p->rank[p->candidates[i]] < p->rank[p->candidates[best]]) best = i;
    }
    return best;
}

static int pack_clique(Packer *p, int v, int multiplicity) {
    int count = 0, survivors = 3 - multiplicity;
    FOR_NEIGHBOURS(p->g, v, u) {
        int repeats = count > 0 && p->candidates[count - 1] == u;
        if (is_live(p, u) && !repeats && has_multiplicity(p->g, v, u_at, multiplicity)) {
            p->candidates[count++] = u;
        }
    }
    p->work += degree(p->g, v);
    for (int tries = 0; count >= survivors && tries < 8; tries++) {
        int size = 0, left = count;
        p->list[size++] = v;
        while (left > 0) {
            int at = lowest_candidate(p, left), u = p->list[size++] = p->candidates[at];
            p->candidates[at] = p->candidates[--left];
            p->candidates[left] = u;
            if (degree(p->g, u) > MAX_SEARCH) break;
            if (left > 0) left = narrow(p, u, left, multiplicity);
        }
        if (size > survivors) return dual_pay(p->dual, p->list, size, size - survivors);
        count--;
    }
    return 0;
}

/* Breadth-first search for a cycle near v of at most about twice `radius` edges. */
static int pack_cycle(Packer *p, int source, int radius) {
    int *queue = p->candidates, head = 0, tail = 0, level_end = 1, scanned = 0;
    queue[tail++] = source;
    p->seen[source] = ++p->stamp;
    p->parent[source] = -1;
    while (head < tail && scanned < MAX_SEARCH) {
        if (head == level_end) {
            if (--radius == 0) break;
            level_end = tail;
        }
        int v = queue[head++];
        FOR_NEIGHBOURS(p->g, v, u) {
            if (++scanned > MAX_SEARCH) break;
            if (!is_live(p, u) || u == p->parent[v]) continue;
            if (p->seen[u] != p->stamp) {
                p->seen[u] = p->stamp;
                p->parent[u] = v;
                queue[tail++] = u;
                continue;
            }
            int size = 0, apex = u;
            p->stamp++;
            for (int w = v; w >= 0; w = p->parent[w]) p->seen[w] = p->stamp;
            for (; p->seen[apex] != p->stamp; apex = p->parent[apex]) p->list[size++] = apex;
            for (int w = v; w != apex; w = p->parent[w]) p->list[size++] = w;
            p->list[size++] = apex;
            p->work += scanned;
            return dual_pay(p->dual, p->list, size, 1);
        }
    }
    p->work += scanned;
    return 0;
}

static int pack(Packer *p, int v, int pass) {
    return pass < 2 ? pack_clique(p, v, 2 - pass) : pack_cycle(p, v, pass == 2 ? 2 : 12);
}

Status packing_bound(const Graph *g, Dual *dual, int64_t effort, Control *control) {
    int n = g->n;
    int64_t end = control->work + effort;
    Arena arena = {0};
    Packer p = {.g = g, .dual = dual};
    p.rank = NEW(&arena, int, n);
    p.seen = NEW(&arena, int, n);
    p.list = NEW(&arena, int, n);
    p.candidates = NEW(&arena, int, n);
    p.parent = NEW(&arena, int, n);
    Keyed *order = NEW(&arena, Keyed, 2 * n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    /* A kept vertex costs nothing to use, so it goes first. */
    for (int v = 0; v < n; v++) order[v] = (Keyed){g->weight[v] == KEPT ? 0 : degree(g, v), v};
    sort_keyed(order, n);
    for (int i = 0; i < n; i++) p.rank[order[i].item] = i;
    for (int pass = 0; pass < 4; pass++) {
        for (int i = 0; i < n && !control->stopped && control->work < end; i++) {
            int v = order[i].item;
            if (g->weight[v] == KEPT) continue;
            for (int repeats = 0; repeats < 16 && is_live(&p, v) && pack(&p, v, pass);) repeats++;
            control_spend(control, 3 * p.work + 5);
            p.work = 0;
        }
    }
    return arena_finish(&arena, FVS_OK);
}
