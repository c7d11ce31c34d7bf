/* What the annealing engine needs of a problem: moves that each let one vertex out of the set and
 * evict what they must. */
#ifndef FVS_SEARCH_WALK_H
#define FVS_SEARCH_WALK_H
#include "graph/graph.h"

#define NOISE_LEVELS 1024

/* The first member of each problem's own state. */
typedef struct {
    Graph g;
    float *weight;
    Weight total;                           /* of the set */
    int must_load;                          /* the state is worn out, and has to be built afresh */
    float temperature, noise[NOISE_LEVELS]; /* the exponential distribution, shuffled */
    uint64_t random;
} Walk;

/* Tries a move at the vertices from `first` up to `end`, and gives the work done. */
typedef int64_t Sweep(Walk *, int first, int end);

typedef struct {
    Walk *(*create)(const Graph *, Arena *); /* the caller fills in the Walk itself */
    void (*load)(Walk *, const uint8_t *set);
    void (*store)(const Walk *, uint8_t *set);
    Sweep *ordered;  /* looks at one row */
    Sweep *exchange; /* looks further, or is NULL */
    double heat;     /* a factor on the temperature at which a cooling starts */
    /* Whether `ordered` also renews its order and makes distant exchanges. All coolings are then
     * of one kind. */
    int is_complete;
} Moves;

static inline float draw_noise(Walk *walk) {
    return walk->temperature * walk->noise[random_bits(&walk->random) % NOISE_LEVELS];
}

#endif
