/* Finding valid rows that a point x violates. The graph's rows must be sorted.
 *
 * The proofs are easier in z = 1 - x, the share of a vertex that stays. A stop ends a search
 * early; the rows found until then hold. */
#ifndef FVS_ROWS_H
#define FVS_ROWS_H
#include "graph/graph.h"

#define MIN_VIOLATION 1e-3
#define NEARLY_ZERO 1e-7

#define FOR_ENTRIES(rows, r, at)                                                                   \
    for (int at = (rows)->start[r], at##_end = (rows)->start[(r) + 1]; at < at##_end; at++)

/* Appends a row, with coefficients of 1 if they are NULL. Gives 0 without memory. */
int rows_add(Rows *, const int *vertex, const int *coefficient, int count, int rhs);
/* Records the reason for the last row, which must have `reasons`. Its right side there is the
 * number of that row. Gives 0 without memory. */
static inline int rows_explain(Rows *rows, const int *reason, int count) {
    return rows_add(rows->reasons, reason, NULL, count, rows->count - 1);
}
int rows_copy(Rows *empty, const Rows *);
EXPORT void fvs_rows_free(Rows *);

static inline int rows_entries(const Rows *rows) {
    return rows->count ? rows->start[rows->count] : 0;
}

/* Rows that are known by their hashes. A collision only loses a row. */
typedef struct {
    uint64_t *table;
    size_t mask;
} RowSet;

RowSet row_set(int64_t most, Arena *);
/* It ignores the order of the entries, and is never 0. */
uint64_t row_hash(const Rows *, int r);
/* Gives 0 if the hash was there. */
int row_set_add(RowSet *, uint64_t hash);

/* The work at which a search for rows has had its turn. Hubs can make one quadratic. */
static inline int64_t turn_end(const Graph *g, const Control *control) {
    return control->work + 30000000 + 200 * (int64_t)graph_size(g);
}

/* Added to every length, so that a shortest cycle has no chord. A cycle gains 0.1 at most. */
static inline double length_step(const Graph *g) { return MIN(1e-7, 0.1 / (g->n + 1)); }

/* Each new row adds a toll to the length of its vertices, so that the next rows avoid them. A
 * vertex bears dual values up to its weight, so its toll is in inverse proportion to that. */
double toll_for(const Graph *);
static inline double toll_at(const Graph *g, int v, double toll) {
    return toll / (double)MAX(1, g->weight[v]);
}

/* Shuffles 0..count-1, and gives the random state. Each point gets another order, so that a turn
 * that ends early leaves no vertex out for long. */
uint64_t order_for_point(const Graph *, const double *x, int *order, int count);

/* Appends rows that x violates. */
typedef Status Separator(const Graph *, const double *x, Rows *, Control *);

#endif
