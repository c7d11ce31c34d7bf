/* Annealing an order of the nodes. The set is the arcs that point backwards.
 *
 * Each node has a place between 0 and 1, so there is no list to keep in order. A move lifts one
 * node out and draws its new place: each gap between its neighbours with a chance in proportion to
 * its length and to exp(-weight / temperature). A node's links stay sorted from its last move. */
#include "arcs/arcs.h"

#define FROZEN 9      /* temperatures above the best gap, from which another has no chance */
#define MAX_SHIFTS 32 /* for each link, after which sorting by insertion gives way */

typedef struct {
    Weight change; /* of the set, when the node moves from before `other` to after it */
    int other;
    int wall; /* for a kept arc: 1 if the node must stay before `other`, -1 if after */
} Link;

typedef struct {
    Walk walk;
    int nodes, *start;
    Link *links, *spare;
    double *place;
    Weight total;
    Graph out;
    double *key, *chance; /* scratch, like the rest */
    Weight *cost;
    Keyed *keyed;
    int *waiting, *ready;
} Order;

static Walk *create(const Graph *g, Arena *arena) {
    Order *o = NEW(arena, Order, 1);
    Graph out = arcs_by_end(g, TAIL, NULL, arena);
    int n = out.n, most = 0, *start = NEW(arena, int, n + 2);
    Link *links = NEW(arena, Link, 2 * g->n);
    if (arena->failed) return NULL;
    for (int at = 0; at < 2 * g->n; at++) start[g->adj[at] + 2]++;
    for (int v = 0; v < n; v++) {
        most = MAX(most, start[v + 2]);
        start[v + 2] += start[v + 1];
    }
    for (int at = 0; at < 2 * g->n; at++) {
        int sign = at % 2 == TAIL ? 1 : -1, is_kept = g->weight[at / 2] == KEPT;
        links[start[g->adj[at] + 1]++] =
            (Link){is_kept ? 0 : sign * g->weight[at / 2], g->adj[at ^ 1], is_kept * sign};
    }
    *o = (Order){.nodes = n, .start = start, .links = links, .out = out};
    o->spare = NEW(arena, Link, most);
    o->place = NEW(arena, double, n);
    o->key = NEW(arena, double, most + 2);
    o->chance = NEW(arena, double, most + 1);
    o->cost = NEW(arena, Weight, most + 1);
    o->keyed = NEW(arena, Keyed, 2 * most);
    o->waiting = NEW(arena, int, n);
    o->ready = NEW(arena, int, n);
    return &o->walk;
}

static int is_backward(const Order *o, int a) {
    return o->place[end_of(&o->walk.g, a, TAIL)] >= o->place[end_of(&o->walk.g, a, HEAD)];
}

static void load(Walk *walk, const uint8_t *set) {
    Order *o = (Order *)walk;
    const Graph *g = &walk->g;
    int count = 0;
    for (int a = 0; a < g->n; a++) o->waiting[end_of(g, a, HEAD)] += !set[a];
    for (int v = 0; v < o->nodes; v++) {
        if (!o->waiting[v]) o->ready[count++] = v;
    }
    for (int done = 0; done < count; done++) {
        o->place[o->ready[done]] = (done + 0.5) / o->nodes;
        FOR_NEIGHBOURS(&o->out, o->ready[done], a) {
            int head = end_of(g, a, HEAD);
            if (!set[a] && !--o->waiting[head]) o->ready[count++] = head;
        }
    }
    o->total = 0;
    for (int a = 0; a < g->n; a++) o->total += is_backward(o, a) ? g->weight[a] : 0;
}

static void store(const Walk *walk, uint8_t *set) {
    for (int a = 0; a < walk->g.n; a++) set[a] = (uint8_t)is_backward((const Order *)walk, a);
}

/* Sorts the links by their places, which go to key[1..count]. Gives the work. */
static int64_t sort_links(Order *o, Link *links, int count) {
    double *key = o->key + 1;
    int64_t shifts = 0;
    key[-1] = 0;
    key[count] = 1;
    for (int i = 0; i < count; i++) key[i] = o->place[links[i].other];
    for (int i = 1; i < count; i++) {
        if (key[i - 1] <= key[i]) continue;
        double own = key[i];
        Link link = links[i];
        int at = i;
        for (; key[at - 1] > own; at--) key[at] = key[at - 1], links[at] = links[at - 1];
        key[at] = own, links[at] = link;
        if ((shifts += i - at) <= MAX_SHIFTS * (int64_t)count) continue;
        for (int j = 0; j < count; j++) o->keyed[j] = (Keyed){key[j], j};
        sort_keyed(o->keyed, count);
        COPY(o->spare, links, count);
        for (int j = 0; j < count; j++)
            key[j] = o->keyed[j].key, links[j] = o->spare[o->keyed[j].item];
        return shifts + 40 * (int64_t)count;
    }
    return 3 * shifts + 10 * (int64_t)count;
}

static int64_t move(Order *o, int v, double temperature) {
    Link *links = o->links + o->start[v];
    int count = o->start[v + 1] - o->start[v], first = 0, last = count, now = 0;
    int64_t work = 60 + sort_links(o, links, count);
    const double *key = o->key;
    Weight *cost = o->cost, least = INT64_MAX;
    for (int i = 0; i < count; i++) {
        cost[i + 1] = cost[i] + links[i].change;
        now += key[i + 1] < o->place[v];
        if (links[i].wall < 0) first = i + 1;
        if (links[i].wall > 0) last = MIN(last, i);
    }
    for (int gap = first; gap <= last; gap++) least = MIN(least, cost[gap]);
    double sum = 0;
    for (int gap = first; gap <= last; gap++) {
        double excess = (double)(cost[gap] - least) / temperature;
        if (excess < FROZEN) sum += (key[gap + 1] - key[gap]) * expf((float)-excess), work += 8;
        o->chance[gap] = sum;
    }
    double drawn = sum * random_unit(&o->walk.random);
    int gap = first;
    while (gap < last && o->chance[gap] <= drawn) gap++;
    double place = key[gap] + (key[gap + 1] - key[gap]) * random_unit(&o->walk.random);
    if (place > key[gap] && place < key[gap + 1]) {
        o->place[v] = place;
        o->total += cost[gap] - cost[now];
    }
    return work;
}

/* The annealer counts in arcs, so a range of them stands for its share of the nodes. */
static int64_t sweep(Walk *walk, int first, int end) {
    Order *o = (Order *)walk;
    int64_t work = 0, nodes = o->nodes;
    double temperature = MAX(1e-3, walk->temperature);
    for (int64_t v = first * nodes / walk->g.n; v < end * nodes / walk->g.n; v++) {
        work += move(o, (int)v, temperature);
    }
    walk->total = o->total;
    return work;
}

const Moves arc_moves = {create, load, store, sweep, NULL, .heat = 2, .is_complete = 1};
