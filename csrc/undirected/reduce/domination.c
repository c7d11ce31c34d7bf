/* Domination. If u stays, all its double neighbours go. Should that leave one of them, no lighter
 * than u, with a single edge elsewhere at most, the two can swap; so u may as well go. */
#include "undirected/reduce/reducer.h"

int take_if_dominating(Reducer *r, int u) {
    const Editable *e = &r->e;
    const Arc *row = arcs(e, u);
    int length = e->vertex[u].length, doubles = e->vertex[u].degree - length;
    if (doubles == 0) return 0;
    r->mark[u] = ++r->stamp;
    for (int i = 0; i < length; i++) {
        if (row[i].multiplicity == 2) r->mark[row[i].to] = r->stamp;
    }
    for (int i = 0; i < length; i++) {
        int v = row[i].to, elsewhere = 0;
        if (row[i].multiplicity == 1 || weight_of(r, v) < weight_of(r, u)) continue;
        if (e->vertex[v].length > doubles + 1) continue;
        for (int j = 0; j < e->vertex[v].length && elsewhere <= 1; j++) {
            Arc arc = arcs(e, v)[j];
            if (r->mark[arc.to] != r->stamp) elsewhere += arc.multiplicity;
        }
        if (elsewhere > 1) continue;
        reducer_take(r, u);
        return 1;
    }
    return 0;
}
