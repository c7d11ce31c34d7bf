/* Lists the chordless cycles of one-way arcs, shortest first. With the two-way pairs they are all
 * that a set must meet, since a cycle with a chord holds a shorter one.
 *
 * Each length is one depth-first search from each cycle's first vertex. The distances back to that
 * vertex prune it. */
#include "directed/directed.h"

#define MAX_LENGTH 12

typedef struct {
    Graph g, back, one_way, one_way_back;
    int *touching; /* the arcs that join a vertex to the path, but for those into its start */
    int *distance, *near;
    int path[MAX_LENGTH], cursor[MAX_LENGTH];
    Control *control;
} Lister;

static Graph without_opposites(const Graph *g, const Graph *back, Arena *arena) {
    if (arena->failed) return *g;
    Graph out = graph_allocate(g->n, g->start[g->n], g->problem, arena);
    for (int v = 0, count = 0; v < g->n && !arena->failed; v++) {
        int at = back->start[v], end = back->start[v + 1];
        FOR_NEIGHBOURS(g, v, u) {
            while (at < end && back->adj[at] < u) at++;
            if (at == end || back->adj[at] != u) out.adj[count++] = u;
        }
        out.start[v + 1] = count;
    }
    return out;
}

static void touch(Lister *l, int depth, int change) {
    int v = l->path[depth];
    FOR_NEIGHBOURS(&l->g, v, u) l->touching[u] += change;
    if (depth)
        FOR_NEIGHBOURS(&l->back, v, u) l->touching[u] += change;
    l->control->work += 10 + degree(&l->g, v) + degree(&l->back, v);
}

/* Sets the distances to `source` up to `reach`, and lists the vertices that have one. */
static int measure(Lister *l, int source, int reach) {
    int count = 0;
    l->near[count++] = source;
    for (int i = 0; i < count && l->distance[l->near[i]] < reach; i++) {
        FOR_NEIGHBOURS(&l->one_way_back, l->near[i], u) {
            if (u <= source || l->distance[u]) continue;
            l->distance[l->near[count++] = u] = l->distance[l->near[i]] + 1;
        }
        l->control->work += 8 + 4 * degree(&l->one_way_back, l->near[i]);
    }
    return count;
}

static int list_from(Lister *l, int source, int length, int64_t end, Rows *rows) {
    const Graph *g = &l->one_way;
    int reach = (length + 1) / 2, near = measure(l, source, reach), depth = 0, has_room = 1;
    l->path[0] = source;
    l->cursor[0] = g->start[source];
    for (touch(l, 0, 1); depth >= 0;) {
        if (l->cursor[depth] == g->start[l->path[depth] + 1] || near == 1 || !has_room ||
            control_spend(l->control, 5) || l->control->work > end) {
            touch(l, depth--, -1);
            continue;
        }
        int v = g->adj[l->cursor[depth]++], left = length - depth - 1;
        int distance = l->distance[v] ? l->distance[v] : reach + 1;
        if (v <= source || l->touching[v] != 1 || distance > left) continue;
        l->path[depth + 1] = v;
        if (distance == 1) {
            if (left == 1) has_room = rows_add(rows, l->path, NULL, length, 1);
        } else {
            l->cursor[++depth] = g->start[v];
            touch(l, depth, 1);
        }
    }
    for (int i = 0; i < near; i++) l->distance[l->near[i]] = 0;
    return has_room;
}

Status fvs_chordless_cycles(const Graph *g, int most, int64_t effort, Rows *rows,
                            Control *control) {
    Arena arena = {0};
    Lister l = {.g = *g, .back = graph_reversed(g, &arena), .control = control};
    l.one_way = without_opposites(g, &l.back, &arena);
    l.one_way_back = without_opposites(&l.back, g, &arena);
    l.touching = NEW(&arena, int, g->n);
    l.distance = NEW(&arena, int, g->n);
    l.near = NEW(&arena, int, g->n);
    int has_room = !arena.failed;
    int64_t end = control->work + effort;
    for (int length = 3; length <= MAX_LENGTH && has_room; length++) {
        int shorter = rows->count;
        for (int v = 0; v < g->n && has_room && rows->count <= most; v++) {
            if (control->stopped || control->work > end) break;
            if (degree(&l.one_way, v)) has_room = list_from(&l, v, length, end, rows);
        }
        if (rows->count <= most) continue;
        rows->count = shorter;
        break;
    }
    return arena_finish(&arena, has_room ? FVS_OK : FVS_NO_MEMORY);
}
