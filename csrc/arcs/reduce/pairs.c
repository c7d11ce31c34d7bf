/* The rules for arcs between the same two nodes. */
#include "arcs/reduce/list.h"

/* An order has them all forward or all backward, so they are one arc. */
int merge_parallel_arcs(ArcList *list) {
    Graph *g = &list->g, out = arcs_by_end(g, TAIL, NULL, &list->scratch);
    int *arc_to = NEW(&list->scratch, int, out.n), changed = 0; /* counted from 1 */
    for (int v = 0; v < out.n && !list->scratch.failed; v++) {
        FOR_NEIGHBOURS(&out, v, a) {
            int *slot = &arc_to[end_of(g, a, HEAD)], first = *slot - 1;
            if (first < 0 || end_of(g, first, TAIL) != v) {
                *slot = a + 1;
                continue;
            }
            int is_kept = g->weight[a] == KEPT || g->weight[first] == KEPT;
            g->weight[first] = is_kept ? KEPT : g->weight[first] + g->weight[a];
            g->weight[a] = 0;
            arc_record(list, UNDO_TAKE_IF_TAKEN, a, first);
            changed = 1;
        }
    }
    return changed;
}

/* Lets out every arc that points forward in an order of what the set leaves. */
static Status keep_forward_arcs(const Graph *g, uint8_t *set) {
    Arena arena = {0};
    Graph nodes = node_graph(g, set, &arena);
    uint8_t *none = NEW(&arena, uint8_t, nodes.n);
    int *place = NEW(&arena, int, nodes.n), *order = NEW(&arena, int, nodes.n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    if (topological_order(&nodes, none, NULL, place, order) < nodes.n) {
        return arena_finish(&arena, FVS_OK); /* The final check reports it. */
    }
    for (int i = 0; i < nodes.n; i++) place[order[i]] = i;
    for (int a = 0; a < g->n; a++) set[a] = place[end_of(g, a, TAIL)] >= place[end_of(g, a, HEAD)];
    return arena_finish(&arena, FVS_OK);
}

static void tidy_after_lifting(ArcList *list) {
    Trail *trail = list->kernel->trail;
    trail->input = (Graph){.n = list->input->n, .adj = NEW(&trail->arena, int, 2 * list->input->n)};
    if ((list->failed |= trail->arena.failed)) return;
    COPY(trail->input.adj, list->input->adj, 2 * list->input->n);
    trail->tidy = keep_forward_arcs;
}

/* An order has just one of two opposite arcs backward, so the lighter weight is paid anyway and
 * comes off both. Lifting takes the lighter arc, and then lets an order of the input's nodes
 * decide. So this rule runs only before any of them is merged with another. */
int cancel_opposite_arcs(ArcList *list) {
    if (list->round > 0) return 0;
    Graph *g = &list->g, out = arcs_by_end(g, TAIL, NULL, &list->scratch);
    Graph in = arcs_by_end(g, HEAD, NULL, &list->scratch);
    int *arc_to = NEW(&list->scratch, int, out.n), changed = 0; /* counted from 1 */
    for (int v = 0; v < out.n && !list->scratch.failed; v++) {
        FOR_NEIGHBOURS(&out, v, a) arc_to[end_of(g, a, HEAD)] = a + 1;
        FOR_NEIGHBOURS(&in, v, b) {
            int a = arc_to[end_of(g, b, TAIL)] - 1;
            if (a < 0 || end_of(g, a, TAIL) != v || !g->weight[a] || !g->weight[b]) continue;
            int light = g->weight[a] < g->weight[b] ? a : b, heavy = a + b - light;
            if (g->weight[heavy] != KEPT) g->weight[heavy] -= g->weight[light];
            arc_take(list, light);
            if (!g->weight[heavy]) arc_take(list, heavy);
            changed = 1;
        }
    }
    if (changed) tidy_after_lifting(list);
    return changed;
}
