/* Weighted reductions. Each keeps at least one optimum.
 *
 * Rules that look at a few arcs run from a queue. Rules that scan whole rows run in a bounded
 * number of sweeps, so the total stays near linear.
 *
 * Invariant between rules: no edge joins two kept vertices, and none is double at one. */
#include "reduce.h"

#include "directed.h"

#define MAX_SWEEPS 12
#define SHORT_ROW 8

typedef struct {
    int a, b; /* two kept vertices to contract, or with b == ALWAYS a vertex to take */
} Duty;

typedef struct {
    Editable e;
    Kernel *kernel;
    RuleSet rules;
    Duty *duties;
    int duty_count, duty_room;
    int *merged_into;
    int *mark, stamp;
    Weight *twin_total, *twin_heaviest;
    int infeasible;
} Reducer;

static Weight weight_of(const Reducer *r, int v) { return r->e.node[v].weight; }
static int is_kept(const Reducer *r, int v) { return weight_of(r, v) == KEPT; }

static void record(Reducer *r, int vertex, int witness, int state) {
    if (!trail_add(r->kernel->trail, (Step){vertex, witness, state})) r->e.failed = 1;
}

static void add_duty(Reducer *r, int a, int b) {
    if (RESERVE(r->duties, r->duty_room, r->duty_count + 1)) {
        r->duties[r->duty_count++] = (Duty){a, b};
    } else {
        r->e.failed = 1;
    }
}

static void take(Reducer *r, int v) {
    if (r->e.node[v].gone) return;
    if (is_kept(r, v)) {
        r->infeasible = 1;
        return;
    }
    r->kernel->offset += weight_of(r, v);
    record(r, v, ALWAYS, 0);
    editable_delete(&r->e, v);
}

static void join(Reducer *r, int a, int b, int multiplicity) {
    if (is_kept(r, a) && is_kept(r, b)) {
        while (multiplicity--) add_duty(r, a, b);
    } else if (editable_connect(&r->e, a, b, multiplicity) == 2) {
        if (is_kept(r, a)) add_duty(r, b, ALWAYS);
        if (is_kept(r, b)) add_duty(r, a, ALWAYS);
    }
}

static void keep(Reducer *r, int v) {
    r->e.node[v].weight = KEPT;
    editable_touch(&r->e, v);
    for (int place = r->e.node[v].length - 1; place >= 0; place--) {
        Arc arc = arcs(&r->e, v)[place];
        if (is_kept(r, arc.to)) {
            editable_disconnect(&r->e, v, place);
            join(r, v, arc.to, arc.multiplicity);
        } else if (arc.multiplicity == 2) {
            add_duty(r, arc.to, ALWAYS);
        }
    }
}

static void contract(Reducer *r, int a, int b) {
    a = find_root(r->merged_into, a);
    b = find_root(r->merged_into, b);
    if (a == b) {
        r->infeasible = 1;
        return;
    }
    int small = r->e.node[a].length < r->e.node[b].length ? a : b, large = a + b - small;
    while (r->e.node[small].length > 0) {
        int last = r->e.node[small].length - 1;
        Arc arc = arcs(&r->e, small)[last];
        editable_disconnect(&r->e, small, last);
        join(r, large, arc.to, arc.multiplicity);
    }
    r->merged_into[small] = large;
    editable_delete(&r->e, small);
    editable_touch(&r->e, large);
}

/* v hangs on u by a double edge, so exactly one of them goes. */
static void fold_pendant(Reducer *r, int v, int u) {
    if (weight_of(r, u) <= weight_of(r, v)) {
        take(r, u);
        return;
    }
    if (r->rules == DECISIONS_ONLY) return;
    r->kernel->offset += weight_of(r, v);
    r->e.node[u].weight -= weight_of(r, v);
    record(r, v, u, 0);
    editable_delete(&r->e, v);
}

static void reduce_degree_two(Reducer *r, int v) {
    int a = arcs(&r->e, v)[0].to, b = arcs(&r->e, v)[1].to;
    if (MIN(weight_of(r, a), weight_of(r, b)) <= weight_of(r, v)) {
        /* Every cycle through v also passes a neighbour that costs no more. */
        editable_delete(&r->e, v);
        join(r, a, b, 1);
    } else if (editable_multiplicity(&r->e, a, b) == 2) {
        /* One of a and b goes anyway, and then v is a leaf. */
        editable_delete(&r->e, v);
    }
}

