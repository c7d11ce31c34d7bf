/* Density rows, strengthened by cliques.
 *
 * Call a family F of edge-disjoint cliques, single edges included, links. They may share double
 * edges, which no forest holds. A link K keeps at least
 * y(K) = z(K) - 1 edges, and a forest on the vertices S that they cover has fewer edges than
 * vertices. So y(F) <= z(S) - 1; this also holds if all of S goes. With d(v) links at v:
 *
 *     sum (d(v) - 1) x(v) >= sum (|K| - 1) - |S| + 1.
 *
 * Violated sets come from a fractional pebble game (Lee and Streinu): vertex v holds z(v) pebbles,
 * and a link may be placed once y + 1 pebbles are gathered on it. If they cannot be, the vertices
 * that the search reached are too dense. They are then contracted to one node, as are sets that
 * are just dense enough, which keeps the searches short. */
#include "undirected/undirected.h"

#define NEARLY_TIGHT 1e-5

typedef struct {
    const Graph *g;
    const double *x;
    Rows *rows;
    /* Link k has the pins first_pin[k] .. first_pin[k + 1], each a vertex. */
    int links, *first_pin, *pin_vertex, *pin_link;
    double *y, *load;
    uint8_t *claimed;          /* for each arc: a clique holds it */
    int *node;                 /* the vertex that stands for each vertex's node */
    int *first_at, *pins_at;   /* the pins at each vertex */
    int *loaded, *next_loaded; /* lists of the pins that hold each node's pebbles */
    uint8_t *is_listed;
    int *size, *emitted_at; /* of each node, now and at its latest row */
    double *excess;         /* its violation since that row */
    int *next_member;       /* circular lists of each node's vertices */
    double *spare;
    int *queue, *seen, *from_node, *from_pin, *to_pin, stamp;
    int *members, *inside, *link_seen, *link_degree, *coefficient, *leaves, *reason;
    int64_t work;
    int failed;
} Game;

static double stays(const Game *p, int v) { return 1 - p->x[v]; }

static void add_link(Game *p, const int *vertices, int count) {
    int at = p->first_pin[p->links];
    double y = -1;
    for (int i = 0; i < count; i++, at++) {
        p->pin_vertex[at] = vertices[i];
        p->pin_link[at] = p->links;
        y += stays(p, vertices[i]);
    }
    p->y[p->links++] = y;
    p->first_pin[p->links] = at;
}

/* How much y grows if u joins the clique, against the single edges that this uses up. */
static double gain_of(const Game *p, const int *clique, int size, int u) {
    double gain = stays(p, u);
    for (int i = 0; i < size; i++) gain -= MAX(0, stays(p, u) - p->x[clique[i]]);
    return gain;
}

/* Counts, in `link_degree`, one more member for each vertex that has a free edge to v. */
static void count_member(Game *p, int v, int size) {
    FOR_NEIGHBOURS(p->g, v, u) {
        if (!p->claimed[u_at] && p->inside[u] == p->stamp && p->link_degree[u] == size - 1) {
            p->link_degree[u] = size;
        }
    }
    p->work += 2 * degree(p->g, v);
}

static void claim(Game *p, const int *clique, int size) {
    p->stamp++;
    for (int i = 0; i < size; i++) p->inside[clique[i]] = p->stamp;
    for (int i = 0; i < size; i++) {
        FOR_NEIGHBOURS(p->g, clique[i], u) {
            if (p->inside[u] == p->stamp) p->claimed[u_at] = !is_double(p->g, clique[i], u_at);
        }
    }
    add_link(p, clique, size);
}

/* Grows a clique of free edges from the edge v-second, and claims it if it beats them. */
static void try_clique(Game *p, int v, int second) {
    int *clique = p->members, size = 0, best_size = 0;
    p->stamp++;
    FOR_NEIGHBOURS(p->g, v, u) {
        if (p->claimed[u_at] || stays(p, u) < NEARLY_ZERO) continue;
        p->inside[u] = p->stamp;
        p->link_degree[u] = 1;
    }
    clique[size++] = v;
    double gain = MIN(0, stays(p, v) - p->x[second]), best_gain = 0.02;
    for (int next = second; next >= 0;) {
        clique[size++] = next;
        count_member(p, next, size);
        if (gain > best_gain) best_gain = gain, best_size = size;
        double step = -NEARLY_ZERO;
        next = -1;
        FOR_NEIGHBOURS(p->g, v, u) {
            if (p->inside[u] != p->stamp || p->link_degree[u] != size) continue;
            double offer = gain_of(p, clique, size, u);
            if (offer > step) step = offer, next = u;
        }
        p->work += 3 * degree(p->g, v);
        gain += step;
    }
    if (best_size && p->first_pin[p->links] + best_size <= p->g->start[p->g->n])
        claim(p, clique, best_size);
}

