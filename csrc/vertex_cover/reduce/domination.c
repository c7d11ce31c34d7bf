/* A vertex that is better to keep than some or all of its neighbours. */
#include "vertex_cover/reduce/folder.h"

#define LONG_ROW 16 /* times the other, from which searching it beats a merge */

/* Whether each other neighbour of u is one of its neighbour v. */
static int sees_all_of(const Folder *f, int v, int u, int64_t *work) {
    const int *at = f->vertex[v].row, *end = at + f->vertex[v].degree;
    int spare = f->vertex[v].degree - f->vertex[u].degree + 1;
    if (spare <= 0) return 0;
    int is_long = spare > LONG_ROW * f->vertex[u].degree;
    FOR_ROW(f, u, x) {
        if (x == v) continue;
        for (ptrdiff_t size = end - at; is_long && size > 1; size -= size / 2) {
            at += at[size / 2] <= x ? size / 2 : 0;
        }
        while (at < end && *at < x && spare-- > 0) at++;
        *work += is_long ? 30 : 4;
        if (at == end || *at++ != x) return 0;
    }
    return 1;
}

/* At most one of a clique stays, and u can always be the one. So u's weight is safe, and each
 * neighbour is worth only what it has beyond that. */
static void pass_weight_on(Folder *f, int u) {
    Weight own = f->vertex[u].weight;
    List *clique = &f->scratch[0];
    clique->count = 0;
    FOR_ROW(f, u, v) list_add(f, clique, v);
    for (int i = 0; i < clique->count; i++) {
        int v = clique->item[i];
        folder_record(f, UNDO_TAKE_IF_KEPT, u, v);
        folder_set_weight(f, v, f->vertex[v].weight - own);
        f->now.offset += own;
    }
    folder_remove(f, u);
}

int cover_domination(Folder *f, int u) {
    Weight own = f->vertex[u].weight, around = 0;
    FOR_ROW(f, u, v) {
        if ((around += f->vertex[v].weight) > own) break;
    }
    if (around <= own) {
        folder_keep(f, u);
        return 1;
    }
    int is_clique = (f->rules & TRANSFER) != 0;
    int64_t *work = &f->control->work;
    *work += 10 + 8 * f->vertex[u].degree;
    FOR_ROW(f, u, v) {
        int is_lighter = f->vertex[v].weight <= own;
        if (!is_lighter && !is_clique) continue;
        if (!sees_all_of(f, v, u, work)) {
            is_clique = 0;
        } else if (is_lighter) {
            /* Wherever v stays, u can stay instead. */
            folder_take(f, v);
            return 1;
        }
    }
    if (is_clique) pass_weight_on(f, u);
    return is_clique;
}
