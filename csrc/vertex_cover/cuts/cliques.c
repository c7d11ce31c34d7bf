/* Clique rows: at most one vertex of a clique stays.
 *
 * From each vertex a maximal clique grows greedily, largest z first. */
#include "vertex_cover/clique.h"
#include "vertex_cover/cover.h"

Status cover_clique_rows(const Graph *g, const double *x, Rows *rows, Control *control) {
    Arena arena = {0};
    Clique c = clique_allocate(g, &arena);
    uint8_t *is_used = NEW(&arena, uint8_t, g->n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    int64_t end = turn_end(g, control);
    for (int v = 0, known = rows->count; v < g->n && !control_spend(control, c.work); v++) {
        if (control->work >= end && rows->count > known) break;
        c.work = 0;
        if (x[v] > 1 - MIN_VIOLATION || is_used[v]) continue;
        clique_start(&c, v, x, HUGE_VAL);
        clique_complete(&c);
        double stays = 0;
        for (int i = 0; i < c.size; i++) stays += 1 - x[c.member[i]];
        if (stays < 1 + MIN_VIOLATION) continue;
        if (!rows_add(rows, c.member, NULL, c.size, c.size - 1)) {
            return arena_finish(&arena, FVS_NO_MEMORY);
        }
        for (int i = 0; i < c.size; i++) is_used[c.member[i]] = 1;
    }
    return arena_finish(&arena, FVS_OK);
}
