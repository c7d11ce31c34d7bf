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

Weight dual_weight(const Dual *dual, int64_t value) {
    if (value <= 0) return 0;
    if (dual->shift >= 0) return ((value - 1) >> dual->shift) + 1;
    return value >= KEPT >> MIN(-dual->shift, 63) ? KEPT : value << -dual->shift;
}

int dual_pay(Dual *dual, const int *vertices, int count, int needed) {
    int64_t *residual = dual->residual, price = ENDLESS;
    for (int i = 0; i < count; i++) price = MIN(price, residual[vertices[i]]);
    if (price == ENDLESS) return 0;
    for (int i = 0; i < count; i++) {
        if (residual[vertices[i]] != ENDLESS) residual[vertices[i]] -= price;
    }
    dual->value += price * needed;
    return 1;
}
