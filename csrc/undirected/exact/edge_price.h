/* A bound on the part of a graph that a table has not seen, from counting edges.
 *
 * Contract the k trees of a state. What stays of the rest must then have fewer edges than vertices,
 * and taking a vertex of degree d removes a surplus of d - 1 at most. Each unit of surplus gets one
 * price, and a vertex that is cheaper than what it removes earns a rebate. All amounts are weights
 * times `scale`. */
#ifndef FVS_EDGE_PRICE_H
#define FVS_EDGE_PRICE_H
#include "graph/graph.h"

typedef struct {
    Weight price, scale;
    Weight bound; /* of the whole graph */
} EdgePrice;

/* The best price for the whole graph, or 0 if the amounts could overflow. */
EdgePrice edge_price(const Graph *, Arena *);
/* What the bound regains once v is no longer unseen. */
Weight edge_price_of_vertex(const EdgePrice *, const Graph *, int v);

#endif
