/* Clique rows: of a clique of two-way arcs at most one vertex stays. */
#include "directed/directed.h"
#include "vertex_cover/cover.h"

Status two_way_clique_rows(const Graph *g, const double *x, Rows *rows, Control *control) {
    Arena arena = {0};
    Graph back = graph_reversed(g, &arena), pairs = graph_two_way(g, &back, &arena);
    return arena_finish(&arena,
                        arena.failed ? FVS_NO_MEMORY : cover_clique_rows(&pairs, x, rows, control));
}
