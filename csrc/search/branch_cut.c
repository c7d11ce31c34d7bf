/* Branch and cut on x alone, depth first.
 *
 * Every open node owns its LP, so its rows need only hold under its own fixings. The reductions
 * run at each node: they fix more vertices, and rows are separated on the kernel that they leave,
 * where kept paths have become edges. Only bounds in integer arithmetic prune.
 *
 * For a proof (see search/evidence.h) the reductions decide nothing, and only guide the branching.
 *
 * A wide gap needs a large tree, where many rough LPs do more than a few exact ones. A narrow one
 * needs exact duals and the zero-half cuts that a basis gives.
 *
 * nx_fvs/ilp/relaxation.py has a second loop of solving and cutting, for the models that lp_solve
 * and HiGHS are given. This one stays because it reduces the graph at every node, and can pause
 * and resume, which a call to one of those solvers cannot. */
#include "search/branch_cut.h"

#include "search/evidence.h"

/* Solving a node. The LP's costs are in vertices of the first set's mean weight. */
#define TINY_PIECE 32       /* vertices, up to which the small search is quicker than an LP */
#define TINY_EFFORT 300000  /* the work after which such a piece is left to the LP after all */
#define PIVOTS_PER_CALL 200 /* between two looks at the safe bound, which may already prune */
#define MAX_CALLS(n) (10 + (n) / 10) /* on one LP, so that a stalled simplex method ends */
#define ROOT_SWEEPS 40               /* of a rough LP, which starts from nothing at the root */
#define NODE_SWEEPS 10               /* and from its parent's solution below it */
#define WIDE_GAP 0.05      /* of the best set's weight; a narrower gap needs exact duals */
#define MEMORY_PARTS 4     /* one LP may hold one such part of the cap, since branches copy it */
#define CUTOFF_MARGIN 0.02 /* in weights; it exceeds TOTAL_NOISE, so the safe bound prunes too */
#define TOTAL_NOISE 0.01   /* in weights, on the costs of a whole set: far less than 1 */
#define MAX_NOISE 1e-4     /* of one cost, so that light vertices keep their order */
#define PRECISION 1e-12    /* a smaller relative change of a double is lost in sums */
#define MAX_DUAL 1e12      /* a larger one is a numerical failure, and would coarsen the rest */

/* Cutting. A round stalls if it closes less than its share of the gap that is left. */
#define MAX_AGE 10           /* solves for which a slack row stays, as it may be needed again */
#define MAX_ROUGH_AGE 3      /* fewer, since every sweep pays for every row */
#define MAX_ROUNDS 1000      /* ends a node whose gains never stall */
#define ROOT_SHARE 0.015     /* the share at the root */
#define EXACT_SHARE 0.012    /* below it, where a branch costs a copy of the inverse */
#define ROUGH_SHARE 0.05     /* or where branches are cheap */
#define ROOT_STALLS 5        /* in a row; other nodes get one, as their rows serve fewer nodes */
#define PLAIN_ROUNDS 5       /* at the root before zero-half cuts, which need rows to combine */
#define INERTIA 0.7          /* the centre's part in the point to separate; see add_cuts */
#define CENTRE_STEP 0.3      /* how far the centre follows each new point */
#define MARGIN 0.01          /* lifts a rough point, so that short rows are found first */
#define ROUGH_VIOLATION 0.03 /* less is a rough point's noise */

/* Rounding and branching */
#define ROUNDING_NOISE 0.02 /* added to x, so that equal points give different sets */
#define DEAR_VERTEX 0.05    /* taken from x for a reduced cost of 1, so dear vertices stay first */
#define POLISH_PENALTY 10   /* polishing in vain gets one part in this many of the work */
#define LEAST_X 1e-4        /* x is rated within these limits, so that a vertex at 0 */
#define MOST_X (1 - 1e-8)   /* or at 1 still ranks by its influence */
#define TAKE_FIRST 0.3      /* the x above which taking is the likelier way to a good set */
#define FLAT_GAIN 0.03      /* a branch that raises the objective less has gained next to nothing */
#define FLATNESS_STEP 0.05  /* the latest branch's part in `flatness`, which so recalls about 20 */
#define PLATEAU 0.2         /* the share of flat branches from which it pays to try vertices out */
#define TRIALS 8            /* vertices to try, at two rough LPs each */

