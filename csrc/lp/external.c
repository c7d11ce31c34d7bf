/* Solves a node's LP with a library in place of our simplex method, from the same basis. */
#include "lp/lp.h"

Status lp_solve_externally(Lp *lp, Relaxer relax, Control *control) {
    int n = lp->n, m = lp->rows.count;
    Arena arena = {0};
    Relaxation r = {.n = n, .cost = lp->cost, .rows = &lp->rows};
    r.lower = NEW(&arena, double, n);
    r.upper = NEW(&arena, double, n);
    r.x = NEW(&arena, double, n);
    r.dual = NEW(&arena, double, m);
    r.is_basic = NEW(&arena, uint8_t, m + n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    for (int i = 0; i < m; i++) r.is_basic[i] = lp->row[i].place < 0;
    for (int v = 0; v < n; v++) {
        r.lower[v] = lp->column[v].fixed == 1;
        r.upper[v] = lp->column[v].fixed != 0;
        r.x[v] = lp->column[v].x;
        r.is_basic[m + v] = lp->column[v].place >= 0;
    }
    Status status = relax(&r, control);
    if (status == FVS_GAVE_UP) status = FVS_SOLVER_FAILED;
    lp->is_unfinished = status == FVS_PAUSED;
    if (status != FVS_OK) return arena_finish(&arena, lp->is_unfinished ? FVS_OK : status);
    lp->objective = 0;
    for (int v = 0; v < n; v++) {
        int place = r.is_basic[m + v] ? 0 : -1;
        lp->column[v] = (Column){r.x[v], lp->cost[v], 1, place, lp->column[v].fixed};
        lp->objective += lp->cost[v] * r.x[v];
    }
    for (int i = 0; i < m; i++) {
        lp->row[i].dual = r.dual[i];
        lp->row[i].place = r.is_basic[i] ? -1 : 0;
        FOR_ENTRIES(&lp->rows, i, at) {
            lp->column[lp->rows.vertex[at]].reduced_cost -= r.dual[i] * lp->rows.coefficient[at];
        }
    }
    return arena_finish(&arena, FVS_OK);
}
