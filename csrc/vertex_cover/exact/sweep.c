/* Dynamic programming along an order of the vertices, for graphs that a narrow frontier can cross,
 * such as geometric ones.
 *
 * Invariant: if the best cover is not optimal, some state can be completed to one that is.
 * Deciding a vertex splits
 * the states in which it is free. Whenever they have doubled, a sieve drops the dominated ones,
 * which are nearly all: far fewer are left than the frontier has independent sets. */
#include "vertex_cover/cover.h"
#include "vertex_cover/exact/forecast.h"
#include "vertex_cover/exact/route.h"
#include "vertex_cover/exact/sieve.h"

#define MAX_STATES (1 << 21) /* sorting more would keep a deadline waiting */
#define MAX_TRIALS 3000
#define STEPS_BETWEEN_SIFTINGS 16

/* A vertex that stays, and the earlier record of the one that stayed before it, or NONE. */
typedef struct {
    int vertex, before;
} Trace;

typedef struct {
    State *state;
    int count, room;
} States;

typedef struct {
    Graph g;
    Weight total;
    Route route;
    int trials;
    int64_t planning_work;
    int step;  /* the number of decided vertices */
    int *slot; /* of each vertex, or NONE, or DECIDED */
    Frontier frontier;
    Bits recent;
    States now, sifted;
    int last_count; /* after the last sifting */
    Forecast forecast;
    enum { UNPREPARED, READY, OUT_OF_RANGE } forecasting;
    Sieve sieve;
    Keyed *queue; /* the states in the order of sifting; `waiting` of them are left */
    int queue_room, waiting;
    Trace *trace;
    int traces, trace_room, live_traces;
    uint8_t *set;
    Arena arena;
} Sweeper;

/* Planning gets about a tenth of what the sweep will take. */
static int is_planned(const Sweeper *s) {
    return s->trials >= MAX_TRIALS || (double)s->planning_work >= 100 * s->route.states;
}

static Status plan(Sweeper *s, Control *control) {
    int64_t before = control->work;
    route_improve(&s->route, control);
    s->planning_work += control->work - before;
    s->trials++;
    double hopeless = s->trials < 20 ? INFINITY : s->trials < 200 ? 0x1p36 : 0x1p28;
    return s->route.states > hopeless ? FVS_GAVE_UP : FVS_OK;
}

static void give_slot(Sweeper *s, int v) {
    if (s->slot[v] != NONE) return;
    Frontier *f = &s->frontier;
    int slot = 0;
    while (has(f->used, slot)) slot++;
    s->slot[v] = slot;
    f->used = with(f->used, slot);
    f->weight[slot] = s->g.weight[v];
    f->joined[slot] = (Bits){{0}};
    FOR_NEIGHBOURS(&s->g, v, u) {
        if (s->slot[u] < 0) continue;
        f->joined[slot] = with(f->joined[slot], s->slot[u]);
        f->joined[s->slot[u]] = with(f->joined[s->slot[u]], slot);
    }
}

static void free_slot(Sweeper *s, int v) {
    Frontier *f = &s->frontier;
    int slot = s->slot[v];
    f->used = without(f->used, slot);
    FOR_BITS(f->joined[slot], other) f->joined[other] = without(f->joined[other], slot);
    s->slot[v] = DECIDED;
}

/* A vertex that is worth as much as its free neighbours stays in any case. */
WIDE_VECTORS static void split_states(Sweeper *s, int v) {
    int slot = s->slot[v];
    Bits near = s->frontier.joined[slot];
    Weight weight = s->g.weight[v];
    for (State *state = s->now.state, *end = state + s->now.count; state < end; state++) {
        if (has(state->blocked, slot)) {
            state->blocked = without(state->blocked, slot);
            continue;
        }
        if (!is_worth_at_most(&s->frontier, minus(near, state->blocked), weight)) {
            s->now.state[s->now.count++] = *state;
        }
        s->trace[s->traces] = (Trace){v, state->trace};
        *state = (State){either(state->blocked, near), state->gain + weight, s->traces++};
    }
    s->recent = either(s->recent, near);
}

static Status drop_dead_traces(Sweeper *s, Control *control) {
    int *number = calloc((size_t)s->traces + 1, sizeof(int)), live = 0;
    if (!number) return FVS_NO_MEMORY;
    number++; /* so that NONE has a place */
    for (int i = 0; i < s->now.count; i++) number[s->now.state[i].trace] = 1;
    for (int i = s->traces - 1; i >= 0; i--) number[s->trace[i].before] |= number[i];
    number[NONE] = NONE;
    for (int i = 0; i < s->traces; i++) {
        if (!number[i]) continue;
        s->trace[live] = (Trace){s->trace[i].vertex, number[s->trace[i].before]};
        number[i] = live++;
    }
    for (int i = 0; i < s->now.count; i++) s->now.state[i].trace = number[s->now.state[i].trace];
    free(number - 1);
    control_spend(control, 6 * (int64_t)s->traces);
    s->traces = s->live_traces = live;
    return FVS_OK;
}

