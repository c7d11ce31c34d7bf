/* Zero-half cuts for a large LP. */
#ifndef FVS_LP_WINDOWS_H
#define FVS_LP_WINDOWS_H
#include "lp/rows.h"

typedef struct {
    const Graph *g;
    const Rows *rows;
    const double *x, *dual;
} Solution;

/* Appends cuts that x violates. */
Status zero_half_cuts_in_windows(const Solution *, uint64_t *random, Rows *cuts, Control *);

#endif
