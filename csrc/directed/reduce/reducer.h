/* What the directed rules share. Each rule keeps at least one optimum, whatever the weights.
 *
 * A vertex without links is out of the graph for good. It is kept unless the trail takes it. */
#ifndef FVS_DIRECTED_REDUCER_H
#define FVS_DIRECTED_REDUCER_H
#include "directed/reduce/digraph.h"

/* Quick rules take about constant time to fail. The others read their neighbours' lists. */
typedef enum { QUICK, SLOW, PACES } Pace;

/* The vertices whose links have changed, first in, first out. */
typedef struct {
    int *ring, first, count;
    uint8_t *holds;
} Queue;

typedef struct {
    Digraph d;
    Kernel *kernel;
    Control *control;
    unsigned rules;
    Queue queue[PACES];
    int *changes; /* at each vertex, since the slow rules saw it */
    int64_t *mark, stamp;
    int64_t edits;
    int64_t slow_budget, search_budget; /* the work that is left for each */
} Reducer;

static inline Weight weight_of(const Reducer *r, int v) { return r->d.vertex[v].weight; }

/* edits.c */
void directed_enqueue(Reducer *, Pace, int v);
void directed_touch(Reducer *, int v);
void directed_record(Reducer *, UndoKind, int v, int witness);
void directed_unlink(Reducer *, int v, int at);
Vertex directed_isolate(Reducer *, int v);
void directed_take(Reducer *, int v);
/* Hands the digraph's work to the control. Nonzero once the rules must stop. */
int directed_must_stop(Reducer *);

/* export.c */
Status directed_export(const Digraph *, const Problem *, Kernel *);

/* A rule looks around one vertex, which has links. A sweep looks at the whole graph. */
typedef void DirectedRule(Reducer *, int v);
typedef void DirectedSweep(Reducer *);

/* reduce.c. Bit i of `rules` allows line i of its table, so that each can be tested alone. */
EXPORT Status fvs_directed_kernel(const Graph *, unsigned rules, Kernel *, Control *);

#endif
