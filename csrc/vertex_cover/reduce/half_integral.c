/* Some optimum agrees with every whole value in an optimum of the LP on the edges (Nemhauser and
 * Trotter).
 *
 * That LP is a maximum flow from a left copy of each vertex to the right copies of its neighbours.
 * Its optima are the minimum cuts, and the strong components of the residual graph give the one
 * with the fewest halves (Iwata, Oka and Yoshida). The flow is found by Dinic's method. */
#include "vertex_cover/reduce/folder.h"

#define EFFORT 400 /* for each vertex and entry, after which the rule gives up */

/* The left copy of v is v, and the right one n + v. Both have the row of v. */
typedef struct {
    int n, *name, *start, *adj, *mirror;
    Weight *flow;  /* on each entry, from the left copy of its row's vertex */
    Weight *spare; /* what each copy may still send or receive */
    int *level, *cursor, *list;
    int64_t work;
} Network;

static Network network_of(Folder *f, Arena *arena) {
    int n = f->now.live;
    Network net = {.n = n, .name = NEW(arena, int, n), .start = NEW(arena, int, n + 1)};
    net.adj = NEW(arena, int, f->now.entries);
    net.mirror = NEW(arena, int, f->now.entries);
    net.flow = NEW(arena, Weight, f->now.entries);
    net.spare = NEW(arena, Weight, 2 * n);
    net.level = NEW(arena, int, 2 * n);
    net.cursor = NEW(arena, int, 2 * n);
    net.list = NEW(arena, int, 2 * n);
    if (arena->failed) return net;
    for (int v = 0, i = 0; v < f->now.n; v++) {
        if (!f->vertex[v].weight) continue;
        net.name[f->notes[v].place = i] = v;
        net.spare[i] = net.spare[n + i] = f->vertex[v].weight;
        net.cursor[i] = net.start[i];
        net.start[i + 1] = net.start[i] + f->vertex[v].degree;
        i++;
    }
    for (int i = 0, at = 0; i < n; i++) {
        FOR_ROW(f, net.name[i], u) {
            net.adj[at] = f->notes[u].place;
            net.mirror[at++] = net.cursor[f->notes[u].place]++;
        }
    }
    return net;
}

static int row_of(const Network *net, int copy) { return copy < net->n ? copy : copy - net->n; }

/* The copy that an entry leads to in the residual graph, or -1. */
static int residual_head(const Network *net, int copy, int at) {
    if (copy < net->n) return net->n + net->adj[at];
    return net->flow[net->mirror[at]] ? net->adj[at] : -1;
}

/* Levels count from 1. Gives whether more flow can pass. */
static int find_levels(Network *net) {
    int count = 0, is_open = 0;
    for (int copy = 0; copy < 2 * net->n; copy++) {
        net->cursor[copy] = net->start[row_of(net, copy)];
        if ((net->level[copy] = copy < net->n && net->spare[copy])) net->list[count++] = copy;
    }
    for (int i = 0; i < count; i++) {
        int copy = net->list[i], end = net->start[row_of(net, copy) + 1];
        is_open |= copy >= net->n && net->spare[copy];
        net->work += 10 + 6 * (end - net->cursor[copy]);
        for (int at = net->cursor[copy]; at < end; at++) {
            int head = residual_head(net, copy, at);
            if (head < 0 || net->level[head]) continue;
            net->level[net->list[count++] = head] = net->level[copy] + 1;
        }
    }
    net->work += 4 * net->n;
    return is_open;
}

static void augment(Network *net, const int *path, int last) {
    Weight amount = MIN(net->spare[path[0]], net->spare[path[last]]);
    for (int i = 1; i < last; i += 2) {
        amount = MIN(amount, net->flow[net->mirror[net->cursor[path[i]]]]);
    }
    for (int i = 0; i < last; i++) {
        int at = net->cursor[path[i]];
        net->flow[i % 2 ? net->mirror[at] : at] += i % 2 ? -amount : amount;
    }
    net->spare[path[0]] -= amount;
    net->spare[path[last]] -= amount;
    net->work += 10 * last;
}

static void send_from(Network *net, int source) {
    int *path = net->list, last = 0;
    for (path[0] = source; last >= 0 && net->spare[source]; net->work += 4) {
        int copy = path[last], *at = &net->cursor[copy];
        if (copy >= net->n && net->spare[copy]) {
            augment(net, path, last);
            last = 0;
        } else if (*at == net->start[row_of(net, copy) + 1]) {
            net->level[path[last--]] = 0;
        } else {
            int head = residual_head(net, copy, *at);
            if (head >= 0 && net->level[head] == net->level[copy] + 1) {
                path[++last] = head;
            } else {
                ++*at;
            }
        }
    }
}

/* With a perfect flow, a component that no arc leaves and that holds at most one copy of each
 * vertex is a minimum cut's side. The components are numbered so that such ones come first, and as
 * in 2-SAT the earlier copy decides. An arc counts if the flow or its mirror image has it. */
static int find_components(const Network *net, int *component, Arena *arena) {
    int n = net->n, count = 0;
    Graph g = graph_allocate(2 * n, 2 * net->start[n], NULL, arena);
    if (arena->failed) return 0;
    for (int copy = 0; copy < 2 * n; copy++) {
        int row = row_of(net, copy);
        for (int at = net->start[row]; at < net->start[row + 1]; at++) {
            if (copy < n) {
                g.adj[count++] = n + net->adj[at];
            } else if (net->flow[at] || net->flow[net->mirror[at]]) {
                g.adj[count++] = net->adj[at];
            }
        }
        g.start[copy + 1] = count;
    }
    return fvs_strong_components(&g, NULL, component) >= 0;
}

/* Whether the left copies on `side` are an independent set, and the flow proves that it outweighs
 * its neighbours as any other set of them would: they are full, and get all their flow from it. */
static int is_crown(const Network *net, const uint8_t *side) {
    for (int v = 0; v < net->n; v++) {
        int is_head = 0, has_other_source = 0;
        for (int at = net->start[v]; at < net->start[v + 1]; at++) {
            is_head |= side[net->adj[at]];
            has_other_source |= !side[net->adj[at]] && net->flow[net->mirror[at]];
        }
        if (is_head && (side[v] || has_other_source || net->spare[net->n + v])) return 0;
    }
    return 1;
}

int cover_half_integral(Folder *f) {
    Arena arena = {0};
    if (f->now.entries > 1 << 29) return 0;
    Network net = network_of(f, &arena);
    uint8_t *stays = NEW(&arena, uint8_t, net.n);
    int n = net.n, count = 0, is_maximum = 0;
    int64_t end = f->control->work + 1000000 + EFFORT * (n + f->now.entries);
    while (!arena.failed && !(is_maximum = !find_levels(&net))) {
        for (int v = 0; v < n; v++) send_from(&net, v);
        if (control_spend(f->control, net.work) || f->control->work > end || folder_is_late(f))
            break;
        net.work = 0;
    }
    for (int v = 0; v < n && is_maximum; v++) count += stays[v] = net.level[v] && !net.level[n + v];
    if (is_maximum && !count && find_components(&net, net.level, &arena)) {
        for (int v = 0; v < n; v++) count += stays[v] = net.level[v] < net.level[n + v];
    }
    if (count && !is_crown(&net, stays)) count = 0;
    for (int v = 0; v < n && count; v++) {
        if (stays[v]) folder_keep(f, net.name[v]);
    }
    control_spend(f->control, 30 * (n + f->now.entries));
    f->failed |= arena.failed;
    arena_free(&arena);
    return count > 0;
}
