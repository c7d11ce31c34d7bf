/* The lightest cover that takes all that two covers both take. */
#ifndef FVS_VERTEX_COVER_RECOMBINE_H
#define FVS_VERTEX_COVER_RECOMBINE_H
#include "graph/graph.h"

typedef struct Network Network;

Network *network_allocate(const Graph *, Arena *);
/* Improves `set` by `other`, which wins ties. A stop, or a flow that is too slow, leaves the
 * lighter of the two. */
void recombine(Network *, uint8_t *set, const uint8_t *other, Control *);

#endif
