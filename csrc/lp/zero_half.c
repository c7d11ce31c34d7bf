/* Zero-half cuts (Caprara and Fischetti): half the sum of some rows, rounded up. They close the
 * gaps that odd structures leave, such as rings of triangles.
 *
 * A sum cuts the point off if its right side is odd, and its rows' slacks and its odd columns'
 * distances from a bound total less than 1. Elimination modulo 2 looks for such sums. It only
 * proposes them: the cut itself is computed in integers, and holds for any choice of rows. */
#include "lp/lp.h"

#define MAX_ROWS 2048
#define MAX_COEFFICIENT 4096
#define MAX_CUTS 20
#define MIN_DEPTH 0.04
#define USEFUL_LOSS 0.9

/* A sum of rows modulo 2: a bit for each fractional column, then for each row, then the parity. */
typedef struct {
    int rows, columns, words;
    uint64_t *bits;
    Keyed *row, *column; /* the keys are slacks, and negated distances */
} Sums;

static uint64_t *sum_of(const Sums *s, int i) { return s->bits + (size_t)i * (size_t)s->words; }
static int has_bit(const uint64_t *bits, int at) { return (int)(bits[at / 64] >> at % 64 & 1); }
static void flip_bit(uint64_t *bits, int at) { bits[at / 64] ^= (uint64_t)1 << at % 64; }

/* What the sum loses of its violation, or 1 if it is useless. */
static double loss_of(const Sums *s, const uint64_t *sum) {
    int parity = s->columns + s->rows;
    double loss = 0;
    if (!has_bit(sum, parity)) return 1;
    for (int word = 0; word < s->words && loss < 1; word++) {
        for (uint64_t rest = sum[word]; rest && loss < 1; rest &= rest - 1) {
            int at = 64 * word + word_first(rest);
            if (at < parity)
                loss += at < s->columns ? -s->column[at].key : s->row[at - s->columns].key;
        }
    }
    return loss;
}

static void eliminate(Sums *s, uint8_t *is_pivot, Control *control) {
    for (int c = 0; c < s->columns; c++) {
        int pivot = 0, touched = 0;
        while (pivot < s->rows && (is_pivot[pivot] || !has_bit(sum_of(s, pivot), c))) pivot++;
        if (pivot == s->rows || s->row[pivot].key >= -s->column[c].key) continue;
        is_pivot[pivot] = 1;
        const uint64_t *from = sum_of(s, pivot);
        for (int i = 0; i < s->rows; i++) {
            uint64_t *to = sum_of(s, i);
            if (i == pivot || !has_bit(to, c)) continue;
            for (int word = 0; word < s->words; word++) to[word] ^= from[word];
            touched++;
        }
        if (control_spend(control, 2 * s->rows + touched * (s->words + 8))) return;
    }
}

/* Appends the sum's cut, and gives its depth; 0 if it is not worth having and -1 without memory. */
static double write_cut(const Sums *s, const uint64_t *sum, const Lp *lp, int *vertex, int *total,
                        Rows *cuts) {
    int64_t rhs = 0;
    CLEAR(total, lp->n);
    for (int i = 0; i < s->rows; i++) {
        if (!has_bit(sum, s->columns + i)) continue;
        int r = s->row[i].item;
        rhs += lp->rows.rhs[r];
        FOR_ENTRIES(&lp->rows, r, at) {
            if (abs(lp->rows.coefficient[at]) > MAX_COEFFICIENT) return 0;
            total[lp->rows.vertex[at]] += lp->rows.coefficient[at];
        }
    }
    int count = 0;
    double activity = 0, norm = 0;
    for (int v = 0; v < lp->n; v++) {
        if (total[v] == 0) continue;
        int rounds_down = total[v] % 2 && is_high(&lp->column[v]);
        int half = (total[v] + (total[v] > 0)) / 2 - rounds_down;
        rhs -= rounds_down;
        activity += half * lp->column[v].x;
        norm += (double)half * half;
        vertex[count] = v;
        total[count++] = half;
    }
    if (rhs <= 0 || rhs > 1 << 30) return 0;
    rhs = (rhs + 1) / 2;
    if ((double)rhs - activity < (1 - USEFUL_LOSS) / 2) return 0;
    return rows_add(cuts, vertex, total, count, (int)rhs)
               ? ((double)rhs - activity) / sqrt(norm + 1)
               : -1;
}

