/* Moves on independent sets: a vertex enters, and evicts its neighbours.
 *
 * Invariant: `loss` is what each vertex's move would add to the cover, so that refusing a move
 * takes one comparison. */
#include "vertex_cover/cover.h"

typedef struct {
    Walk walk;
    Weight *loss;
    uint8_t *set;
} Independent;

static int flip(Independent *s, int v) {
    const Graph *g = &s->walk.g;
    Weight change = s->set[v] ? g->weight[v] : -g->weight[v], *loss = s->loss;
    s->set[v] ^= 1;
    s->walk.total -= change;
    FOR_NEIGHBOURS(g, v, u) loss[u] += change;
    return 10 + degree(g, v);
}

static void load(Walk *walk, const uint8_t *set) {
    Independent *s = (Independent *)walk;
    for (int v = 0; v < walk->g.n; v++) s->set[v] = 1, s->loss[v] = -walk->g.weight[v];
    for (int v = 0; v < walk->g.n; v++) {
        if (!set[v]) flip(s, v);
    }
}

static void store(const Walk *walk, uint8_t *set) {
    COPY(set, ((const Independent *)walk)->set, walk->g.n);
}

static int64_t sweep(Walk *walk, int first, int end) {
    Independent *s = (Independent *)walk;
    int64_t work = 3 * (end - first);
    for (int v = first; v < end; v++) {
        if (!s->set[v] || (float)s->loss[v] > draw_noise(walk)) continue;
        FOR_NEIGHBOURS(&walk->g, v, u) {
            if (!s->set[u]) work += flip(s, u);
        }
        work += 2 * flip(s, v);
    }
    return work;
}

static Walk *create(const Graph *g, Arena *arena) {
    Independent *s = NEW(arena, Independent, 1);
    if (!s) return NULL;
    s->loss = NEW(arena, Weight, g->n);
    s->set = NEW(arena, uint8_t, g->n);
    return &s->walk;
}

const Moves cover_moves = {
    .create = create, .load = load, .store = store, .ordered = sweep, .heat = 1};
