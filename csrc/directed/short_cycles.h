/* Finding short directed cycles, for rows and for packings. */
#ifndef FVS_DIRECTED_SHORT_CYCLES_H
#define FVS_DIRECTED_SHORT_CYCLES_H
#include "lp/rows.h"

#define MAX_SEARCH 2000 /* arcs that one search of a packing may scan */

typedef struct {
    Graph g, back;
    const double *x; /* the vertices' lengths, or NULL for none */
    uint8_t *is_gone;
    int *parent, *onward, *reached, *closes, stamp;
    int *cycle;
    Keyed *heap;
    int64_t scanned;
    Arena arena;
} Finder;

/* The caller frees its arena, which also says if memory ran out. */
Finder finder_for(const Graph *, const double *x);

/* Dijkstra's search. Gives the size of a cycle through `source` that is shorter than 1; with
 * lengths, the shortest. They lie on vertices, so the first arc to reach one is the best. */
int short_cycle(Finder *, int source, int64_t max_scanned);

#endif
