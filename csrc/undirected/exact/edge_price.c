/* The best price is that of the last vertex in a greedy removal of the surplus, cheapest first. */
#include "undirected/exact/edge_price.h"

#define MAX_PRICE ((Weight)1 << 28)
#define MAX_AMOUNT ((Weight)1 << 58)

Weight edge_price_of_vertex(const EdgePrice *e, const Graph *g, int v) {
    if (g->weight[v] == KEPT) return e->price;
    return e->price + MAX(0, e->price * (degree(g, v) - 1) - e->scale * g->weight[v]);
}

EdgePrice edge_price(const Graph *g, Arena *arena) {
    EdgePrice e = {.scale = 1};
    Keyed *by_price = NEW(arena, Keyed, 2 * g->n);
    if (arena->failed) return e;
    int64_t edges = g->start[g->n] / 2, total = 0;
    int count = 0;
    for (int v = 0; v < g->n; v++) {
        if (g->weight[v] == KEPT) continue;
        total += g->weight[v];
        if (degree(g, v) > 1)
            by_price[count++] = (Keyed){(double)g->weight[v] / (degree(g, v) - 1), v};
    }
    sort_keyed(by_price, count);
    int last = -1;
    for (int64_t i = 0, surplus = edges - g->n + 1; i < count && surplus > 0; i++) {
        surplus -= degree(g, last = by_price[i].item) - 1;
    }
    if (last < 0 || g->weight[last] > MAX_PRICE || total > MAX_AMOUNT / degree(g, last)) return e;
    e.price = g->weight[last];
    e.scale = degree(g, last) - 1;
    e.bound = e.price * (edges + 1);
    for (int v = 0; v < g->n; v++) e.bound -= edge_price_of_vertex(&e, g, v);
    return e;
}