/* Work, in units of about a nanosecond */
#define ROUNDING_WORK(g) (50 * (int64_t)(g).n + 3 * (int64_t)(g).start[(g).n])
#define BYTES_PER_WORK 16 /* of a copy */

typedef struct {
    Lp lp;
    Weight bound;
    int is_rough; /* its LP has no basis */
    int is_propagated, rounds, stalls, calls;
    double previous, inherited; /* the objective a round ago, and the parent's */
} Open;

typedef struct {
    Graph g;
    Settings settings;
    Solving solving;
    Tracer *tracer; /* unless it wants evidence, which `witness` gives */
    Witness witness;
    Weight root_bound;
    Open *open;
    int depth, room, started;
    int64_t nodes;
    double flatness; /* the share of recent branches that gained next to nothing */
    void *annealer;
    int64_t polish_credit; /* all work adds to it, and polishing in vain draws on it */
    double unit, *cost;    /* the LP's costs are weights / unit, perturbed */
    Kernel kernel;         /* of the top node, once it is propagated */
    Rows found;
    Dual dual;
    double *y; /* the duals of the top node, in weights */
    int y_room;
    Weight *weight;
    double *x, *centre; /* the point to separate, and a running mean of the LP's points */
    Keyed *keyed;
    int *list, *coefficient;
    uint8_t *set, *decided;
    Arena arena;
} Search;

static Open *top(Search *s) { return &s->open[s->depth - 1]; }

static int is_proving(const Search *s) { return s->witness.tracer != NULL; }

/* Reports a step at the top node. */
static void trace(Search *s, TraceStep step, int item, Weight bound) {
    if (is_proving(s)) witness_step(&s->witness, &top(s)->lp, step, item, bound);
    if (!s->tracer) return;
    const Lp *lp = &top(s)->lp;
    for (int v = 0; v < lp->n; v++) s->tracer->decision[v] = (int8_t)lp->column[v].fixed;
    s->tracer->rows = &lp->rows;
    s->tracer->hear(step, item, bound);
}

static void trace_rows(Search *s, int first) {
    for (int r = first; s->tracer && r < top(s)->lp.rows.count; r++) trace(s, TRACE_ROW, r, 0);
}

/* A node whose bound reaches this holds nothing worth finding. */
static Weight target(const Search *s, const Bounds *bounds) {
    return bounds->upper - (Weight)(s->settings.tolerance * (double)bounds->upper);
}

static LpLimits limits(const Search *s, const Bounds *bounds) {
    double last_wanted = (double)(target(s, bounds) - 1) / s->unit;
    double margin = MAX(CUTOFF_MARGIN / s->unit, PRECISION * last_wanted);
    return (LpLimits){last_wanted + margin, PIVOTS_PER_CALL, s->settings.memory / MEMORY_PARTS, 0};
}

static void close_top(Search *s) { lp_free(&s->open[--s->depth].lp); }

static Status prune(Search *s, Weight bound) {
    trace(s, TRACE_PRUNING, 0, bound);
    close_top(s);
    return FVS_OK;
}

static void fix(Open *node, int v, int value) {
    node->lp.column[v].fixed = value;
    node->is_propagated = 0;
}

/* The graph with a node's decisions in its weights. */
static Graph decided_graph(Search *s, const Lp *lp) {
    Graph g = s->g;
    for (int v = 0; v < g.n; v++) {
        int fixed = lp->column[v].fixed;
        s->weight[v] = fixed == FREE ? g.weight[v] : fixed ? 0 : KEPT;
    }
    g.weight = s->weight;
    return g;
}

