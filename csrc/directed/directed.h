/* Digraphs. A directed Graph lists each arc once, in the row of its tail. A reduced one also has
 * sorted rows, no loop, no repeated arc and no zero weight, and is strongly connected.
 *
 * The entry points of core.h hand a directed graph to its counterpart here. */
#ifndef FVS_DIRECTED_H
#define FVS_DIRECTED_H
#include "bound.h"
#include "rows.h"

/* directed_graph.c. The reverse has sorted rows, whatever the input has. */
Graph graph_reversed(const Graph *, Arena *);
/* The pairs of opposite arcs, as the double edges of an undirected graph. Rows must be sorted. */
Graph graph_two_way(const Graph *, const Graph *reversed, Arena *);
/* Numbers the strong components that remain without the arcs marked in `ignored`, if any, and
 * gives their count; -1 without memory. */
int strong_components(const Graph *, const uint8_t *ignored, int *component);
/* Lists the vertices outside `set` in a topological order, a random one if there is a `random`.
 * It leaves out those on or behind a cycle, and gives the count. `waiting` is scratch of n ints. */
int topological_order(const Graph *, const uint8_t *set, uint64_t *random, int *waiting,
                      int *order);

/* directed_forest.c: as forest_grow, but what `set` leaves acyclic is in from the start. */
Status dag_grow(const Graph *, const int *order, int count, uint8_t *set);

Status directed_reduce(const Graph *, Kernel *, Control *);
Status directed_greedy(const Graph *, uint8_t *set);
Status directed_rows(const Graph *, const double *x, int cycles_only, Rows *, Control *);
Status directed_packing(const Graph *, Dual *, int64_t effort, Control *);

extern const Engine directed_bitset;

#endif
