/* Reductions, and the trail that turns a kernel's solution into the input's. */
#ifndef FVS_REDUCE_H
#define FVS_REDUCE_H
#include "editable.h"

/* An input weight that removes the vertex without taking it. Weight 0 takes it. */
#define DROPPED ((Weight)-1)
#define ALWAYS (-1)

/* Take `vertex` if `witness` is ALWAYS or has this `state`. Steps replay last to first. */
typedef struct {
    int vertex, witness, state;
} Step;

struct Trail {
    Step *steps;
    int count, room;
    int input_size;
    Arena arena; /* holds the kernel's arrays */
};

static inline int trail_add(Trail *trail, Step step) {
    if (!RESERVE(trail->steps, trail->room, trail->count + 1)) return 0;
    trail->steps[trail->count++] = step;
    return 1;
}

/* DECISIONS_ONLY takes and keeps vertices, but moves no weight and invents no edge. */
typedef enum { ALL_RULES, DECISIONS_ONLY } RuleSet;

/* reduce.c. The kernel must be freed whatever the status. A stop only leaves it larger. */
Status reduce(const Graph *, RuleSet, Kernel *, Control *);

/* components.c: numbers the components, and removes the bridges if asked to. Gives the count of
 * bridges that it removed; the numbering holds if that is 0. */
int split_components(Editable *, int remove_bridges, int *component, int *count);
/* Sets the kernel's pieces, the largest last, and numbers the vertices to match. A vertex whose
 * component is -1 gets that number. */
Status number_by_component(Kernel *, int n, const int *component, int count, int *number);
/* Writes the live part into the kernel. */
Status export_kernel(const Editable *, int *component, int count, Kernel *);

/* small.c. Each gives FVS_PAUSED if `effort` was not enough for a proof. */
#define SMALL_GRAPH 48
/* Looks for a set lighter than `upper` in a reduced graph. */
Status solve_small_piece(const Graph *, int64_t effort, Bounds *, Control *);
/* Writes a piece's optimum into its range of the kernel's set. */
Status solve_kernel_piece(const Kernel *, int piece, int64_t effort, uint8_t *set, Control *);
/* Gives the optimum of any graph of up to SMALL_GRAPH vertices. `lower` receives the part of it
 * that the reductions settled. */
Status solve_small(const Graph *, int64_t effort, Bounds *, Control *);

#endif
