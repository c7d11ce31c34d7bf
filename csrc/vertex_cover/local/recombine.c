/* Optimal recombination of two covers (Balas and Niehaus, 1998).
 *
 * The vertices that stay in just one of them form a bipartite graph, whose heaviest independent set
 * comes from a maximum flow. Each vertex of the first side sends its weight along shortest paths to
 * the second. A search that finds no path has met only vertices that no later path can use. Those
 * are the source's side of a minimum cut: there the first cover is better. */
#include "vertex_cover/local/recombine.h"

#define EFFORT 3000 /* for each vertex and edge of the bipartite graph */
#define CUT_OFF (-1)

typedef struct {
    int from, to; /* on the first side and the second */
    int next_in;  /* the next arc with the same `to`, or -1 */
    Weight flow;
} Arc;

typedef struct {
    Weight spare;
    int first, end; /* its arcs out, or on the second side the first of its arcs in */
    int seen_by;    /* the last search to come here, or CUT_OFF */
    int via;        /* the arc by which it came */
} End;

struct Network {
    const Graph *g;
    End *end;
    Arc *arc;
    int *differing, *queue, searches;
};

Network *network_allocate(const Graph *g, Arena *arena) {
    Network *net = NEW(arena, Network, 1);
    if (!net) return NULL;
    net->g = g;
    net->end = NEW(arena, End, g->n);
    net->arc = NEW(arena, Arc, g->start[g->n] / 2);
    net->differing = NEW(arena, int, g->n + 1);
    net->queue = NEW(arena, int, g->n);
    return net;
}

/* Gives the number of arcs. */
static int connect(Network *net, int count, const uint8_t *set, const uint8_t *other,
                   Control *control) {
    const Graph *g = net->g;
    int arcs = 0;
    int64_t work = g->n;
    for (int i = 0; i < count; i++) {
        int v = net->differing[i];
        net->end[v] = (End){.spare = g->weight[v], .first = -1};
    }
    for (int i = 0; i < count; i++) {
        int v = net->differing[i];
        if (set[v]) continue;
        net->end[v].first = arcs;
        FOR_NEIGHBOURS(g, v, u) {
            if (other[u]) continue;
            net->arc[arcs] = (Arc){v, u, net->end[u].first, 0};
            net->end[u].first = arcs++;
        }
        net->end[v].end = arcs;
        work += degree(g, v);
    }
    net->searches = 0;
    control_spend(control, work + 15 * (int64_t)arcs);
    return arcs;
}

static void augment(Network *net, int source, int sink) {
    End *end = net->end;
    Weight amount = MIN(end[source].spare, end[sink].spare);
    for (int v = net->arc[end[sink].via].from; v != source;) {
        const Arc *back = &net->arc[end[v].via];
        amount = MIN(amount, back->flow);
        v = net->arc[end[back->to].via].from;
    }
    for (int u = sink;;) {
        Arc *forward = &net->arc[end[u].via];
        forward->flow += amount;
        if (forward->from == source) break;
        Arc *back = &net->arc[end[forward->from].via];
        back->flow -= amount;
        u = back->to;
    }
    end[source].spare -= amount;
    end[sink].spare -= amount;
}

static int visit(Network *net, int v, int via) {
    End *end = &net->end[v];
    if (end->seen_by == CUT_OFF || end->seen_by == net->searches) return 0;
    end->seen_by = net->searches;
    end->via = via;
    return 1;
}

/* Sends flow from `source` or cuts it off, and gives the number of vertices visited. */
static int search(Network *net, int source) {
    End *end = net->end;
    int *queue = net->queue, tail = 0;
    net->searches++;
    visit(net, queue[tail++] = source, -1);
    for (int head = 0; head < tail; head++) {
        for (int out = end[queue[head]].first; out < end[queue[head]].end; out++) {
            int u = net->arc[out].to;
            if (!visit(net, u, out)) continue;
            if (end[u].spare > 0) {
                augment(net, source, u);
                return tail;
            }
            for (int in = end[u].first; in >= 0; in = net->arc[in].next_in) {
                int v = net->arc[in].from;
                if (net->arc[in].flow > 0 && visit(net, v, in)) queue[tail++] = v;
            }
        }
    }
    for (int i = 0; i < tail; i++) {
        End *v = &end[queue[i]];
        v->seen_by = CUT_OFF;
        for (int out = v->first; out < v->end; out++) end[net->arc[out].to].seen_by = CUT_OFF;
    }
    return tail;
}

void recombine(Network *net, uint8_t *set, const uint8_t *other, Control *control) {
    const Graph *g = net->g;
    int count = 0;
    for (int v = 0; v < g->n; v++) {
        net->differing[count] = v;
        count += set[v] != other[v];
    }
    int arcs = connect(net, count, set, other, control);
    int64_t limit = control->work + EFFORT * ((int64_t)count + arcs);
    for (int i = 0; i < count; i++) {
        int v = net->differing[i];
        while (!set[v] && net->end[v].spare > 0 && net->end[v].seen_by != CUT_OFF) {
            if (control_spend(control, 30 * (int64_t)search(net, v)) || control->work > limit) {
                if (graph_weigh(g, other) <= graph_weigh(g, set)) COPY(set, other, g->n);
                return;
            }
        }
    }
    for (int i = 0; i < count; i++) {
        int v = net->differing[i];
        if (net->end[v].seen_by != CUT_OFF) set[v] = other[v];
    }
}
