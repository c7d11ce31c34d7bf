/* The proximal point method, with each step solved roughly by Hildreth's coordinate ascent.
 *
 * A step adds the sum of (x - centre)^2 / (2 give) to the objective. That makes the dual smooth, so
 * that raising one row's dual at a time cannot get stuck, as it does on the LP itself. The centre
 * then follows x, and the added term fades.
 *
 * Invariant: point = centre + give * (load - weight), where load is what the duals charge. */
#include "lp/proximal.h"

#define MAX_AGE 5
#define REACH 0.5

static double clipped(double x) {
    x = x > 0 ? x : 0;
    return x < 1 ? x : 1;
}

void proximal_create(Proximal *p, const Graph *g) {
    *p = (Proximal){.g = *g};
    p->pull = NEW(&p->arena, Pull, g->n);
    p->centre = NEW(&p->arena, double, g->n);
    p->spare = NEW(&p->arena, double, g->n);
    for (int v = 0; v < g->n && !p->arena.failed; v++) {
        if (g->weight[v] == KEPT) continue;
        p->pull[v] = pull_at(0, (double)g->weight[v], REACH);
    }
}

void proximal_free(Proximal *p) {
    fvs_rows_free(&p->rows);
    free(p->spring);
    free(p->dual);
    free(p->repaired);
    arena_free(&p->arena);
}

int64_t proximal_bytes(const Proximal *p) {
    return p->arena.bytes + 8 * (int64_t)p->rows.entry_room + 64 * (int64_t)p->rows.row_room;
}

static void drop_idle_rows(Proximal *p) {
    Rows *rows = &p->rows;
    int count = 0, out = 0;
    for (int r = 0, from = 0; r < rows->count; r++) {
        int at = from;
        from = rows->start[r + 1];
        p->spring[r].age = p->dual[r] > 0 ? 0 : p->spring[r].age + 1;
        if (p->spring[r].age > MAX_AGE) continue;
        for (; at < from; at++) {
            rows->vertex[out] = rows->vertex[at];
            rows->coefficient[out++] = rows->coefficient[at];
        }
        p->spring[count] = p->spring[r];
        p->dual[count] = p->dual[r];
        rows->rhs[count++] = rows->rhs[r];
        rows->start[count] = out;
    }
    rows->count = count;
}

double proximal_step(const Proximal *p, const Rows *rows, int r) {
    double give = 0;
    FOR_ENTRIES(rows, r, at) {
        double coefficient = rows->coefficient[at];
        give += coefficient * coefficient * p->pull[rows->vertex[at]].give;
    }
    return give > 0 ? 1 / give : 1;
}

Status proximal_renew(Proximal *p, const Rows *found, Control *control) {
    Rows *rows = &p->rows;
    drop_idle_rows(p);
    int64_t most = (int64_t)rows->count + found->count;
    Arena arena = {0};
    RowSet seen = row_set(most, &arena);
    if (arena.failed || !RESERVE(p->spring, p->spring_room, most) ||
        !RESERVE(p->dual, p->dual_room, most) || !RESERVE(p->repaired, p->repaired_room, most)) {
        return arena_finish(&arena, FVS_NO_MEMORY);
    }
    for (int r = 0; r < rows->count; r++) row_set_add(&seen, p->spring[r].hash);
    for (int r = 0; r < found->count; r++) {
        Spring spring = {proximal_step(p, found, r), row_hash(found, r), 0};
        if (!row_set_add(&seen, spring.hash)) continue;
        p->spring[rows->count] = spring;
        p->dual[rows->count] = 0;
        int at = found->start[r], count = found->start[r + 1] - at;
        if (!rows_add(rows, found->vertex + at, found->coefficient + at, count, found->rhs[r])) {
            return arena_finish(&arena, FVS_NO_MEMORY);
        }
    }
    control_spend(control, 20 * most + rows_entries(rows) + 5 * (int64_t)rows_entries(found));
    return arena_finish(&arena, FVS_OK);
}

void proximal_sweep(Proximal *p, Control *control) {
    const Rows rows = p->rows;
    Pull *pull = p->pull;
    for (int r = 0; r < rows.count; r++) {
        double violation = rows.rhs[r];
        FOR_ENTRIES(&rows, r, at)
            violation -= rows.coefficient[at] * clipped(pull[rows.vertex[at]].point);
        double change = MAX(-p->dual[r], p->spring[r].step * violation);
        if (change == 0) continue;
        p->dual[r] += change;
        proximal_charge(p, r, change);
    }
    for (int v = 0; v < p->g.n; v++) {
        double x = clipped(pull[v].point);
        pull[v].point += x - p->centre[v];
        p->centre[v] = x;
    }
    control_spend(control, proximal_sweep_work(p));
}

int64_t proximal_sweep_work(const Proximal *p) {
    return 2 * (int64_t)rows_entries(&p->rows) + 15 * (int64_t)p->rows.count + 2 * p->g.n + 1;
}

/* Moves a dual up or down, as `sign` says, as far as the first vertex whose spare weight changes
 * its sign, if that gains. */
static void repair_row(Proximal *p, int r, double sign) {
    const Rows *rows = &p->rows;
    double slope = rows->rhs[r], length = sign > 0 ? INFINITY : p->repaired[r];
    if (length == 0) return;
    FOR_ENTRIES(rows, r, at) {
        double spare = p->spare[rows->vertex[at]], coefficient = rows->coefficient[at];
        double room = sign * spare;
        if (room > 0) length = MIN(length, room / coefficient);
        if (sign > 0 ? spare <= 0 : spare < 0) slope -= coefficient;
    }
    if (sign * slope <= 0 || length == INFINITY) return;
    p->repaired[r] += sign * length;
    FOR_ENTRIES(rows, r, at) p->spare[rows->vertex[at]] -= sign * length * rows->coefficient[at];
}

void proximal_repair(Proximal *p, Control *control) {
    const Rows *rows = &p->rows;
    for (int v = 0; v < p->g.n; v++) {
        p->spare[v] = p->g.weight[v] == KEPT ? INFINITY : (double)p->g.weight[v];
    }
    for (int r = 0; r < rows->count; r++) {
        p->repaired[r] = p->dual[r];
        FOR_ENTRIES(rows, r, at) p->spare[rows->vertex[at]] -= p->dual[r] * rows->coefficient[at];
    }
    for (int pass = 0; pass < 2; pass++) {
        for (int r = 0; r < rows->count; r++) repair_row(p, r, pass % 2 ? 1 : -1);
    }
    control_spend(control, 10 * (int64_t)rows_entries(rows) + 2 * (int64_t)p->g.n);
}
