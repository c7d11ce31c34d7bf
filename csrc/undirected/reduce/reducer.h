/* The state that the undirected reductions share. Each rule keeps at least one optimum.
 *
 * Invariant between rules: no edge joins two kept vertices, and none is double at one. */
#ifndef FVS_UNDIRECTED_REDUCE_REDUCER_H
#define FVS_UNDIRECTED_REDUCE_REDUCER_H
#include "undirected/reduce/editable.h"
#include "undirected/undirected.h"

#define NONE (-1)

typedef struct {
    int a, b; /* two kept vertices to contract, or with b == NONE a vertex to take */
} Pending;

/* The paths of one and two edges between a pair. */
typedef struct {
    Weight total, heaviest; /* of their middle vertices */
    int direct;
} Paths;

typedef struct {
    Editable e;
    Kernel *kernel;
    RuleSet rules;
    Pending *pending;
    int pending_count, pending_room;
    int *merged_into;
    int *mark, stamp;
    Paths *paths;
    int *ends;
    int64_t scanned, allowance; /* the work of reducer_known_edges, and its limit among hubs */
    int has_light_paths;        /* vertices of degree 2 that no rule could bypass */
    int infeasible;
} Reducer;

static inline Weight weight_of(const Reducer *r, int v) { return r->e.vertex[v].weight; }
static inline int is_kept(const Reducer *r, int v) { return weight_of(r, v) == KEPT; }

/* reducer.c: the edits that rules are made of. */
void reducer_record(Reducer *, Undo);
void reducer_postpone(Reducer *, int a, int b);
void reducer_take(Reducer *, int v);
void reducer_keep(Reducer *, int v);
void reducer_join(Reducer *, int a, int b, int multiplicity);
void reducer_contract(Reducer *, int a, int b);
/* The edges between a and b, or 0 once the search among hubs has had its share of the work. */
int reducer_known_edges(Reducer *, int a, int b);

/* degree.c: the rules that look at a few arcs, and so run after every edit nearby. */
void reduce_by_degree(Reducer *, int v);

/* A rule that scans whole rows around a vertex that may be taken. It gives whether it applied. */
typedef int Rule(Reducer *, int v);
Rule bypass_two_cliques; /* It also serves kept vertices. */

/* components.c: numbers the components, and removes the bridges if asked to. Gives the count of
 * bridges that it removed; the numbering holds if that is 0. */
int split_components(Editable *, int remove_bridges, int *component, int *count);
/* Writes the live part into the kernel. */
Status export_kernel(const Editable *, int *component, int count, Kernel *);

#endif