static void choose_links(Game *p, Control *control) {
    const Graph *g = p->g;
    int64_t end = turn_end(g, control);
    for (int v = 0; v < g->n && !control_spend(control, p->work) && control->work < end; v++) {
        p->work = 0;
        if (p->x[v] < NEARLY_ZERO || stays(p, v) < NEARLY_ZERO) continue;
        FOR_NEIGHBOURS(g, v, u) {
            int is_fractional = p->x[u] > NEARLY_ZERO && stays(p, u) > NEARLY_ZERO;
            int is_free = !p->claimed[u_at] && !is_double(g, v, u_at);
            if (u > v && is_fractional && is_free) try_clique(p, v, u);
        }
    }
    for (int v = 0; v < g->n; v++) {
        FOR_NEIGHBOURS(g, v, u) {
            if (u > v && !p->claimed[u_at] && stays(p, u) - p->x[v] > NEARLY_ZERO) {
                add_link(p, (int[]){v, u}, 2);
            }
        }
    }
    int pins = p->first_pin[p->links];
    for (int pin = 0; pin < pins; pin++) p->first_at[p->pin_vertex[pin] + 2]++;
    for (int v = 0; v < g->n; v++) p->first_at[v + 2] += p->first_at[v + 1];
    for (int pin = 0; pin < pins; pin++) p->pins_at[p->first_at[p->pin_vertex[pin] + 1]++] = pin;
    p->work += 6 * (int64_t)graph_size(g);
}

#define FOR_PINS(p, link, pin)                                                                     \
    for (int pin = (p)->first_pin[link]; pin < (p)->first_pin[(link) + 1]; pin++)
#define FOR_LINKS_AT(p, v, link)                                                                   \
    for (int at = (p)->first_at[v], link;                                                          \
         at < (p)->first_at[(v) + 1] && (link = (p)->pin_link[(p)->pins_at[at]], 1); at++)

/* Edges that hang off the set add nothing to the violation and only make the row longer. */
static void trim_leaves(Game *p, int count) {
    int top = 0;
    for (int i = 0; i < count; i++) {
        if (p->link_degree[p->members[i]] == 1) p->leaves[top++] = p->members[i];
    }
    while (top > 0) {
        int v = p->leaves[--top];
        FOR_LINKS_AT(p, v, link) {
            if (p->link_seen[link] != p->stamp || p->first_pin[link + 1] - p->first_pin[link] > 2)
                continue;
            p->link_seen[link] = 0;
            FOR_PINS(p, link, pin) {
                if (--p->link_degree[p->pin_vertex[pin]] == 1)
                    p->leaves[top++] = p->pin_vertex[pin];
            }
        }
    }
}

/* The reason for the last row is its links, each as its size and its vertices. */
static void explain(Game *p, int size) {
    int count = 0;
    for (int i = 0; i < size; i++) {
        FOR_LINKS_AT(p, p->members[i], link) {
            if (p->link_seen[link] != p->stamp || p->pins_at[at] != p->first_pin[link]) continue;
            p->reason[count++] = p->first_pin[link + 1] - p->first_pin[link];
            FOR_PINS(p, link, pin) p->reason[count++] = p->pin_vertex[pin];
        }
    }
    p->failed |= !rows_explain(p->rows, p->reason, count);
}

