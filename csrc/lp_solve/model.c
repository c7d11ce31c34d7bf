/* Copies sparse arrays into an lp_solve model.
 *
 * lp_solve stores columns, and numbers rows and columns in one sequence with the rows first. A
 * new row therefore moves every column. Loading is linear because all rows go in, empty, before
 * the first column. */
#include "lp_solve/bridge.h"
#include "base/control.h"
#include "lp_lib.h"

#define ROWS_BETWEEN_POLLS 1024

Model *bridge_new(int columns) {
    lprec *lp = make_lp(0, columns);
    if (!lp) return NULL;
    char nowhere[] = "";
    set_verbose(lp, NEUTRAL);
    set_outputfile(lp, nowhere);
    return lp;
}

void bridge_free(Model *lp) { delete_lp(lp); }

static double clamped(lprec *lp, double bound) {
    return fmax(-get_infinite(lp), fmin(bound, get_infinite(lp)));
}

static int add_row(lprec *lp, int count, double *value, int *column, double lower, double upper) {
    if (lower == upper) return add_constraintex(lp, count, value, column, EQ, lower);
    if (isinf(lower)) return add_constraintex(lp, count, value, column, LE, clamped(lp, upper));
    return add_constraintex(lp, count, value, column, GE, lower) &&
           (isinf(upper) || set_rh_upper(lp, get_Nrows(lp), upper));
}

/* One row or column as lp_solve wants it: writable, and counted from 1. */
typedef struct {
    int *index;
    double *value;
} Line;

static Line line_new(int room) {
    return (Line){malloc(((size_t)room + 1) * sizeof(int)),
                  malloc(((size_t)room + 1) * sizeof(double))};
}

static int line_fill(Line line, int count, int from, int to, const int *index,
                     const double *value) {
    for (int k = from; k < to; k++, count++) {
        line.index[count] = index[k] + 1;
        line.value[count] = value[k];
    }
    return count;
}

static void line_free(Line line) {
    free(line.index);
    free(line.value);
}

static BridgeStatus progress(int allocated, int look, uintptr_t control) {
    if (!allocated) return BRIDGE_NO_MEMORY;
    return look && control_poll((Control *)control) ? BRIDGE_STOPPED : BRIDGE_OK;
}

BridgeStatus bridge_load(Model *lp, int rows, int columns, const int *start, const int *row,
                         const double *value, const double *row_lower, const double *row_upper,
                         const double *cost, const uint8_t *integer, uintptr_t control) {
    Line line = line_new(rows);
    BridgeStatus status =
        progress(line.index && line.value && resize_lp(lp, rows, columns), 1, control);
    for (int i = 0; i < rows && status == BRIDGE_OK; i++) {
        int added = add_row(lp, 0, line.value, line.index, row_lower[i], row_upper[i]);
        status = progress(added, i % ROWS_BETWEEN_POLLS == 0, control);
    }
    for (int j = 0; j < columns && status == BRIDGE_OK; j++) {
        line.index[0] = 0; /* the objective is row 0 */
        line.value[0] = cost[j];
        int count = line_fill(line, 1, start[j], start[j + 1], row, value);
        int added =
            add_columnex(lp, count, line.value, line.index) && set_int(lp, j + 1, integer[j]);
        status = progress(added, 1, control);
    }
    line_free(line);
    return status;
}

BridgeStatus bridge_add_rows(Model *lp, int rows, const int *start, const int *column,
                             const double *value, const double *lower, const double *upper,
                             uintptr_t control) {
    Line line = line_new(get_Ncolumns(lp));
    BridgeStatus status = progress(line.index && line.value, 1, control);
    for (int i = 0; i < rows && status == BRIDGE_OK; i++) {
        int count = line_fill(line, 0, start[i], start[i + 1], column, value);
        int added = add_row(lp, count, line.value, line.index, lower[i], upper[i]);
        status = progress(added, 1, control);
    }
    line_free(line);
    return status;
}

BridgeStatus bridge_set_bounds(Model *lp, const double *lower, const double *upper) {
    for (int j = 0; j < get_Ncolumns(lp); j++) {
        /* set_bounds would scale an infinite bound down to a finite one, were it not beyond
         * lp_solve's own infinity. */
        if (!set_bounds(lp, j + 1, lower[j], upper[j])) return BRIDGE_FAILED;
    }
    return BRIDGE_OK;
}
