/* Annealing of a branch decomposition, as Kalachev, Panteleev and Yung do for tensor networks.
 *
 * The leaves of a binary tree are the edges. A node's boundary is the vertices with edges both
 * below it and elsewhere. A rotation exchanges a node's child with its sibling, which changes one
 * boundary, and is judged by the cost of the two joins alone. A vertex is eliminated where its
 * edges meet.
 *
 * Only the core takes part: the vertices at or above the widest bags. Each subtree that hangs on
 * it is one leaf. */
#include "undirected/exact/rotations.h"

#define WORDS 8
#include "base/bits.h"

#define NONE (-1)
#define CHANCES 256
#define PASSES 16 /* at each temperature */
#define HOT 2.0   /* inverse temperatures */
#define COLD 10.0

typedef struct {
    Bits boundary;
    int size, child[2];
} Joint;

struct Rotations {
    Joint *joints;
    int count, root;
    int core[CAPACITY], core_count; /* its vertices, by their bits */
    int *outer, outer_count;        /* the others, in their order */
    int *stack;
    int64_t sweeps, done;
    uint64_t random;
    TableSizes sizes;
};

/* Gives each position's bit, or NONE. */
static void choose_core(Rotations *r, const Order *order, int n, int *bit) {
    int *peak = bit, at_least[BAG_ROOM + 2] = {0}, least = BAG_ROOM;
    for (int at = 0; at < n; at++) {
        int up = order_parent(order, at);
        peak[at] = MAX(peak[at], order_bag(order, at));
        if (up != NONE) peak[up] = MAX(peak[up], peak[at]);
        at_least[peak[at]]++;
    }
    for (; least > 0 && at_least[least] + at_least[least + 1] <= CAPACITY; least--) {
        at_least[least] += at_least[least + 1];
    }
    /* Of those that tie, the last ones get in. Parents come later, so they are in too. */
    for (int at = n - 1, spare = CAPACITY - at_least[least + 1]; at >= 0; at--) {
        int is_core = peak[at] > least || (peak[at] == least && spare-- > 0);
        bit[at] = is_core ? r->core_count++ : NONE;
        if (is_core) r->core[bit[at]] = order->vertex[at];
    }
    for (int at = 0; at < n; at++) {
        if (bit[at] == NONE) r->outer[r->outer_count++] = order->vertex[at];
    }
}

/* While the tree is built, a boundary holds all the vertices below. */
static void heap_up(Rotations *r, int *pile, int joint) {
    if (joint == NONE) return;
    if (*pile != NONE) {
        Bits below = either(r->joints[*pile].boundary, r->joints[joint].boundary);
        r->joints[r->count] = (Joint){below, 0, {*pile, joint}};
        joint = r->count++;
    }
    *pile = joint;
}

static void add_leaf(Rotations *r, int *pile, Bits vertices) {
    r->joints[r->count++] = (Joint){vertices, 0, {NONE, NONE}};
    heap_up(r, pile, r->count - 1);
}

static void build_tree(Rotations *r, const Graph *g, const Order *order, const int *bit) {
    int pile[CAPACITY];
    memset(pile, NONE, sizeof pile);
    r->root = NONE;
    add_leaf(r, &r->root, (Bits){0});
    for (int at = 0; at < g->n; at++) {
        int up = order_parent(order, at), previous = NONE;
        if (up == NONE) {
            if (bit[at] != NONE) heap_up(r, &r->root, pile[bit[at]]);
        } else if (bit[at] != NONE) {
            FOR_NEIGHBOURS(g, order->vertex[at], u) {
                if (order->position[u] > at && u != previous) {
                    add_leaf(r, &pile[bit[at]], with(only_if(bit[at], 1), bit[order->position[u]]));
                }
                previous = u;
            }
            heap_up(r, &pile[bit[up]], pile[bit[at]]);
        } else if (bit[up] != NONE) {
            Bits bag = {0};
            for (int i = order->start[at]; i < order->start[at + 1]; i++) {
                bag = with(bag, bit[order->position[order->later[i]]]);
            }
            add_leaf(r, &pile[bit[up]], bag);
        }
    }
}

