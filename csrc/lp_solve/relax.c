/* lp_solve as the LP engine of branch and cut, warm-started from the basis that it is given. */
#include "lp_solve/bridge.h"
#include "base/control.h"
#include "lp_lib.h"
#include "lp_solve/random.h"

#define WORK_PER_ENTRY 10 /* in each iteration */
#define BYTES_AT_LEAST ((size_t)4 << 20)
#define BYTES_A_LINE 2000
#define BYTES_AN_ENTRY 400

typedef struct {
    Control *control;
    int64_t work;
} Meter;

static int __WINAPI on_iteration(lprec *lp, void *handle) {
    (void)lp;
    Meter *meter = handle;
    meter->control->work += meter->work;
    return control_poll(meter->control) ? TRUE : FALSE;
}

/* `index` and `value` are scratch for one row. */
static int load(lprec *lp, const Relaxation *r, int *index, double *value) {
    const Rows *rows = r->rows;
    for (int v = 0; v < r->n; v++) index[v] = v + 1, value[v] = r->cost[v];
    int loaded = set_add_rowmode(lp, TRUE) && set_obj_fnex(lp, r->n, value, index);
    for (int i = 0; loaded && i < rows->count; i++) {
        int count = 0;
        for (int at = rows->start[i]; at < rows->start[i + 1]; at++, count++) {
            index[count] = rows->vertex[at] + 1;
            value[count] = rows->coefficient[at];
        }
        loaded = add_constraintex(lp, count, value, index, GE, rows->rhs[i]);
    }
    loaded = loaded && set_add_rowmode(lp, FALSE);
    for (int v = 0; loaded && v < r->n; v++)
        loaded = set_bounds(lp, v + 1, r->lower[v], r->upper[v]);
    return loaded;
}

/* lp_solve numbers rows and then columns from 1, basic ones first, negated if at a lower bound. */
static void start_from_basis(lprec *lp, const Relaxation *r, int *basis) {
    int m = r->rows->count, count = 0;
    for (int i = 0; i < m + r->n; i++) {
        if (r->is_basic[i]) basis[++count] = -(i + 1);
    }
    if (count != m) return;
    for (int i = 0; i < m + r->n; i++) {
        if (!r->is_basic[i]) basis[++count] = i >= m && r->x[i - m] > 0.5 ? i + 1 : -(i + 1);
    }
    if (!set_basis(lp, basis, TRUE)) default_basis(lp);
}

static Status run(lprec *lp, Relaxation *r, int *basis, Control *control) {
    int m = r->rows->count;
    Meter meter = {control, WORK_PER_ENTRY * ((int64_t)r->n + r->rows->start[m])};
    restart_random();
    put_abortfunc(lp, on_iteration, &meter);
    start_from_basis(lp, r, basis);
    int code = solve(lp);
    if (code != OPTIMAL && code != NOMEMORY && !control->stopped) {
        default_basis(lp);
        code = solve(lp);
    }
    double *duals;
    if (control->stopped) return FVS_PAUSED;
    if (code == NOMEMORY) return FVS_NO_MEMORY;
    if (code != OPTIMAL || !get_variables(lp, r->x) || !get_basis(lp, basis, FALSE) ||
        !get_ptr_sensitivity_rhs(lp, &duals, NULL, NULL)) {
        return FVS_GAVE_UP;
    }
    memcpy(r->dual, duals, (size_t)m * sizeof *duals);
    memset(r->is_basic, 0, (size_t)(m + r->n));
    for (int i = 1; i <= m; i++) r->is_basic[abs(basis[i]) - 1] = 1;
    return FVS_OK;
}

/* lp_solve uses many allocations unchecked, so see first that far more than it needs is there. */
static int has_room(const Relaxation *r) {
    size_t lines = (size_t)r->n + (size_t)r->rows->count;
    size_t entries = (size_t)r->rows->start[r->rows->count];
    void *volatile room = malloc(BYTES_AT_LEAST + BYTES_A_LINE * lines + BYTES_AN_ENTRY * entries);
    int found = room != NULL;
    free(room);
    return found;
}

static Status relax(Relaxation *r, Control *control) {
    if (r->rows->count == 0) {
        memcpy(r->x, r->lower, (size_t)r->n * sizeof *r->x);
        return FVS_OK;
    }
    if (!has_room(r)) return FVS_NO_MEMORY;
    size_t room = (size_t)r->n + (size_t)r->rows->count + 1;
    int *index = malloc(room * sizeof *index);
    double *value = malloc(room * sizeof *value);
    lprec *lp = bridge_new(r->n);
    int loaded = index && value && lp && load(lp, r, index, value);
    Status status = loaded ? run(lp, r, index, control) : FVS_NO_MEMORY;
    bridge_free(lp);
    free(index);
    free(value);
    return status;
}

uintptr_t bridge_relaxer(void) { return (uintptr_t)relax; }