/* In a proof the kernel is the whole graph, or nothing once all is decided. */
static Status leave_unreduced(Search *s, Open *node) {
    int is_open = 0;
    for (int v = 0; v < s->g.n; v++) {
        s->witness.identity[v] = v;
        s->set[v] = node->lp.column[v].fixed != 0;
        is_open |= node->lp.column[v].fixed == FREE;
    }
    s->kernel = (Kernel){.graph = decided_graph(s, &node->lp), .origin = s->witness.identity};
    if (!is_open) s->kernel.graph.n = 0;
    node->is_propagated = 1;
    return witness_kept_cycle(&s->witness, &s->g, s->set, s->list);
}

/* Fixes all that the reductions decide, and solves tiny pieces outright. */
static Status propagate(Search *s, Open *node, Control *control) {
    if (is_proving(s)) return leave_unreduced(s, node);
    Column *column = node->lp.column;
    trace(s, TRACE_REDUCING, 0, 0);
    Graph g = decided_graph(s, &node->lp);
    Kernel *kernel = &s->kernel;
    fvs_kernel_free(kernel);
    Status status = g.problem->reduce(&g, DECISIONS_ONLY, kernel, control);
    if (status != FVS_OK) return status;
    if (CHECKED) check_kernel(kernel);
    ASSERT(kernel->trail->size == g.n); /* so lifting needs no memory */
    CLEAR(s->decided, g.n);
    for (int piece = 0; piece < kernel->pieces; piece++) {
        int first = kernel->piece_start[piece], size = kernel->piece_start[piece + 1] - first;
        if (size > TINY_PIECE || size == g.n) break;
        status = solve_kernel_piece(kernel, piece, TINY_EFFORT, s->decided, control);
        if (status == FVS_PAUSED || status == FVS_GAVE_UP) {
            CLEAR(s->decided + first, size);
            break;
        }
        if (status != FVS_OK) return status;
        for (int v = first; v < first + size; v++) kernel->graph.weight[v] = KEPT;
    }
    fvs_kernel_lift(kernel, s->decided, s->set);
    for (int v = 0; v < g.n; v++) column[v].fixed = s->set[v];
    for (int v = 0; v < kernel->graph.n; v++) {
        if (kernel->graph.weight[v] != KEPT) column[kernel->origin[v]].fixed = FREE;
    }
    trace(s, TRACE_REDUCED, 0, 0);
    /* Solved pieces must leave the kernel before rows are separated on it. */
    node->is_propagated = !memchr(s->decided, 1, (size_t)g.n);
    return FVS_OK;
}

static Status recompute_bound(Search *s, const Lp *lp, Control *control) {
    Dual *dual = &s->dual;
    if (!RESERVE(s->y, s->y_room, lp->rows.count)) return FVS_NO_MEMORY;
    for (int r = 0; r < lp->rows.count; r++) {
        s->y[r] = lp->row[r].dual < MAX_DUAL ? lp->row[r].dual * s->unit : 0;
    }
    dual_from_rows(dual, &s->g, &lp->rows, s->y, control);
    for (int v = 0; v < lp->n; v++) {
        int fixed = lp->column[v].fixed;
        if (fixed == 1 || (fixed == FREE && dual->residual[v] < 0))
            dual->value += dual->residual[v];
    }
    return is_proving(s) ? witness_dual(&s->witness, lp, s->y, dual) : FVS_OK;
}

static void fix_by_residuals(Search *s, Open *node, Weight limit) {
    for (int v = 0; v < s->g.n; v++) {
        if (node->lp.column[v].fixed == FREE && dual_decides(&s->dual, v, limit)) {
            fix(node, v, s->dual.residual[v] < 0);
            trace(s, TRACE_FIXING, v, limit);
        }
    }
}

