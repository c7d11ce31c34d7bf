/* The engine that runs a problem's greedy packing once, in linear time. */
#include "search/engine.h"

static Status run(void *state, Bounds *bounds, Control *control) {
    const Graph *g = state;
    Dual dual = {.residual = malloc((size_t)g->n * sizeof(int64_t))};
    if (!dual.residual) return FVS_NO_MEMORY;
    dual_start(&dual, g);
    int64_t effort = 1000000 + g->problem->packing_effort * (int64_t)graph_size(g);
    Status status = g->problem->pack(g, &dual, effort, control);
    if (status == FVS_OK) bounds_raise(bounds, dual_weight(&dual, dual.value));
    free(dual.residual);
    return status == FVS_OK ? FVS_GAVE_UP : status;
}

static void *create(const Graph *g, const Settings *settings) {
    (void)settings;
    Graph *copy = malloc(sizeof *copy);
    if (copy) *copy = *g;
    return copy;
}

const Engine fvs_packing = {create, run, free, NULL};
