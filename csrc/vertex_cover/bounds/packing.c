/* The bound of a greedy packing of cliques, each paid for from its vertices' residual weights. Low
 * degrees go first, as they block least. */
#include "vertex_cover/clique.h"
#include "vertex_cover/cover.h"

Status cover_packing(const Graph *g, Dual *dual, int64_t effort, Control *control) {
    int64_t end = control->work + effort;
    Arena arena = {0};
    Clique c = clique_allocate(g, &arena);
    Keyed *order = NEW(&arena, Keyed, 2 * g->n);
    double *key = NEW(&arena, double, g->n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    for (int v = 0; v < g->n; v++) {
        key[v] = dual->residual[v] > 0 ? (double)degree(g, v) : HUGE_VAL;
        order[v] = (Keyed){key[v], v};
    }
    sort_keyed(order, g->n);
    for (int i = 0; i < g->n; i++) {
        int v = order[i].item;
        while (dual->residual[v] > 0 && control->work < end && !control_spend(control, c.work)) {
            c.work = 0;
            clique_start(&c, v, key, HUGE_VAL);
            clique_complete(&c);
            if (c.size < 2 || !dual_pay(dual, c.member, c.size, c.size - 1)) break;
            for (int j = 0; j < c.size; j++) {
                if (dual->residual[c.member[j]] <= 0) key[c.member[j]] = HUGE_VAL;
            }
        }
    }
    return arena_finish(&arena, FVS_OK);
}
