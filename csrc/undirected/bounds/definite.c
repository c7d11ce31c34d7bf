/* A randomised test that D + A is positive definite. A factorisation would be certain, but that of
 * a large random graph is dense.
 *
 * The question is whether N = A / D has an eigenvalue of -1 or less. A Chebyshev polynomial of N
 * shrinks every eigenvector from -1 + MARGIN up to TOP, and stretches such a one enormously. It is
 * applied to vectors drawn uniformly from a cube. If they stay short, each was within UNLUCKY of
 * orthogonal to the eigenvector. By Ball's bound on the sections of a cube, the chance of that is
 * at most (sqrt(2) UNLUCKY)^LANES, or 4e-20, for any graph. Rounding errors are thousands of times
 * too small to matter. A failed test raises D, and there are at most MAX_TESTS.
 *
 * The vectors are stored divided by the root of D, which makes N symmetric. */
#include "undirected/bounds/definite.h"

#define MARGIN 0.012
#define TOP 3.0
#define UNLUCKY 1e-5
#define STRETCH 30 /* at which a test fails */
#define MAX_TESTS 20
#define AHEAD 8

#define CENTRE ((TOP - 1 + MARGIN) / 2)
#define RADIUS ((TOP + 1 - MARGIN) / 2)
#define FOR_LANES(i) for (int i = 0; i < LANES; i++)

static double longest(const Definite *d) { return STRETCH * sqrt((double)LANES * d->g.n); }

Definite definite_for(const Graph *g, double *diagonal, uint64_t seed, Arena *arena) {
    Definite d = {*g, diagonal, NEW(arena, Lanes, g->n), NEW(arena, Lanes, g->n), .random = seed};
    d.steps = (int)ceil(acosh(2 * longest(&d) / UNLUCKY) / acosh(1 + MARGIN / RADIUS));
    return d;
}

static void begin_test(Definite *d) {
    for (int v = 0; v < d->g.n; v++) {
        d->diagonal[v] = MAX(d->diagonal[v], (degree(&d->g, v) + 1) / TOP);
        double scale = 1 / sqrt(d->diagonal[v]);
        FOR_LANES(i) d->now[v].lane[i] = scale * (2 * random_unit(&d->random) - 1);
    }
    CLEAR(d->before, d->g.n);
    d->tests++;
}

/* Gives the length of the new vectors, and the Rayleigh quotient of the old ones. */
WIDE_VECTORS static double recur(Definite *d, double *quotient) {
    const Graph *g = &d->g;
    Lanes *now = d->now, *next = d->before, product = {{0}}, old = {{0}}, new = {{0}};
    double factor = (d->step ? 2 : 1) / RADIUS;
    for (int v = 0, last = g->start[g->n] - 1; v < g->n; v++) {
        Lanes sum = {{0}};
        FOR_NEIGHBOURS(g, v, u) {
            PREFETCH(&now[g->adj[MIN(u_at + AHEAD, last)]]);
            FOR_LANES(i) sum.lane[i] += now[u].lane[i];
        }
        double own = d->diagonal[v], inverse = 1 / own;
        FOR_LANES(i) {
            double x = now[v].lane[i];
            double y = factor * (CENTRE * x - sum.lane[i] * inverse) - next[v].lane[i];
            next[v].lane[i] = y;
            product.lane[i] += x * sum.lane[i];
            old.lane[i] += own * x * x;
            new.lane[i] += own *y *y;
        }
    }
    d->now = next, d->before = now;
    double products = 0, olds = 0, news = 0;
    FOR_LANES(i) products += product.lane[i], olds += old.lane[i], news += new.lane[i];
    *quotient = products / olds;
    return sqrt(news);
}

Status definite_step(Definite *d, Control *control) {
    if (d->step == 0) begin_test(d);
    double quotient, length = recur(d, &quotient);
    control_spend(control, 3 * (int64_t)graph_size(&d->g));
    if (length <= longest(d)) return ++d->step == d->steps ? FVS_OK : FVS_PAUSED;
    /* The stretched vectors are close to the lowest eigenvectors. */
    double factor = MAX(1, -quotient / (1 - MARGIN)) * (1 + d->tests * MARGIN / 3);
    for (int v = 0; v < d->g.n; v++) d->diagonal[v] *= factor;
    d->step = 0;
    return d->tests < MAX_TESTS ? FVS_PAUSED : FVS_GAVE_UP;
}
