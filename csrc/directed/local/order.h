/* The state of the directed local search: a topological order of the vertices that stay.
 *
 * Invariant: every arc between two of them leads to a higher rank. Each move has a mirror image,
 * so the code takes a `way`: 0 follows the arcs, and 1 goes against them with the ranks negated. */
#ifndef FVS_DIRECTED_LOCAL_ORDER_H
#define FVS_DIRECTED_LOCAL_ORDER_H
#include "directed/directed.h"

/* A taken vertex has the rank 0 either way. So it never raises a maximum, and with 1 subtracted it
 * never lowers a minimum, and the loops over rows need no branch. */
typedef uint32_t Rank;
#define TOP_RANK UINT32_MAX

typedef struct CutSearch CutSearch;

typedef struct {
    Walk walk;
    Graph g[2], pairs; /* the arcs each way, and the two-way ones */
    Rank *rank;
    uint8_t *way;     /* that of a taken vertex's next try */
    int *behind[2];   /* how many vertices that stay lead to this one; one more if it is taken */
    uint64_t *paired; /* the weight of the two-way neighbours that stay */
    int *waiting, *stack;
    CutSearch *cuts;
    int64_t cut_credit; /* the work that is due to cut moves */
    int cut_cursor;
    int64_t sweeps;
} Order;

INLINE Rank turned(Rank rank, int way) { return way ? -rank : rank; }
INLINE Rank rank_of(const Order *o, int v, int way) { return turned(o->rank[v], way); }

/* Whether v stays, at a rank of at most `limit`. */
INLINE int stays_within(const Order *o, int v, Rank limit, int way) {
    return rank_of(o, v, way) - 1 < limit;
}

/* The rank of the last vertex that leads to v, or 0. */
INLINE Rank last_behind(const Order *o, int v, int way) {
    Rank last = 0;
    FOR_NEIGHBOURS(&o->g[!way], v, u) last = MAX(last, rank_of(o, u, way));
    return last;
}

/* How many ranks above `limit` come before all the successors of v that lie there. */
INLINE Rank room_above(const Order *o, int v, Rank limit, int way) {
    Rank room = TOP_RANK - limit;
    FOR_NEIGHBOURS(&o->g[way], v, u) room = MIN(room, rank_of(o, u, way) - 1 - limit);
    return room;
}

/* order.c. Those that give a number give their work. */
void order_allocate(Order *, const Graph *, Arena *);
void order_load(Walk *, const uint8_t *set);
void order_store(const Walk *, uint8_t *set);
/* Takes v if `rank` is 0, and else lets it out of the set. */
int64_t order_flip(Order *, int v, Rank rank, int way);
int64_t order_shuffle(Order *, int way);

/* cut_move.c */
CutSearch *cut_search_create(int n, Arena *);
/* Tries to let v out of the set, for one vertex that weighs at most `allowance`. */
int64_t cut_move(Order *, int v, float allowance);

#endif
