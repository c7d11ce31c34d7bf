/* Tables of partial solutions, and the one operation that makes them.
 *
 * The vertices of a bag sit in slots. A state says which of them stay in the forest, and which of
 * those the edges so far connect. It dominates another if it costs no more, lets no other slot
 * stay and connects no other pair. For each partial solution that can still lead below the limit,
 * a table has a state that dominates it. */
#ifndef FVS_TREE_DP_TABLE_H
#define FVS_TREE_DP_TABLE_H
#include "undirected/exact/edge_price.h"

#define SLOTS 24
#define NO_SLOT (-1)
#define BIT(slot) ((Slots)1 << (slot))

typedef uint32_t Slots;

typedef struct {
    Weight cost;          /* of all taken vertices, those of the bag too */
    uint64_t pairs;       /* the connected pairs, folded into one word */
    uint8_t label[SLOTS]; /* the lowest slot that each is connected to */
} State;

/* The states in which exactly these slots stay, cheapest first. */
typedef struct {
    Slots stay;
    int first, end;
} Group;

typedef struct {
    Slots slots;
    Group *groups; /* ascending in `stay` */
    State *states;
    int group_count, group_room, count, room;
    Weight floor; /* the least cost of a state, without its bag */
} Table;

/* The two states that a state was made of. */
typedef struct {
    unsigned left : 31, stays : 1; /* the forgotten vertex is in the forest */
    unsigned right;
} Source;

/* Ranges of the inputs' groups. Lane 0 takes the forgotten vertex, and in lane 1 it stays. */
typedef struct {
    int low[2], high[2];
} Lane;

/* A choice for all slots from `slot` upwards. */
typedef struct {
    Lane lane[2];
    Slots stay;
    int slot;
} Prefix;

/* One state of the right table, on its way along a group of the left. */
typedef struct {
    Weight cost;
    int left, end, right, lane;
} Pairing;

/* The states that may dominate a candidate. Their pairs lie apart, to be tested many at once. */
typedef struct {
    uint64_t *pairs;
    uint8_t (*label)[SLOTS];
    int count, pairs_room, label_room;
} Judges;

typedef struct {
    Weight cost;   /* states that cost this much are dropped */
    Weight amount; /* and those whose part of the bound in edge_price.h is greater than this */
} Limits;

/* Joins two tables, adds edges, and then forgets a slot, if any. */
typedef struct {
    const Table *in[2];
    Weight weight[SLOTS];
    Slots doubled[SLOTS]; /* the slots that cannot stay together with each */
    uint8_t edges[SLOTS * SLOTS / 2][2];
    int edge_count, forget;
    const EdgePrice *prices;
    int unseen_edges[SLOTS];

    Table out;
    Source *sources;
    int source_room;

    Prefix stack[SLOTS + 2];
    int depth, span;
    Group group;         /* the one being filled */
    Weight group_weight; /* of its taken slots */
    Weight group_amount; /* the price of their unseen edges */
    Judges judges;
    Group rivals[SLOTS]; /* finished groups that take one slot more, without their judges */
    int rival_count, cursor[SLOTS];
    uint8_t live[2][SLOTS * SLOTS / 2][2]; /* the edges whose ends both stay, by lane */
    int live_count[2];
    Pairing *heap;
    int heap_size, heap_room;
} Product;

void table_free(Table *);

/* Call it once the first block of fields is set. */
void product_start(Product *);
Status product_run(Product *, Limits, Control *);
void product_free(Product *);

#endif
