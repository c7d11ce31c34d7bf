/* Feedback vertex sets of digraphs.
 *
 * An arc stands once, in the row of its tail. A reduced graph also has sorted rows, no loop, no
 * repeated arc and no zero weight, and is strongly connected. */
#ifndef FVS_DIRECTED_DIRECTED_H
#define FVS_DIRECTED_DIRECTED_H
#include "search/engine.h"

/* reduce/ */
Status directed_reduce(const Graph *, RuleSet, Kernel *, Control *);

/* local/ */
Status dag_grow(const Graph *, const int *order, int count, uint8_t *set);
Status directed_greedy(const Graph *, uint8_t *set);
extern const Moves directed_moves;

/* bounds/ */
Status directed_packing(const Graph *, Dual *, int64_t effort, Control *);

/* cuts/ */
Separator directed_cycle_rows, two_way_clique_rows;
/* Ends before the length at which the rows would pass `most`, or when `effort` is spent. */
EXPORT Status fvs_chordless_cycles(const Graph *, int most, int64_t effort, Rows *, Control *);

/* exact/ */
extern const Engine fvs_directed_bitset;

#endif
