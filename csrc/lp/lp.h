/* The LP of one search node: minimise cost x, subject to its rows and 0 <= x <= 1.
 *
 * A basis is a list of tight rows and as many basic columns. Nothing here needs to be accurate:
 * bounds are recomputed from the duals in integers. */
#ifndef FVS_LP_H
#define FVS_LP_H
#include "lp/rows.h"

#define FREE (-1)

typedef struct {
    double x, reduced_cost;
    double norm; /* the steepest-edge weight, while basic */
    int place;   /* among the basic columns, or -1 */
    int fixed;   /* 0, 1 or FREE */
} Column;

typedef struct {
    double slack, dual;
    double norm; /* the steepest-edge weight, while not tight */
    int place;   /* among the tight rows, or -1 */
    int age;     /* solves since it was last tight */
    int name;    /* in a proof */
} Row;

/* Makes a row one that is not tight. */
static inline void row_reset(Row *row, double slack, double norm) {
    *row = (Row){.slack = slack, .norm = norm, .place = -1, .name = row->name};
}

typedef struct {
    int n;
    const double *cost;
    Column *column;
    Rows rows;
    Row *row;
    int row_room;
    int size, stride; /* of the basis, and of `inverse` */
    int *basic, *tight;
    double *inverse; /* of the tight rows' basic columns; a line for each basic column */
    double objective;
    int is_unfinished; /* the last solve ran out of iterations */
} Lp;

/* lp.c. An Lp must be freed even if its creation fails. */
int lp_create(Lp *, int n, const double *cost);
int lp_clone(Lp *copy, const Lp *);
void lp_free(Lp *);
int64_t lp_bytes(const Lp *);
int lp_add_row(Lp *, const int *vertex, const int *coefficient, int count, int rhs);
/* Drops the rows that were slack for more than `max_age` solves, and fixed columns' entries. */
void lp_compact(Lp *, int max_age);
/* Drops the rows from `first` on that repeat an earlier one. They must not be tight. */
Status lp_drop_repeats(Lp *, int first, Control *);
/* Makes room for a basis of this size. */
int lp_reserve(Lp *, int size);

typedef struct {
    double cutoff;  /* an objective that is high enough */
    int iterations; /* after which the duals so far will do */
    int64_t memory;
    /* Then FVS_INFEASIBLE comes with duals that reach the cutoff, and the basis must be cleared. */
    int may_be_infeasible;
} LpLimits;

/* simplex.c */
Status lp_dual_simplex(Lp *, LpLimits, Control *);

/* rough.c, for an LP that has never had a basis. Call lp_clear_basis before the simplex method. */
Status lp_solve_roughly(Lp *, double cutoff, int sweeps, Control *);
/* About how much fixing v to this value would raise the objective. */
Status lp_estimate_gain(const Lp *, int v, int value, double *gain, Control *);

/* zero_half.c */
Status lp_add_zero_half_cuts(Lp *, Control *);

/* external.c */
Status lp_solve_externally(Lp *, Relaxer, Control *);

/* inverse.c: computes `inverse` afresh, or falls back on the empty basis. */
void lp_invert(Lp *, Control *);
void lp_clear_basis(Lp *);

/* Whether a zero-half cut rounds this column down, by adding -x >= -1. */
static inline int is_high(const Column *c) { return c->fixed == FREE ? c->x > 0.5 : c->fixed; }

static inline double lp_activity(const Lp *lp, int r) {
    double sum = 0;
    FOR_ENTRIES(&lp->rows, r, at)
        sum += lp->rows.coefficient[at] * lp->column[lp->rows.vertex[at]].x;
    return sum;
}

static inline double *lp_line(const Lp *lp, int place) {
    return lp->inverse + (size_t)place * (size_t)lp->stride;
}

static inline void add_multiple(double *restrict to, const double *restrict from, double factor,
                                int count) {
    for (int i = 0; i < count; i++) to[i] += factor * from[i];
}

/* Eight sums in a fixed order: they vectorise, and round alike on every processor. They would not
 * vectorise with an int index, which Python's -fwrapv lets wrap around. */
static inline double dot(const double *restrict a, const double *restrict b, int count) {
    double sum[8] = {0}, rest = 0;
    for (; count >= 8; count -= 8, a += 8, b += 8) {
        for (int lane = 0; lane < 8; lane++) sum[lane] += a[lane] * b[lane];
    }
    for (int i = 0; i < count; i++) rest += a[i] * b[i];
    return rest + ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]));
}

#endif
