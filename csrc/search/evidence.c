/* Each function fills in the Evidence, and then lets the listener hear the step. */
#include "search/evidence.h"

int witness_open(Witness *w, Tracer *tracer, int n) {
    w->tracer = tracer;
    if (!w->identity) w->identity = malloc((size_t)n * sizeof *w->identity);
    return w->identity != NULL;
}

void witness_close(Witness *w) {
    free(w->identity);
    free(w->multiples);
    fvs_rows_free(&w->reasons);
}

/* A row without a recorded reason is a cycle or a clique. */
static int report_row(Witness *w, const Rows *rows, int r, Ground ground) {
    Evidence *evidence = w->tracer->evidence;
    const Rows *reasons = &w->reasons;
    while (w->next_reason < reasons->count && reasons->rhs[w->next_reason] < r) w->next_reason++;
    evidence->ground = BY_ITS_VERTICES;
    if (w->next_reason < reasons->count && reasons->rhs[w->next_reason] == r) {
        const int *start = reasons->start + w->next_reason;
        evidence->ground = ground;
        evidence->reason = reasons->vertex + start[0];
        evidence->count = start[1] - start[0];
    }
    w->tracer->rows = rows;
    w->tracer->hear(TRACE_ROW, r, 0);
    return evidence->name;
}

int witness_row(Witness *w, const Rows *rows, int r) { return report_row(w, rows, r, BY_DENSITY); }

void witness_halves(Witness *w, Lp *lp, int first) {
    if (first == lp->rows.count) return;
    for (int v = 0; v < lp->n; v++) w->tracer->decision[v] = (int8_t)is_high(&lp->column[v]);
    for (int r = first; r < lp->rows.count; r++) {
        lp->row[r].name = report_row(w, &lp->rows, r, BY_HALVING);
    }
}

Status witness_kept_cycle(Witness *w, const Graph *g, const uint8_t *set, int *cycle) {
    int length;
    Status status = fvs_find_cycle(g, set, cycle, &length);
    if (status != FVS_OK || length == 0) return status;
    Rows row = {0};
    witness_listen(w, &row);
    status = rows_add(&row, cycle, NULL, length, 1) ? FVS_INFEASIBLE : FVS_NO_MEMORY;
    if (status == FVS_INFEASIBLE) witness_row(w, &row, 0);
    fvs_rows_free(&row);
    return status;
}

Status witness_dual(Witness *w, const Lp *lp, const double *y, const Dual *dual) {
    Evidence *evidence = w->tracer->evidence;
    if (!RESERVE(w->multiples, w->room, 2 * (int64_t)lp->rows.count + 1)) return FVS_NO_MEMORY;
    double scale = ldexp(1, dual->shift);
    evidence->count = 0;
    evidence->demand = 0;
    for (int r = 0; r < lp->rows.count; r++) {
        if (!is_usable(y[r])) continue;
        w->multiples[evidence->count++] = lp->row[r].name;
        w->multiples[evidence->count++] = dual_price(y[r], scale);
        evidence->demand += MAX(0, lp->rows.rhs[r]); /* No coefficient is negative. */
    }
    evidence->multiples = w->multiples;
    evidence->shift = dual->shift;
    evidence->value = dual->value;
    w->dual = dual;
    w->tracer->hear(TRACE_DUAL, 0, dual_weight(dual, dual->value));
    return FVS_OK;
}

void witness_step(Witness *w, const Lp *lp, TraceStep step, int item, Weight bound) {
    Tracer *tracer = w->tracer;
    for (int v = 0; v < lp->n && step == TRACE_SET; v++) {
        tracer->decision[v] = (int8_t)lp->column[v].fixed;
    }
    if (step == TRACE_FIXING) {
        tracer->decision[item] = (int8_t)lp->column[item].fixed;
        if (w->dual) tracer->evidence->value = w->dual->value + llabs(w->dual->residual[item]);
    }
    tracer->hear(step, item, bound);
}
