/* Dynamic programming over a tree decomposition, in exact integer arithmetic.
 *
 * Vertices go in an elimination order. At its turn a vertex multiplies its children's tables and
 * one small table for each neighbour that they lack, is forgotten, and hands the result to its
 * parent. A vertex has the same slot in every bag, and an edge enters exactly one table: the first
 * that holds both its ends.
 *
 * The live tables have forgotten disjoint sets of vertices, so their floors add up to a bound. */
#include "search/engine.h"
#include "undirected/exact/elimination.h"
#include "undirected/exact/tree_dp_table.h"

#define NONE (-1)
#define TRUST 0.03 /* the share of the tables whose work counts as much as the estimate */
#define MAX_OVERRUN 4

/* One product. Its sources outlive its table, to trace the best set back. */
typedef struct {
    Table table;
    Source *sources;
    Weight settled; /* the part of the edge-price bound from its forgotten vertices and its edges */
    int seen_edges[SLOTS];
    int input[2];  /* steps, or NONE */
    int forgotten; /* a vertex, or NONE */
    int sibling;   /* the next table that waits for the same vertex */
    int chosen;    /* its state in the best set */
} Step;

typedef struct {
    Slots single, doubled; /* its edges to later vertices; single ones only until they enter */
    int slot;
    int waiting; /* the steps whose tables it must join, the largest first */
} Vertex;

/* The table of one vertex, or of none. */
typedef struct {
    Table table;
    Group groups[2];
    State states[2];
} Leaf;

typedef enum { ORDERING, SEATING, FILLING, TRACING } Phase;

typedef struct {
    Graph g;
    OrderSearch search;
    Phase phase;
    int at; /* a position in the order, or a step while tracing */
    Vertex *vertices;
    Step *steps;
    int step_count, step_room;
    int current; /* the step with the product so far at this vertex, or NONE */
    int bag[SLOTS];
    int multiplying;
    Product product;
    Leaf empty, leaf;
    Weight floors;
    TableSizes sizes;
    double planned, planned_so_far, spent; /* on tables */
    EdgePrice prices;
    Weight bag_amount; /* the part of its bound that all states of the product share */
    uint8_t *set;
    Arena arena;
} Solver;

/* All later neighbours have their slots, and differ, because they form a clique. */
static void seat(Solver *s, int at) {
    const Order *order = &s->search.best;
    int v = order->vertex[at];
    Vertex *vertex = &s->vertices[v];
    Slots used = 0;
    for (int i = order->start[at]; i < order->start[at + 1]; i++) {
        used |= BIT(s->vertices[order->later[i]].slot);
    }
    while (used & BIT(vertex->slot)) vertex->slot++;
    FOR_NEIGHBOURS(&s->g, v, u) {
        if (order->position[u] < at) continue;
        Slots bit = BIT(s->vertices[u].slot);
        vertex->doubled |= vertex->single & bit;
        vertex->single ^= bit;
    }
    vertex->waiting = NONE;
}

static double expected_work(const Solver *s, int at) {
    int bag = order_bag(&s->search.best, at);
    return s->sizes.masks[bag] * s->sizes.partitions[bag];
}

/* The order's estimate can be far out either way, so the work so far corrects it. */
static double forecast(const Solver *s) {
    double cost = s->search.best.cost, done = s->planned_so_far / MAX(1, s->planned);
    if (s->search.best.widest > SLOTS || s->spent > MAX_OVERRUN * cost) return 0;
    return (s->spent + TRUST * cost) / (done + TRUST);
}

static void make_leaf(Leaf *leaf, Slots slot, Weight weight) {
    int count = 0;
    for (int stays = !slot || weight == KEPT; stays < 2; stays++, count++) {
        leaf->groups[count] = (Group){stays ? slot : 0, count, count + 1};
        leaf->states[count] = (State){.cost = stays ? 0 : weight};
        for (uint8_t i = 0; i < SLOTS; i++) leaf->states[count].label[i] = i;
    }
    leaf->table = (Table){.slots = slot,
                          .groups = leaf->groups,
                          .states = leaf->states,
                          .group_count = count,
                          .count = count};
}

/* Edges enter early, since they only ever merge or remove states. */
static void collect_edges(Solver *s, Slots slots) {
    Product *p = &s->product;
    const int *position = s->search.best.position;
    p->edge_count = 0;
    CLEAR(p->doubled, SLOTS);
    for (int i = 0; slots >> i; i++) {
        if (!(slots & BIT(i))) continue;
        Vertex *vertex = &s->vertices[s->bag[i]];
        Slots ends = (vertex->single | vertex->doubled) & slots;
        p->weight[i] = s->g.weight[s->bag[i]];
        for (int j = 0; ends >> j; j++) {
            if (!(ends & BIT(j)) || position[s->bag[j]] < position[s->bag[i]]) continue;
            if (vertex->doubled & BIT(j)) {
                p->doubled[i] |= BIT(j);
                p->doubled[j] |= BIT(i);
            } else {
                vertex->single ^= BIT(j);
                p->edges[p->edge_count][0] = (uint8_t)i;
                p->edges[p->edge_count++][1] = (uint8_t)j;
            }
        }
    }
}

