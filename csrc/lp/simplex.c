/* The dual simplex method, with steepest-edge pricing and bound flipping.
 *
 * Few rows of a cutting-plane LP are tight, so only their square is inverted, densely. One pass
 * over that inverse then does all that a pivot needs. Every column is boxed, so any basis with
 * nonnegative duals can be made dual feasible by flipping bounds. */
#include "lp/lp.h"

#define PRIMAL_TOLERANCE 1e-7
#define DUAL_TOLERANCE 1e-10
#define SMALLEST_PIVOT 1e-7
#define NEGLIGIBLE 1e-13

/* A variable is a column v >= 0, or the slack of row r, written ~r. */
typedef struct {
    double room, alpha; /* its dual slack, and its pivot's size */
    int variable;
} Candidate;

/* For each column: its change per unit of the entering variable and by the flips, and its line's
 * product with the leaving line. */
typedef struct {
    double step, flip, product, unused;
} Change;

typedef struct {
    Lp *lp;
    double *rho;                /* the leaving variable in terms of the tight slacks */
    double *alpha;              /* and of the nonbasic columns */
    double *entering, *flipped; /* what those changes take from each tight row */
    Change *change;
    Candidate *candidates;
    int leaving, flips;
    int is_stuck; /* no variable could enter, so the leaving one shows that the LP is infeasible */
    double shortfall; /* what the leaving variable has yet to move, with its sign */
    int64_t work;
} Simplex;

static double bound_violation(const Column *c) {
    double low = c->fixed == 1, high = c->fixed != 0;
    return c->x < low ? low - c->x : c->x > high ? high - c->x : 0;
}

static void price_columns(Lp *lp) {
    for (int v = 0; v < lp->n; v++) lp->column[v].reduced_cost = lp->cost[v];
    for (int i = 0; i < lp->size; i++) {
        double dual = lp->row[lp->tight[i]].dual;
        FOR_ENTRIES(&lp->rows, lp->tight[i], at) {
            lp->column[lp->rows.vertex[at]].reduced_cost -= dual * lp->rows.coefficient[at];
        }
    }
}

/* Corrects the duals and the point by their residuals. Gives 0 if the inverse has decayed. */
WIDE_VECTORS static int refresh(Simplex *s) {
    Lp *lp = s->lp;
    int k = lp->size, corrected = 0, is_sound = 1;
    price_columns(lp);
    CLEAR(s->rho, k);
    for (int j = 0; j < k; j++) {
        double error = lp->column[lp->basic[j]].reduced_cost;
        if (fabs(error) < 1e-12) continue;
        add_multiple(s->rho, lp_line(lp, j), error, k);
        corrected++;
    }
    for (int i = 0; i < k; i++) is_sound &= (lp->row[lp->tight[i]].dual += s->rho[i]) > -1e-4;
    if (corrected) price_columns(lp);
    for (int v = 0; v < lp->n; v++) {
        Column *c = &lp->column[v];
        if (c->place >= 0) continue;
        if (c->fixed != FREE) {
            c->x = c->fixed;
        } else if (fabs(c->reduced_cost) > 1e-8) {
            c->x = c->reduced_cost < 0;
        }
    }
    double error = 0;
    for (int i = 0; i < k; i++) {
        error += fabs(s->rho[i] = lp->rows.rhs[lp->tight[i]] - lp_activity(lp, lp->tight[i]));
    }
    for (int j = 0; j < k && !(error < 1e-9); j++)
        lp->column[lp->basic[j]].x += dot(lp_line(lp, j), s->rho, k);
    for (int r = 0; r < lp->rows.count; r++) {
        lp->row[r].slack = lp_activity(lp, r) - lp->rows.rhs[r];
        is_sound &= lp->row[r].place < 0 || fabs(lp->row[r].slack) < 1e-6;
    }
    s->work += 3 * (int64_t)rows_entries(&lp->rows) + 4 * lp->n + (int64_t)k * (k + corrected) / 6;
    return is_sound;
}

static void restore(Simplex *s, int must_invert, Control *control) {
    if (!must_invert && refresh(s)) return;
    lp_invert(s->lp, control);
    if (refresh(s)) return;
    lp_clear_basis(s->lp);
    refresh(s);
}