/* Drops the states that cannot beat the best cover. The most hopeful one gives a bound. */
static Status drop_hopeless(Sweeper *s, Bounds *bounds, Control *control) {
    if (16 * (int64_t)s->now.count < graph_size(&s->g)) return FVS_OK; /* too few to pay */
    if (s->forecasting == UNPREPARED) {
        Status status = forecast_prepare(&s->forecast, &s->g, control);
        if (status == FVS_NO_MEMORY) return status;
        s->forecasting = status == FVS_OK ? READY : OUT_OF_RANGE;
    }
    if (s->forecasting != READY) return FVS_OK;
    forecast_update(&s->forecast, s->slot, control);
    control_spend(control, (int64_t)s->now.count * (5 + s->forecast.claims));
    Weight lower = bounds->upper;
    int left = 0;
    for (int i = 0; i < s->now.count; i++) {
        Weight bound = s->total - forecast_gain(&s->forecast, &s->now.state[i]);
        if (bound < bounds->upper) s->now.state[left++] = s->now.state[i];
        lower = MIN(lower, bound);
    }
    s->now.count = left;
    bounds_raise(bounds, lower);
    return FVS_OK;
}

static Status begin_sifting(Sweeper *s, Control *control) {
    int count = s->now.count;
    if (!RESERVE(s->queue, s->queue_room, 2 * count) ||
        !RESERVE(s->sifted.state, s->sifted.room, count)) {
        return FVS_NO_MEMORY;
    }
    /* The queue is read from its end. */
    const State *state = s->now.state;
    for (int i = 0; i < count; i++) {
        double lead = (double)(state[i].gain - state[0].gain);
        s->queue[i] = (Keyed){lead * CAPACITY - size_of(state[i].blocked), i};
    }
    sort_keyed(s->queue, count);
    control_spend(control, 70 * (int64_t)count);
    sieve_clear(&s->sieve, &s->frontier, s->recent);
    s->recent = (Bits){{0}};
    s->sifted.count = 0;
    s->waiting = count;
    return FVS_OK;
}

static Status sift(Sweeper *s, Control *control) {
    const State *state = &s->now.state[s->queue[--s->waiting].item];
    PREFETCH(&s->now.state[s->queue[MAX(0, s->waiting - 4)].item]);
    if (sieve_admit(&s->sieve, state, control)) s->sifted.state[s->sifted.count++] = *state;
    if (s->sieve.failed) return FVS_NO_MEMORY;
    if (s->waiting > 0) return FVS_OK;
    States old = s->now;
    s->now = s->sifted;
    s->sifted = old;
    s->last_count = s->now.count;
    return s->traces > 3 * (int64_t)s->live_traces ? drop_dead_traces(s, control) : FVS_OK;
}

static Status decide_next(Sweeper *s, Bounds *bounds, Control *control) {
    if (s->now.count > MAX_STATES) return FVS_GAVE_UP;
    int v = s->route.order[s->step++];
    if (!RESERVE(s->now.state, s->now.room, 2 * s->now.count) ||
        !RESERVE(s->trace, s->trace_room, (int64_t)s->traces + s->now.count)) {
        return FVS_NO_MEMORY;
    }
    give_slot(s, v);
    FOR_NEIGHBOURS(&s->g, v, u) give_slot(s, u);
    split_states(s, v);
    free_slot(s, v);
    control_spend(control, 10 * ((int64_t)s->now.count + degree(&s->g, v)));
    int is_due = s->now.count > 2 * s->last_count || s->step % STEPS_BETWEEN_SIFTINGS == 0;
    if (!is_due) return FVS_OK;
    Status status = drop_hopeless(s, bounds, control);
    return status == FVS_OK ? begin_sifting(s, control) : status;
}

static void offer_best(Sweeper *s, Bounds *bounds) {
    State best = {.trace = NONE};
    for (int i = 0; i < s->now.count; i++) {
        if (s->now.state[i].gain > best.gain) best = s->now.state[i];
    }
    memset(s->set, 1, (size_t)s->g.n);
    for (int at = best.trace; at != NONE; at = s->trace[at].before) s->set[s->trace[at].vertex] = 0;
    bounds_offer(bounds, &s->g, s->set);
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Sweeper *s = state;
    while (s->step < s->g.n || s->waiting > 0) {
        if (bounds->lower >= bounds->upper || s->now.count == 0) return FVS_OK;
        if (control_paused(control)) return FVS_PAUSED;
        Status status = !is_planned(s)   ? plan(s, control)
                        : s->waiting > 0 ? sift(s, control)
                                         : decide_next(s, bounds, control);
        if (status != FVS_OK) return status;
    }
    offer_best(s, bounds);
    return FVS_OK;
}

static void destroy(void *state) {
    Sweeper *s = state;
    free(s->now.state);
    free(s->sifted.state);
    free(s->queue);
    free(s->trace);
    forecast_free(&s->forecast);
    sieve_free(&s->sieve);
    arena_free(&s->arena);
    free(s);
}

static void *create(const Graph *g, const Settings *settings) {
    Sweeper *s = calloc(1, sizeof *s);
    if (!s) return NULL;
    s->g = *g;
    s->route = route_allocate(&s->g, CAPACITY, settings->seed, &s->arena);
    s->slot = NEW(&s->arena, int, g->n);
    s->set = NEW(&s->arena, uint8_t, g->n);
    if (s->arena.failed || !RESERVE(s->now.state, s->now.room, 1)) {
        destroy(s);
        return NULL;
    }
    for (int v = 0; v < g->n; v++) s->slot[v] = NONE, s->total += g->weight[v];
    s->now.state[s->now.count++] = (State){.trace = NONE};
    return s;
}

const Engine fvs_sweep = {create, run, destroy, NULL};