/* The largest table comes last, so that it is multiplied once only. */
static int take_waiting(Solver *s, Vertex *vertex) {
    if (vertex->waiting == NONE) return NONE;
    int *link = &s->steps[vertex->waiting].sibling;
    if (*link == NONE) link = &vertex->waiting;
    int step = *link;
    *link = s->steps[step].sibling;
    return step;
}

static void hand_to_parent(Solver *s, int step) {
    const Order *order = &s->search.best;
    int up = order_parent(order, s->at);
    if (up == NONE) return;
    int *link = &s->vertices[order->vertex[up]].waiting;
    if (*link != NONE && s->steps[*link].table.count > s->steps[step].table.count) {
        link = &s->steps[*link].sibling;
    }
    s->steps[step].sibling = *link;
    *link = step;
}

/* Sums up what the product will have seen. */
static void count_seen(Solver *s, Step *step, Slots slots) {
    Product *p = &s->product;
    step->settled = -s->prices.price * p->edge_count;
    for (int e = 0; e < p->edge_count; e++) {
        step->seen_edges[p->edges[e][0]]++;
        step->seen_edges[p->edges[e][1]]++;
    }
    /* A double edge is seen when its first end is forgotten. */
    for (int i = 0; i < SLOTS && p->forget != NO_SLOT; i++) {
        if (!(p->doubled[p->forget] & BIT(i))) continue;
        step->settled -= 2 * s->prices.price;
        step->seen_edges[i] += 2;
    }
    for (int side = 0; side < 2; side++) {
        if (step->input[side] == NONE) continue;
        const Step *input = &s->steps[step->input[side]];
        step->settled += input->settled;
        for (int i = 0; i < SLOTS; i++) step->seen_edges[i] += input->seen_edges[i];
    }
    s->bag_amount = s->prices.bound + step->settled;
    for (int i = 0; slots >> i; i++) {
        if (!(slots & BIT(i))) continue;
        s->bag_amount += edge_price_of_vertex(&s->prices, &s->g, s->bag[i]);
        p->unseen_edges[i] = degree(&s->g, s->bag[i]) - step->seen_edges[i];
    }
    if (p->forget == NO_SLOT) return;
    step->settled += edge_price_of_vertex(&s->prices, &s->g, step->forgotten);
    step->seen_edges[p->forget] = 0;
}

static Status begin_step(Solver *s) {
    if (!RESERVE(s->steps, s->step_room, (int64_t)s->step_count + 1)) return FVS_NO_MEMORY;
    const Order *order = &s->search.best;
    Product *p = &s->product;
    int v = order->vertex[s->at];
    Vertex *vertex = &s->vertices[v];
    s->bag[vertex->slot] = v;
    for (int i = order->start[s->at]; i < order->start[s->at + 1]; i++) {
        s->bag[s->vertices[order->later[i]].slot] = order->later[i];
    }
    int left = s->current != NONE ? s->current : take_waiting(s, vertex);
    int right = take_waiting(s, vertex);
    if (right != NONE && s->steps[right].table.count > s->steps[left].table.count) {
        int larger = right;
        right = left;
        left = larger;
    }
    Slots needed = BIT(vertex->slot) | vertex->single | vertex->doubled;
    p->in[0] = left == NONE ? &s->empty.table : &s->steps[left].table;
    p->in[1] = right == NONE ? &s->empty.table : &s->steps[right].table;
    Slots missing = needed & ~p->in[0]->slots;
    if (right == NONE && missing) {
        int slot = 0;
        while (!(missing & BIT(slot))) slot++;
        make_leaf(&s->leaf, BIT(slot), s->g.weight[s->bag[slot]]);
        p->in[1] = &s->leaf.table;
    }
    Slots slots = p->in[0]->slots | p->in[1]->slots;
    int last = vertex->waiting == NONE && !(needed & ~slots);
    p->forget = last ? vertex->slot : NO_SLOT;
    collect_edges(s, slots);
    product_start(p);
    s->steps[s->step_count] = (Step){.input = {left, right}, .forgotten = last ? v : NONE};
    count_seen(s, &s->steps[s->step_count], slots);
    return FVS_OK;
}

/* Returns the spare room of an array, if the allocator agrees. */
static void *trimmed(void *array, int *room, int count, size_t size) {
    void *smaller = realloc(array, (size_t)count * size);
    if (!smaller) return array;
    *room = count;
    return smaller;
}

