/* Short runs of branch and cut, each from a new seed.
 *
 * Where the LP is nearly tight, the time to a proof has a heavy tail: it rests on lucky cuts at the
 * root and lucky first branches. The runs' lengths follow Luby, Sinclair and Zuckerman's sequence
 * 1, 1, 2, 1, 1, 2, 4, ..., which is close to the best for any distribution. */
#include "search/branch_cut.h"

#define BRANCHES 16    /* of the shortest run */
#define WIDEST_GAP 2.5 /* in vertices of the best set's mean weight */

typedef struct {
    Graph g;
    Settings settings;
    void *search;
    int64_t round, length; /* the place in the sequence, as Knuth counts it */
} Restarts;

static void drop_search(Restarts *r) {
    if (r->search) fvs_branch_and_cut.destroy(r->search);
    r->search = NULL;
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Restarts *r = state;
    for (;;) {
        if (!r->search) {
            Settings settings = r->settings;
            settings.seed = random_bits(&r->settings.seed);
            r->search = branch_cut_create(&r->g, &settings, EXACTLY);
            if (!r->search) return FVS_NO_MEMORY;
            branch_cut_limit(r->search, BRANCHES * r->length);
        }
        Status status = fvs_branch_and_cut.run(r->search, bounds, control);
        if (status != FVS_GAVE_UP) return status;
        drop_search(r);
        Weight gap = bounds->upper - bounds->lower;
        int is_wide = (double)gap > WIDEST_GAP * (double)mean_weight(&r->g, bounds->set);
        if (is_wide && r->length > 1) return FVS_GAVE_UP;
        if ((r->round & -r->round) == r->length) {
            r->round++, r->length = 1;
        } else {
            r->length *= 2;
        }
    }
}

static void destroy(void *state) {
    drop_search(state);
    free(state);
}

static void *create(const Graph *g, const Settings *settings) {
    Restarts *r = malloc(sizeof *r);
    if (!r) return NULL;
    *r = (Restarts){*g, *settings, .round = 1, .length = 1};
    r->settings.relaxer = NULL;
    return r;
}

const Engine fvs_restarts = {create, run, destroy, NULL};
