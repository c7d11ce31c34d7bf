/* Finding short directed cycles, for packings. */
#ifndef FVS_DIRECTED_SHORT_CYCLES_H
#define FVS_DIRECTED_SHORT_CYCLES_H
#include "lp/rows.h"

#define MAX_SEARCH 2000 /* arcs that one search of a packing may scan */

typedef struct {
    Graph g, back;
    uint8_t *is_gone;
    int *parent, *onward, *reached, *closes, stamp;
    int *cycle, *queue;
    int64_t scanned;
    Arena arena;
} Finder;

/* The caller frees its arena, which also says if memory ran out. */
Finder finder_for(const Graph *);

/* Breadth-first search. Gives the size of a short cycle through `source`, or 0. */
int short_cycle(Finder *, int source, int64_t max_scanned);

#endif
