/* The bitset engine: hands a graph to the narrowest search that holds it (see bitset_search.h),
 * and gives up on one that none holds. */
#include "undirected/undirected.h"

extern const Engine bitset_64, bitset_128, bitset_256;

typedef struct {
    const Engine *engine; /* NULL if the graph is too large */
    void *search;
} Choice;

static void *create(const Graph *g, const Settings *settings) {
    Choice *c = calloc(1, sizeof *c);
    if (!c || g->n > 256) return c;
    c->engine = g->n <= 64 ? &bitset_64 : g->n <= 128 ? &bitset_128 : &bitset_256;
    c->search = c->engine->create(g, settings);
    if (c->search) return c;
    free(c);
    return NULL;
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Choice *c = state;
    return c->engine ? c->engine->run(c->search, bounds, control) : FVS_GAVE_UP;
}

static void destroy(void *state) {
    Choice *c = state;
    if (c->engine) c->engine->destroy(c->search);
    free(c);
}

static int give(void *state, int even_last, Subproblem *out) {
    Choice *c = state;
    return c->engine && c->engine->give(c->search, even_last, out);
}

const Engine fvs_bitset = {create, run, destroy, give};
