/* Elimination orders, which stand for tree decompositions.
 *
 * Eliminating a vertex makes a clique of its remaining neighbours. They and the vertex are its
 * bag, and the first of them to be eliminated is its parent. */
#ifndef FVS_ORDER_OF_ELIMINATION_H
#define FVS_ORDER_OF_ELIMINATION_H
#include "graph/graph.h"

#define BAG_ROOM 32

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

static inline void order_free(Order *order) {
    free(order->later);
    arena_free(&order->arena);
    *order = (Order){0};
}

static inline int order_bag(const Order *order, int at) {
    return order->start[at + 1] - order->start[at] + 1;
}

/* The position of a vertex's parent, or -1 for a root. */
static inline int order_parent(const Order *order, int at) {
    int up = -1;
    for (int i = order->start[at]; i < order->start[at + 1]; i++) {
        int position = order->position[order->later[i]];
        if (up < 0 || position < up) up = position;
    }
    return up;
}

/* What a table is expected to hold, by the size of its bag. */
typedef struct {
    double masks[BAG_ROOM + 1];      /* the work for all choices of the vertices that stay */
    double partitions[BAG_ROOM + 1]; /* the states for each choice */
} TableSizes;

static inline TableSizes expected_sizes(void) {
    TableSizes sizes = {{60}, {1}};
    for (int size = 1; size <= BAG_ROOM; size++) {
        sizes.masks[size] = 2 * sizes.masks[size - 1];
        sizes.partitions[size] = sizes.partitions[size - 1] * (size > 5 ? 1.3 : 1);
    }
    return sizes;
}

#endif