static Status round_point(Search *s, const Lp *lp, Bounds *bounds, Control *control) {
    int n = s->g.n;
    for (int v = 0; v < n; v++) {
        double noise = ROUNDING_NOISE * random_unit(&s->settings.seed);
        const Column *c = &lp->column[v];
        s->keyed[v] = (Keyed){c->x + noise - DEAR_VERTEX * MIN(1, c->reduced_cost), v};
    }
    sort_keyed(s->keyed, n);
    for (int v = 0; v < n; v++) s->list[v] = s->keyed[v].item;
    memset(s->set, 1, (size_t)n);
    Status status = s->g.problem->grow(&s->g, s->list, n, s->set);
    if (status == FVS_OK) bounds_offer(bounds, &s->g, s->set);
    control_spend(control, ROUNDING_WORK(s->g));
    if (status == FVS_OK && s->polish_credit >= 0) {
        int64_t before = control->work;
        Weight upper = bounds->upper;
        anneal_briefly(s->annealer, s->set, bounds, control);
        if (bounds->upper == upper) s->polish_credit -= POLISH_PENALTY * (control->work - before);
    }
    return status;
}

/* Moves a row from the kernel to the LP, without its kept vertices. */
static int adopt_row(Search *s, Lp *lp, int r) {
    int count = 0, rhs = s->found.rhs[r];
    double activity = 0;
    FOR_ENTRIES(&s->found, r, at) {
        if (s->kernel.graph.weight[s->found.vertex[at]] == KEPT) continue;
        s->list[count] = s->kernel.origin[s->found.vertex[at]];
        activity += s->found.coefficient[at] * lp->column[s->list[count]].x;
        s->coefficient[count++] = s->found.coefficient[at];
    }
    if (activity > rhs - (top(s)->is_rough ? ROUGH_VIOLATION : MIN_VIOLATION / 2)) return 1;
    if (!lp_add_row(lp, s->list, s->coefficient, count, rhs)) return 0;
    if (is_proving(s)) lp->row[lp->rows.count - 1].name = witness_row(&s->witness, &s->found, r);
    return 1;
}

static Status separate(Search *s, Lp *lp, double inertia, double margin, Control *control) {
    const Graph *g = &s->kernel.graph;
    for (int v = 0; v < g->n; v++) {
        double x = g->weight[v] == KEPT ? 0 : lp->column[s->kernel.origin[v]].x;
        double *centre = &s->centre[s->kernel.origin[v]];
        x = x > 0 ? MIN(x, 1) : 0;
        s->x[v] =
            g->weight[v] == KEPT ? 0 : inertia * *centre + (1 - inertia) * x + margin * (1 - x);
        if (inertia > 0) *centre += CENTRE_STEP * (x - *centre);
    }
    s->found.count = 0;
    witness_listen(&s->witness, &s->found);
    int before = lp->rows.count;
    Status status = fvs_violated_rows(g, s->x, 0, &s->found, control);
    for (int r = 0; r < s->found.count && status == FVS_OK; r++) {
        if (!adopt_row(s, lp, r)) status = FVS_NO_MEMORY;
    }
    /* A rough point also breaks rows that the LP has. */
    int may_repeat = status == FVS_OK && top(s)->is_rough && lp->rows.count > before;
    return may_repeat ? lp_drop_repeats(lp, before, control) : status;
}

/* Keys the free vertices for branching, the most promising lowest, and gives their count. */
static int rate_vertices(Search *s, const Kernel *kernel, const Lp *lp) {
    const Graph *g = &kernel->graph;
    int count = 0;
    g->problem->rate(g, s->x, s->list);
    for (int u = 0; u < g->n; u++) {
        int v = kernel->origin[u];
        if (g->weight[u] == KEPT || lp->column[v].fixed != FREE) continue;
        double x = MAX(LEAST_X, MIN(lp->column[v].x, MOST_X));
        double d = s->x[u];
        s->keyed[count++] = (Keyed){-x * cbrt(1 - x) * s->cost[v] * d * d * d, v};
    }
    return count;
}

