"""The work of filling an lp_solve model, counted by a stand-in for the library."""

import subprocess
import sys
from pathlib import Path

import pytest

SOURCES = Path(__file__).parents[3] / "csrc"

# It charges what lp_solve does: a new row moves every column, and growing copies everything.
STAND_IN = """
#include <stdlib.h>
typedef struct _lprec { int rows, columns, row_room, column_room; long work; } lprec;
enum { NEUTRAL, LE, GE, EQ };
static int resize_lp(lprec *lp, int rows, int columns) {
    lp->work += lp->rows + lp->columns;
    lp->row_room = rows, lp->column_room = columns;
    return 1;
}
static int grown(lprec *lp, long work) {
    lp->work += work;
    int fits = lp->rows <= lp->row_room && lp->columns <= lp->column_room;
    return fits || resize_lp(lp, lp->rows, lp->columns);
}
#define add_constraintex(lp, count, ...) (lp->rows++, grown(lp, 1 + count + lp->columns))
#define add_columnex(lp, count, ...) (lp->columns++, grown(lp, 1 + count))
#define make_lp(...) calloc(1, sizeof(lprec))
#define delete_lp free
#define get_Nrows(lp) lp->rows
#define get_Ncolumns(lp) lp->columns
#define get_infinite(lp) 1e30
#define set_verbose(...) 1
#define set_outputfile(...) 1
#define set_rh_upper(...) 1
#define set_int(...) 1
#define set_bounds(...) 1
"""

DIAGONAL = """
#include <stdio.h>
#include "lp_solve/model.c"
enum { N = 5000 };
static int place[N + 1];
static double one[N];
static uint8_t integer[N];
static double never(void) { return 0; }
int main(void) {
    for (int i = 0; i < N; i++) place[i + 1] = i + 1, one[i] = 1;
    Control control = {.deadline = INFINITY, .next_poll = INFINITY, .now = never};
    Model *lp = bridge_new(0);
    int status =
        bridge_load(lp, N, N, place, place, one, one, one, one, integer, (uintptr_t)&control);
    printf("%d %d %ld", lp->rows, lp->columns, lp->work);
    return status != BRIDGE_OK;
}
"""


@pytest.mark.skipif(sys.platform == "win32", reason="compiles C with a Unix compiler")
def test_a_model_loads_with_linear_work(tmp_path):
    (tmp_path / "lp_lib.h").write_text(STAND_IN)
    (tmp_path / "main.c").write_text(DIAGONAL)
    subprocess.run(["cc", "-w", "-I.", f"-I{SOURCES}", "main.c", "-lm"], cwd=tmp_path, check=True)
    rows, columns, work = map(int, subprocess.check_output(tmp_path / "a.out").split())
    assert rows == columns == 5000
    assert work <= 3 * (rows + columns)