/* Adds the row of all links among the node's vertices, if it is violated. */
static void emit(Game *p, int node) {
    int count = 0, stamp = ++p->stamp, size = 0, rhs = 1, member = node;
    do {
        p->inside[p->members[count++] = member] = stamp;
        p->link_degree[member] = 0;
    } while ((member = p->next_member[member]) != node);
    p->emitted_at[node] = count;
    p->excess[node] = 0;
    for (int i = 0; i < count; i++) {
        FOR_LINKS_AT(p, p->members[i], link) {
            if (p->pins_at[at] != p->first_pin[link]) continue;
            int is_inside = 1;
            FOR_PINS(p, link, pin) is_inside &= p->inside[p->pin_vertex[pin]] == stamp;
            if (!is_inside) continue;
            p->link_seen[link] = stamp;
            FOR_PINS(p, link, pin) p->link_degree[p->pin_vertex[pin]]++;
        }
    }
    trim_leaves(p, count);
    double activity = 0;
    for (int i = 0; i < count; i++) {
        int v = p->members[i];
        p->work += 20 + 8 * (p->first_at[v + 1] - p->first_at[v]);
        if (p->link_degree[v] == 0) continue;
        FOR_LINKS_AT(p, v, link) {
            rhs += p->link_seen[link] == stamp && p->pins_at[at] != p->first_pin[link];
        }
        rhs--;
        p->members[size] = v;
        p->coefficient[size++] = p->link_degree[v] - 1;
        activity += (p->link_degree[v] - 1) * p->x[v];
    }
    if (size == 0 || activity > rhs - MIN_VIOLATION) return;
    for (int i = 0; i < size; i++) p->coefficient[i] = MIN(p->coefficient[i], rhs);
    p->failed |= !rows_add(p->rows, p->members, p->coefficient, size, rhs);
    if (p->rows->reasons && !p->failed) explain(p, size);
}

static int node_of(Game *p, int pin) { return find_root(p->node, p->pin_vertex[pin]); }

static void add_load(Game *p, int node, int pin, double amount) {
    p->load[pin] += amount;
    if (p->is_listed[pin]) return;
    p->is_listed[pin] = 1;
    p->next_loaded[pin] = p->loaded[node];
    p->loaded[node] = pin;
}

/* Moves up to `wanted` spare pebbles from `end` along the search tree to its source. */
static double pull(Game *p, int end, double wanted) {
    double amount = MIN(wanted, p->spare[end]);
    int v = end;
    for (; p->from_pin[v] >= 0 && amount > 0; v = p->from_node[v]) {
        amount = MIN(amount, p->load[p->from_pin[v]]);
        p->work += 6;
    }
    if (amount < NEARLY_ZERO) return 0;
    p->spare[v] += amount;
    p->spare[end] -= amount;
    for (v = end; p->from_pin[v] >= 0; v = p->from_node[v]) {
        p->load[p->from_pin[v]] -= amount;
        add_load(p, v, p->to_pin[v], amount);
    }
    return amount;
}

/* Gives how far the link falls short of `wanted` pebbles; `queue` then holds the nodes reached. */
static double gather(Game *p, int link, double wanted, int *reached) {
    for (;;) {
        double missing = wanted, gained = 0;
        int tail = 0, stamp = ++p->stamp;
        FOR_PINS(p, link, pin) {
            int v = node_of(p, pin);
            if (p->seen[v] == stamp) continue;
            p->seen[p->queue[tail++] = v] = stamp;
            p->from_pin[v] = -1;
            missing -= p->spare[v];
        }
        for (int head = 0; head < tail && missing - gained > NEARLY_ZERO; head++) {
            int v = p->queue[head];
            if (p->from_pin[v] >= 0 && p->spare[v] >= NEARLY_ZERO)
                gained += pull(p, v, missing - gained);
            for (int *next = &p->loaded[v], from; (from = *next) >= 0;) {
                p->work += 12;
                if (p->load[from] < NEARLY_ZERO) {
                    *next = p->next_loaded[from];
                    p->is_listed[from] = 0;
                    continue;
                }
                next = &p->next_loaded[from];
                FOR_PINS(p, p->pin_link[from], to) {
                    int u = to == from ? v : node_of(p, to);
                    if (p->seen[u] == stamp) continue;
                    p->seen[p->queue[tail++] = u] = stamp;
                    p->from_node[u] = v;
                    p->from_pin[u] = from;
                    p->to_pin[u] = to;
                }
            }
        }
        *reached = tail;
        if (gained == 0 || missing - gained <= NEARLY_ZERO) return missing - gained;
    }
}