/* Keys the first candidates by what both their branches gain (strong branching). */
static Status try_vertices(Search *s, const Lp *lp, int count, Control *control) {
    Status status = FVS_OK;
    for (int i = 0; i < count && status == FVS_OK; i++) {
        double gain[2] = {0};
        for (int value = 0; value < 2 && status == FVS_OK && !control->stopped; value++) {
            status = lp_estimate_gain(lp, s->keyed[i].item, value, &gain[value], control);
        }
        s->keyed[i].key = -(gain[0] + FLAT_GAIN) * (gain[1] + FLAT_GAIN);
    }
    return status;
}

/* Trials pay only where they are cheap and the ratings fail: on a plateau of a rough LP. */
static Status choose_vertex(Search *s, const Open *node, int *chosen, Control *control) {
    int count = 0, best = 0;
    Status status = FVS_OK;
    if (is_proving(s)) {
        Kernel reduced = {0};
        status = s->g.problem->reduce(&s->kernel.graph, DECISIONS_ONLY, &reduced, control);
        if (status == FVS_OK && reduced.graph.n) count = rate_vertices(s, &reduced, &node->lp);
        fvs_kernel_free(&reduced);
        if (status == FVS_NO_MEMORY) return status;
        status = FVS_OK; /* They may find no minimal set here, but a proof cannot say so. */
    }
    if (count == 0) count = rate_vertices(s, &s->kernel, &node->lp);
    int is_flat = node->lp.objective < node->inherited + FLAT_GAIN;
    s->flatness += FLATNESS_STEP * (is_flat - s->flatness);
    ASSERT(count > 0 && node->is_propagated);
    if (node->is_rough && s->flatness > PLATEAU) {
        sort_keyed(s->keyed, count);
        count = MIN(count, TRIALS);
        status = try_vertices(s, &node->lp, count, control);
    }
    for (int i = 1; i < count; i++) {
        if (s->keyed[i].key < s->keyed[best].key) best = i;
    }
    *chosen = s->keyed[best].item;
    return status;
}

static void drop_idle_rows(Open *node) {
    lp_compact(&node->lp, node->is_rough ? MAX_ROUGH_AGE : MAX_AGE);
}

static Status branch(Search *s, Control *control) {
    if (!RESERVE(s->open, s->room, s->depth + 1)) return FVS_NO_MEMORY;
    Open *later = top(s);
    drop_idle_rows(later);
    int v;
    Status status = choose_vertex(s, later, &v, control);
    if (status != FVS_OK) return status;
    ASSERT(later->lp.column[v].fixed == FREE);
    int value = later->lp.column[v].x > TAKE_FIRST;
    trace(s, TRACE_BRANCH, v, value);
    Open *first = &s->open[s->depth++];
    Lp lp = later->lp;
    *first = (Open){.bound = later->bound, .is_rough = later->is_rough, .inherited = lp.objective};
    *later = *first;
    later->lp = lp;
    if (!lp_clone(&first->lp, &later->lp)) return FVS_NO_MEMORY;
    control_spend(control, lp_bytes(&first->lp) / BYTES_PER_WORK);
    fix(first, v, value);
    fix(later, v, !value);
    s->nodes++;
    return FVS_OK;
}

/* Whether more rounds of cuts promise less than branching. Rounding can put the LP past its cutoff
 * while the safe bound falls short, and no cut helps then. The rounds end whatever the LP does. */
static int tails_off(const Search *s, Open *node, double cutoff) {
    double gain = node->lp.objective - node->previous, gap = cutoff - node->lp.objective;
    int is_root = s->nodes == 0;
    node->previous = node->lp.objective;
    double share = is_root ? ROOT_SHARE : node->is_rough ? ROUGH_SHARE : EXACT_SHARE;
    node->stalls = gap > 0 && gain >= gap * share ? 0 : node->stalls + 1;
    node->rounds++;
    return node->stalls >= (is_root ? ROOT_STALLS : 1) || node->rounds > MAX_ROUNDS;
}

