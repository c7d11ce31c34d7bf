/* Improves an elimination order by simulated annealing. */
#ifndef FVS_ROTATIONS_H
#define FVS_ROTATIONS_H
#include "undirected/exact/order.h"

typedef struct Rotations Rotations;

/* It lives in the arena. Gives NULL without memory. */
Rotations *rotations_create(const Graph *, const Order *, int64_t moves, uint64_t seed, Arena *);
/* A few passes over the tree. Gives 0 once the moves are used up, and then writes the new order. */
int rotations_sweep(Rotations *, int *vertex, int64_t *work);

#endif
