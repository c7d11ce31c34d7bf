/* Branch and cut for problems whose LP often leaves a wide gap.
 *
 * A depth-first search proves no more than its root until it is nearly done. So while the gap is
 * too wide to close, that search waits, and probes run instead. A probe is a whole search for a set
 * within one vertex of the bound. When it ends without one, the bound rises by that much. */
#include "search/branch_cut.h"

#define CLOSABLE_GAP 9 /* in vertices of the best set's mean weight */

typedef struct {
    Graph g;
    Settings settings;
    void *search, *probe;
    Weight aim; /* the probe looks for sets lighter than this */
} Deepening;

static void drop_probe(Deepening *d) {
    if (d->probe) fvs_branch_and_cut.destroy(d->probe);
    d->probe = NULL;
}

static int should_probe(const Deepening *d, const Bounds *bounds) {
    if (bounds->tracer && bounds->tracer->evidence) return 0; /* A proof is one tree. */
    if (bounds->root || !branch_cut_branches_roughly(d->search)) return 0;
    double gap = (1 - d->settings.tolerance) * (double)bounds->upper - (double)bounds->lower;
    return gap > CLOSABLE_GAP * (double)mean_weight(&d->g, bounds->set);
}

static Status run_probe(Deepening *d, Bounds *bounds, Control *control) {
    if (!d->probe) {
        Settings settings = {.seed = random_bits(&d->settings.seed), .memory = d->settings.memory};
        d->aim = bounds->lower + mean_weight(&d->g, bounds->set);
        d->probe = branch_cut_create(&d->g, &settings, ROUGHLY);
        if (!d->probe) return FVS_NO_MEMORY;
    }
    d->aim = MIN(d->aim, bounds->upper);
    Bounds near = {.upper = d->aim, .lower = bounds->lower, .set = bounds->set};
    near.tracer = bounds->tracer;
    Status status = fvs_branch_and_cut.run(d->probe, &near, control);
    if (near.upper < d->aim) bounds->upper = near.upper;
    bounds_raise(bounds, status == FVS_OK ? MAX(near.lower, near.upper) : near.lower);
    if (status == FVS_OK) drop_probe(d);
    return status;
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Deepening *d = state;
    while (should_probe(d, bounds)) {
        Status status = run_probe(d, bounds, control);
        if (status != FVS_OK) return status;
    }
    drop_probe(d);
    return fvs_branch_and_cut.run(d->search, bounds, control);
}

/* A subtree that is given away would hold the bound down, so none is while probes raise it. */
static int give(void *state, int even_last, Subproblem *out) {
    Deepening *d = state;
    return (even_last || !d->probe) && fvs_branch_and_cut.give(d->search, even_last, out);
}

static void destroy(void *state) {
    Deepening *d = state;
    drop_probe(d);
    if (d->search) fvs_branch_and_cut.destroy(d->search);
    free(d);
}

static void *create_with(const Graph *g, const Settings *settings, Solving solving) {
    Deepening *d = malloc(sizeof *d);
    if (!d) return NULL;
    *d = (Deepening){*g, *settings, .search = branch_cut_create(g, settings, solving)};
    if (d->search) return d;
    destroy(d);
    return NULL;
}

static void *create(const Graph *g, const Settings *settings) {
    return create_with(g, settings, settings->relaxer ? EXACTLY : ROUGHLY_IF_GAP_IS_WIDE);
}

static void *create_rough(const Graph *g, const Settings *settings) {
    return create_with(g, settings, ROUGHLY);
}

const Engine fvs_deepening = {create, run, destroy, give};
const Engine fvs_rough_branch_and_cut = {create_rough, run, destroy, give};
