/* Unconfined vertices (Xiao and Nagamochi; with weights, Xiao, Huang, Zhou and Ding).
 *
 * Suppose that every optimum keeps a set S, at first v alone. Let a neighbour u of S weigh as much
 * as its neighbours in S, and `slack` more. An optimum could trade its part of u's neighbours for
 * u, unless it keeps more than `slack` of those outside S and its border. If they are too light,
 * some optimum takes v. If they are too light without one of them, that one joins S. */
#include "vertex_cover/reduce/folder.h"

#define MAX_CONFINING 12

enum { BORDER, INSIDE };
enum { NOTHING = -1, CONTRADICTION = -2 };

/* A border vertex's `place` indexes its slack. */
typedef struct {
    Folder *f;
    int marks;
    List *border;
    Weight slack[512];
} Confinement;

static int join(Confinement *c, int s) {
    Folder *f = c->f;
    if (c->border->count + f->vertex[s].degree > (int)(sizeof c->slack / sizeof *c->slack))
        return 0;
    f->notes[s].mark = c->marks + INSIDE;
    FOR_ROW(f, s, u) {
        if (f->notes[u].mark != c->marks + BORDER) {
            f->notes[u].mark = c->marks + BORDER;
            c->slack[f->notes[u].place = c->border->count] = f->vertex[u].weight;
            list_add(f, c->border, u);
        }
        c->slack[f->notes[u].place] -= f->vertex[s].weight;
    }
    f->control->work += 5 * f->vertex[s].degree;
    return !f->failed;
}

/* The vertex that u forces into S, if any. */
static int consequence(const Confinement *c, int u, Weight slack) {
    const Folder *f = c->f;
    Weight heaviest = 0, others = 0;
    int forced = NOTHING, seen = 0;
    FOR_ROW(f, u, x) {
        seen++;
        if (f->notes[x].mark >= c->marks) continue;
        Weight weight = f->vertex[x].weight;
        if ((others += MIN(weight, heaviest)) > slack) break;
        if (weight > heaviest) heaviest = weight, forced = x;
    }
    f->control->work += 12 + 3 * seen;
    return others > slack ? NOTHING : others + heaviest <= slack ? CONTRADICTION : forced;
}

int cover_unconfined(Folder *f, int v) {
    Confinement c;
    c.f = f, c.marks = folder_marks(f, 2), c.border = &f->scratch[0];
    c.border->count = 0;
    for (int size = 0, next = v; size < MAX_CONFINING && next != NOTHING && join(&c, next);
         size++) {
        next = NOTHING;
        for (int i = 0; i < c.border->count; i++) {
            int found = c.slack[i] < 0 ? NOTHING : consequence(&c, c.border->item[i], c.slack[i]);
            if (found == CONTRADICTION) {
                folder_take(f, v);
                return 1;
            }
            if (found != NOTHING) next = found;
        }
    }
    return 0;
}
