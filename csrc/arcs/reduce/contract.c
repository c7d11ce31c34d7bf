/* A node's only arc in is never needed if it weighs as much as all its arcs out, which meet the
 * same cycles. Keeping it merges the node with the arc's tail. The same holds the other way round.
 * So a path shrinks to its lightest arc. */
#include "arcs/reduce/list.h"

typedef struct {
    int count[2], arc[2]; /* of the arcs that have it at each end; one of them */
    Weight total[2];
    int has_grown; /* by a merge, so that the rest is out of date */
} Node;

int contract_lone_arcs(ArcList *list) {
    Graph *g = &list->g;
    int n = node_count(g), *root = NEW(&list->scratch, int, n), changed = 0;
    Node *nodes = NEW(&list->scratch, Node, n);
    if (list->scratch.failed) return 0;
    for (int v = 0; v < n; v++) root[v] = v;
    for (int at = 0; at < 2 * g->n; at++) {
        Node *node = &nodes[g->adj[at]];
        Weight weight = g->weight[at / 2], *total = &node->total[at % 2];
        node->count[at % 2]++;
        node->arc[at % 2] = at / 2;
        *total = weight == KEPT || *total == KEPT ? KEPT : *total + weight;
    }
    for (int v = 0; v < n; v++) {
        Node *node = &nodes[v];
        for (int end = TAIL; end <= HEAD && !node->has_grown; end++) {
            if (node->count[end] != 1 || node->total[end] < node->total[!end]) continue;
            root[v] = find_root(root, end_of(g, node->arc[end], !end));
            nodes[root[v]].has_grown = node->has_grown = changed = 1;
            g->weight[node->arc[end]] = 0;
        }
    }
    for (int at = 0; at < 2 * g->n && changed; at++) g->adj[at] = find_root(root, g->adj[at]);
    return changed;
}
