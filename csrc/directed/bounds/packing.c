/* A greedy packing of cliques of two-way arcs, and then of short cycles. */
#include "directed/directed.h"
#include "directed/short_cycles.h"
#include "vertex_cover/cover.h"

Status directed_packing(const Graph *g, Dual *dual, int64_t effort, Control *control) {
    int64_t end = control->work + effort;
    Finder f = finder_for(g);
    if (f.arena.failed) return arena_finish(&f.arena, FVS_NO_MEMORY);
    Graph pairs = graph_two_way(g, &f.back, &f.arena);
    Status status = f.arena.failed ? FVS_NO_MEMORY : cover_packing(&pairs, dual, effort, control);
    for (int v = 0; v < g->n; v++) f.is_gone[v] = dual->residual[v] <= 0;
    /* Short cycles go first. The last pass is for graphs whose cycles are all long. */
    const int64_t reach[] = {MAX_SEARCH / 40, MAX_SEARCH, INT64_MAX}, percent[] = {20, 75, 100};
    for (int pass = 0; pass < 3 && status == FVS_OK; pass++) {
        int64_t stop = control->work + (end - control->work) / 100 * percent[pass];
        for (int v = 0, size = 1; v < g->n && control->work < stop && !control->stopped;
             v += !size) {
            size = f.is_gone[v] ? 0 : short_cycle(&f, v, reach[pass]);
            if (!f.is_gone[v]) control_spend(control, 8 * f.scanned);
            if (size && !dual_pay(dual, f.cycle, size, 1)) size = 0;
            for (int i = 0; i < size; i++) f.is_gone[f.cycle[i]] = dual->residual[f.cycle[i]] <= 0;
        }
    }
    return arena_finish(&f.arena, status);
}
