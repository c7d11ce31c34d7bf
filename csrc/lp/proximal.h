/* An LP too large for the simplex method: minimise weight x, subject to rows and 0 <= x <= 1.
 * Memory and the time of a sweep are linear in the rows' entries. */
#ifndef FVS_LP_PROXIMAL_H
#define FVS_LP_PROXIMAL_H
#include "lp/rows.h"

typedef struct {
    double point; /* x, before it is clipped to [0, 1] */
    double give;  /* how far a unit of dual moves the point; 0 for a kept vertex */
} Pull;

typedef struct {
    double step; /* the dual that one unit of violation calls for */
    uint64_t hash;
    int age; /* calls of proximal_renew since it had a dual */
} Spring;

typedef struct {
    Graph g;
    Pull *pull;
    double *centre, *spare;
    Rows rows;
    Spring *spring;
    double *dual, *repaired; /* in weights */
    int spring_room, dual_room, repaired_room;
    Arena arena;
} Proximal;

/* The arena says if memory ran out. It must be freed even then. */
void proximal_create(Proximal *, const Graph *);
void proximal_free(Proximal *);
int64_t proximal_bytes(const Proximal *);
/* Drops the rows that have been idle for long, and adds those of `found` that are new. */
Status proximal_renew(Proximal *, const Rows *found, Control *);
/* Improves each row's dual once, and moves the centre to the point. */
void proximal_sweep(Proximal *, Control *);
int64_t proximal_sweep_work(const Proximal *);
/* Fills `repaired` with duals that prove at least as much as `dual`. */
void proximal_repair(Proximal *, Control *);
/* The `step` of a row's spring. */
double proximal_step(const Proximal *, const Rows *, int r);

/* Of a vertex that bears no dual yet. Bearing twice its weight moves it `reach` from its centre. */
static inline Pull pull_at(double centre, double weight, double reach) {
    return (Pull){centre - reach, reach / MAX(1e-30, weight)};
}

/* Moves the points of a row as this much more of its dual does. */
static inline void proximal_charge(Proximal *p, int r, double dual) {
    FOR_ENTRIES(&p->rows, r, at) {
        Pull *pull = &p->pull[p->rows.vertex[at]];
        pull->point += dual * p->rows.coefficient[at] * pull->give;
    }
}

#endif
