/* A search for an order with a narrow frontier.
 *
 * The states of a sweep grow exponentially with the frontier's entropy, to which a vertex in a
 * dense region adds less. A trial keeps the start of the best order, or of its mirror image. It
 * goes on greedily with the vertex that adds least, leaning towards a random vertex or the old
 * order. */
#include "vertex_cover/exact/route.h"

enum { AHEAD, ON_FRONTIER, DECIDED };

typedef struct {
    int decided, width;
    double entropy, states;
    int64_t work;
} Trial;

Route route_allocate(const Graph *g, int widest, uint64_t seed, Arena *arena) {
    Route r = {.g = g, .widest = widest, .states = INFINITY, .random = seed};
    r.order = NEW(arena, int, g->n);
    r.trial = NEW(arena, int, g->n);
    r.place = NEW(arena, int, g->n);
    r.frontier = NEW(arena, int, g->n);
    r.entropy = NEW(arena, float, g->n);
    r.growth = NEW(arena, float, g->n);
    r.lean = NEW(arena, float, g->n);
    r.stage = NEW(arena, uint8_t, g->n);
    for (int v = 0; v < g->n && !arena->failed; v++) {
        r.entropy[v] = 1 / sqrtf(1 + (float)degree(g, v));
    }
    return r;
}

/* The vertices in the order in which they join the frontier. Backwards, that is an order with the
 * same frontiers. */
static void mirror(Route *r) {
    int left = r->g->n;
    CLEAR(r->stage, left);
    for (int i = 0; i < r->g->n; i++) {
        int v = r->order[i];
        if (!r->stage[v]) r->stage[r->trial[--left] = v] = 1;
        FOR_NEIGHBOURS(r->g, v, u) {
            if (!r->stage[u]) r->stage[r->trial[--left] = u] = 1;
        }
    }
}

static void lean_towards(Route *r, int source, float slope) {
    int *queue = r->frontier, tail = 0;
    for (int v = 0; v < r->g->n; v++) r->lean[v] = INFINITY;
    r->lean[queue[tail++] = source] = 0;
    for (int head = 0; head < tail; head++) {
        FOR_NEIGHBOURS(r->g, queue[head], u) {
            if (r->lean[u] == INFINITY) r->lean[queue[tail++] = u] = r->lean[queue[head]] + slope;
        }
    }
}

static void meet(Route *r, Trial *t, int v) {
    r->stage[v] = ON_FRONTIER;
    r->place[v] = t->width;
    r->frontier[t->width++] = v;
    float entropy = r->entropy[v];
    t->entropy += entropy;
    FOR_NEIGHBOURS(r->g, v, u) r->growth[u] -= entropy;
    t->work += degree(r->g, v);
}

static void decide(Route *r, Trial *t, int v) {
    if (r->stage[v] == AHEAD) meet(r, t, v);
    FOR_NEIGHBOURS(r->g, v, u) {
        if (r->stage[u] == AHEAD) meet(r, t, u);
    }
    t->states += t->width > r->widest ? INFINITY : exp2(t->entropy);
    int last = r->frontier[--t->width];
    r->frontier[r->place[v]] = last;
    r->place[last] = r->place[v];
    r->stage[r->trial[t->decided++] = v] = DECIDED;
    t->entropy -= r->entropy[v];
    t->work += 30 + degree(r->g, v);
}

static int cheapest(const Route *r, Trial *t) {
    int best = 0;
    if (t->width == 0) {
        while (r->stage[best] == DECIDED) best++;
        t->work += best;
        return best;
    }
    float least = INFINITY;
    best = r->frontier[0];
    for (int i = 0; i < t->width; i++) {
        int v = r->frontier[i];
        float key = r->growth[v] < 1e-3f ? -INFINITY : r->lean[v] + r->growth[v];
        if (key < least) least = key, best = v;
    }
    t->work += 2 * t->width;
    return best;
}

static int toss(Route *r) { return random_bits(&r->random) & 1; }

/* Sets the start of the trial, whose length it gives, and how the rest leans. */
static int begin_trial(Route *r) {
    int n = r->g->n, is_new = r->states == INFINITY || toss(r);
    if (is_new) {
        r->trial[0] = random_below(&r->random, n);
    } else if (toss(r)) {
        mirror(r);
    } else {
        COPY(r->trial, r->order, n);
    }
    float slope = (float)exp2(-1 - 5 * random_unit(&r->random));
    if (toss(r)) {
        lean_towards(r, random_below(&r->random, n), slope);
    } else if (is_new) {
        lean_towards(r, r->trial[0], slope);
    } else {
        for (int i = 0; i < n; i++) r->lean[r->trial[i]] = slope * (float)i / 30;
    }
    return is_new ? 1 : 1 + random_below(&r->random, n);
}

void route_improve(Route *r, Control *control) {
    const Graph *g = r->g;
    int given = begin_trial(r);
    for (int v = 0; v < g->n; v++) {
        r->stage[v] = AHEAD;
        r->lean[v] += 0.4f * (float)random_unit(&r->random);
        r->growth[v] = 0;
        FOR_NEIGHBOURS(g, v, u) r->growth[v] += r->entropy[u];
    }
    Trial t = {.work = 5 * (int64_t)graph_size(g)};
    while (t.decided < g->n && t.states < r->states) {
        decide(r, &t, t.decided < given ? r->trial[t.decided] : cheapest(r, &t));
    }
    if (t.states < r->states) {
        r->states = t.states;
        COPY(r->order, r->trial, g->n);
    }
    control_spend(control, t.work);
}
