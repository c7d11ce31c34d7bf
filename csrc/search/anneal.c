/* Simulated annealing: coolings from the best set, each longer than the last, with a problem's
 * kinds of move in turn. If the work has an end, a last cooling of each kind fills all that is
 * left, since on a large graph that beats any number of short ones. */
#include "search/engine.h"

#define SWEEPS_BETWEEN_LOADS 12
#define VERTICES_AT_A_TIME 256
#define PRUNING_COST 20 /* for each vertex and arc, on a small graph */
#define AMPLE 60000     /* work for each vertex and arc, from which restarts pay */

typedef struct {
    Walk *walk;
    uint8_t *set;
    int cooling, exchanges; /* whether this cooling uses exchange moves */
    int is_cooling;
    double hot, cold;
    double warmth;         /* falls from 1 to 0 in each cooling */
    int64_t left, spent;   /* the work until this cooling ends, and of all coolings so far */
    int is_last;           /* whether it is one of the two that fill the horizon */
    double reserve;        /* the share of `first_horizon` that the first leaves to the second */
    int64_t first_horizon; /* at the start of this cooling, as is the next */
    Weight first_upper;
    int cursor, sweeps;
    int64_t pruned_at, patience; /* `spent` then, and the wait in multiples of its cost */
    Arena arena;
} Annealer;

static void load(Walk *walk, const uint8_t *set) {
    walk->g.problem->moves->load(walk, set);
    walk->total = graph_weigh(&walk->g, set);
    walk->must_load = 0;
}

static int64_t move(Walk *walk, int exchanges, int first, int end) {
    const Moves *moves = walk->g.problem->moves;
    return (exchanges && moves->exchange ? moves->exchange : moves->ordered)(walk, first, end);
}

/* Heavy vertices set the heat that melts a set, and light ones the cold that freezes it. */
typedef struct {
    double heavy, mean;
} Taken;

static Taken weigh_taken(const Graph *g, const uint8_t *set) {
    double count = 0, sum = 0, squares = 0;
    for (int v = 0; v < g->n; v++) {
        double weight = set[v] ? (double)g->weight[v] : 0;
        count += set[v];
        sum += weight;
        squares += weight * weight;
    }
    return (Taken){squares / sum, sum / count};
}

static int is_even(Taken taken) { return taken.heavy < 1.001 * taken.mean; }

static int has_two_kinds(const Annealer *a) { return !a->walk->g.problem->moves->is_complete; }

static int must_fill(const Annealer *a, int64_t horizon) {
    return horizon && horizon < AMPLE * (int64_t)graph_size(&a->walk->g) &&
           a->spent + a->left > horizon / 8;
}

static void plan_one_kind(Annealer *a, const Bounds *bounds, Taken taken) {
    static const double heats[] = {0.7, 1, 0.8, 1.5};
    a->is_last = must_fill(a, bounds->horizon);
    /* A cooling that is too short to rebuild a set must not melt it. */
    int64_t effort = (a->is_last ? bounds->horizon : a->left) / graph_size(&a->walk->g);
    int is_short = effort < 2000;
    double heat = is_even(taken) || is_short ? 0.22 : 0.45;
    a->hot = taken.heavy * heat * (a->is_last ? 1 : heats[a->cooling % 4]);
    a->cold = taken.mean * (is_even(taken) ? 0.09 : 0.06);
    if (!is_even(taken) || effort < AMPLE) return;
    /* Below 1 / log n hardly any vertex is out of place, so a long cooling gains nothing there. */
    a->cold = MAX(a->cold, taken.mean / log(a->walk->g.n + 500.0));
    a->hot = MAX(a->hot, 0.28 * taken.heavy);
}

static void plan_two_kinds(Annealer *a, const Bounds *bounds, Taken taken) {
    static const double heats[] = {0.12, 0.3, 0.2, 0.12, 0.5};
    int even = is_even(taken);
    int64_t size = graph_size(&a->walk->g), horizon = bounds->horizon;
    if (a->reserve > 0) {
        a->reserve = 0;
        a->exchanges = 1;
        /* What the ordered moves have gained must not melt. */
        a->hot = taken.heavy * (even && bounds->upper == a->first_upper ? 0.2 : 0.13);
        a->cold = taken.mean * (even ? 0.08 : 0.015);
    } else if (must_fill(a, horizon)) {
        /* Ordered moves do most for even weights and little work, and exchanges otherwise. */
        a->reserve = !even ? 0.85 : horizon > AMPLE / 6 * size ? 0.5 : 0.2;
        a->is_last = 1;
        a->exchanges = 0;
        a->hot = taken.heavy * (even ? 0.22 : 0.06);
        a->cold = taken.mean * (even ? 0.12 : 0.015);
    } else {
        a->is_last = 0;
        a->exchanges = a->cooling % 4 != 0;
        a->hot = taken.heavy * heats[a->cooling % 5];
        a->cold = taken.mean * (even ? 0.08 : 0.025);
    }
}

static void begin_cooling(Annealer *a, const Bounds *bounds) {
    const Graph *g = &a->walk->g;
    a->left = (int64_t)(100 * pow(1.4, MIN(a->cooling, 35))) * graph_size(g);
    (has_two_kinds(a) ? plan_two_kinds : plan_one_kind)(a, bounds, weigh_taken(g, bounds->set));
    a->exchanges &= g->problem->moves->exchange != NULL;
    a->hot *= g->problem->moves->heat;
    a->warmth = 1;
    a->is_cooling = 1;
    a->cooling++;
    a->first_horizon = bounds->horizon;
    a->first_upper = bounds->upper;
    load(a->walk, bounds->set);
}

