/* Takes looped and weightless vertices and the neighbours of kept ones, and splits the rest. */
#include "vertex_cover/cover.h"

static Status take_forced(const Graph *g, Kernel *kernel, uint8_t *is_taken) {
    for (int v = 0; v < g->n; v++) {
        is_taken[v] = g->weight[v] == 0;
        FOR_NEIGHBOURS(g, v, u) is_taken[v] |= u == v || g->weight[u] == KEPT;
        if (!is_taken[v]) continue;
        if (g->weight[v] == KEPT) return FVS_INFEASIBLE;
        if (!trail_add(kernel->trail, (Undo){.kind = UNDO_TAKE, .vertex = v})) return FVS_NO_MEMORY;
        kernel->offset += g->weight[v];
    }
    return FVS_OK;
}

static Status export_rest(const Graph *g, const uint8_t *is_taken, Kernel *kernel, Arena *scratch) {
    int *component = NEW(scratch, int, g->n), *number = NEW(scratch, int, g->n);
    Graph rest = graph_allocate(g->n, g->start[g->n], g->problem, scratch);
    if (scratch->failed) return FVS_NO_MEMORY;
    fvs_isolate(g, is_taken, &rest);
    int count = fvs_strong_components(&rest, NULL, component);
    if (count < 0) return FVS_NO_MEMORY;
    for (int v = 0; v < g->n; v++) {
        if (degree(&rest, v) == 0) component[v] = -1;
    }
    if (number_by_component(kernel, g->n, component, count, number) != FVS_OK) return FVS_NO_MEMORY;
    int n = kernel->piece_start[kernel->pieces], *last = component;
    Arena *arena = &kernel->trail->arena;
    Graph unsorted = graph_allocate(n, rest.start[g->n], g->problem, scratch);
    kernel->origin = NEW(arena, int, n);
    unsorted.weight = NEW(arena, Weight, n);
    if (scratch->failed || arena->failed) return FVS_NO_MEMORY;
    for (int v = 0; v < g->n; v++) {
        if (number[v] >= 0) kernel->origin[number[v]] = v;
        last[v] = -1;
    }
    for (int v = 0, at = 0; v < n; v++) {
        FOR_NEIGHBOURS(&rest, kernel->origin[v], u) {
            if (last[u] != v) unsorted.adj[at++] = number[u];
            last[u] = v;
        }
        unsorted.start[v + 1] = at;
        unsorted.weight[v] = g->weight[kernel->origin[v]];
    }
    kernel->graph = graph_reversed(&unsorted, arena);
    return arena->failed ? FVS_NO_MEMORY : FVS_OK;
}

Status cover_reduce(const Graph *g, RuleSet rule_set, Kernel *kernel, Control *control) {
    (void)rule_set; /* Every rule here only decides. */
    if (kernel_open(kernel, g->n) != FVS_OK) return FVS_NO_MEMORY;
    Arena scratch = {0};
    uint8_t *is_taken = NEW(&scratch, uint8_t, g->n);
    Status status = is_taken ? take_forced(g, kernel, is_taken) : FVS_NO_MEMORY;
    if (status == FVS_OK) status = export_rest(g, is_taken, kernel, &scratch);
    control_spend(control, 500 + 8 * (int64_t)graph_size(g));
    return arena_finish(&scratch, status);
}