/* Cuts found between the LP's point and the mean of its last ones hold for longer (in-out
 * separation), which saves most of the rounds. */
static Status add_cuts(Search *s, Open *node, int *added, Control *control) {
    Lp *lp = &node->lp;
    drop_idle_rows(node);
    for (int v = 0; v < lp->n && node->rounds == 1; v++) s->centre[v] = lp->column[v].x;
    int before = lp->rows.count;
    /* Rough nodes are too cheap for zero-half cuts to pay. At the root they may narrow the gap. */
    int halves = s->nodes ? !node->is_rough : node->rounds > PLAIN_ROUNDS && s->solving != ROUGHLY;
    witness_listen(&s->witness, &lp->rows);
    Status status = halves ? lp_add_zero_half_cuts(lp, control) : FVS_OK;
    if (is_proving(s) && status == FVS_OK) witness_halves(&s->witness, lp, before);
    int with_zero_half = lp->rows.count;
    double inertia = node->is_rough ? 0 : INERTIA, margin = node->is_rough ? MARGIN : 0;
    if (status == FVS_OK) status = separate(s, lp, inertia, margin, control);
    if (status == FVS_OK && lp->rows.count == with_zero_half)
        status = separate(s, lp, 0, 0, control);
    *added = lp->rows.count - before;
    trace_rows(s, before);
    return status;
}

static int holds_set(const Lp *lp, const uint8_t *set) {
    for (int v = 0; v < lp->n; v++) {
        if (lp->column[v].fixed == !set[v]) return 0;
    }
    return 1;
}

/* A bound above a minimal set within the node is false, and the caller must hear of it. */
static Status expose_false_bound(Search *s, const Open *node, Bounds *bounds) {
    Weight weight = graph_weigh(&s->g, bounds->set);
    if (!holds_set(&node->lp, bounds->set) || node->bound <= weight) return FVS_OK;
    COPY(s->set, bounds->set, s->g.n);
    Status status = fvs_make_minimal(&s->g, s->set);
    if (status == FVS_OK && graph_weigh(&s->g, s->set) >= weight) bounds_raise(bounds, node->bound);
    return status;
}

static Status solve(Search *s, Open *node, LpLimits full, Control *control) {
    Lp *lp = &node->lp;
    if (node->is_rough && s->solving == EXACTLY) {
        lp_clear_basis(lp);
        /* Zero-half cuts from rough points are dense, and better ones will follow. */
        for (int r = 0; r < lp->rows.count; r++) lp->row[r].age = lp->rows.rhs[r] > 1;
        lp_compact(lp, 0);
        *node = (Open){.lp = *lp, .bound = node->bound, .is_propagated = 1};
    }
    if (node->is_rough) {
        return lp_solve_roughly(lp, full.cutoff, s->nodes ? NODE_SWEEPS : ROOT_SWEEPS, control);
    }
    Relaxer relaxer = s->settings.relaxer;
    return relaxer ? lp_solve_externally(lp, relaxer, control) : lp_dual_simplex(lp, full, control);
}

/* Gives 1 if the search turns to the simplex method now. It never turns back. */
static int turns_exact(Search *s, const Bounds *bounds) {
    if (s->nodes == 0) s->root_bound = top(s)->bound;
    int is_narrow = (double)s->root_bound > (1 - WIDE_GAP) * (double)bounds->upper;
    if (s->solving != ROUGHLY_IF_GAP_IS_WIDE || !is_narrow) return 0;
    s->solving = EXACTLY;
    return 1;
}