/* Also sums the objective. Gives 0 at the optimum. */
static int choose_leaving(Simplex *s) {
    Lp *lp = s->lp;
    double best = 0, objective = 0;
    for (int v = 0; v < lp->n; v++) objective += lp->cost[v] * lp->column[v].x;
    lp->objective = objective;
    for (int j = 0; j < lp->size; j++) {
        const Column *c = &lp->column[lp->basic[j]];
        double miss = bound_violation(c);
        if (fabs(miss) > PRIMAL_TOLERANCE && miss * miss > best * c->norm) {
            best = miss * miss / c->norm;
            s->leaving = lp->basic[j];
            s->shortfall = miss;
        }
    }
    for (int r = 0; r < lp->rows.count; r++) {
        const Row *row = &lp->row[r];
        if (row->slack < -PRIMAL_TOLERANCE && row->place < 0 &&
            row->slack * row->slack > best * row->norm) {
            best = row->slack * row->slack / row->norm;
            s->leaving = ~r;
            s->shortfall = -row->slack;
        }
    }
    return best > 0;
}

WIDE_VECTORS static void express_leaving(Simplex *s) {
    const Lp *lp = s->lp;
    const Rows *rows = &lp->rows;
    int k = lp->size;
    CLEAR(s->alpha, lp->n);
    if (s->leaving >= 0) {
        COPY(s->rho, lp_line(lp, lp->column[s->leaving].place), k);
    } else {
        CLEAR(s->rho, k);
        FOR_ENTRIES(rows, ~s->leaving, at) {
            int v = rows->vertex[at], place = lp->column[v].place;
            s->alpha[v] = rows->coefficient[at];
            if (place >= 0) add_multiple(s->rho, lp_line(lp, place), rows->coefficient[at], k);
            s->work += place >= 0 ? k / 8 : 0;
        }
    }
    for (int i = 0; i < k; i++) {
        double factor = s->rho[i];
        if (fabs(factor) < NEGLIGIBLE) {
            s->rho[i] = 0;
            continue;
        }
        FOR_ENTRIES(rows, lp->tight[i], at)
            s->alpha[rows->vertex[at]] -= factor * rows->coefficient[at];
    }
}

static int list_candidates(Simplex *s) {
    const Lp *lp = s->lp;
    double sign = s->shortfall > 0 ? 1 : -1, reach = INFINITY;
    int count = 0;
    for (int i = 0; i < lp->size; i++) {
        double alpha = sign * s->rho[i], room = MAX(0, lp->row[lp->tight[i]].dual);
        if (alpha <= SMALLEST_PIVOT || room > reach * alpha) continue;
        reach = MIN(reach, (room + DUAL_TOLERANCE) / alpha);
        s->candidates[count++] = (Candidate){room, alpha, ~lp->tight[i]};
    }
    for (int v = 0; v < lp->n; v++) {
        const Column *c = &lp->column[v];
        double way = 1 - 2 * c->x, alpha = sign * way * s->alpha[v];
        double room = MAX(0, way * c->reduced_cost);
        s->candidates[count] = (Candidate){room, alpha, v};
        count += (c->place < 0) & (c->fixed == FREE) & (alpha > SMALLEST_PIVOT) &
                 (room <= reach * alpha);
    }
    return count;
}

/* Harris's ratio test in groups. A group of columns flips if the leaving variable stays short. */
static const Candidate *choose_entering(Simplex *s) {
    Candidate *list = s->candidates;
    int count = list_candidates(s);
    s->flips = 0;
    while (count > 0) {
        double reach = INFINITY, relief = 0;
        for (int i = 0; i < count; i++)
            reach = MIN(reach, (list[i].room + DUAL_TOLERANCE) / list[i].alpha);
        int best = -1, members = 0;
        for (int i = 0; i < count; i++) {
            if (list[i].room > reach * list[i].alpha) continue;
            members++;
            relief += list[i].variable < 0 ? INFINITY : list[i].alpha;
            if (best < 0 || list[i].alpha > list[best].alpha) best = i;
        }
        s->work += 3 * count;
        if (best < 0) break;
        if (members == count || s->flips > 64 || relief >= fabs(s->shortfall) - PRIMAL_TOLERANCE) {
            return &list[best];
        }
        s->shortfall -= copysign(relief, s->shortfall);
        for (int i = count - 1; i >= 0; i--) {
            if (list[i].room > reach * list[i].alpha) continue;
            s->change[list[i].variable].flip = 1 - 2 * s->lp->column[list[i].variable].x;
            s->flips++;
            list[i] = list[--count];
        }
    }
    return NULL;
}

