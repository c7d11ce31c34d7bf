/* Fixed-point arithmetic on a Dual. */
#include "lp/dual.h"

void dual_start(Dual *dual, const Graph *g) {
    Weight heaviest = 1;
    for (int v = 0; v < g->n; v++) {
        if (g->weight[v] != KEPT) heaviest = MAX(heaviest, g->weight[v]);
    }
    /* No sum below exceeds the heaviest weight times the graph's size. */
    dual_start_for(dual, g, (double)heaviest * graph_size(g));
}

void dual_start_for(Dual *dual, const Graph *g, double magnitude) {
    dual->shift = dual_shift(magnitude);
    dual->value = 0;
    for (int v = 0; v < g->n; v++) {
        dual->residual[v] = g->weight[v] == KEPT ? ENDLESS : dual_units(dual, g->weight[v]);
    }
}

void dual_from_rows(Dual *dual, const Graph *g, const Rows *rows, const double *y,
                    Control *control) {
    double magnitude = 1;
    for (int v = 0; v < g->n; v++)
        magnitude += g->weight[v] == KEPT ? 0 : fabs((double)g->weight[v]);
    for (int r = 0; r < rows->count; r++) {
        if (!is_usable(y[r])) continue;
        double size = abs(rows->rhs[r]);
        FOR_ENTRIES(rows, r, at) size += abs(rows->coefficient[at]);
        magnitude += size * y[r];
    }
    dual_start_for(dual, g, magnitude);
    double scale = ldexp(1, dual->shift);
    for (int r = 0; r < rows->count; r++) {
        if (!is_usable(y[r])) continue;
        int64_t price = dual_price(y[r], scale);
        ASSERT(0 <= price && (double)price <= y[r] * scale);
        dual->value += price * rows->rhs[r];
        FOR_ENTRIES(rows, r, at) dual->residual[rows->vertex[at]] -= price * rows->coefficient[at];
    }
    ASSERT(llabs(dual->value) < ENDLESS / 2); /* so adding residuals cannot overflow */
    control_spend(control, 2 * (int64_t)rows_entries(rows) + 10 * (int64_t)g->n);
}

Weight dual_weight(const Dual *dual, int64_t value) {
    if (value <= 0) return 0;
    if (dual->shift >= 0) return ((value - 1) >> dual->shift) + 1;
    return value >= KEPT >> MIN(-dual->shift, 63) ? KEPT : value << -dual->shift;
}

int dual_pay(Dual *dual, const int *vertices, int count, int needed) {
    int64_t *residual = dual->residual, price = ENDLESS;
    for (int i = 0; i < count; i++) price = MIN(price, residual[vertices[i]]);
    ASSERT(price >= 0 && 0 <= needed && needed <= count);
    if (price == ENDLESS) return 0;
    for (int i = 0; i < count; i++) {
        if (residual[vertices[i]] != ENDLESS) residual[vertices[i]] -= price;
    }
    dual->value += price * needed;
    return 1;
}
