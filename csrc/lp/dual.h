/* Cheap lower bounds for a reduced graph: feasible solutions of the LP's dual, in integers. */
#ifndef FVS_BOUND_H
#define FVS_BOUND_H
#include "lp/rows.h"

/* Figures are in units of 2^-shift weights, so that fractions survive. Every solution weighs at
 * least `value`, plus the `residual` of each vertex that it takes, if positive, plus the negated
 * `residual` of each that it leaves, if negative. */
typedef struct {
    int shift;
    int64_t value;
    int64_t *residual;
} Dual;

#define ENDLESS ((int64_t)1 << 62) /* the residual of a kept vertex */

/* The finest shift that leaves room for sums of up to `magnitude` weights. */
static inline int dual_shift(double magnitude) {
    int bits;
    frexp(magnitude, &bits);
    return 60 - bits;
}

static inline int64_t dual_units(const Dual *dual, Weight weight) {
    return dual->shift >= 0 ? weight * ((int64_t)1 << dual->shift)
                            : weight >> MIN(-dual->shift, 63);
}

static inline int is_usable(double y) { return y > 0 && y < 1e32; }
/* A usable dual in units, of which `scale` make a weight. */
static inline int64_t dual_price(double y, double scale) { return (int64_t)MIN(y * scale, 0x1p61); }

void dual_start(Dual *, const Graph *);
/* The same, for sums of up to `magnitude` weights. */
void dual_start_for(Dual *, const Graph *, double magnitude);
/* Charges each row's dual y, in weights. For any y >= 0, weight x >= y rhs + (weight - y A) x. The
 * caller completes `value` with the negative residuals, or as its fixed vertices require. */
void dual_from_rows(Dual *, const Graph *, const Rows *, const double *y, Control *);
/* The least whole weight that `value` proves. */
Weight dual_weight(const Dual *, int64_t value);
/* Reduced-cost fixing: whether going against the sign of v's residual reaches the limit. */
static inline int dual_decides(const Dual *dual, int v, Weight limit) {
    return dual_weight(dual, dual->value + llabs(dual->residual[v])) >= limit;
}
/* At least `needed` of these vertices go: charges what they can bear. Gives 0 if all are kept. */
int dual_pay(Dual *, const int *vertices, int count, int needed);

#endif
