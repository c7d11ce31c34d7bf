/* A greedy packing of cliques of two-way arcs, and then of short cycles. */
#include "directed/directed.h"
#include "directed/short_cycles.h"
#include "vertex_cover/cover.h"

#define SAMPLES 63
#define MANY_VERTICES 10000

/* Vertices with less than `floor` left stay out. */
static void pack_cycles(Finder *f, Dual *dual, int64_t floor, int64_t reach, int64_t stop,
                        Control *control) {
    for (int v = 0; v < f->g.n; v++) f->is_gone[v] = dual->residual[v] < floor;
    for (int v = 0, size = 1; v < f->g.n && control->work < stop && !control->stopped; v += !size) {
        size = f->is_gone[v] ? 0 : short_cycle(f, v, reach);
        if (!f->is_gone[v]) control_spend(control, 8 * f->scanned);
        if (size && !dual_pay(dual, f->cycle, size, 1)) size = 0;
        for (int i = 0; i < size; i++)
            f->is_gone[f->cycle[i]] = dual->residual[f->cycle[i]] < floor;
    }
}

/* About the median of what the vertices have left. */
static int64_t middle_residual(const Dual *dual, int n) {
    Keyed sample[2 * SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        int v = (int)((int64_t)i * n / SAMPLES);
        sample[i] = (Keyed){(double)dual->residual[v], v};
    }
    sort_keyed(sample, SAMPLES);
    return MAX(1, dual->residual[sample[SAMPLES / 2].item]);
}

Status directed_packing(const Graph *g, Dual *dual, int64_t effort, Control *control) {
    int64_t end = control->work + effort;
    Finder f = finder_for(g);
    if (f.arena.failed) return arena_finish(&f.arena, FVS_NO_MEMORY);
    Graph pairs = graph_two_way(g, &f.back, &f.arena);
    Status status = f.arena.failed ? FVS_NO_MEMORY : cover_packing(&pairs, dual, effort, control);
    if (status != FVS_OK) return arena_finish(&f.arena, status);
    pack_cycles(&f, dual, 1, MAX_SEARCH / 40, control->work + (end - control->work) / 5, control);
    int64_t stop = end - (end - control->work) / 4;
    /* A cycle pays what its lightest vertex has. So where searches are scarce, heavy ones go first.
     */
    if (g->n > MANY_VERTICES) {
        pack_cycles(&f, dual, middle_residual(dual, g->n), MAX_SEARCH, stop, control);
    }
    pack_cycles(&f, dual, 1, MAX_SEARCH, stop, control);
    pack_cycles(&f, dual, 1, INT64_MAX, end, control); /* for graphs whose cycles are all long */
    return arena_finish(&f.arena, status);
}
