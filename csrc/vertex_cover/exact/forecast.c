/* At most one vertex of a clique stays, so an independent set weighs no more than the prices of the
 * cliques that it meets. The LP only proposes prices: what a vertex's weight lacks is made up, in
 * integers, by a clique of that vertex alone. */
#include "vertex_cover/exact/forecast.h"
#include "lp/proximal.h"
#include "vertex_cover/cover.h"

#define ROUNDS 30
#define SWEEPS 20

static Status solve_roughly(Proximal *lp, Control *control) {
    Rows found = {0};
    Status status = lp->arena.failed ? FVS_NO_MEMORY : FVS_OK;
    for (int round = 0; round < ROUNDS && status == FVS_OK && !control->stopped; round++) {
        found.count = 0;
        status = cover_clique_rows(&lp->g, lp->centre, &found, control);
        if (status == FVS_OK) status = proximal_renew(lp, &found, control);
        for (int i = 0; i < SWEEPS && status == FVS_OK; i++) proximal_sweep(lp, control);
    }
    fvs_rows_free(&found);
    return status;
}

static int add_clique(Forecast *f, const int *members, int size, int64_t price) {
    f->price[f->cliques.count] = price;
    return price <= 0 || rows_add(&f->cliques, members, NULL, size, size - 1);
}

static Status adopt_prices(Forecast *f, const Proximal *lp, double total) {
    const Graph *g = &lp->g;
    const Rows *rows = &lp->rows;
    int room = rows->count + g->n;
    /* No price is above `total`, so no sum overflows. */
    f->shift = dual_shift(total * (room + 1));
    if (f->shift < 0) return FVS_GAVE_UP;
    int64_t *lack = NEW(&f->arena, int64_t, g->n);
    f->price = NEW(&f->arena, int64_t, room);
    f->claim = NEW(&f->arena, Claim, room);
    if (f->arena.failed) return FVS_NO_MEMORY;
    for (int v = 0; v < g->n; v++) lack[v] = g->weight[v] << f->shift;
    for (int r = 0; r < rows->count; r++) {
        if (!(lp->dual[r] > 0)) continue;
        int64_t price = (int64_t)ldexp(MIN(lp->dual[r], total), f->shift);
        const int *members = rows->vertex + rows->start[r];
        int size = rows->start[r + 1] - rows->start[r];
        for (int i = 0; i < size; i++) lack[members[i]] -= price;
        if (!add_clique(f, members, size, price)) return FVS_NO_MEMORY;
    }
    for (int v = 0; v < g->n; v++) {
        if (!add_clique(f, &v, 1, lack[v])) return FVS_NO_MEMORY;
    }
    return FVS_OK;
}

Status forecast_prepare(Forecast *f, const Graph *g, Control *control) {
    double total = 0;
    for (int v = 0; v < g->n; v++) total += (double)g->weight[v];
    Proximal lp;
    proximal_create(&lp, g);
    Status status = solve_roughly(&lp, control);
    if (status == FVS_OK) status = adopt_prices(f, &lp, total);
    proximal_free(&lp);
    return status;
}

void forecast_update(Forecast *f, const int *slot, Control *control) {
    const Rows *cliques = &f->cliques;
    f->beyond = f->claims = 0;
    for (int c = 0; c < cliques->count; c++) {
        Claim claim = {.price = f->price[c]};
        int at = cliques->start[c], end = cliques->start[c + 1];
        for (; at < end && slot[cliques->vertex[at]] != NONE; at++) {
            int place = slot[cliques->vertex[at]];
            if (place != DECIDED) claim.slots = with(claim.slots, place);
        }
        if (at < end) {
            f->beyond += claim.price;
        } else if (any(claim.slots)) {
            f->claim[f->claims++] = claim;
        }
    }
    control_spend(control, 2 * (int64_t)rows_entries(cliques));
}

WIDE_VECTORS static int64_t open_claims(const Forecast *f, Bits blocked) {
    int64_t sum = 0;
    for (int i = 0; i < f->claims; i++) {
        sum += f->claim[i].price & -(int64_t)any(minus(f->claim[i].slots, blocked));
    }
    return sum;
}

Weight forecast_gain(const Forecast *f, const State *state) {
    return state->gain + ((f->beyond + open_claims(f, state->blocked)) >> f->shift);
}

void forecast_free(Forecast *f) {
    fvs_rows_free(&f->cliques);
    arena_free(&f->arena);
}
