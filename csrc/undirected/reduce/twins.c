/* Twins. If a and b both stay, all paths between them but one must be cut. Suppose that cutting
 * their common neighbours of degree 2 costs as much as a, or those of degree 2 and 3 as much as a
 * and b. Taking that instead makes leaves of them, so one of the two may as well go: a double edge.
 */
#include "undirected/reduce/reducer.h"

/* Sums up the paths from a through vertices of at most this degree. Lists their ends. */
static int count_paths(Reducer *r, int a, int most) {
    const Editable *e = &r->e;
    int count = 0;
    r->stamp++;
    for (int i = 0; i < e->vertex[a].length; i++) {
        int v = arcs(e, a)[i].to, length = e->vertex[v].length;
        if (length > most || e->vertex[v].degree != length || is_kept(r, v)) continue;
        for (int j = 0; j < length; j++) {
            int b = arcs(e, v)[j].to;
            if (b == a) continue;
            if (r->mark[b] != r->stamp) r->paths[r->ends[count++] = b] = (Paths){0};
            r->mark[b] = r->stamp;
            r->paths[b].total += weight_of(r, v);
            r->paths[b].heaviest = MAX(r->paths[b].heaviest, weight_of(r, v));
        }
    }
    for (int i = 0; count && i < e->vertex[a].length; i++) {
        Arc arc = arcs(e, a)[i];
        if (r->mark[arc.to] == r->stamp) r->paths[arc.to].direct = arc.multiplicity;
    }
    return count;
}

/* Each exchange takes a, which satisfies the other new edges too. So all are added at once. */
static int double_by_paths(Reducer *r, int a, int most) {
    int changed = 0;
    for (int i = 0, count = count_paths(r, a, most); i < count; i++) {
        int b = r->ends[i];
        Weight surplus = r->paths[b].total - weight_of(r, a);
        if (surplus >= 0 && most == 3) surplus -= weight_of(r, b);
        if (surplus < 0) continue;
        int direct = r->paths[b].direct;
        if (direct == 2 || (direct == 0 && surplus < r->paths[b].heaviest)) continue;
        reducer_join(r, a, b, 2);
        changed = 1;
    }
    return changed;
}

int double_by_twins(Reducer *r, int a) {
    if (r->rules == DECISIONS_ONLY) return 0;
    if (r->has_light_paths && double_by_paths(r, a, 2)) return 1;
    return r->rules == ALL_RULES && double_by_paths(r, a, 3);
}