static void place(Game *p, int link) {
    double y = p->y[link];
    FOR_PINS(p, link, pin) {
        int v = node_of(p, pin);
        double share = MIN(y, p->spare[v]);
        if (share <= 0) continue;
        add_load(p, v, pin, share);
        p->spare[v] -= share;
        y -= share;
    }
}

/* The queued nodes hold one spare pebble together, as a single vertex with z = 1 does. */
static int contract(Game *p, int count) {
    int node = p->queue[0];
    for (int i = 1; i < count; i++) {
        int other = p->queue[i], after = p->next_member[node];
        p->next_member[node] = p->next_member[other];
        p->next_member[other] = after;
        p->node[other] = node;
        p->size[node] += p->size[other];
        p->excess[node] += p->excess[other];
        p->emitted_at[node] = MAX(p->emitted_at[node], p->emitted_at[other]);
    }
    p->spare[node] = 1;
    p->loaded[node] = -1;
    return node;
}

static void play(Game *p, Keyed *order, Control *control) {
    int n = p->g->n;
    for (int v = 0; v < n; v++) {
        p->node[v] = p->next_member[v] = v;
        p->spare[v] = stays(p, v);
        p->size[v] = 1;
        p->loaded[v] = -1;
    }
    for (int link = 0; link < p->links; link++) order[link] = (Keyed){-p->y[link], link};
    sort_keyed(order, p->links);
    int64_t end = turn_end(p->g, control);
    for (int i = 0; i < p->links && !p->failed && !control_spend(control, p->work); i++) {
        if (control->work >= end) break;
        int link = order[i].item, reached;
        p->work = 60;
        double shortfall = gather(p, link, p->y[link] + 1 + NEARLY_TIGHT, &reached);
        if (shortfall <= NEARLY_ZERO) {
            place(p, link);
            continue;
        }
        int node = contract(p, reached);
        p->excess[node] += MAX(0, shortfall - NEARLY_TIGHT);
        /* Each set contains earlier ones, so only a clear growth earns another row. */
        if (p->excess[node] > MIN_VIOLATION && p->size[node] >= 2 * p->emitted_at[node])
            emit(p, node);
    }
    for (int v = 0; v < n && !p->failed && !control_spend(control, p->work); v++) {
        p->work = 0;
        if (p->node[v] == v && p->excess[v] > MIN_VIOLATION) emit(p, v);
    }
}

Status density_rows(const Graph *g, const double *x, Rows *rows, Control *control) {
    int n = g->n, links = g->start[n], pins = 2 * links; /* cliques may use up half of them */
    Arena arena = {0};
    Game p = {.g = g, .x = x, .rows = rows};
    int **per_vertex[] = {&p.node,       &p.first_at,    &p.loaded,      &p.size,
                          &p.emitted_at, &p.from_node,   &p.next_member, &p.queue,
                          &p.seen,       &p.from_pin,    &p.to_pin,      &p.members,
                          &p.inside,     &p.link_degree, &p.coefficient, &p.leaves};
    int **per_pin[] = {&p.pin_vertex, &p.pin_link, &p.pins_at, &p.next_loaded};
    for (size_t i = 0; i < sizeof per_vertex / sizeof *per_vertex; i++)
        *per_vertex[i] = NEW(&arena, int, n + 2);
    for (size_t i = 0; i < sizeof per_pin / sizeof *per_pin; i++)
        *per_pin[i] = NEW(&arena, int, pins);
    p.first_pin = NEW(&arena, int, links + 1);
    p.reason = rows->reasons ? NEW(&arena, int, links + pins) : NULL;
    p.link_seen = NEW(&arena, int, links);
    p.y = NEW(&arena, double, links);
    p.load = NEW(&arena, double, pins);
    p.claimed = NEW(&arena, uint8_t, pins);
    p.spare = NEW(&arena, double, n);
    p.excess = NEW(&arena, double, n);
    p.is_listed = NEW(&arena, uint8_t, pins);
    Keyed *order = NEW(&arena, Keyed, 2 * links);
    if (arena.failed) return arena_finish(&arena, FVS_NO_MEMORY);
    choose_links(&p, control);
    play(&p, order, control);
    return arena_finish(&arena, p.failed ? FVS_NO_MEMORY : FVS_OK);
}
