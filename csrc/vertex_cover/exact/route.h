/* The order in which a sweep decides the vertices. Its frontier is the undecided neighbours of the
 * decided vertices. */
#ifndef FVS_VERTEX_COVER_ROUTE_H
#define FVS_VERTEX_COVER_ROUTE_H
#include "graph/graph.h"

typedef struct {
    const Graph *g;
    int widest; /* the frontier that is allowed */
    int *order;
    double states; /* an estimate for the whole sweep along `order`; infinite until there is one */
    int *trial, *frontier, *place;
    float *entropy;
    float *growth; /* the entropy that deciding a vertex would add to the frontier */
    float *lean;   /* what else counts against deciding it next */
    uint8_t *stage;
    uint64_t random;
} Route;

Route route_allocate(const Graph *, int widest, uint64_t seed, Arena *);
/* Tries one more order, and adopts it if it is better. */
void route_improve(Route *, Control *);

#endif
