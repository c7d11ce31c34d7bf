/* The directed reductions run in rounds. A rule reads the round's graph and notes its edits, and
 * the graph is rebuilt for the next round. Each rule keeps at least one optimum. */
#ifndef FVS_DIRECTED_ROUND_H
#define FVS_DIRECTED_ROUND_H
#include "directed/directed.h"

typedef enum { LIVE, LOCKED, GONE } Fate; /* The rows of a locked vertex are out of date. */

typedef struct {
    int tail, head;
} Link;

/* One round's graph. */
typedef struct {
    Graph g, back;
    int *origin;
    uint8_t *fate;
    int *number; /* scratch */
    Arena arena;
} Round;

typedef struct {
    Round now;
    Kernel *kernel;
    Link *added;
    int added_count, added_room;
    int failed;
} Reducer;

static inline int has_arc(const Graph *g, int tail, int head) {
    int low = g->start[tail], high = g->start[tail + 1];
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (g->adj[middle] == head) return 1;
        if (g->adj[middle] < head) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return 0;
}

/* round.c */
void round_take(Reducer *, int v);
void round_add_scratch(Round *);
void round_rebuild(Reducer *);
/* The vertices with a number, which are `n`, and the old and added arcs between them. */
Round round_renumbered(const Reducer *, int n, Arena *);
/* Keeps the first of each run of equal entries that `wanted` allows, if there is one. */
void filter_rows(Graph *, const uint8_t *wanted);

/* needless_arcs.c: begins every round, and makes its reverse graph. */
void drop_needless_arcs(Reducer *);

/* A rule gives whether it changed anything. */
typedef int Rule(Reducer *);

#endif