static void fill(Sums *s, const Lp *lp, int *place) {
    memset(place, -1, (size_t)lp->n * sizeof *place);
    for (int c = 0; c < s->columns; c++) place[s->column[c].item] = c;
    for (int i = 0; i < s->rows; i++) {
        uint64_t *sum = sum_of(s, i);
        int r = s->row[i].item, parity = lp->rows.rhs[r] & 1;
        FOR_ENTRIES(&lp->rows, r, at) {
            int v = lp->rows.vertex[at];
            if (lp->rows.coefficient[at] % 2 == 0) continue;
            parity ^= is_high(&lp->column[v]);
            if (place[v] >= 0) flip_bit(sum, place[v]);
        }
        flip_bit(sum, s->columns + i);
        if (parity) flip_bit(sum, s->columns + s->rows);
    }
}

/* The reason for the LP's last row is the names of the rows in `sum`. */
static int explain(const Sums *s, const uint64_t *sum, Lp *lp, Arena *arena) {
    int *names = NEW(arena, int, s->rows), count = 0;
    for (int i = 0; names && i < s->rows; i++) {
        if (has_bit(sum, s->columns + i)) names[count++] = lp->row[s->row[i].item].name;
    }
    return names && rows_explain(&lp->rows, names, count);
}

Status lp_add_zero_half_cuts(Lp *lp, Control *control) {
    if (!is_on(control, USE_ZERO_HALF_ROWS)) return FVS_OK;
    Arena arena = {0};
    Sums s = {0};
    s.row = NEW(&arena, Keyed, 2 * lp->rows.count);
    s.column = NEW(&arena, Keyed, 2 * lp->n);
    Keyed *by_depth = NEW(&arena, Keyed, 2 * lp->rows.count);
    int *vertex = NEW(&arena, int, lp->n), *total = NEW(&arena, int, lp->n);
    uint8_t *is_pivot = NEW(&arena, uint8_t, lp->rows.count);
    int sum_behind[MAX_ROWS]; /* each cut */
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    for (int r = 0; r < lp->rows.count; r++) {
        double slack = lp_activity(lp, r) - lp->rows.rhs[r];
        if (lp->row[r].place >= 0) slack = 0; /* a rough solution meets its rows only nearly */
        /* Short rows pivot first, which keeps the cuts sparse. */
        double length = 1e-9 * (lp->rows.start[r + 1] - lp->rows.start[r]);
        if (fabs(slack) < 0.5)
            s.row[s.rows++] = (Keyed){(slack > NEARLY_ZERO ? slack : 0) + length, r};
    }
    for (int v = 0; v < lp->n; v++) {
        double distance = MIN(lp->column[v].x, 1 - lp->column[v].x);
        if (distance > 1e-4) s.column[s.columns++] = (Keyed){-distance, v};
    }
    if (s.rows > MAX_ROWS || s.columns > MAX_ROWS) return arena_finish(&arena, FVS_OK);
    sort_keyed(s.row, s.rows);
    sort_keyed(s.column, s.columns);
    s.words = (s.columns + s.rows) / 64 + 1;
    s.bits = NEW(&arena, uint64_t, s.rows *s.words);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    fill(&s, lp, vertex);
    eliminate(&s, is_pivot, control);

    Rows cuts = {0};
    double depth = 0;
    for (int i = 0; i < s.rows && depth >= 0 && !control->stopped; i++) {
        if (loss_of(&s, sum_of(&s, i)) > USEFUL_LOSS) continue;
        depth = write_cut(&s, sum_of(&s, i), lp, vertex, total, &cuts);
        if (depth > MIN_DEPTH) {
            by_depth[cuts.count - 1] = (Keyed){-depth, cuts.count - 1};
            sum_behind[cuts.count - 1] = i;
        } else if (depth > 0) {
            cuts.count--;
        }
        control_spend(control, 2 * (lp->n + s.rows) + rows_entries(&lp->rows) / 4);
    }
    control_spend(control, 4 * (int64_t)rows_entries(&lp->rows) + 100 * s.rows);
    sort_keyed(by_depth, cuts.count);
    int added = depth >= 0;
    for (int i = 0; added && i < MIN(cuts.count, MAX_CUTS); i++) {
        int cut = by_depth[i].item, at = cuts.start[cut];
        added = lp_add_row(lp, cuts.vertex + at, cuts.coefficient + at, cuts.start[cut + 1] - at,
                           cuts.rhs[cut]);
        if (added && lp->rows.reasons) added = explain(&s, sum_of(&s, sum_behind[cut]), lp, &arena);
    }
    fvs_rows_free(&cuts);
    return arena_finish(&arena, added ? FVS_OK : FVS_NO_MEMORY);
}
