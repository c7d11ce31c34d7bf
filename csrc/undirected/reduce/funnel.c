/* The funnel, a rule from vertex cover.
 *
 * Let u and v be equally heavy neighbours with only double edges, and let the other neighbours of v
 * be a clique of double edges, none heavier. Then exactly one of the two may as well stay. That is
 * possible just if all other neighbours of one of them go, which double edges across can say. */
#include "undirected/reduce/reducer.h"

#define MAX_CLIQUE 4
#define MAX_FAR 48

static int is_all_double(const Reducer *r, int v) {
    return r->e.vertex[v].degree == 2 * r->e.vertex[v].length;
}

static int list_others(const Reducer *r, int v, int skipped, int *others) {
    int count = 0;
    for (int i = 0; i < r->e.vertex[v].length; i++) {
        if (arcs(&r->e, v)[i].to != skipped) others[count++] = arcs(&r->e, v)[i].to;
    }
    return count;
}

static int is_light_clique(Reducer *r, const int *members, int count, Weight most) {
    for (int i = 0; i < count; i++) {
        if (weight_of(r, members[i]) > most) return 0;
        for (int j = 0; j < i; j++) {
            if (reducer_known_edges(r, members[i], members[j]) < 2) return 0;
        }
    }
    return 1;
}

static void fold(Reducer *r, int v, int u, const int *near, int count) {
    int far[MAX_FAR], far_count = list_others(r, u, v, far);
    r->kernel->offset += weight_of(r, v);
    reducer_record(r, (Undo){.kind = UNDO_TAKE_IF_KEPT, .vertex = u, .witness = v});
    editable_delete(&r->e, u);
    editable_delete(&r->e, v);
    for (int i = 0; i < count; i++) {
        reducer_record(r, (Undo){.kind = UNDO_TAKE_IF_KEPT, .vertex = v, .witness = near[i]});
        for (int j = 0; j < far_count; j++) {
            if (near[i] == far[j]) {
                reducer_postpone(r, near[i], NONE);
            } else {
                reducer_join(r, near[i], far[j], 2);
            }
        }
    }
}

int fold_funnel(Reducer *r, int v) {
    int count = r->e.vertex[v].length - 1, near[MAX_CLIQUE];
    if (r->rules != ALL_RULES || count > MAX_CLIQUE || !is_all_double(r, v)) return 0;
    for (int i = 0; i <= count; i++) {
        int u = arcs(&r->e, v)[i].to, far_count = r->e.vertex[u].length - 1;
        if (weight_of(r, u) != weight_of(r, v) || !is_all_double(r, u)) continue;
        if (count * far_count > MAX_FAR || far_count > MAX_FAR) continue;
        list_others(r, v, u, near);
        if (!is_light_clique(r, near, count, weight_of(r, v))) continue;
        fold(r, v, u, near, count);
        return 1;
    }
    return 0;
}
