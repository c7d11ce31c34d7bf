/* Simulated annealing: coolings from the best set, each longer than the last, with the two kinds
 * of move in turn. If the work has an end, a last cooling of each kind fills all that is left,
 * since on a large graph that beats any number of short ones. */
#include "anneal.h"

#include "directed.h"

#define SWEEPS_BETWEEN_LOADS 12
#define VERTICES_AT_A_TIME 256
#define DIRECTED_HEAT 2.2
#define AMPLE 60000 /* work for each vertex and arc, from which restarts pay */

typedef struct {
    Forest forest;
    uint8_t *set;
    int cooling, exchanges; /* whether this cooling uses exchange moves */
    double hot, cold;
    double warmth;         /* falls from 1 to 0 in each cooling */
    int64_t left, spent;   /* the work until this cooling ends, and of all coolings so far */
    int is_last;           /* whether it is one of the two that fill the horizon */
    double reserve;        /* the share of `first_horizon` that the first leaves to the second */
    int64_t first_horizon; /* at the start of this cooling, as is the next */
    Weight first_upper;
    int cursor, sweeps;
    Arena arena;
} Annealer;

/* Roots and ranks the forest outside `set` afresh, by a search in random order. */
static void undirected_load(Forest *f, const uint8_t *set) {
    int n = f->g.n, ranked = 0, shift = random_below(&f->random, n);
    for (int i = 0; i < n; i++) {
        int root = (i + shift) % n, waiting = 0;
        if (set[root] || in_forest(f, root)) continue;
        f->order[waiting++] = root;
        while (waiting > 0) {
            int pick = random_below(&f->random, waiting), v = f->order[pick];
            f->order[pick] = f->order[--waiting];
            f->slot[v].rank = ranked++;
            FOR_SINGLES(f, v, u) {
                if (set[u] || in_forest(f, u)) continue;
                set_parent(f, u, v);
                f->order[waiting++] = u;
            }
        }
    }
}

static void load(Forest *f, const uint8_t *set) {
    for (int v = 0; v < f->g.n; v++) f->slot[v] = (Slot){OUT, 0, -1};
    (f->g.directed ? directed_load : undirected_load)(f, set);
    f->total = graph_weigh(&f->g, set);
    f->ranks_collided = 0;
}