static inline Change row_change(const Simplex *s, int r) {
    const Rows *rows = &s->lp->rows;
    Change sum = {0};
    FOR_ENTRIES(rows, r, at) {
        const Change *change = &s->change[rows->vertex[at]];
        double coefficient = rows->coefficient[at];
        sum.step += coefficient * change->step;
        sum.flip += coefficient * change->flip;
        sum.product += coefficient * change->product;
        sum.unused += coefficient * change->unused;
    }
    return sum;
}

/* Finds each basic column's change, and eliminates the entering variable from its line. */
WIDE_VECTORS static void update_inverse(Simplex *s, int entering, double pivot) {
    Lp *lp = s->lp;
    int k = lp->size, slot = entering < 0 ? lp->row[~entering].place : k, passes = 0;
    if (entering >= 0) s->change[entering].step = 1;
    for (int i = 0; i < k && (entering >= 0 || s->flips); i++) {
        Change change = row_change(s, lp->tight[i]);
        s->entering[i] = change.step;
        s->flipped[i] = change.flip;
    }
    for (int j = 0; j < k; j++) {
        double *line = lp_line(lp, j);
        Change *change = &s->change[lp->basic[j]];
        double step = entering < 0 ? line[slot] : -dot(line, s->entering, k);
        if (s->flips) change->flip = -dot(line, s->flipped, k);
        if (fabs(step) < NEGLIGIBLE) step = 0;
        /* A line that the pivot leaves alone still counts in the rows' products. */
        change->product = dot(line, s->rho, k);
        if (step != 0) add_multiple(line, s->rho, -step / pivot, k);
        line[slot] = step / pivot;
        change->step = step;
        passes += 1 + (entering >= 0) + (s->flips > 0) + (step != 0);
    }
    s->work += (int64_t)passes * (k + 30) / 9;
}

static double updated_norm(double norm, Change change, double pivot, double leaving_norm) {
    double ratio = change.step / pivot;
    return MAX(1e-4, norm + ratio * (ratio * leaving_norm - 2 * change.product));
}

/* Gives the pivot as the entering column sees it. */
WIDE_VECTORS static double move_point(Simplex *s, double pivot, double leaving_norm) {
    Lp *lp = s->lp;
    double length = s->shortfall / pivot, seen = s->leaving >= 0 ? s->change[s->leaving].step : 0;
    for (int r = 0; r < lp->rows.count; r++) {
        Row *row = &lp->row[r];
        if (row->place >= 0) continue;
        Change change = row_change(s, r);
        row->slack += change.flip + length * change.step;
        row->norm = MAX(1, updated_norm(row->norm, change, pivot, leaving_norm));
        if (~r == s->leaving) seen = change.step;
    }
    for (int v = 0; v < lp->n; v++) {
        Column *c = &lp->column[v];
        c->x += s->change[v].flip + length * s->change[v].step;
        c->norm = updated_norm(c->norm, s->change[v], pivot, leaving_norm);
    }
    return seen;
}

static void move_duals(Simplex *s, double length) {
    Lp *lp = s->lp;
    for (int i = 0; i < lp->size; i++) lp->row[lp->tight[i]].dual -= length * s->rho[i];
    for (int v = 0; v < lp->n; v++) lp->column[v].reduced_cost -= length * s->alpha[v];
    if (s->leaving >= 0) {
        lp->column[s->leaving].reduced_cost = length;
    } else {
        lp->row[~s->leaving].dual = length;
    }
}

static void remove_from_basis(Lp *lp, int line, int slot) {
    int last = --lp->size;
    if (line != last) {
        COPY(lp_line(lp, line), lp_line(lp, last), last + 1);
        lp->column[lp->basic[line] = lp->basic[last]].place = line;
    }
    if (slot != last) {
        for (int j = 0; j < last; j++) lp_line(lp, j)[slot] = lp_line(lp, j)[last];
        lp->row[lp->tight[slot] = lp->tight[last]].place = slot;
    }
}

