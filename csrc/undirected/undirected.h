/* Feedback vertex sets of undirected multigraphs.
 *
 * An edge stands in the rows of both ends, a loop once, and parallel edges repeat. A reduced graph
 * also has sorted rows, no loop, no zero weight, no triple edge, no edge between kept vertices and
 * no double edge at one. */
#ifndef FVS_UNDIRECTED_UNDIRECTED_H
#define FVS_UNDIRECTED_UNDIRECTED_H
#include "search/engine.h"

/* Whether the entry `at` of v's row in a reduced graph is one of two parallel edges. */
static inline int is_double(const Graph *g, int v, int at) {
    return (at > g->start[v] && g->adj[at - 1] == g->adj[at]) ||
           (at + 1 < g->start[v + 1] && g->adj[at + 1] == g->adj[at]);
}

/* reduce/ */
#define DROPPED ((Weight)-1) /* an input weight that removes the vertex; weight 0 takes it */
Status undirected_reduce(const Graph *, RuleSet, Kernel *, Control *);
Status fold_leaf_blocks(Kernel *, int solve_small_pieces, Control *);

/* local/ */
Status forest_grow(const Graph *, const int *order, int count, uint8_t *set);
Status undirected_greedy(const Graph *, uint8_t *set);
EXPORT Status fvs_local_ratio(const Graph *, uint8_t *set, Weight *lower);
extern const Moves undirected_moves;
extern const Engine fvs_messages;

/* bounds/ */
extern const Engine fvs_spectral;
Status density_bound(const Graph *, Dual *, Control *);
Status packing_bound(const Graph *, Dual *, int64_t effort, Control *);

/* cuts/ */
Separator cycle_rows, clique_rows, density_rows;

/* exact/ */
extern const Engine fvs_bitset;

#endif
