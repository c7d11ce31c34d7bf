/* Gives a Tracer the Evidence for each step of branch and cut; see base/types.h. */
#ifndef FVS_SEARCH_EVIDENCE_H
#define FVS_SEARCH_EVIDENCE_H
#include "lp/lp.h"
#include "search/problem.h"

/* All zeros is a witness that nobody hears. */
typedef struct {
    Tracer *tracer;
    int *identity; /* room for a number for each vertex */
    Rows reasons;  /* for the rows that were separated last */
    int next_reason;
    const Dual *dual; /* the last one, or NULL */
    int64_t *multiples;
    int room;
} Witness;

/* Gives 0 without memory. It may be called again. */
int witness_open(Witness *, Tracer *, int n);
void witness_close(Witness *);

static inline int may_lower_upper(const Witness *w) {
    return !w->tracer || !w->tracer->evidence->keeps_upper;
}

/* Makes separators explain the rows that they add to `rows` next. */
static inline void witness_listen(Witness *w, Rows *rows) {
    w->reasons.count = w->next_reason = 0;
    rows->reasons = w->tracer ? &w->reasons : NULL;
}

/* Reports one of those rows, in rising order, and gives its name. */
int witness_row(Witness *, const Rows *, int r);
/* Reports and names the zero-half cuts that the LP has from the row `first` on. */
void witness_halves(Witness *, Lp *, int first);
/* Gives FVS_INFEASIBLE, after it has reported the row, if `set` leaves a cycle. */
Status witness_kept_cycle(Witness *, const Graph *, const uint8_t *set, int *cycle);
/* Reports the duals y, from which `dual` was computed. */
Status witness_dual(Witness *, const Lp *, const double *y, const Dual *);
/* Reports any other step. */
void witness_step(Witness *, const Lp *, TraceStep, int item, Weight bound);

#endif