static void trim_boundaries(Rotations *r) {
    r->joints[r->root].boundary = (Bits){0};
    for (int at = r->count - 1; at >= 0; at--) {
        Joint *joint = &r->joints[at];
        joint->size = size_of(joint->boundary);
        if (joint->child[0] == NONE) continue;
        Bits *a = &r->joints[joint->child[0]].boundary, *b = &r->joints[joint->child[1]].boundary;
        Bits needed = either(joint->boundary, both(*a, *b));
        *a = both(*a, needed);
        *b = both(*b, needed);
    }
}

Rotations *rotations_create(const Graph *g, const Order *order, int64_t moves, uint64_t seed,
                            Arena *arena) {
    Rotations *r = NEW(arena, Rotations, 1);
    int *bit = NEW(arena, int, g->n), room = graph_size(g) + g->n + 1;
    if (arena->failed) return NULL;
    *r = (Rotations){.random = seed, .sizes = expected_sizes()};
    r->joints = NEW(arena, Joint, room);
    r->stack = NEW(arena, int, room);
    r->outer = NEW(arena, int, g->n);
    if (arena->failed) return NULL;
    choose_core(r, order, g->n, bit);
    build_tree(r, g, order, bit);
    trim_boundaries(r);
    r->sweeps = 1 + moves / (1 + r->count / 2);
    return r;
}

INLINE double join_cost(const Rotations *r, const Joint *a, const Joint *b) {
    int bag = size_of(either(a->boundary, b->boundary));
    if (bag > BAG_ROOM) return INFINITY;
    return r->sizes.masks[bag] * r->sizes.partitions[a->size] * r->sizes.partitions[b->size];
}

WIDE_VECTORS static void rotate_all(Rotations *r, const double *allowed) {
    Joint *joints = r->joints;
    for (Joint *top = joints; top < joints + r->count; top++) {
        if (top->child[0] == NONE) continue;
        uint64_t dice = random_bits(&r->random);
        int side = dice & 1, moved = dice >> 1 & 1;
        side ^= joints[top->child[side]].child[0] == NONE;
        Joint *middle = &joints[top->child[side]], *sibling = &joints[top->child[!side]];
        if (middle->child[0] == NONE) continue;
        const Joint *rises = &joints[middle->child[moved]], *stays = &joints[middle->child[!moved]];
        Joint turned = {both(either(stays->boundary, sibling->boundary),
                             either(rises->boundary, top->boundary)),
                        0,
                        {middle->child[!moved], top->child[!side]}};
        turned.size = size_of(turned.boundary);
        double before = join_cost(r, rises, stays) + join_cost(r, middle, sibling);
        double after = join_cost(r, stays, sibling) + join_cost(r, &turned, rises);
        if (after > before * allowed[(dice >> 2) % CHANCES]) continue;
        top->child[!side] = middle->child[moved];
        *middle = turned;
    }
}

/* From the root down, and so from the last vertex to the first. */
static void write_order(const Rotations *r, int *vertex) {
    COPY(vertex, r->outer, r->outer_count);
    int at = r->outer_count + r->core_count, depth = 0;
    Bits unplaced = {0};
    for (int bit = 0; bit < r->core_count; bit++) unplaced = with(unplaced, bit);
    for (r->stack[depth++] = r->root; depth > 0;) {
        const Joint *joint = &r->joints[r->stack[--depth]];
        for (int side = 0; side < 2 && joint->child[side] != NONE; side++) {
            Bits met = both(unplaced, r->joints[joint->child[side]].boundary);
            FOR_BITS(met, bit) vertex[--at] = r->core[bit];
            unplaced = minus(unplaced, met);
            r->stack[depth++] = joint->child[side];
        }
    }
    FOR_BITS(unplaced, bit) vertex[--at] = r->core[bit];
}

int rotations_sweep(Rotations *r, int *vertex, int64_t *work) {
    double allowed[CHANCES], beta = HOT + (COLD - HOT) * (double)r->done / (double)r->sweeps;
    for (int i = 0; i < CHANCES; i++) allowed[i] = pow((i + 0.5) / CHANCES, -1 / beta);
    for (int i = 0; i < PASSES; i++, r->done++) rotate_all(r, allowed);
    *work += 20 * CHANCES + PASSES * 12 * (int64_t)r->count;
    if (r->done < r->sweeps) return 1;
    write_order(r, vertex);
    return 0;
}
