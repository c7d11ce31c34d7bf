/* The extended struction (Ebenegger, Hammer and de Werra; Gellner, Lamm, Schulz, Strash and
 * Zavalnij). Folding a vertex of degree two, and funnels, are special cases.
 *
 * Some optimum keeps either v, or an independent set of its neighbours that is heavier. Each such
 * choice becomes a new vertex, which weighs what the choice gains over v and has the choice's outer
 * neighbours. The new vertices are a clique, and v and its neighbours leave. A choice is left out
 * if another is as heavy and has only outer neighbours that it has too. */
#include "vertex_cover/reduce/folder.h"

#define WORDS 4
#include "base/bits.h"

#define MAX_DEGREE 64
#define MAX_CHOICES 160
#define EDGES_A_VERTEX 10
#define MAX_TOTAL ((Weight)1 << 61)
#define MAX_FOLD_DEGREE 16 /* Larger stars rarely fold without growth. */

typedef struct {
    Bits outer;
    uint64_t members;
    Weight weight;
} Choice;

typedef struct {
    int degree, outer_count, count;
    int neighbour[MAX_DEGREE], outer[CAPACITY];
    uint64_t compatible[MAX_DEGREE]; /* the later neighbours that are not adjacent */
    Choice single[MAX_DEGREE], choice[MAX_CHOICES];
} Star;

INLINE int survey(Folder *f, int v, Star *s) {
    int inner = folder_marks(f, 2), outer = inner + 1;
    s->degree = s->outer_count = s->count = 0;
    FOR_ROW(f, v, u) {
        if (f->vertex[u].degree > CAPACITY) return 0;
        f->notes[u].mark = inner;
        s->neighbour[f->notes[u].place = s->degree++] = u;
    }
    for (int i = 0; i < s->degree; i++) {
        uint64_t adjacent = 0;
        Choice *single = &s->single[i];
        *single =
            (Choice){.members = (uint64_t)1 << i, .weight = f->vertex[s->neighbour[i]].weight};
        f->control->work += 10 + 4 * f->vertex[s->neighbour[i]].degree;
        FOR_ROW(f, s->neighbour[i], x) {
            Notes *notes = &f->notes[x];
            if (notes->mark == inner) {
                adjacent |= (uint64_t)1 << notes->place;
            } else if (x != v) {
                if (notes->mark != outer) {
                    if (s->outer_count == CAPACITY) return 0;
                    notes->mark = outer;
                    s->outer[notes->place = s->outer_count++] = x;
                }
                single->outer.word[notes->place >> 6] |= (uint64_t)1 << (notes->place & 63);
            }
        }
        s->compatible[i] = ~adjacent & (~(uint64_t)1 << i) & (~(uint64_t)0 >> (64 - s->degree));
    }
    return 1;
}

INLINE int is_no_worse(const Choice *a, const Choice *b) {
    return a->weight >= b->weight && !any(minus(a->outer, b->outer));
}

INLINE void add_choice(Star *s, const Choice *choice) {
    for (int i = 0; i < s->count; i++) {
        if (is_no_worse(&s->choice[i], choice)) return;
    }
    for (int i = s->count - 1; i >= 0; i--) {
        if (is_no_worse(choice, &s->choice[i])) s->choice[i] = s->choice[--s->count];
    }
    s->choice[s->count++] = *choice;
}

/* Gives 0 if the choices seem to be far more than `limit`. */
INLINE int list_choices(Folder *f, Star *s, Weight own, int limit) {
    Choice path[MAX_DEGREE + 1];
    uint64_t open[MAX_DEGREE + 1];
    path[0] = (Choice){0};
    open[0] = ~(uint64_t)0 >> (64 - s->degree);
    int most = MIN(limit + limit / 2 + 2, MAX_CHOICES - 1), steps = 0;
    for (int depth = 0; depth >= 0;) {
        if (!open[depth]) {
            depth--;
            continue;
        }
        int i = word_first(open[depth]);
        open[depth] &= open[depth] - 1;
        open[depth + 1] = open[depth] & s->compatible[i];
        const Choice *before = &path[depth++], *single = &s->single[i];
        path[depth] = (Choice){either(before->outer, single->outer),
                               before->members | single->members, before->weight + single->weight};
        if (path[depth].weight > own) add_choice(s, &path[depth]);
        f->control->work += 10 + 2 * s->count;
        if (s->count > most || ++steps > 16 * most) return 0;
    }
    return 1;
}

static int take_unchosen(Folder *f, const Star *s) {
    uint64_t chosen = 0;
    for (int c = 0; c < s->count; c++) chosen |= s->choice[c].members;
    for (int i = 0; i < s->degree; i++) {
        if (!(chosen >> i & 1)) folder_take(f, s->neighbour[i]);
    }
    return word_count(chosen) < s->degree;
}

/* Among hubs, a fold trades one vertex for many edges, which only slows the search. */
INLINE int is_much_denser(const Star *s) {
    int change = 0;
    for (int c = 0; c < s->count; c++) change += size_of(s->choice[c].outer);
    for (int i = 0; i < s->degree; i++) change -= size_of(s->single[i].outer);
    return change > EDGES_A_VERTEX * (s->degree + 1 - s->count);
}

static void replace(Folder *f, int v, const Star *s) {
    Weight own = f->vertex[v].weight;
    int first_new = f->now.n, row[CAPACITY + MAX_CHOICES];
    Keyed sorted[2 * CAPACITY];
    for (int i = 0; i < s->outer_count; i++) sorted[i] = (Keyed){s->outer[i], i};
    sort_keyed(sorted, s->outer_count);
    /* Lifting runs backwards: it takes the neighbours, and then lets the choice stay. */
    for (int c = 0; c < s->count; c++) {
        folder_record(f, UNDO_TAKE_IF_KEPT, v, first_new + c);
        for (uint64_t left = s->choice[c].members; left; left &= left - 1) {
            folder_record(f, UNDO_KEEP_IF_KEPT, s->neighbour[word_first(left)], first_new + c);
        }
    }
    folder_keep(f, v);
    for (int c = 0; c < s->count; c++) {
        int degree = 0;
        for (int i = 0; i < s->outer_count; i++) {
            int place = sorted[i].item;
            row[degree] = s->outer[place];
            degree += (int)(s->choice[c].outer.word[place >> 6] >> (place & 63) & 1);
        }
        for (int earlier = 0; earlier < c; earlier++) row[degree++] = first_new + earlier;
        folder_add(f, s->choice[c].weight - own, row, degree);
        f->now.offset -= s->choice[c].weight - own;
    }
    f->control->work += (20 + 2 * s->count) * s->outer_count;
}

WIDE_VECTORS int cover_struction(Folder *f, int v, int growth) {
    Star s;
    Weight own = f->vertex[v].weight, total = f->now.total;
    int degree = f->vertex[v].degree, limit = degree + 1 + growth;
    if (!degree || degree > MAX_DEGREE) return 0;
    if (!survey(f, v, &s) || !list_choices(f, &s, own, limit)) return 0;
    if (take_unchosen(f, &s)) return 1;
    if (s.count > limit || (!f->is_trying && is_much_denser(&s))) return 0;
    for (int c = 0; c < s.count && total < MAX_TOTAL; c++) total += s.choice[c].weight - own;
    if (total >= MAX_TOTAL) return 0;
    replace(f, v, &s);
    return 1;
}

int cover_fold(Folder *f, int v) {
    return f->vertex[v].degree <= MAX_FOLD_DEGREE && !folder_is_late(f) &&
           cover_struction(f, v, -1);
}
