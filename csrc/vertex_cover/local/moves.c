/* Moves on independent sets: a vertex enters, and evicts its neighbours.
 *
 * Invariant: `loss` is what each vertex's move would add to the cover, so that refusing a move
 * takes one comparison.
 *
 * The noise is logistic, so an even swap is made one time in three. If it were always made, the
 * order of a sweep would decide who stays, and the walk would go round in circles. */
#include "vertex_cover/cover.h"

#define LEVELS 8192
#define RUN 64     /* the vertices that read their noise from one random place */
#define STAYS KEPT /* added to the loss of a vertex that stays, which then never moves */

typedef struct {
    Walk walk;
    Weight *loss;
    int *evicted;
    float noise[LEVELS];
} Independent;

static int stays(Weight loss) { return loss >= STAYS; }

static int64_t enter(Independent *s, int v) {
    const Graph *g = &s->walk.g;
    Weight *restrict loss = s->loss, weight = g->weight[v];
    int count = 0, *restrict evicted = s->evicted;
    int64_t work = 30 + degree(g, v);
    s->walk.total += loss[v];
    FOR_NEIGHBOURS(g, v, u) {
        evicted[count] = u;
        count += stays(loss[u]);
        loss[u] += weight;
    }
    for (int i = 0; i < count; i++) {
        int u = evicted[i];
        Weight freed = g->weight[u];
        loss[u] -= STAYS + freed;
        FOR_NEIGHBOURS(g, u, w) loss[w] -= freed;
        work += degree(g, u);
    }
    loss[v] = STAYS;
    return work;
}

static void load(Walk *walk, const uint8_t *set) {
    Independent *s = (Independent *)walk;
    for (int v = 0; v < walk->g.n; v++) s->loss[v] = -walk->g.weight[v];
    walk->total = 0;
    for (int v = 0; v < walk->g.n; v++) {
        if (!set[v]) enter(s, v);
    }
}

static void store(const Walk *walk, uint8_t *set) {
    for (int v = 0; v < walk->g.n; v++) set[v] = !stays(((const Independent *)walk)->loss[v]);
}

static int64_t sweep(Walk *walk, int first, int end) {
    Independent *s = (Independent *)walk;
    const Weight *loss = s->loss;
    int64_t work = end - first;
    float temperature = walk->temperature;
    for (int v = first; v < end;) {
        const float *noise = s->noise + random_below(&walk->random, LEVELS - RUN);
        for (int last = MIN(end, v + RUN); v < last; v++) {
            if ((float)loss[v] < temperature * *noise++ && !stays(loss[v])) work += enter(s, v);
        }
    }
    return work;
}

static Walk *create(const Graph *g, Arena *arena) {
    Independent *s = NEW(arena, Independent, 1);
    if (!s) return NULL;
    s->loss = NEW(arena, Weight, g->n);
    s->evicted = NEW(arena, int, g->n);
    uint64_t random = 0;
    for (int i = 0; i < LEVELS; i++) {
        int other = random_below(&random, i + 1);
        s->noise[i] = s->noise[other];
        s->noise[other] = logf((LEVELS / ((float)i + 0.5f) - 1) / 2);
    }
    return &s->walk;
}

const Moves cover_moves = {
    .create = create, .load = load, .store = store, .ordered = sweep, .heat = 1};
