/* A cycle stays within one block, so each block gets its own copy of a cut node. */
#include "arcs/reduce/list.h"

static Graph without_directions(const Graph *g, Arena *arena) {
    int n = node_count(g);
    Graph both = {n, NEW(arena, int, n + 2), NEW(arena, int, 2 * g->n), NULL, NULL};
    if (arena->failed) return both;
    for (int at = 0; at < 2 * g->n; at++) both.start[g->adj[at] + 2]++;
    for (int v = 0; v < n; v++) both.start[v + 2] += both.start[v + 1];
    for (int at = 0; at < 2 * g->n; at++) both.adj[both.start[g->adj[at] + 1]++] = g->adj[at ^ 1];
    return both;
}

int split_at_cut_nodes(ArcList *list) {
    Arena *scratch = &list->scratch;
    Graph *g = &list->g, both = without_directions(g, scratch);
    int n = both.n, changed = 0;
    Blocks blocks = {0, NEW(scratch, int, n + 1), NEW(scratch, int, 2 * n)};
    /* The copy of each node in the block that it does not hang on, and the last of that block. */
    int *own = NEW(scratch, int, n), *last = NEW(scratch, int, n);
    uint8_t *uses = NEW(scratch, uint8_t, n);
    if ((list->failed |= scratch->failed || fvs_blocks(&both, &blocks) != FVS_OK)) return 0;
    for (int v = 0; v < n; v++) last[v] = INT32_MAX;
    for (int block = 0; block < blocks.count; block++) {
        int end = blocks.start[block + 1] - 1;
        for (int at = blocks.start[block]; at <= end; at++) {
            int v = blocks.vertex[at];
            changed |= uses[v];
            uses[v] = 1;
            if (at < end) own[v] = at, last[v] = end;
        }
    }
    /* Leaves come first, so an arc lies in the earlier of its ends' blocks. */
    for (int a = 0; a < g->n && changed; a++) {
        int *ends = g->adj + 2 * a, block = MIN(last[ends[TAIL]], last[ends[HEAD]]);
        for (int end = TAIL; end <= HEAD; end++) {
            ends[end] = last[ends[end]] == block ? own[ends[end]] : block;
        }
    }
    return changed;
}
