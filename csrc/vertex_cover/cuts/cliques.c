/* Clique rows: at most one vertex of a clique stays.
 *
 * The vertices with z > 0 are ranked, largest z first. The later neighbours of each, up to a word
 * of them, become bit sets, in which a greedy clique from every start is cheap. The heaviest one,
 * if it is violated, is made maximal in the whole graph. */
#include "vertex_cover/clique.h"
#include "vertex_cover/cover.h"

#define WORD 64
#define MAX_USES 3 /* a vertex in this many new rows starts no other */

typedef struct {
    const Graph *g;
    const double *x;
    Keyed *ranked;
    int count;
    int *later, *end; /* v's later neighbours stand by rank from g->start[v] up to end[v] */
    uint64_t *bit;    /* of each vertex among those now looked at, or 0 */
    Clique clique;
} Finder;

static void rank_vertices(Finder *f) {
    const Graph *g = f->g;
    for (int v = 0; v < g->n; v++) {
        f->end[v] = -1;
        if (f->x[v] < 1 - MIN_VIOLATION) f->ranked[f->count++] = (Keyed){f->x[v], v};
    }
    sort_keyed(f->ranked, f->count);
    for (int i = 0; i < f->count; i++) {
        int v = f->ranked[i].item;
        FOR_NEIGHBOURS(g, v, u) {
            if (f->end[u] >= 0) f->later[f->end[u]++] = v;
        }
        f->end[v] = g->start[v];
        f->clique.work += 60 + 3 * degree(g, v);
    }
}

static void join(Finder *f, const int *near, int count, uint64_t *joined) {
    for (int i = 0; i < count; i++) f->bit[near[i]] = (uint64_t)1 << i;
    for (int i = 0; i < count; i++) {
        int first = f->g->start[near[i]], end = f->end[near[i]];
        joined[i] = 0;
        for (int at = first; at < end; at++) joined[i] |= f->bit[f->later[at]];
        f->clique.work += 20 + end - first;
    }
    for (int i = 0; i < count; i++) f->bit[near[i]] = 0;
}

/* Grows a violated clique in which v comes first, or gives 0. */
static int find(Finder *f, int v) {
    const int *near = f->later + f->g->start[v];
    int count = MIN(WORD, f->end[v] - f->g->start[v]);
    double z[WORD], total = 0, needed = f->x[v] + MIN_VIOLATION;
    for (int i = 0; i < count; i++) total += z[i] = 1 - f->x[near[i]];
    f->clique.work += 10 + 2 * count;
    if (total < needed) return 0;
    uint64_t joined[WORD], best = 0;
    join(f, near, count, joined);
    for (int second = 0; second < count && total >= needed; total -= z[second++]) {
        uint64_t members = 0;
        double stays = 0;
        for (uint64_t common = (uint64_t)1 << second; common;) {
            int i = word_first(common);
            common = members ? common & joined[i] : joined[i];
            members |= (uint64_t)1 << i;
            stays += z[i];
        }
        if (stays > needed) needed = stays, best = members;
    }
    if (!best) return 0;
    clique_start(&f->clique, v, f->x, HUGE_VAL);
    for (; best; best &= best - 1) clique_add(&f->clique, near[word_first(best)]);
    clique_complete(&f->clique);
    return 1;
}

Status cover_clique_rows(const Graph *g, const double *x, Rows *rows, Control *control) {
    Arena arena = {0};
    Finder f = {.g = g, .x = x, .clique = clique_allocate(g, &arena)};
    f.ranked = NEW(&arena, Keyed, 2 * g->n);
    f.later = NEW(&arena, int, g->start[g->n]);
    f.end = NEW(&arena, int, g->n);
    f.bit = NEW(&arena, uint64_t, g->n);
    int *uses = NEW(&arena, int, g->n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    Clique *c = &f.clique;
    int64_t end = turn_end(g, control);
    rank_vertices(&f);
    for (int i = 0, known = rows->count; !control_spend(control, c->work) && i < f.count; i++) {
        if (control->work >= end && rows->count > known) break;
        c->work = 0;
        int v = f.ranked[i].item;
        if (uses[v] >= MAX_USES || !find(&f, v)) continue;
        if (!rows_add(rows, c->member, NULL, c->size, c->size - 1)) {
            return arena_finish(&arena, FVS_NO_MEMORY);
        }
        for (int j = 0; j < c->size; j++) uses[c->member[j]]++;
    }
    return arena_finish(&arena, FVS_OK);
}
