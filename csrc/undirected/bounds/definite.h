/* Raising a diagonal D until D + A is positive definite, where A is the adjacency matrix. */
#ifndef FVS_UNDIRECTED_DEFINITE_H
#define FVS_UNDIRECTED_DEFINITE_H
#include "graph/graph.h"

#define LANES 4 /* independent trials */

typedef struct {
    double lane[LANES];
} Lanes;

typedef struct {
    Graph g;
    double *diagonal;
    Lanes *now, *before;
    int step, steps, tests;
    uint64_t random;
} Definite;

/* The arena says if memory ran out. */
Definite definite_for(const Graph *, double *diagonal, uint64_t seed, Arena *);
/* One pass over the graph. Gives FVS_PAUSED until it gives FVS_OK or FVS_GAVE_UP. */
Status definite_step(Definite *, Control *);

#endif