/* One round on the top node. */
static Status step(Search *s, Bounds *bounds, Control *control) {
    Open *node = top(s);
    Lp *lp = &node->lp;
    if (node->bound >= target(s, bounds)) return prune(s, node->bound);
    Status status = FVS_OK;
    while (status == FVS_OK && !node->is_propagated) status = propagate(s, node, control);
    if (status == FVS_OK && s->kernel.graph.n == 0) {
        for (int v = 0; v < lp->n; v++) s->set[v] = (uint8_t)lp->column[v].fixed;
        if (may_lower_upper(&s->witness)) bounds_offer(bounds, &s->g, s->set);
        trace(s, is_proving(s) ? TRACE_SET : TRACE_PRUNING, 0, bounds->upper);
        close_top(s);
        return FVS_OK;
    }
    if (status == FVS_INFEASIBLE) return prune(s, KEPT);
    LpLimits full = limits(s, bounds);
    if (status == FVS_OK) status = solve(s, node, full, control);
    if (status == FVS_OK) status = recompute_bound(s, lp, control);
    if (status != FVS_OK) return status;
    node->bound = MAX(node->bound, dual_weight(&s->dual, s->dual.value));
    if (node->bound >= target(s, bounds)) {
        status = expose_false_bound(s, node, bounds);
        prune(s, node->bound);
        return status;
    }
    if (control->stopped || (lp->is_unfinished && ++node->calls < MAX_CALLS(lp->n))) return FVS_OK;
    node->calls = 0;
    fix_by_residuals(s, node, target(s, bounds));
    /* Rows of the kernel still hold after more fixings, and a rough LP is cheaper than reducing. */
    if (!node->is_propagated && !node->is_rough) return FVS_OK;

    for (int r = 0; r < lp->rows.count; r++) {
        lp->row[r].age = lp->row[r].place >= 0 ? 0 : lp->row[r].age + 1;
    }
    if (turns_exact(s, bounds)) return FVS_OK;
    int added = 0;
    if (!tails_off(s, node, full.cutoff)) status = add_cuts(s, node, &added, control);
    if (!node->is_propagated) return status;
    int may_round = (!node->is_rough || s->polish_credit >= 0) && may_lower_upper(&s->witness);
    if (status == FVS_OK && (!added || s->nodes == 0) && may_round) {
        status = round_point(s, lp, bounds, control);
    }
    if (status != FVS_OK || added || control->stopped) return status;
    return branch(s, control);
}

static int resume(Search *s, Open *node, const Subproblem *part) {
    const Rows *rows = &part->rows;
    s->nodes = 1;
    node->bound = s->root_bound = part->bound;
    for (int v = 0; v < s->g.n; v++) {
        if (part->decision[v] != FREE) fix(node, v, part->decision[v]);
    }
    for (int r = 0; r < rows->count; r++) {
        int at = rows->start[r], count = rows->start[r + 1] - at;
        if (!lp_add_row(&node->lp, rows->vertex + at, rows->coefficient + at, count,
                        rows->rhs[r])) {
            return 0;
        }
    }
    trace_rows(s, 0);
    return 1;
}

static int give(void *state, int even_last, Subproblem *out) {
    Search *s = state;
    if (s->depth < 2 - even_last) return 0;
    Lp *lp = &s->open->lp;
    lp_compact(lp, MAX_AGE);
    for (int v = 0; v < lp->n; v++) out->decision[v] = (int8_t)lp->column[v].fixed;
    out->bound = s->open->bound;
    out->rows = lp->rows;
    lp->rows = (Rows){0};
    lp_free(lp);
    memmove(s->open, s->open + 1, (size_t)--s->depth * sizeof *s->open);
    return 1;
}

