/* Inverts an LP's basis in place, by Gauss-Jordan elimination with row pivoting. */
#include "lp/lp.h"

void lp_clear_basis(Lp *lp) {
    lp->size = 0;
    for (int v = 0; v < lp->n; v++) lp->column[v].place = -1, lp->column[v].x = 0;
    for (int r = 0; r < lp->rows.count; r++) row_reset(&lp->row[r], 0, 1);
}

static void swap_lines(Lp *lp, int a, int b) {
    double *first = lp_line(lp, a), *second = lp_line(lp, b);
    for (int i = 0; i < lp->size; i++) {
        double held = first[i];
        first[i] = second[i];
        second[i] = held;
    }
    /* Reordering the tight rows with the lines leaves nothing to undo at the end. */
    int held = lp->tight[a];
    lp->row[lp->tight[a] = lp->tight[b]].place = a;
    lp->row[lp->tight[b] = held].place = b;
}

WIDE_VECTORS static int eliminate(Lp *lp, int p, Control *control) {
    int k = lp->size, best = p, touched = 0;
    for (int i = p + 1; i < k; i++) {
        if (fabs(lp_line(lp, i)[p]) > fabs(lp_line(lp, best)[p])) best = i;
    }
    if (!(fabs(lp_line(lp, best)[p]) > 1e-9)) return 0;
    swap_lines(lp, p, best);
    double *pivot_line = lp_line(lp, p), scale = 1 / pivot_line[p];
    pivot_line[p] = 1;
    for (int j = 0; j < k; j++) pivot_line[j] *= scale;
    for (int i = 0; i < k; i++) {
        double *line = lp_line(lp, i), factor = line[p];
        if (i == p || factor == 0) continue;
        line[p] = 0;
        add_multiple(line, pivot_line, -factor, k);
        touched++;
    }
    return !control_spend(control, (int64_t)k * (touched + 24) / 6);
}

void lp_invert(Lp *lp, Control *control) {
    for (int i = 0; i < lp->size; i++) {
        double *line = lp_line(lp, i);
        CLEAR(line, lp->size);
        FOR_ENTRIES(&lp->rows, lp->tight[i], at) {
            int place = lp->column[lp->rows.vertex[at]].place;
            if (place >= 0) line[place] = lp->rows.coefficient[at];
        }
    }
    for (int p = 0; p < lp->size; p++) {
        if (!eliminate(lp, p, control)) lp_clear_basis(lp);
    }
}
