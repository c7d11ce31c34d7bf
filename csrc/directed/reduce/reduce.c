/* Runs the directed reductions. Looped and weightless vertices are taken first. */
#include "directed/reduce/round.h"

Rule bypass_some;
static Rule *const rules[] = {bypass_some};

static int apply_rules(Reducer *r) {
    int changed = 0;
    for (size_t i = 0; i < sizeof rules / sizeof *rules && !r->failed; i++) changed |= rules[i](r);
    return changed;
}

static Status export_components(Reducer *r) {
    Round *now = &r->now;
    Kernel *kernel = r->kernel;
    int n = now->g.n, *component = NEW(&now->arena, int, n);
    int count = component ? fvs_strong_components(&now->g, NULL, component) : -1;
    if (count < 0) return FVS_NO_MEMORY;
    for (int v = 0; v < n; v++) {
        if (degree(&now->g, v) == 0) component[v] = -1;
    }
    if (number_by_component(kernel, n, component, count, now->number) != FVS_OK) {
        return FVS_NO_MEMORY;
    }
    Round last = round_renumbered(r, kernel->piece_start[kernel->pieces], &kernel->trail->arena);
    kernel->graph = last.g;
    kernel->origin = last.origin;
    return kernel->trail->arena.failed ? FVS_NO_MEMORY : FVS_OK;
}

static Status settle_input(Reducer *r, const Graph *g) {
    Round *now = &r->now;
    now->g = *g;
    now->origin = NEW(&now->arena, int, g->n);
    uint8_t *is_free = NEW(&now->arena, uint8_t, g->n);
    round_add_scratch(now);
    if (now->arena.failed) return FVS_NO_MEMORY;
    for (int v = 0; v < g->n; v++) is_free[v] = g->weight[v] != KEPT;
    /* No rule makes a cycle of kept vertices, so one look is enough. */
    int length;
    if (fvs_find_cycle(g, is_free, now->number, &length) != FVS_OK) return FVS_NO_MEMORY;
    if (length) return FVS_INFEASIBLE;
    for (int v = 0; v < g->n; v++) {
        now->origin[v] = v;
        FOR_NEIGHBOURS(g, v, u) {
            if (u == v) round_take(r, v);
        }
        if (g->weight[v] == 0) round_take(r, v);
    }
    return FVS_OK;
}

Status directed_reduce(const Graph *g, RuleSet rule_set, Kernel *kernel, Control *control) {
    (void)rule_set; /* Every rule here only decides. */
    if (kernel_open(kernel, g->n) != FVS_OK) return FVS_NO_MEMORY;
    Reducer r = {.kernel = kernel};
    Status status = settle_input(&r, g);
    /* A cascade may free one vertex a round, so the rounds share a budget. */
    int64_t budget = 200000 + 30 * (int64_t)graph_size(g);
    for (int changed = status == FVS_OK; changed && !r.failed;) {
        round_rebuild(&r);
        if (!r.failed) drop_needless_arcs(&r);
        if (r.failed) break;
        int size = graph_size(&r.now.g);
        budget -= size;
        changed =
            !control_spend(control, 500 + 30 * (int64_t)size) && budget > 0 && apply_rules(&r);
    }
    if (status == FVS_OK) status = r.failed ? FVS_NO_MEMORY : export_components(&r);
    free(r.added);
    return arena_finish(&r.now.arena, status);
}