static void finish_step(Solver *s) {
    Product *p = &s->product;
    Step *step = &s->steps[s->step_count];
    Table *t = &step->table;
    *t = p->out;
    t->states = trimmed(t->states, &t->room, t->count, sizeof(State));
    t->groups = trimmed(t->groups, &t->group_room, t->group_count, sizeof(Group));
    step->sources = trimmed(p->sources, &p->source_room, t->count, sizeof(Source));
    s->floors += t->floor;
    p->out = (Table){0};
    p->sources = NULL;
    p->source_room = 0;
    for (int side = 0; side < 2; side++) {
        if (step->input[side] == NONE) continue;
        Table *input = &s->steps[step->input[side]].table;
        s->floors -= input->floor;
        table_free(input);
    }
    s->current = s->step_count++;
    if (step->forgotten == NONE) return;
    hand_to_parent(s, s->current);
    s->current = NONE;
    s->planned_so_far += expected_work(s, s->at++);
}

/* FVS_OK once all tables are made, or `lower` has reached `upper`. */
static Status fill(Solver *s, Bounds *bounds, Control *control) {
    Product *p = &s->product;
    while (s->at < s->g.n && bounds->lower < bounds->upper) {
        if (!s->multiplying) {
            if (begin_step(s) != FVS_OK) return FVS_NO_MEMORY;
            s->multiplying = 1;
            control_spend(control, 500);
        }
        Weight elsewhere = s->floors - p->in[0]->floor - p->in[1]->floor;
        Weight most = MIN(bounds->upper - 1, KEPT / s->prices.scale) * s->prices.scale;
        Limits limits = {bounds->upper - elsewhere, most - s->bag_amount};
        Status status = product_run(p, limits, control);
        if (status != FVS_OK) return status;
        if (p->out.count == 0) {
            bounds->lower = bounds->upper;
            break;
        }
        finish_step(s);
        s->multiplying = 0;
        bounds_raise(bounds, s->floors);
    }
    return FVS_OK;
}

/* A root's table has one state, so `chosen` starts out right. */
static void trace(Solver *s, const Step *step) {
    Source source = step->sources[step->chosen];
    if (step->forgotten != NONE) s->set[step->forgotten] = !source.stays;
    if (step->input[0] != NONE) s->steps[step->input[0]].chosen = (int)source.left;
    if (step->input[1] != NONE) s->steps[step->input[1]].chosen = (int)source.right;
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Solver *s = state;
    if (bounds->lower >= bounds->upper) return FVS_OK;
    bounds->forecast = forecast(s);
    if (s->phase == ORDERING) {
        Status status = order_search_run(&s->search, control);
        if (status != FVS_OK) return status;
        s->vertices = NEW(&s->arena, Vertex, s->g.n);
        s->set = NEW(&s->arena, uint8_t, s->g.n);
        s->prices = edge_price(&s->g, &s->arena);
        s->product.prices = &s->prices;
        if (s->arena.failed) return FVS_NO_MEMORY;
        s->phase = SEATING;
        s->at = s->g.n;
    }
    while (s->phase == SEATING) {
        if (control_paused(control)) return FVS_PAUSED;
        seat(s, --s->at);
        s->planned += expected_work(s, s->at);
        control_spend(control, 60);
        if (s->at == 0) s->phase = FILLING;
    }
    if (s->phase == FILLING) {
        int64_t before = control->work;
        Status status = fill(s, bounds, control);
        s->spent += (double)(control->work - before);
        if (status != FVS_OK || bounds->lower >= bounds->upper) return status;
        s->phase = TRACING;
        s->at = s->step_count;
    }
    while (s->at > 0) {
        if (control_paused(control)) return FVS_PAUSED;
        trace(s, &s->steps[--s->at]);
        control_spend(control, 30);
    }
    bounds_offer(bounds, &s->g, s->set);
    return FVS_OK;
}

static void destroy(void *state) {
    Solver *s = state;
    for (int i = 0; i < s->step_count; i++) {
        table_free(&s->steps[i].table);
        free(s->steps[i].sources);
    }
    free(s->steps);
    product_free(&s->product);
    order_search_free(&s->search);
    arena_free(&s->arena);
    free(s);
}

static void *create(const Graph *g, const Settings *settings) {
    Solver *s = calloc(1, sizeof *s);
    if (!s) return NULL;
    s->g = *g;
    s->search = (OrderSearch){.g = &s->g, .random = settings->seed, .max_bag = SLOTS};
    s->current = NONE;
    s->sizes = expected_sizes();
    make_leaf(&s->empty, 0, 0);
    return s;
}

const Engine fvs_tree_dp = {create, run, destroy, NULL};