static int64_t move(Forest *f, int exchanges, int first, int end) {
    if (f->g.directed) return directed_moves(f, first, end);
    return (exchanges ? exchange_moves : ordered_moves)(f, first, end);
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

static void begin_cooling(Annealer *a, const Bounds *bounds) {
    static const double heats[] = {0.12, 0.3, 0.2, 0.12, 0.5};
    const Graph *g = &a->forest.g;
    Taken taken = weigh_taken(g, bounds->set);
    int is_even = taken.heavy < 1.001 * taken.mean;
    int64_t size = graph_size(g), horizon = bounds->horizon;
    a->left = (int64_t)(100 * pow(1.4, MIN(a->cooling, 35))) * size;
    if (a->reserve > 0) {
        a->reserve = 0;
        a->exchanges = 1;
        /* What the ordered moves have gained must not melt. */
        a->hot = taken.heavy * (is_even && bounds->upper == a->first_upper ? 0.2 : 0.13);
        a->cold = taken.mean * (is_even ? 0.08 : 0.015);
    } else if (horizon && horizon < AMPLE * size && a->spent + a->left > horizon / 8) {
        /* Ordered moves do most for even weights and little work, and exchanges otherwise. */
        a->reserve = !is_even ? 0.85 : horizon > AMPLE / 6 * size ? 0.5 : 0.2;
        a->is_last = 1;
        a->exchanges = 0;
        a->hot = taken.heavy * (is_even ? 0.22 : 0.06);
        a->cold = taken.mean * (is_even ? 0.12 : 0.015);
    } else {
        a->is_last = 0;
        a->exchanges = a->cooling % 4 != 0;
        a->hot = taken.heavy * heats[a->cooling % 5];
        a->cold = taken.mean * (is_even ? 0.08 : 0.025);
    }
    if (g->directed) {
        a->exchanges = 0;
        a->hot *= DIRECTED_HEAT;
    }
    a->warmth = 1;
    a->cooling++;
    a->first_horizon = horizon;
    a->first_upper = bounds->upper;
    load(&a->forest, bounds->set);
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

static Status end_sweep(Annealer *a, Bounds *bounds, Control *control) {
    Forest *f = &a->forest;
    int is_cold = a->warmth == 0;
    /* Ordered moves cannot reorder much on their own. */
    int must_load = f->ranks_collided || (!a->exchanges && ++a->sweeps % SWEEPS_BETWEEN_LOADS == 0);
    a->cursor = 0;
    if (!is_cold && !must_load && f->total >= bounds->upper) return FVS_OK;
    for (int v = 0; v < f->g.n; v++) a->set[v] = !in_forest(f, v);
    if (is_cold && fvs_make_minimal(&f->g, a->set) != FVS_OK) return FVS_NO_MEMORY;
    bounds_offer(bounds, &f->g, a->set);
    if (is_cold) {
        begin_cooling(a, bounds);
    } else if (must_load) {
        load(f, a->set);
    }
    control_spend(control, (is_cold || must_load ? 6 : 1) * (int64_t)graph_size(&f->g));
    return FVS_OK;
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Annealer *a = state;
    Forest *f = &a->forest;
    Status status = FVS_OK;
    if (a->cooling == 0) begin_cooling(a, bounds);
    while (status == FVS_OK && bounds->lower < bounds->upper) {
        if (control_paused(control)) return FVS_PAUSED;
        f->temperature = (float)(a->cold * pow(a->hot / a->cold, a->warmth));
        int end = MIN(f->g.n, a->cursor + VERTICES_AT_A_TIME);
        int64_t work = 40 + move(f, a->exchanges, a->cursor, end);
        cool(a, bounds, work);
        a->cursor = end;
        control_spend(control, work);
        if (end == f->g.n) status = end_sweep(a, bounds, control);
    }
    return status;
}

void anneal_briefly(void *state, uint8_t *set, Bounds *bounds, Control *control) {
    Forest *f = &((Annealer *)state)->forest;
    int n = f->g.n, taken = 0;
    for (int v = 0; v < n; v++) taken += set[v];
    load(f, set);
    f->temperature = 0.08f * (float)f->total / (float)MAX(1, taken);
    for (int sweep = 0; sweep < 12; sweep++, f->temperature *= 0.85f) {
        for (int v = 0; v < n; v += VERTICES_AT_A_TIME) {
            int64_t work = move(f, 1, v, MIN(n, v + VERTICES_AT_A_TIME));
            if (control_spend(control, work)) return;
        }
        if (f->total >= bounds->upper) continue;
        for (int v = 0; v < n; v++) set[v] = !in_forest(f, v);
        bounds_offer(bounds, &f->g, set);
    }
}

static void destroy(void *state) { arena_free(&((Annealer *)state)->arena); }

static void split_row(Forest *f, int v) {
    const Graph *g = &f->g;
    int out = g->start[v], end = g->start[v + 1];
    for (int at = out; at + 1 < end; at++) {
        if (g->adj[at] == g->adj[at + 1]) f->adj[out++] = g->adj[at];
    }
    f->first_single[v] = out;
    for (int at = g->start[v]; at < end; at++) {
        if (at + 1 < end && g->adj[at] == g->adj[at + 1]) {
            at++;
        } else {
            f->adj[out++] = g->adj[at];
        }
    }
    f->row_end[v] = out;
}

static void *create(const Graph *g, const Settings *settings) {
    Arena arena = {0};
    Annealer *a = NEW(&arena, Annealer, 1);
    if (!a) return NULL;
    Forest *f = &a->forest;
    f->first_single = NEW(&arena, int, g->n);
    f->row_end = NEW(&arena, int, g->n);
    if (g->directed) {
        f->back = graph_reversed(g, &arena);
    } else {
        f->adj = NEW(&arena, int, g->start[g->n]);
    }
    f->weight = NEW(&arena, float, g->n);
    f->slot = NEW(&arena, Slot, g->n);
    f->junction = NEW(&arena, Junction, g->n);
    f->place = NEW(&arena, int, g->n);
    f->order = NEW(&arena, int, g->n);
    a->set = NEW(&arena, uint8_t, g->n);
    if (arena.failed) {
        arena_free(&arena);
        return NULL;
    }
    a->arena = arena;
    f->g = *g;
    f->random = settings->seed;
    for (int v = 0; v < g->n; v++) {
        f->weight[v] = g->weight[v] == KEPT ? INFINITY : (float)g->weight[v];
        f->place[v] = -1;
        if (!g->directed) split_row(f, v);
    }
    for (int i = 0; i < NOISE_LEVELS; i++) {
        int other = random_below(&f->random, i + 1);
        f->noise[i] = f->noise[other];
        f->noise[other] = -logf(((float)i + 0.5f) / NOISE_LEVELS);
    }
    return a;
}

const Engine fvs_annealing = {create, run, destroy, NULL};