/* The horizon is an estimate that changes, so the end of the cooling follows it. */
static void cool(Annealer *a, Bounds *bounds, int64_t work) {
    if (bounds->horizon) {
        int64_t own = bounds->horizon - (int64_t)(a->reserve * (double)a->first_horizon);
        a->left = a->is_last ? own : MIN(a->left, own);
        bounds->horizon = MAX(1, bounds->horizon - work);
    }
    a->warmth *= work < a->left ? 1 - (double)work / (double)a->left : 0;
    a->left -= work;
    a->spent += work;
}

/* On a large graph without locality the moves free vertices, and do not notice. A full search for
 * those runs in between, and less often each time that it finds few. */
static Status prune_if_due(Annealer *a, Bounds *bounds, Control *control) {
    Walk *walk = a->walk;
    int64_t cost = graph_size(&walk->g) * (int64_t)(PRUNING_COST + walk->g.n / 2000);
    if (a->spent - a->pruned_at < cost * (1 + a->patience) || a->left < cost) return FVS_OK;
    Weight before = walk->total;
    walk->g.problem->moves->store(walk, a->set);
    if (fvs_make_minimal(&walk->g, a->set) != FVS_OK) return FVS_NO_MEMORY;
    load(walk, a->set);
    a->patience = before - walk->total > before / 2000 ? 0 : 2 * a->patience + 1;
    cool(a, bounds, cost);
    control_spend(control, cost);
    a->pruned_at = a->spent;
    return FVS_OK;
}

static Status end_sweep(Annealer *a, Bounds *bounds, Control *control) {
    Walk *walk = a->walk;
    if (!has_two_kinds(a) && prune_if_due(a, bounds, control) != FVS_OK) return FVS_NO_MEMORY;
    int is_cold = a->warmth == 0;
    /* Ordered moves cannot reorder much on their own. */
    int is_ordered = has_two_kinds(a) && !a->exchanges;
    int must_load = walk->must_load || (is_ordered && ++a->sweeps % SWEEPS_BETWEEN_LOADS == 0);
    a->cursor = 0;
    if (!is_cold && !must_load && walk->total >= bounds->upper) return FVS_OK;
    walk->g.problem->moves->store(walk, a->set);
    ASSERT(walk->total == graph_weigh(&walk->g, a->set));
    if (is_cold && has_two_kinds(a) && fvs_make_minimal(&walk->g, a->set) != FVS_OK)
        return FVS_NO_MEMORY;
    bounds_offer(bounds, &walk->g, a->set);
    if (is_cold) {
        a->is_cooling = 0;
        if (bounds->rival) COPY(bounds->rival, a->set, walk->g.n);
    } else if (must_load) {
        load(walk, a->set);
    }
    control_spend(control, (is_cold || must_load ? 6 : 1) * (int64_t)graph_size(&walk->g));
    return is_cold && bounds->rival ? FVS_PAUSED : FVS_OK;
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Annealer *a = state;
    Walk *walk = a->walk;
    Status status = FVS_OK;
    while (status == FVS_OK && bounds->lower < bounds->upper) {
        if (control_paused(control)) return FVS_PAUSED;
        if (!a->is_cooling) begin_cooling(a, bounds);
        walk->temperature = (float)(a->cold * pow(a->hot / a->cold, a->warmth));
        int end = MIN(walk->g.n, a->cursor + VERTICES_AT_A_TIME);
        int64_t work = 40 + move(walk, a->exchanges, a->cursor, end);
        cool(a, bounds, work);
        a->cursor = end;
        control_spend(control, work);
        if (end == walk->g.n) status = end_sweep(a, bounds, control);
    }
    return status;
}

void anneal_briefly(void *state, uint8_t *set, Bounds *bounds, Control *control) {
    Walk *walk = ((Annealer *)state)->walk;
    int n = walk->g.n, taken = 0;
    for (int v = 0; v < n; v++) taken += set[v];
    load(walk, set);
    walk->temperature = 0.08f * (float)walk->total / (float)MAX(1, taken);
    for (int sweep = 0; sweep < 12; sweep++, walk->temperature *= 0.85f) {
        for (int v = 0; v < n; v += VERTICES_AT_A_TIME) {
            int64_t work = move(walk, 1, v, MIN(n, v + VERTICES_AT_A_TIME));
            if (control_spend(control, work)) return;
        }
        if (walk->total >= bounds->upper) continue;
        walk->g.problem->moves->store(walk, set);
        bounds_offer(bounds, &walk->g, set);
    }
}

static void destroy(void *state) { arena_free(&((Annealer *)state)->arena); }

static void *create(const Graph *g, const Settings *settings) {
    Arena arena = {0};
    Annealer *a = NEW(&arena, Annealer, 1);
    if (!a) return NULL;
    Walk *walk = a->walk = g->problem->moves->create(g, &arena);
    float *weight = NEW(&arena, float, g->n);
    a->set = NEW(&arena, uint8_t, g->n);
    if (arena.failed) {
        arena_free(&arena);
        return NULL;
    }
    a->arena = arena;
    walk->g = *g;
    walk->weight = weight;
    walk->random = settings->seed;
    for (int v = 0; v < g->n; v++) {
        walk->weight[v] = g->weight[v] == KEPT ? INFINITY : (float)g->weight[v];
    }
    for (int i = 0; i < NOISE_LEVELS; i++) {
        int other = random_below(&walk->random, i + 1);
        walk->noise[i] = walk->noise[other];
        walk->noise[other] = -logf(((float)i + 0.5f) / NOISE_LEVELS);
    }
    return a;
}

const Engine fvs_annealing = {create, run, destroy, NULL};
