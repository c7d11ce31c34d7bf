/* Annealing that keeps the best of every region.
 *
 * A walk on a large graph is never at its best everywhere at once. So every few sweeps its cover is
 * recombined with the harvest of this cooling, and the harvest with the best cover. The coolings
 * grow longer, and the last one fills the work that is left. */
#include "vertex_cover/cover.h"
#include "vertex_cover/local/recombine.h"

#define VERTICES_AT_A_TIME 2048
#define SWEEPS_BETWEEN_HARVESTS 8

typedef struct {
    Walk *walk;
    Network *network;
    uint8_t *harvest, *scratch;
    int is_fresh; /* the best cover has not met this harvest yet */
    int coolings, sweeps, cursor;
    double hot, cold;
    double warmth; /* falls from 1 to 0 in each cooling */
    int64_t left;  /* the work until this cooling ends */
    int is_last;
    Arena arena;
} Search;

/* Heavy vertices set the heat that melts a cover, and light ones the cold that freezes it. */
static void choose_temperatures(Search *s, const uint8_t *set) {
    const Graph *g = &s->walk->g;
    double count = 0, sum = 0, squares = 0, logs = 0;
    for (int v = 0; v < g->n; v++) {
        if (set[v]) continue;
        double weight = (double)g->weight[v];
        count++;
        sum += weight;
        squares += weight * weight;
        logs += log(weight);
    }
    s->hot = count ? 0.27 * squares / sum : 1;
    s->cold = count ? 0.13 * exp(logs / count) : 1;
}

static void begin_cooling(Search *s, const Bounds *bounds) {
    const Graph *g = &s->walk->g;
    choose_temperatures(s, bounds->set);
    s->warmth = 1;
    s->left = (int64_t)(30 * pow(1.5, MIN(s->coolings, 20))) * graph_size(g);
    s->is_last = bounds->horizon && bounds->horizon < 4 * s->left;
    s->coolings++;
    cover_moves.load(s->walk, bounds->set);
    memset(s->harvest, 1, (size_t)g->n);
}

/* The horizon is an estimate that changes, so the end of the last cooling follows it. */
static void cool(Search *s, Bounds *bounds, int64_t work) {
    if (bounds->horizon) {
        if (s->is_last) s->left = bounds->horizon;
        bounds->horizon = MAX(1, bounds->horizon - work);
    }
    s->warmth *= work < s->left ? 1 - (double)work / (double)s->left : 0;
    s->left -= work;
}

static Status deliver(Search *s, Bounds *bounds, Control *control) {
    const Graph *g = &s->walk->g;
    if (!s->is_fresh) return FVS_OK;
    s->is_fresh = 0;
    COPY(s->scratch, bounds->set, g->n);
    recombine(s->network, s->scratch, s->harvest, control);
    if (graph_weigh(g, s->scratch) >= bounds->upper) return FVS_OK;
    if (fvs_make_minimal(g, s->scratch) != FVS_OK) return FVS_NO_MEMORY;
    bounds_offer(bounds, g, s->scratch);
    control_spend(control, 30 * (int64_t)g->n + g->start[g->n]);
    return FVS_OK;
}

static Status end_sweep(Search *s, Bounds *bounds, Control *control) {
    s->cursor = 0;
    if (++s->sweeps % SWEEPS_BETWEEN_HARVESTS && s->warmth > 0) return FVS_OK;
    cover_moves.store(s->walk, s->scratch);
    recombine(s->network, s->harvest, s->scratch, control);
    s->is_fresh = 1;
    if (s->warmth > 0) return FVS_OK;
    Status status = deliver(s, bounds, control);
    begin_cooling(s, bounds);
    return status;
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Search *s = state;
    Walk *walk = s->walk;
    Status status = FVS_OK;
    if (s->coolings == 0) begin_cooling(s, bounds);
    while (status == FVS_OK && bounds->lower < bounds->upper) {
        if (control_paused(control)) {
            status = deliver(s, bounds, control);
            return status == FVS_OK ? FVS_PAUSED : status;
        }
        int64_t before = control->work;
        int end = MIN(walk->g.n, s->cursor + VERTICES_AT_A_TIME);
        walk->temperature = (float)(s->cold * pow(s->hot / s->cold, s->warmth));
        control_spend(control, 20 + cover_moves.ordered(walk, s->cursor, end));
        s->cursor = end;
        if (end == walk->g.n) status = end_sweep(s, bounds, control);
        cool(s, bounds, control->work - before);
    }
    return status;
}

static void destroy(void *state) { arena_free(&((Search *)state)->arena); }

static void *create(const Graph *g, const Settings *settings) {
    Arena arena = {0};
    Search *s = NEW(&arena, Search, 1);
    Walk *walk = s ? cover_moves.create(g, &arena) : NULL;
    if (walk) {
        s->walk = walk;
        walk->g = *g;
        walk->random = settings->seed;
        s->network = network_allocate(&walk->g, &arena);
        s->harvest = NEW(&arena, uint8_t, g->n);
        s->scratch = NEW(&arena, uint8_t, g->n);
    }
    if (arena.failed) {
        arena_free(&arena);
        return NULL;
    }
    s->arena = arena;
    return s;
}

const Engine fvs_recombination = {create, run, destroy, NULL};
