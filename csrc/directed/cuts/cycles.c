/* Cycle rows: the sum of x over a directed cycle is at least 1.
 *
 * Dijkstra's search runs forward and backward from a source until the two sides meet, which on
 * most graphs is long before either has seen much. Lengths lie on vertices, so the first arc to
 * reach one is the best. The source then leaves the graph, so no cycle comes twice. */
#include "directed/directed.h"

#define STEP 1e-7 /* added to every length, so that a shortest cycle has no chord */

typedef struct {
    double distance; /* from the source, with this vertex's length and without the source's */
    int stamp, parent;
} Label;

typedef struct {
    Graph g;
    Label *label;
    Keyed *heap;
    int size;
    int64_t scanned;
} Side;

typedef struct {
    Side side[2];
    double *length; /* infinite for a vertex that has left */
    int source, stamp;
    double best; /* the shortest way round so far, or the length that is too long */
    int end[2];  /* the arc at which its halves meet */
    int *cycle;
    int64_t work;
} Search;

static void scan(Search *s, int way, int v) {
    Side *side = &s->side[way];
    const Side *other = &s->side[!way];
    double here = side->label[v].distance;
    /* All that is nearer on the other side has been scanned there, and would be met now. */
    double beyond = other->size ? other->heap[0].key : 0;
    side->scanned += 2 + degree(&side->g, v);
    FOR_NEIGHBOURS(&side->g, v, u) {
        double distance = here + s->length[u];
        if (distance >= s->best) continue;
        if (other->label[u].stamp == s->stamp && here + other->label[u].distance < s->best) {
            s->best = here + other->label[u].distance;
            s->end[way] = v;
            s->end[!way] = u;
        }
        if (side->label[u].stamp == s->stamp) continue;
        side->label[u] = (Label){distance, s->stamp, v};
        if (distance + beyond >= s->best) continue;
        heap_push(side->heap, &side->size, (Keyed){distance, u});
        s->work += 40;
    }
}

/* Gives the size of the shortest cycle through the source, if it is shorter than `limit`. */
static int shortest_cycle(Search *s, int source, double limit) {
    Side *side = s->side;
    s->best = limit - s->length[source];
    s->length[source] = INFINITY;
    s->stamp++;
    s->end[0] = -1;
    for (int way = 0; way < 2; way++) {
        side[way].label[source] = (Label){0, s->stamp, -1};
        side[way].scanned = side[way].size = 0;
    }
    FOR_NEIGHBOURS(&side->g, source, u) {
        if (u == source && s->best > 0) return s->cycle[0] = source, 1;
    }
    for (int way = 0; way < 2; way++) scan(s, way, source);
    while (side[0].size && side[1].size && side[0].heap[0].key + side[1].heap[0].key < s->best) {
        int way = side[1].scanned < side[0].scanned;
        scan(s, way, heap_pop(side[way].heap, &side[way].size).item);
    }
    s->work += 6 * (side[0].scanned + side[1].scanned);
    if (s->end[0] < 0) return 0;
    int count = 0;
    s->cycle[count++] = source;
    for (int way = 0; way < 2; way++) {
        for (int v = s->end[way]; v != source; v = side[way].label[v].parent) s->cycle[count++] = v;
    }
    return count;
}

/* Strikes the vertices that lie on no cycle of the others. */
static int strike_acyclic(Search *s, Arena *arena) {
    const Graph *g = &s->side[0].g;
    uint8_t *ignored = NEW(arena, uint8_t, g->start[g->n]);
    if (!ignored) return 0;
    for (int at = 0; at < g->start[g->n]; at++) ignored[at] = s->length[g->adj[at]] == INFINITY;
    int *component = s->cycle;
    if (fvs_strong_components(g, ignored, component) < 0) return 0;
    for (int v = 0; v < g->n; v++) {
        int is_cyclic = 0;
        FOR_NEIGHBOURS(g, v, u) is_cyclic |= component[u] == component[v];
        if (!is_cyclic) s->length[v] = INFINITY;
    }
    return 1;
}

Status directed_cycle_rows(const Graph *g, const double *x, Rows *rows, Control *control) {
    int n = g->n, known = rows->count;
    Arena arena = {0};
    Search s = {.side = {{.g = *g}, {.g = graph_reversed(g, &arena)}}};
    for (int way = 0; way < 2; way++) {
        s.side[way].label = NEW(&arena, Label, n);
        s.side[way].heap = NEW(&arena, Keyed, n);
    }
    s.length = NEW(&arena, double, n);
    s.cycle = NEW(&arena, int, 2 * n);
    int *order = NEW(&arena, int, n);
    uint8_t *is_used = NEW(&arena, uint8_t, n);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    double step = MIN(STEP, 0.1 / (n + 1)), total = 0;
    for (int v = 0; v < n; v++) {
        s.length[v] = x[v] > 1 - MIN_VIOLATION ? INFINITY : MAX(0, x[v]) + step;
        total += x[v];
    }
    if (!strike_acyclic(&s, &arena)) return arena_finish(&arena, FVS_NO_MEMORY);
    /* Each point gets another order, so that a turn that ends early leaves no vertex out for long.
     */
    uint64_t random;
    memcpy(&random, &total, sizeof random);
    for (int v = 0; v < n; v++) {
        int place = random_below(&random, v + 1);
        order[v] = order[place];
        order[place] = v;
    }
    int64_t end = turn_end(g, control);
    control_spend(control, 15 * (int64_t)graph_size(g));
    for (int i = 0; i < n && !control->stopped; i++) {
        if (control->work >= end && rows->count > known) break;
        if (s.length[order[i]] == INFINITY || is_used[order[i]]) continue;
        s.work = 0;
        int size = shortest_cycle(&s, order[i], 1 - MIN_VIOLATION);
        for (int j = 0; j < size; j++) is_used[s.cycle[j]] = 1;
        if (size && !rows_add(rows, s.cycle, NULL, size, 1)) {
            return arena_finish(&arena, FVS_NO_MEMORY);
        }
        control_spend(control, s.work);
    }
    return arena_finish(&arena, FVS_OK);
}
