/* Elimination orders, which stand for tree decompositions.
 *
 * Eliminating a vertex makes a clique of its remaining neighbours. They and the vertex are its
 * bag, and the first of them to be eliminated is its parent. */
#ifndef FVS_ELIMINATION_H
#define FVS_ELIMINATION_H
#include "graph/graph.h"

typedef struct {
    int *vertex;   /* by position */
    int *position; /* by vertex */
    int *start;    /* by position: the neighbours that remained, as ranges of `later` */
    int *later;
    int room;
    int widest;  /* the size of the largest bag */
    double cost; /* the estimated work of dynamic programming over it */
    Arena arena;
} Order;

void order_free(Order *);
int64_t order_bytes(const Order *);

typedef struct Attempt Attempt;

/* A resumable search for a cheap order. Set the first four fields and zero the rest. */
typedef struct {
    const Graph *g;
    uint64_t random;
    int64_t memory;
    int max_bag;
    Order best;
    Attempt *attempt;
    int attempts, probed;
    int64_t work;
} OrderSearch;

/* FVS_OK once more search would not pay; `best` then has no bag above `max_bag`. */
Status order_search_run(OrderSearch *, Control *);
void order_search_free(OrderSearch *);

#endif
