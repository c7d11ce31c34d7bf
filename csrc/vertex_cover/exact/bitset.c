/* Branch and bound for the heaviest independent set of up to 256 vertices, held as bit sets.
 *
 * At most one vertex of a clique stays. A node pays for cliques out of its open vertices' weights,
 * as far as it can without passing the best set. A better set then holds one of the vertices that
 * still have weight, and the node branches on those (Warren and Hicks, 2006). */
#define WORDS 4
#include "base/bits.h"
#include "vertex_cover/cover.h"

typedef struct {
    Bits open, stays;
    Bits branches; /* the open vertices that are yet to be tried */
    Weight gain;   /* of `stays` */
} Node;

typedef struct {
    Graph g;
    Weight total, weight[CAPACITY];
    Bits joined[CAPACITY];
    int origin[CAPACITY];
    Node stack[CAPACITY + 1];
    int depth, started;
} Search;

INLINE void keep(const Search *s, Node *node, int v) {
    node->open = minus(without(node->open, v), s->joined[v]);
    node->stays = with(node->stays, v);
    node->gain += s->weight[v];
}

/* The vertices that cliques of total price `budget` leave unpaid. */
INLINE Bits unpaid(const Search *s, Bits live, Weight budget) {
    Weight residual[CAPACITY];
    FOR_BITS(live, v) residual[v] = s->weight[v];
    while (any(live) && budget > 0) {
        int member[CAPACITY], size = 0;
        Weight price = budget;
        for (Bits common = live; any(common);) {
            int v = member[size++] = first(common);
            price = MIN(price, residual[v]);
            common = both(common, s->joined[v]);
        }
        for (int i = 0; i < size; i++) {
            live = minus(live, only_if(member[i], (residual[member[i]] -= price) == 0));
        }
        budget -= price;
    }
    return live;
}

INLINE void open_node(Search *s, Node node, Bounds *bounds, Control *control) {
    control_spend(control, 30 + 10 * size_of(node.open));
    if (s->total - node.gain < bounds->upper) {
        uint8_t set[CAPACITY];
        for (int v = 0; v < s->g.n; v++) set[s->origin[v]] = !has(node.stays, v);
        bounds_offer(bounds, &s->g, set);
    }
    node.branches = unpaid(s, node.open, s->total - bounds->upper - node.gain);
    if (any(node.branches)) s->stack[s->depth++] = node;
}

static void start(Search *s, Bounds *bounds, Control *control) {
    const Graph *g = &s->g;
    Keyed order[2 * CAPACITY];
    int bit[CAPACITY];
    for (int v = 0; v < g->n; v++) order[v] = (Keyed){degree(g, v) / (double)g->weight[v], v};
    sort_keyed(order, g->n);
    for (int v = 0; v < g->n; v++) bit[s->origin[v] = order[v].item] = v;
    Node root = {0};
    for (int v = 0; v < g->n; v++) {
        s->total += s->weight[v] = g->weight[s->origin[v]];
        root.open = with(root.open, v);
        FOR_NEIGHBOURS(g, s->origin[v], u) s->joined[v] = with(s->joined[v], bit[u]);
    }
    for (int v = 0; bounds->root && v < g->n; v++) {
        int decision = bounds->root->decision[s->origin[v]];
        if (decision == 1) root.open = without(root.open, v);
        if (decision == 0) keep(s, &root, v);
    }
    s->started = 1;
    open_node(s, root, bounds, control);
}

WIDE_VECTORS static Status explore(Search *s, Bounds *bounds, Control *control) {
    while (s->depth > 0 && bounds->lower < bounds->upper) {
        if (control_paused(control)) return FVS_PAUSED;
        Node *node = &s->stack[s->depth - 1], child = *node;
        int v = first(node->branches);
        node->branches = without(node->branches, v);
        node->open = without(node->open, v);
        s->depth -= !any(node->branches);
        keep(s, &child, v);
        open_node(s, child, bounds, control);
    }
    return FVS_OK;
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Search *s = state;
    if (s->g.n > CAPACITY) return FVS_GAVE_UP;
    if (!s->started) start(s, bounds, control);
    return explore(s, bounds, control);
}

static int give(void *state, int even_last, Subproblem *out) {
    Search *s = state;
    if (s->depth < 2 - even_last) return 0;
    for (int v = 0; v < s->g.n; v++) {
        out->decision[s->origin[v]] = has(s->stack->open, v) ? -1 : !has(s->stack->stays, v);
    }
    memmove(s->stack, s->stack + 1, (size_t)--s->depth * sizeof *s->stack);
    return 1;
}

static void *create(const Graph *g, const Settings *settings) {
    (void)settings;
    Search *s = calloc(1, sizeof *s);
    if (s) s->g = *g;
    return s;
}

const Engine fvs_cover_bitset = {create, run, free, give};
