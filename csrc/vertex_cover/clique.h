/* Growing a clique: the candidates are the vertices joined to all its members, best first. */
#ifndef FVS_VERTEX_COVER_CLIQUE_H
#define FVS_VERTEX_COVER_CLIQUE_H
#include "graph/graph.h"

typedef struct {
    const Graph *g;
    int *member, size;
    Keyed *candidate; /* in the order of the rows; a low key is better */
    int count;
    int64_t work;
} Clique;

Clique clique_allocate(const Graph *, Arena *);
/* Starts anew from v, whose neighbours with a key below `limit` become the candidates. */
void clique_start(Clique *, int v, const double *key, double limit);
/* Adds a member, and drops the candidates that are not joined to it. */
void clique_add(Clique *, int v);
/* Adds the best candidate until none is left. */
void clique_complete(Clique *);

#endif
