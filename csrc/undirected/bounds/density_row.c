/* The bound of one density row. Taking a vertex of degree d lowers edges - vertices by at most
 * d - 1, and a forest needs that below 0: a fractional knapsack. */
#include "undirected/undirected.h"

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