/* Taking all neighbours but one simple one leaves v a leaf. If that costs no more, v stays. */
static int outweighs_neighbours(const Reducer *r, int v) {
    const Arc *row = arcs(&r->e, v);
    Weight budget = weight_of(r, v), spared = 0;
    for (int place = 0; place < r->e.node[v].length && budget >= 0; place++) {
        Weight weight = weight_of(r, row[place].to);
        if (row[place].multiplicity == 1 && weight > spared) {
            budget -= spared;
            spared = weight;
        } else {
            budget -= weight;
        }
    }
    return budget >= 0;
}

static void examine(Reducer *r, int v) {
    const Node *node = &r->e.node[v];
    if (node->degree <= 1) {
        editable_delete(&r->e, v);
    } else if (node->length == 1) {
        fold_pendant(r, v, arcs(&r->e, v)[0].to);
    } else if (node->degree == 2) {
        reduce_degree_two(r, v);
    } else if (node->length <= SHORT_ROW && !is_kept(r, v) && outweighs_neighbours(r, v)) {
        keep(r, v);
    }
}

static int is_sound(const Reducer *r) { return !r->infeasible && !r->e.failed; }

static void drain(Reducer *r) {
    while (is_sound(r)) {
        if (r->duty_count > 0) {
            Duty duty = r->duties[--r->duty_count];
            if (duty.b == ALWAYS) {
                take(r, duty.a);
            } else {
                contract(r, duty.a, duty.b);
            }
        } else if (r->e.queued > 0) {
            int v = r->e.queue[--r->e.queued];
            r->e.node[v].queued = 0;
            if (!r->e.node[v].gone) examine(r, v);
        } else {
            return;
        }
    }
}

/* If u stays, all its double neighbours go. Should that leave one of them, no lighter than u,
 * with a single edge elsewhere at most, the two can swap; so u may as well go. */
static int dominates(Reducer *r, int u) {
    const Editable *e = &r->e;
    const Arc *row = arcs(e, u);
    int length = e->node[u].length, doubles = e->node[u].degree - length;
    r->mark[u] = ++r->stamp;
    for (int i = 0; i < length; i++) {
        if (row[i].multiplicity == 2) r->mark[row[i].to] = r->stamp;
    }
    for (int i = 0; i < length; i++) {
        int v = row[i].to, elsewhere = 0;
        if (row[i].multiplicity == 1 || weight_of(r, v) < weight_of(r, u)) continue;
        if (e->node[v].length > doubles + 1) continue;
        for (int j = 0; j < e->node[v].length && elsewhere <= 1; j++) {
            Arc arc = arcs(e, v)[j];
            if (r->mark[arc.to] != r->stamp) elsewhere += arc.multiplicity;
        }
        if (elsewhere <= 1) return 1;
    }
    return 0;
}

/* If a and b both stay, all paths between them but one must be cut. Once cutting their common
 * neighbours of degree 2 costs as much as a, one of the two may as well go: a double edge. */
static int double_by_twins(Reducer *r, int a) {
    Editable *e = &r->e;
    r->stamp++;
    for (int i = 0; i < e->node[a].length; i++) {
        Arc arc = arcs(e, a)[i];
        int v = arc.to;
        if (e->node[v].degree != 2 || e->node[v].length != 2 || is_kept(r, v)) continue;
        int b = arcs(e, v)[1 - arc.twin].to;
        if (r->mark[b] != r->stamp) {
            r->mark[b] = r->stamp;
            r->twin_total[b] = r->twin_heaviest[b] = 0;
        }
        r->twin_total[b] += weight_of(r, v);
        r->twin_heaviest[b] = MAX(r->twin_heaviest[b], weight_of(r, v));
        if (r->twin_total[b] < weight_of(r, a)) continue;
        int direct = editable_multiplicity(e, a, b);
        if (direct == 2) continue;
        if (direct == 1 || r->twin_total[b] - r->twin_heaviest[b] >= weight_of(r, a)) {
            join(r, a, b, 2);
            return 1;
        }
    }
    return 0;
}