static void exchange(Simplex *s, int entering, double pivot, double norm) {
    Lp *lp = s->lp;
    int k = lp->size, leaving = s->leaving;
    int line = leaving >= 0 ? lp->column[leaving].place : k;
    int slot = entering < 0 ? lp->row[~entering].place : k;
    if (leaving >= 0) {
        lp->column[leaving].place = -1;
        lp->column[leaving].x = lp->column[leaving].x > 0.5;
    } else {
        lp->tight[slot] = ~leaving;
        lp->row[~leaving].place = slot;
        lp->row[~leaving].slack = 0;
    }
    if (entering < 0) {
        row_reset(&lp->row[~entering], s->shortfall / pivot, MAX(1, norm));
        if (leaving >= 0) remove_from_basis(lp, line, slot);
        return;
    }
    double *fresh = lp_line(lp, line);
    for (int i = 0; i < k; i++) fresh[i] = -s->rho[i] / pivot;
    fresh[k] = 1 / pivot;
    lp->basic[line] = entering;
    lp->column[entering].place = line;
    lp->column[entering].norm = MAX(1e-4, norm);
    lp->size += leaving < 0;
}

/* Gives 0 if the numbers can no longer be trusted. */
static int iterate(Simplex *s) {
    Lp *lp = s->lp;
    CLEAR(s->change, lp->n);
    express_leaving(s);
    const Candidate *chosen = choose_entering(s);
    if ((s->is_stuck = !chosen)) return 0;
    int entering = chosen->variable;
    double pivot = entering >= 0 ? s->alpha[entering] : s->rho[lp->row[~entering].place];
    double leaving_norm = dot(s->rho, s->rho, lp->size) + (s->leaving < 0);
    move_duals(s, copysign(chosen->room / chosen->alpha, s->shortfall));
    update_inverse(s, entering, pivot);
    double seen = move_point(s, pivot, leaving_norm);
    exchange(s, entering, pivot, leaving_norm / (pivot * pivot));
    s->work += rows_entries(&lp->rows) + 6 * (int64_t)(lp->n + lp->rows.count);
    return fabs(seen - pivot) <= 1e-7 * fabs(pivot);
}

/* `basic` and `tight` list exactly the columns and rows that have a place, and the other columns
 * are at a bound. */
static void check_basis(const Lp *lp) {
    int columns = 0, rows = 0;
    for (int v = 0; v < lp->n; v++) {
        const Column *c = &lp->column[v];
        ASSERT(c->place < 0 ? c->x == 0 || c->x == 1 : lp->basic[c->place] == v);
        ASSERT(c->place >= 0 || c->fixed == FREE || c->x == c->fixed);
        columns += c->place >= 0;
    }
    for (int r = 0; r < lp->rows.count; r++) {
        ASSERT(lp->row[r].place < 0 ? lp->row[r].dual == 0 : lp->tight[lp->row[r].place] == r);
        rows += lp->row[r].place >= 0;
    }
    ASSERT(columns == lp->size && rows == lp->size && lp->size <= lp->stride);
}

Status lp_dual_simplex(Lp *lp, LpLimits limits, Control *control) {
    Arena arena = {0};
    Simplex s = {.lp = lp};
    s.rho = NEW(&arena, double, lp->n);
    s.alpha = NEW(&arena, double, lp->n);
    s.entering = NEW(&arena, double, lp->n);
    s.flipped = NEW(&arena, double, lp->n);
    s.change = NEW(&arena, Change, lp->n);
    s.candidates = NEW(&arena, Candidate, lp->n + 1);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    lp->is_unfinished = 0;
    restore(&s, 0, control);
    for (int mishaps = 0; choose_leaving(&s) && lp->objective < limits.cutoff && mishaps < 4;) {
        if ((lp->is_unfinished = limits.iterations-- == 0)) break;
        if (lp_bytes(lp) > limits.memory) return arena_finish(&arena, FVS_GAVE_UP);
        if (!lp_reserve(lp, lp->size + 1)) return arena_finish(&arena, FVS_NO_MEMORY);
        if (!iterate(&s)) {
            if (s.is_stuck && limits.may_be_infeasible) {
                /* The duals can rise without end, and twice the way to the cutoff is ample. */
                move_duals(&s, (2 * (limits.cutoff - lp->objective) + 1) / s.shortfall);
                return arena_finish(&arena, FVS_INFEASIBLE);
            }
            mishaps++;
            restore(&s, 1, control);
        }
        int stopped = control_spend(control, s.work);
        s.work = 0;
        if (stopped) break;
    }
    control_spend(control, s.work);
    if (CHECKED) check_basis(lp);
    return arena_finish(&arena, FVS_OK);
}
