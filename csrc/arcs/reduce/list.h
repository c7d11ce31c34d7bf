/* The arc reductions run in rounds on a list of arcs. A rule drops an arc by setting its weight to
 * 0, and the list is closed up after each rule. Each keeps at least one optimum. */
#ifndef FVS_ARCS_LIST_H
#define FVS_ARCS_LIST_H
#include "arcs/arcs.h"

typedef struct {
    Graph g; /* without `start` */
    int *origin;
    const Graph *input;
    int round;
    Kernel *kernel;
    Arena scratch; /* freed after each rule */
    int failed;
} ArcList;

static inline void arc_record(ArcList *list, UndoKind kind, int arc, int witness) {
    Undo undo = {kind, list->origin[arc], list->origin[witness], 0};
    list->failed |= !trail_add(list->kernel->trail, undo);
}

static inline void arc_take(ArcList *list, int arc) {
    arc_record(list, UNDO_TAKE, arc, arc);
    list->kernel->offset += list->g.weight[arc];
    list->g.weight[arc] = 0;
}

/* A rule gives whether it changed anything. */
typedef int ArcRule(ArcList *);
ArcRule merge_parallel_arcs, cancel_opposite_arcs, contract_lone_arcs, split_at_cut_nodes;

#endif
