/* A rising bound for graphs of any size: the LP of all density rows, in the orientation form of
 * Chandrasekaran, Chekuri, Fiorini, Kulkarni and Weltge.
 *
 * Give each edge a price p >= 0. In a forest every edge has a lower end of its own, so the edges
 * that stay cost no more than the dearest single edge, top(v), of each vertex that stays. The other
 * edges touch a taken vertex, whose edges cost sum(v). So every solution weighs at least
 *
 *     sum of p - sum over v of max(top(v), sum(v) - weight(v)).
 *
 * The prices come from Chambolle and Pock's primal-dual iteration, in linear time a round, on
 *
 *     x(u) + x(v) + y(e, u) + y(e, v) >= 1 for each edge,    x(v) + sum of y(e, v) <= 1.
 *
 * They need not be accurate: the bound is summed in integers. */
#include "undirected/undirected.h"

#define ROUNDS_BETWEEN_BOUNDS 8
#define IDLE_BOUNDS 12 /* after so many that gain next to nothing, it gives up */
#define EDGES_AT_A_TIME 16384
#define DUAL_PACE 2.0f /* the duals' steps against the primals' */

typedef struct {
    int u, v; /* a double edge stands once, with u > v, and has no y */
    float price, at_u, at_v;
} Edge;

typedef struct {
    float leading_x, row_dual; /* x one step ahead, and the dual of the vertex's row */
    float scale;               /* of the duals around it */
    float prices, load;        /* this round's sums of p, and of y one step ahead */
} Vertex;

typedef struct {
    Graph g;
    Edge *edge;
    Vertex *vertex;
    float *x, *x_step;
    int edges, cursor, rounds, idle;
    double last_value;
    Dual dual;
    int64_t *top;
    Arena arena;
} Ascent;

static float clamp(float value) { return MIN(1, MAX(0, value)); }
static float edge_scale(const Vertex *u, const Vertex *v) { return MIN(u->scale, v->scale); }

static Status start(Ascent *a, Bounds *bounds, Control *control) {
    const Graph *g = &a->g;
    a->dual.residual = NEW(&a->arena, int64_t, g->n);
    a->top = NEW(&a->arena, int64_t, g->n);
    a->edge = NEW(&a->arena, Edge, g->start[g->n] / 2);
    a->vertex = NEW(&a->arena, Vertex, g->n);
    a->x = NEW(&a->arena, float, g->n);
    a->x_step = NEW(&a->arena, float, g->n);
    if (a->arena.failed) return FVS_NO_MEMORY;
    /* One row alone knows that a forest has a root, which the LP does not. */
    dual_start(&a->dual, g);
    Status status = density_bound(g, &a->dual, control);
    if (status == FVS_OK) bounds_raise(bounds, dual_weight(&a->dual, a->dual.value));
    for (int v = 0; v < g->n; v++) {
        a->vertex[v].scale = (float)MIN(g->weight[v], bounds->upper) / (float)(degree(g, v) - 1);
    }
    return status;
}

static int64_t list_edges(Ascent *a, int first, int end) {
    const Graph *g = &a->g;
    for (int u = first; u < end; u++) {
        Vertex *here = &a->vertex[u];
        int previous = -1;
        FOR_NEIGHBOURS(g, u, v) {
            float scale = edge_scale(here, &a->vertex[v]);
            a->x_step[u] += scale;
            here->row_dual = MAX(here->row_dual, scale);
            if (v > u && v == previous) {
                a->edge[a->edges - 1] = (Edge){v, u, scale, 0, 0};
            } else if (v > u) {
                a->edge[a->edges++] = (Edge){u, v, scale, 0.1f, 0.1f};
            }
            previous = v;
        }
        /* No edge's scale changes, as the dual is the largest of them. */
        here->scale = here->row_dual;
        a->x_step[u] = g->weight[u] == KEPT ? 0 : 1 / (DUAL_PACE * (a->x_step[u] + here->scale));
        here->leading_x = a->x[u] = g->weight[u] == KEPT ? 0 : 0.4f;
    }
    return 6 * (int64_t)(g->start[end] - g->start[first]);
}

/* Steps y, and gives it one step ahead. */
static float move_share(float *y, float price, float scale, Vertex *end) {
    float before = *y;
    *y = clamp(before + (price - end->row_dual) / (DUAL_PACE * (scale + end->scale)));
    end->load += 2 * *y - before;
    return 2 * *y - before;
}

