/* An upper bound on what the undecided vertices can add to a state of the sweep. */
#ifndef FVS_VERTEX_COVER_FORECAST_H
#define FVS_VERTEX_COVER_FORECAST_H
#include "lp/rows.h"
#include "vertex_cover/exact/frontier.h"

typedef struct {
    Bits slots;
    int64_t price;
} Claim;

/* Prices are in units of 2^-shift weights. Those of a vertex's cliques add up to its weight or
 * more. */
typedef struct {
    Rows cliques;
    int64_t *price;
    int shift;
    int64_t beyond; /* the price of the cliques that reach past the frontier */
    Claim *claim;   /* the others, as far as they are undecided */
    int claims;
    Arena arena;
} Forecast;

/* Takes the prices from the clique LP. Gives FVS_GAVE_UP if the weights are too large for that. */
Status forecast_prepare(Forecast *, const Graph *, Control *);
void forecast_update(Forecast *, const int *slot, Control *);
Weight forecast_gain(const Forecast *, const State *);
void forecast_free(Forecast *);

#endif
