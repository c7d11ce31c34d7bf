/* Structions that make the graph larger often let the other rules remove still more (Gellner and
 * others). Each is tried, and undone if the graph ends up larger. The growth that is allowed
 * rises whenever a sweep gains little.
 *
 * A sweep lives on credit, which trials spend and each vertex removed earns. So a graph that does
 * not shrink costs little, and one that does is followed far. The whole has a budget too, so that
 * the engines get their turn. */
#include "vertex_cover/reduce/folder.h"

#define MAX_GROWTH 128
#define TRIAL_EFFORT 10000000
#define FIRST_CREDIT 15000000
#define CREDIT_A_VERTEX 6000000
#define SPARE_ENTRIES 200

/* A graph of the same size is a step sideways, from which other trials may succeed. */
static int is_no_larger(const Totals *a, const Totals *b) {
    return a->live < b->live || (a->live == b->live && a->entries < b->entries + SPARE_ENTRIES);
}

static void try_struction(Folder *f, int v, int growth) {
    folder_try(f);
    if (cover_struction(f, v, growth)) cover_settle(f, f->control->work + TRIAL_EFFORT);
    folder_conclude(f, is_no_larger(&f->now, &f->before));
    cover_settle(f, INT64_MAX);
}

void cover_blow_up(Folder *f) {
    Control *control = f->control;
    int64_t end = control->work + 500000000 + 5000 * f->now.entries;
    for (int growth = 2; growth <= MAX_GROWTH && f->now.live;) {
        int before = f->now.live, n = f->now.n;
        int64_t start = control->work + MIN(FIRST_CREDIT, 20000 * f->now.entries);
        for (int v = 0; v < n; v++) {
            if (!f->vertex[v].weight) continue;
            if (f->failed || control_spend(control, 100)) return;
            if (control->work > end || folder_is_late(f)) return;
            if (control->work > start + CREDIT_A_VERTEX * (int64_t)(before - f->now.live)) break;
            try_struction(f, v, growth);
        }
        if (before - f->now.live <= before / 50) growth = 2 * growth + 2;
    }
}