static int64_t move_edges(Ascent *a, int first, int end) {
    for (Edge *e = a->edge + first; e < a->edge + end; e++) {
        Vertex *u = &a->vertex[e->u], *v = &a->vertex[e->v];
        float scale = edge_scale(u, v), covered = u->leading_x + v->leading_x;
        if (e->u < e->v) {
            covered += move_share(&e->at_u, e->price, scale, u);
            covered += move_share(&e->at_v, e->price, scale, v);
        }
        e->price = MAX(0, e->price + DUAL_PACE / 4 * scale * (1 - covered));
        u->prices += e->price;
        v->prices += e->price;
    }
    return 12 * (int64_t)(end - first);
}

static void move_vertices(Ascent *a) {
    const Graph *g = &a->g;
    for (int v = 0; v < g->n; v++) {
        Vertex *here = &a->vertex[v];
        float step = DUAL_PACE * here->scale / (float)(degree(g, v) + 1), before = a->x[v];
        here->row_dual = MAX(0, here->row_dual + step * (here->leading_x + here->load - 1));
        a->x[v] =
            clamp(before + a->x_step[v] * (here->prices - here->row_dual - (float)g->weight[v]));
        here->leading_x = 2 * a->x[v] - before;
        here->prices = here->load = 0;
    }
}

static void sum_bound(Ascent *a, Weight upper) {
    const Graph *g = &a->g;
    Dual *dual = &a->dual;
    double prices = (double)upper;
    for (int i = 0; i < a->edges; i++) prices += 2 * (double)a->edge[i].price;
    for (int v = 0; v < g->n; v++) prices += g->weight[v] == KEPT ? 0 : (double)g->weight[v];
    dual->value = 0;
    if (!(prices < 0x1p90)) return;
    dual_start_for(dual, g, prices);
    double unit = ldexp(1, dual->shift);
    CLEAR(a->top, g->n);
    for (const Edge *e = a->edge; e < a->edge + a->edges; e++) {
        /* A price above a vertex's dual gains no more than it costs. */
        float cap = MIN(a->vertex[e->u].row_dual, a->vertex[e->v].row_dual);
        int64_t price = (int64_t)(unit * (e->u < e->v ? MIN(e->price, cap) : e->price));
        dual->value += price;
        dual->residual[e->u] -= price;
        dual->residual[e->v] -= price;
        if (e->u > e->v) continue;
        a->top[e->u] = MAX(a->top[e->u], price);
        a->top[e->v] = MAX(a->top[e->v], price);
    }
    for (int v = 0; v < g->n; v++) dual->value -= MAX(a->top[v], -dual->residual[v]);
}

static void end_round(Ascent *a, Bounds *bounds, Control *control) {
    move_vertices(a);
    control_spend(control, 8 * (int64_t)a->g.n);
    if (++a->rounds % ROUNDS_BETWEEN_BOUNDS) return;
    sum_bound(a, bounds->upper);
    control_spend(control, 10 * (int64_t)a->edges);
    bounds_raise(bounds, dual_weight(&a->dual, a->dual.value));
    double value = ldexp((double)a->dual.value, -a->dual.shift);
    a->idle++;
    if (value > a->last_value + 0.002 * (double)(bounds->upper - bounds->lower)) {
        a->last_value = value;
        a->idle = 0;
    }
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Ascent *a = state;
    Status status = a->vertex ? FVS_OK : start(a, bounds, control);
    while (status == FVS_OK && bounds->lower < bounds->upper) {
        if (a->idle >= IDLE_BOUNDS) return FVS_GAVE_UP;
        if (control_paused(control)) return FVS_PAUSED;
        int count = a->rounds ? a->edges : a->g.n, end = MIN(count, a->cursor + EDGES_AT_A_TIME);
        control_spend(control, 20 + (a->rounds ? move_edges : list_edges)(a, a->cursor, end));
        a->cursor = end % count;
        if (end < count) continue;
        if (a->rounds) {
            end_round(a, bounds, control);
        } else {
            a->rounds = 1;
        }
    }
    return status;
}

static void destroy(void *state) {
    arena_free(&((Ascent *)state)->arena);
    free(state);
}

static void *create(const Graph *g, const Settings *settings) {
    (void)settings;
    Ascent *a = calloc(1, sizeof *a);
    if (a) *a = (Ascent){.g = *g};
    return a;
}

const Engine fvs_density = {create, run, destroy, NULL};
