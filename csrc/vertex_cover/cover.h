/* Vertex covers of least weight: the "cycles" to break are the edges. What a cover leaves is an
 * independent set, whose vertices are said to stay.
 *
 * An edge stands in the rows of both ends, a loop once, and parallel edges repeat. A reduced graph
 * also has sorted rows, and no loop, repeated edge, zero weight or kept vertex. */
#ifndef FVS_VERTEX_COVER_COVER_H
#define FVS_VERTEX_COVER_COVER_H
#include "search/engine.h"

extern const Problem fvs_vertex_cover;

/* reduce/ */
/* `rules` has a bit for each that may run, so that one can be tested alone. */
EXPORT Status fvs_cover_kernel(const Graph *, unsigned rules, Kernel *, Control *);
Status cover_reduce(const Graph *, RuleSet, Kernel *, Control *);
Status cover_reduce_further(Kernel *, int solve_small_pieces, Control *);

/* local/ */
Status cover_grow(const Graph *, const int *order, int count, uint8_t *set);
Status cover_greedy(const Graph *, uint8_t *set);
extern const Moves cover_moves;

/* bounds/ and cuts/ ask only for sorted rows without loops or repeats, so they also serve the
 * pairs of vertices in other problems of which one must go. */
Status cover_packing(const Graph *, Dual *, int64_t effort, Control *);
Separator cover_clique_rows, cover_odd_cycle_rows;

/* exact/ */
extern const Engine fvs_cover_bitset;

#endif
