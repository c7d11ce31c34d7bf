/* A quick order of the nodes, after Eades, Lin and Smyth: sinks go last, and of the rest the node
 * with the most weight going out, less that coming in, goes next. The arcs that point backwards
 * are the set. On a large graph it is left to the search to make it minimal. */
#include "arcs/arcs.h"

#define MANY_ARCS 20000

typedef struct {
    double surplus;
    int left[2]; /* the arcs that have it at each end, and an unplaced node at the other */
    int held;    /* those of them that come in and are kept */
    int place;   /* 0 until it has one */
} Node;

/* Sinks and sources cost nothing. A node that a kept arc holds back comes after all others. */
static double urgency(const Node *node) {
    return !node->left[TAIL] || !node->left[HEAD] ? -INFINITY
           : node->held                           ? INFINITY
                                                  : -node->surplus;
}

static void count(const Graph *g, Node *node, int a, int end, int change) {
    node->left[end] += change;
    if (g->weight[a] == KEPT) {
        node->held += end == HEAD ? change : 0;
    } else {
        node->surplus += (end == TAIL ? change : -change) * (double)g->weight[a];
    }
}

Status arcs_greedy(const Graph *g, uint8_t *set) {
    Arena arena = {0};
    Graph at[2] = {arcs_by_end(g, TAIL, NULL, &arena), arcs_by_end(g, HEAD, NULL, &arena)};
    int n = at->n, size = 0, front = 0, back = n + 1;
    Node *nodes = NEW(&arena, Node, n);
    Keyed *heap = NEW(&arena, Keyed, 2 * (size_t)n + (size_t)g->n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    for (int i = 0; i < 2 * g->n; i++) count(g, &nodes[g->adj[i]], i / 2, i % 2, 1);
    for (int v = 0; v < n; v++) heap_push(heap, &size, (Keyed){urgency(&nodes[v]), v});
    while (front + 1 < back) {
        Keyed top = heap_pop(heap, &size);
        Node *node = &nodes[top.item];
        if (node->place) continue;
        if (urgency(node) > top.key) {
            heap_push(heap, &size, (Keyed){urgency(node), top.item});
            continue;
        }
        node->place = node->left[TAIL] ? ++front : --back;
        for (int end = TAIL; end <= HEAD; end++) {
            FOR_NEIGHBOURS(&at[end], top.item, a) {
                int u = end_of(g, a, !end);
                if (nodes[u].place) continue;
                double before = urgency(&nodes[u]);
                count(g, &nodes[u], a, !end, -1);
                double now = urgency(&nodes[u]);
                if (now < before) heap_push(heap, &size, (Keyed){now, u});
            }
        }
    }
    for (int a = 0; a < g->n; a++) {
        set[a] = nodes[end_of(g, a, TAIL)].place >= nodes[end_of(g, a, HEAD)].place;
    }
    return arena_finish(&arena, g->n > MANY_ARCS ? FVS_OK : fvs_make_minimal(g, set));
}
