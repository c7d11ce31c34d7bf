/* A semidefinite bound. Rows see only a few edges at a time, so they cannot tell a random graph
 * from a bipartite one, which has much larger forests. Eigenvalues can.
 *
 * A forest has fewer edges than vertices. So with s = 1 for a vertex that stays and -1 for one that
 * goes, and any price p > 0, a set weighs at least p times
 *
 *     sum (w / p - 1) / 2  +  m / 4  +  (h s + s A s / 2) / 4,   where h = degree - 2 (w / p + 1).
 *
 * Since s * s = 1, any diagonal D can be added to A and its trace taken off again. If that makes
 * the form convex, it lies above its tangent at any point. A good p and D come from letting each s
 * be a unit vector, and turning each in turn against its neighbours (the mixing method of Wang,
 * Chang and Kolter). Only the test of convexity and the last sum need to be right. */
#include "undirected/bounds/definite.h"
#include "undirected/undirected.h"

#define RANK 16
#define SWEEPS 36
#define LAST_PRICING 28
#define TANGENT_SWEEPS 25
#define OVERSHOOT 1.5f
#define ROUNDING 1e-7 /* of the terms' sizes: more than a sum of 2^29 doubles can lose */

typedef struct {
    float part[RANK]; /* the first points to "stays" */
} Spin;

typedef struct {
    Graph g;
    Spin *spin;
    double price, *diagonal, *point;
    int sweeps, is_convex;
    Definite definite;
    Arena arena;
} Spectral;

#define FOR_PARTS(i) for (int i = 0; i < RANK; i++)

/* A vertex this heavy stays anyway, and a lower weight keeps the bound true. */
static double priced_weight(const Spectral *s, int v) {
    return MIN((double)s->g.weight[v] / s->price, degree(&s->g, v));
}

static double field(const Spectral *s, int v) {
    return degree(&s->g, v) - 2 * (priced_weight(s, v) + 1);
}

INLINE float inner(const Spin *a, const Spin *b) {
    float sum[RANK / 2];
    for (int i = 0; i < RANK / 2; i++) {
        sum[i] = a->part[i] * b->part[i] + a->part[i + RANK / 2] * b->part[i + RANK / 2];
    }
    return ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]));
}

/* Gives the ratio of the edges that stay to the vertices that stay. */
WIDE_VECTORS static double mix(Spectral *s) {
    const Graph *g = &s->g;
    double edges = 1e-3, vertices = 1e-3;
    for (int v = 0, last = g->start[g->n] - 1; v < g->n; v++) {
        Spin pull = {{0}}, *own = &s->spin[v];
        FOR_NEIGHBOURS(g, v, u) {
            PREFETCH(&s->spin[g->adj[MIN(u_at + 8, last)]]);
            FOR_PARTS(i) pull.part[i] += s->spin[u].part[i];
        }
        edges += ((float)degree(g, v) * (1 + own->part[0]) + pull.part[0] + inner(own, &pull)) / 8;
        vertices += (1 + own->part[0]) / 2;
        pull.part[0] += (float)field(s, v);
        float length = sqrtf(inner(&pull, &pull)) + 1e-6f;
        s->diagonal[v] = length;
        FOR_PARTS(i) own->part[i] -= OVERSHOOT * (own->part[i] + pull.part[i] / length);
        float scale = 1 / (sqrtf(inner(own, own)) + 1e-6f);
        FOR_PARTS(i) own->part[i] *= scale;
    }
    return edges / vertices;
}

static double sum_around(const Spectral *s, int v) {
    double sum = 0;
    FOR_NEIGHBOURS(&s->g, v, u) sum += s->point[u];
    return sum;
}

static void improve_tangent(Spectral *s) {
    for (int v = 0; v < s->g.n; v++) {
        double best = -(field(s, v) + sum_around(s, v)) / s->diagonal[v];
        s->point[v] += OVERSHOOT * (best - s->point[v]);
    }
}

static Weight tangent_bound(const Spectral *s) {
    double total = 0, size = 0;
    for (int v = 0; v < s->g.n; v++) {
        double y = s->point[v], own = s->diagonal[v], slope = own * y + sum_around(s, v);
        double form = -fabs(field(s, v) + slope) - y * slope / 2 - own / 2;
        total += (priced_weight(s, v) - 1) / 2 + degree(&s->g, v) / 8.0 + form / 4;
        size += (own + 4 * degree(&s->g, v) + 2) * (1 + y * y);
    }
    double bound = ceil(s->price * (total - ROUNDING * size));
    return bound > 0 && bound < (double)KEPT ? (Weight)bound : 0;
}

static Status step(Spectral *s, Bounds *bounds, Control *control) {
    if (s->sweeps == SWEEPS && !s->is_convex) {
        Status status = definite_step(&s->definite, control);
        s->is_convex = status == FVS_OK;
        return status == FVS_PAUSED ? FVS_OK : status;
    }
    control_spend(control, (s->is_convex ? 3 : 8) * (int64_t)graph_size(&s->g));
    if (s->is_convex) {
        improve_tangent(s);
        if (++s->sweeps < SWEEPS + TANGENT_SWEEPS) return FVS_OK;
        bounds_raise(bounds, tangent_bound(s));
        return FVS_GAVE_UP;
    }
    double ratio = mix(s);
    if (++s->sweeps <= LAST_PRICING) s->price *= pow(MAX(0.25, MIN(ratio, 4)), 0.2);
    if (s->sweeps < SWEEPS) return FVS_OK;
    for (int v = 0; v < s->g.n; v++) s->point[v] = s->spin[v].part[0];
    /* The test takes longest, and can only lower the bound. */
    return tangent_bound(s) > bounds->lower ? FVS_OK : FVS_GAVE_UP;
}

static int start(Spectral *s, const Bounds *bounds) {
    const Graph *g = &s->g;
    char *block = (char *)NEW(&s->arena, Spin, g->n + 1);
    s->diagonal = NEW(&s->arena, double, g->n);
    s->point = NEW(&s->arena, double, g->n);
    s->definite = definite_for(g, s->diagonal, s->definite.random, &s->arena);
    if (s->arena.failed) return 0;
    s->spin = (Spin *)(block + -(uintptr_t)block % sizeof(Spin)); /* a cache line each */
    for (int v = 0; v < g->n; v++) {
        FOR_PARTS(i) s->spin[v].part[i] = (float)(random_unit(&s->definite.random) - 0.5);
    }
    s->price = 5 * (double)bounds->upper / g->start[g->n];
    return 1;
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Spectral *s = state;
    Status status = s->spin || start(s, bounds) ? FVS_OK : FVS_NO_MEMORY;
    while (status == FVS_OK)
        status = control_paused(control) ? FVS_PAUSED : step(s, bounds, control);
    return status;
}

static void *create(const Graph *g, const Settings *settings) {
    Spectral *s = calloc(1, sizeof *s);
    if (s) *s = (Spectral){.g = *g, .definite.random = settings->seed};
    return s;
}

static void destroy(void *state) {
    arena_free(&((Spectral *)state)->arena);
    free(state);
}

const Engine fvs_spectral = {create, run, destroy, NULL};
