/* The search for a cheap elimination order. */
#ifndef FVS_ELIMINATION_H
#define FVS_ELIMINATION_H
#include "undirected/exact/order.h"

typedef struct Attempt Attempt;

/* A resumable search for a cheap order. Set the first three fields and zero the rest. */
typedef struct {
    const Graph *g;
    uint64_t random;
    int max_bag;
    Order best;
    Attempt *attempt;
    int attempts, probed;
    int in_vain; /* the latest attempts that annealed and gained little */
    int64_t work;
} OrderSearch;

/* FVS_OK once more search would not pay; `best` then has no bag above `max_bag`. */
Status order_search_run(OrderSearch *, Control *);
void order_search_free(OrderSearch *);

#endif
