/* Decimation guided by belief propagation (Zhou, "Spin glass approach to the feedback vertex set
 * problem"). It finds far lighter sets than annealing on large graphs with few short cycles.
 *
 * A vertex goes, is a root, or points to a neighbour that stays, and each edge between two that
 * stay is pointed along. Messages estimate the odds of that as if the graph were a tree. After each
 * sweep the vertices that are likeliest to go are taken, and what is then on no cycle is stripped.
 * An attempt that gives the best set so far is repeated with smaller steps. */
#include "undirected/undirected.h"

#define FIRST_SWEEPS 10
#define FIRST_STEP 0.02 /* of the vertices that are left */
#define WIDEST_STEP 0.08
#define FINEST_STEP 0.0005
#define SWEEP_WORK 8 /* for each vertex and entry */
#define MAX_EXPONENT 60

/* From a neighbour, were this vertex absent: the chance that it goes or is a root, and the chance
 * that it stays divided by that. An edge that is gone has a ratio of 0. */
typedef struct {
    float unbound, ratio;
} Message;

typedef struct {
    Graph g;
    Message *message;
    int *mirror, *degree, *stack; /* the degree is -1 once a vertex has left */
    double *gain;                 /* the odds of staying, by weight alone */
    Keyed *likely;
    uint8_t *set;
    double step;
    int sweeps;
    Arena arena;
} Decimation;

static void begin_attempt(Decimation *d, const Bounds *bounds) {
    const Graph *g = &d->g;
    int taken = 0;
    for (int v = 0; v < g->n; v++) taken += bounds->set[v];
    /* Small steps leave the messages time to settle, so they bear more cold. */
    double coldness = MIN(13, 7 + 2.5 * log2(FIRST_STEP / d->step));
    double unit = (double)bounds->upper / MAX(1, taken) / MAX(5, coldness);
    for (int v = 0; v < g->n; v++) {
        d->gain[v] = exp(MIN((double)g->weight[v] / unit, MAX_EXPONENT));
        d->degree[v] = degree(g, v);
    }
    for (int at = 0; at < g->start[g->n]; at++) d->message[at] = (Message){0.6f, 0.8f};
    CLEAR(d->set, g->n);
}

/* Gives the number of vertices that could be taken, each with its odds of staying. */
static int sweep(Decimation *d) {
    const Graph *g = &d->g;
    Message *message = d->message;
    int count = 0;
    for (int v = 0; v < g->n; v++) {
        if (d->degree[v] < 0) continue;
        double root = d->gain[v], ways = 1;
        for (int at = g->start[v]; at < g->start[v + 1]; at++) {
            PREFETCH(&message[d->mirror[at]]);
            root *= message[at].unbound;
            ways += message[at].ratio;
        }
        if (g->weight[v] != KEPT) d->likely[count++] = (Keyed){root * ways, v};
        for (int at = g->start[v]; at < g->start[v + 1]; at++) {
            if (message[at].ratio == 0) continue;
            double own = root / message[at].unbound, stays = own * MAX(1, ways - message[at].ratio);
            double unbound = (1 + own) / (1 + stays), ratio = stays / (1 + own);
            message[d->mirror[at]] =
                (Message){(float)MAX(unbound, 1e-15), (float)MIN(MAX(ratio, 1e-15), 1e15)};
        }
    }
    return count;
}

static void take(Decimation *d, int v) {
    int top = 0;
    d->set[v] = 1;
    for (d->degree[d->stack[top++] = v] = -1; top > 0;) {
        int gone = d->stack[--top];
        FOR_NEIGHBOURS(&d->g, gone, u) {
            d->message[d->mirror[u_at]] = (Message){1, 0};
            if (d->degree[u] >= 0 && --d->degree[u] < 2) d->degree[d->stack[top++] = u] = -1;
        }
    }
}

/* Takes the likeliest. A sample's odds rule out most of the others before sorting. */
static void decimate(Decimation *d, int count) {
    int wanted = 1 + (int)(d->step * count), samples = MIN(count, 1024), near = 0;
    Keyed *sample = d->likely + d->g.n;
    for (int i = 0; i < samples; i++) sample[i] = d->likely[(int64_t)i * count / samples];
    sort_keyed(sample, samples);
    double limit = sample[MIN(samples - 1, 4 + (int)(2 * d->step * samples))].key;
    for (int i = 0; i < count; i++) {
        if (d->likely[i].key <= limit) d->likely[near++] = d->likely[i];
    }
    sort_keyed(d->likely, near);
    for (int i = 0; i < MIN(wanted, near); i++) {
        if (d->degree[d->likely[i].item] >= 0) take(d, d->likely[i].item);
    }
}

/* The step that lets an attempt end within the horizon. About half the vertices go, and the sweeps
 * get shorter meanwhile. */
static double fitting_step(const Decimation *d, const Bounds *bounds, double wanted) {
    double sweeps = (double)bounds->horizon / SWEEP_WORK / graph_size(&d->g) - FIRST_SWEEPS;
    return bounds->horizon ? MAX(wanted, 0.7 / MAX(1, sweeps)) : wanted;
}

static int start(Decimation *d) {
    const Graph *g = &d->g;
    d->message = NEW(&d->arena, Message, g->start[g->n]);
    d->mirror = NEW(&d->arena, int, g->start[g->n]);
    d->degree = NEW(&d->arena, int, g->n);
    d->stack = NEW(&d->arena, int, g->n);
    d->gain = NEW(&d->arena, double, g->n);
    d->likely = NEW(&d->arena, Keyed, 3 * (size_t)g->n);
    d->set = NEW(&d->arena, uint8_t, g->n);
    if (d->arena.failed) return 0;
    COPY(d->stack, g->start, g->n);
    for (int at = 0; at < g->start[g->n]; at++) d->mirror[at] = d->stack[g->adj[at]]++;
    return 1;
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Decimation *d = state;
    const Graph *g = &d->g;
    if (!d->step) {
        if ((d->step = fitting_step(d, bounds, FIRST_STEP)) > WIDEST_STEP) return FVS_GAVE_UP;
        if (!start(d)) return FVS_NO_MEMORY;
    }
    while (!control_paused(control)) {
        if (d->sweeps++ == 0) begin_attempt(d, bounds);
        int count = sweep(d);
        control_spend(control, g->n + SWEEP_WORK * (int64_t)graph_size(g) * count / g->n);
        if (count && d->sweeps > FIRST_SWEEPS) decimate(d, count);
        if (count) continue;
        if (fvs_make_minimal(g, d->set) != FVS_OK) return FVS_NO_MEMORY;
        Weight before = bounds->upper;
        bounds_offer(bounds, g, d->set);
        double step = fitting_step(d, bounds, d->step / 4);
        if (bounds->upper == before || step < FINEST_STEP || step > d->step / 1.5)
            return FVS_GAVE_UP;
        d->step = step;
        d->sweeps = 0;
    }
    return FVS_PAUSED;
}

static void *create(const Graph *g, const Settings *settings) {
    (void)settings;
    Decimation *d = calloc(1, sizeof *d);
    if (d) d->g = *g;
    return d;
}

static void destroy(void *state) {
    arena_free(&((Decimation *)state)->arena);
    free(state);
}

const Engine fvs_messages = {create, run, destroy, NULL};
