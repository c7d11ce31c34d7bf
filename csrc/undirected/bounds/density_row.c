/* The bound of one density row. Taking a vertex of degree d lowers edges - vertices by at most
 * d - 1, and a forest needs that below 0: a fractional knapsack. */
#include "bound.h"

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

static int gcd(int a, int b) {
    while (b) {
        int rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

Status density_bound(const Graph *g, Dual *dual, Control *control) {
    Keyed *by_price = malloc(2 * ((size_t)g->n + 1) * sizeof(Keyed));
    if (!by_price) return FVS_NO_MEMORY;
    int64_t *residual = dual->residual, needed = g->start[g->n] / 2 - g->n + 1;
    int count = 0, step = 0;
    for (int v = 0; v < g->n; v++) {
        if (residual[v] == ENDLESS) continue;
        if (step != 1) step = gcd(degree(g, v) - 1, step);
        by_price[count++] = (Keyed){(double)residual[v] / (degree(g, v) - 1), v};
    }
    /* The left side is a multiple of the step, so the right side rounds up. */
    if (step > 1 && needed > 0) needed = (needed + step - 1) / step * step;
    sort_keyed(by_price, count);
    int64_t price = 0, covered = 0;
    for (int i = 0; i < count && covered < needed; i++) {
        int v = by_price[i].item;
        covered += degree(g, v) - 1;
        if (covered >= needed) price = residual[v] / (degree(g, v) - 1);
    }
    dual->value += price * needed;
    for (int i = 0; i < count; i++) {
        int v = by_price[i].item;
        residual[v] -= price * (degree(g, v) - 1);
        dual->value += MIN(residual[v], 0);
    }
    free(by_price);
    control_spend(control, 30 * (int64_t)g->n);
    return FVS_OK;
}
