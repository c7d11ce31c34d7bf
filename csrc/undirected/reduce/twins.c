/* Twins. If a and b both stay, all paths between them but one must be cut. Once cutting their
 * common neighbours of degree 2 costs as much as a, one of the two may as well go: a double edge.
 */
#include "undirected/reduce/reducer.h"

int double_by_twins(Reducer *r, int a) {
    if (!r->has_light_paths || r->rules != ALL_RULES) return 0;
    Editable *e = &r->e;
    r->stamp++;
    for (int i = 0; i < e->vertex[a].length; i++) {
        Arc arc = arcs(e, a)[i];
        int v = arc.to;
        if (e->vertex[v].degree != 2 || e->vertex[v].length != 2 || is_kept(r, v)) continue;
        int b = arcs(e, v)[1 - arc.twin].to;
        if (r->mark[b] != r->stamp) {
            r->mark[b] = r->stamp;
            r->twin_total[b] = r->twin_heaviest[b] = 0;
        }
        r->twin_total[b] += weight_of(r, v);
        r->twin_heaviest[b] = MAX(r->twin_heaviest[b], weight_of(r, v));
        if (r->twin_total[b] < weight_of(r, a)) continue;
        int direct = editable_multiplicity(e, a, b);
        if (direct == 2) continue;
        if (direct == 1 || r->twin_total[b] - r->twin_heaviest[b] >= weight_of(r, a)) {
            reducer_join(r, a, b, 2);
            return 1;
        }
    }
    return 0;
}