static Status start(Search *s, const Bounds *bounds) {
    int n = s->g.n, taken = 0;
    for (int v = 0; v < n; v++) taken += bounds->set[v];
    s->unit = MAX(1, (double)graph_weigh(&s->g, bounds->set) / MAX(1, taken));
    s->annealer = fvs_annealing.create(&s->g, &s->settings);
    if (!s->annealer || !RESERVE(s->open, s->room, 1)) return FVS_NO_MEMORY;
    for (int v = 0; v < n; v++) {
        /* Equal costs stall the simplex method. */
        double weight = (double)MIN(s->g.weight[v], bounds->upper);
        double noise =
            MAX(PRECISION * weight, MIN(MAX_NOISE * weight, TOTAL_NOISE / MAX(1, taken)));
        s->cost[v] = (weight + noise * random_unit(&s->settings.seed)) / s->unit;
    }
    Open *root = &s->open[s->depth++];
    *root = (Open){.is_rough = s->solving != EXACTLY};
    if (!lp_create(&root->lp, n, s->cost)) return FVS_NO_MEMORY;
    for (int v = 0; v < n; v++) {
        if (s->g.weight[v] < bounds->upper) continue;
        fix(root, v, 0);
        trace(s, TRACE_FIXING, v, s->g.weight[v]);
    }
    s->started = 1;
    return !bounds->root || resume(s, root, bounds->root) ? FVS_OK : FVS_NO_MEMORY;
}

static Status run(void *state, Bounds *bounds, Control *control) {
    Search *s = state;
    int wants_evidence = bounds->tracer && bounds->tracer->evidence;
    s->tracer = wants_evidence ? NULL : bounds->tracer;
    if (wants_evidence && !witness_open(&s->witness, bounds->tracer, s->g.n)) return FVS_NO_MEMORY;
    Status status = s->started ? FVS_OK : start(s, bounds);
    while (status == FVS_OK && s->depth > 0 && bounds->lower < bounds->upper) {
        /* The oldest open node has the weakest bound, and the closed ones have `upper`. */
        ASSERT(s->open[0].bound <= top(s)->bound);
        bounds_raise(bounds, MIN(s->open[0].bound, bounds->upper));
        int64_t before = control->work;
        status = control_paused(control) ? FVS_PAUSED : step(s, bounds, control);
        s->polish_credit += control->work - before;
    }
    /* If the oldest node's bound ended the search, the trace must still close every node. */
    while (bounds->tracer && s->depth && MIN(s->open[0].bound, bounds->lower) >= bounds->upper) {
        prune(s, top(s)->bound);
    }
    return status;
}

static void destroy(void *state) {
    Search *s = state;
    while (s->depth > 0) close_top(s);
    free(s->open);
    free(s->y);
    if (s->annealer) fvs_annealing.destroy(s->annealer);
    fvs_kernel_free(&s->kernel);
    fvs_rows_free(&s->found);
    witness_close(&s->witness);
    arena_free(&s->arena);
}

int branch_cut_branches_roughly(const void *state) {
    const Search *s = state;
    return s->nodes > 0 && s->solving != EXACTLY;
}

void *branch_cut_create(const Graph *g, const Settings *settings, Solving solving) {
    Arena arena = {0};
    Search fresh = {.g = *g, .settings = *settings, .solving = solving},
           *s = NEW(&arena, Search, 1);
    fresh.cost = NEW(&arena, double, g->n);
    fresh.dual.residual = NEW(&arena, int64_t, g->n);
    fresh.weight = NEW(&arena, Weight, g->n);
    fresh.centre = NEW(&arena, double, g->n);
    fresh.x = NEW(&arena, double, g->n);
    fresh.keyed = NEW(&arena, Keyed, 2 * g->n);
    fresh.list = NEW(&arena, int, g->n);
    fresh.coefficient = NEW(&arena, int, g->n);
    fresh.set = NEW(&arena, uint8_t, g->n);
    fresh.decided = NEW(&arena, uint8_t, g->n);
    if (arena.failed) {
        arena_free(&arena);
        return NULL;
    }
    *s = fresh;
    s->arena = arena;
    return s;
}

static void *create(const Graph *g, const Settings *settings) {
    return branch_cut_create(g, settings, EXACTLY);
}

const Engine fvs_branch_and_cut = {create, run, destroy, give};