static int sweep(Reducer *r, Control *control) {
    int changed = 0, light_paths = 0;
    for (int v = 0; v < r->e.n && is_sound(r); v++) {
        if (r->e.node[v].degree == 2) {
            examine(r, v);
            changed |= r->e.node[v].gone;
            light_paths = r->rules == ALL_RULES;
            drain(r);
        }
    }
    for (int v = 0; v < r->e.n && is_sound(r); v++) {
        const Node *node = &r->e.node[v];
        if (node->gone || is_kept(r, v)) continue;
        if (node->degree > node->length && dominates(r, v)) {
            take(r, v);
            changed = 1;
            drain(r);
        }
        /* A hub with very many such partners is left to the next sweep. */
        for (int tries = 0; light_paths && tries < 16 && is_sound(r); tries++) {
            if (is_kept(r, v) || !double_by_twins(r, v)) break;
            changed = 1;
            drain(r);
        }
        if (control_spend(control, 2 * node->length)) break;
    }
    return changed;
}

static void settle_input(Reducer *r, const Graph *g) {
    for (int v = g->n - 1; v >= 0; v--) {
        r->merged_into[v] = v;
        if (g->weight[v] > 0) {
            editable_touch(&r->e, v);
        } else if (g->weight[v] == DROPPED) {
            editable_delete(&r->e, v);
        } else {
            take(r, v);
        }
    }
    for (int v = 0; v < g->n; v++) {
        if (g->weight[v] == KEPT) keep(r, v);
        FOR_NEIGHBOURS(g, v, u) {
            if (u == v) add_duty(r, v, ALWAYS);
        }
    }
}

static Status run_rules(Reducer *r, const Graph *g, Control *control) {
    settle_input(r, g);
    drain(r);
    int pieces = 0, *component = r->mark + g->n;
    for (int round = 0; is_sound(r); round++) {
        int hurry = round >= MAX_SWEEPS || control_spend(control, 12 * (int64_t)graph_size(g));
        if (!hurry && sweep(r, control)) continue;
        if (!is_sound(r) || split_components(&r->e, !hurry, component, &pieces) == 0) break;
        drain(r);
    }
    if (r->e.failed) return FVS_NO_MEMORY;
    if (r->infeasible) return FVS_INFEASIBLE;
    return export_kernel(&r->e, component, pieces, r->kernel);
}

Status reduce(const Graph *g, RuleSet rules, Kernel *kernel, Control *control) {
    *kernel = (Kernel){.trail = calloc(1, sizeof(Trail))};
    if (!kernel->trail) return FVS_NO_MEMORY;
    kernel->trail->input_size = g->n;
    if (g->directed) return directed_reduce(g, kernel, control);
    Reducer r = {.kernel = kernel, .rules = rules};
    editable_load(&r.e, g);
    r.merged_into = NEW(&r.e.arena, int, g->n);
    r.mark = NEW(&r.e.arena, int, 2 * g->n);
    r.twin_total = NEW(&r.e.arena, Weight, g->n);
    r.twin_heaviest = NEW(&r.e.arena, Weight, g->n);
    Status status = r.e.failed || r.e.arena.failed ? FVS_NO_MEMORY : run_rules(&r, g, control);
    free(r.duties);
    editable_free(&r.e);
    return status;
}

void fvs_kernel_lift(const Kernel *kernel, const uint8_t *kernel_set, uint8_t *set) {
    const Trail *trail = kernel->trail;
    CLEAR(set, trail->input_size);
    for (int v = 0; v < kernel->graph.n; v++) set[kernel->origin[v]] = kernel_set[v];
    for (int i = trail->count - 1; i >= 0; i--) {
        Step step = trail->steps[i];
        if (step.witness == ALWAYS || set[step.witness] == step.state) set[step.vertex] = 1;
    }
}

void fvs_kernel_free(Kernel *kernel) {
    if (kernel->trail) {
        arena_free(&kernel->trail->arena);
        free(kernel->trail->steps);
        free(kernel->trail);
    }
    *kernel = (Kernel){0};
}
