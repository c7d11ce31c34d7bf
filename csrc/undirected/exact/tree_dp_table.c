/* The product of two tables, made one group at a time.
 *
 * A walk over the slots, highest first, finds the groups that agree and meets the new groups in
 * ascending order. A heap yields each group's candidates cheapest first. So whatever could
 * dominate a candidate more cheaply is already in the table, and nothing is ever sorted.
 *
 * Dominance across groups survives a join: if one side takes a further slot, the other side has a
 * state that takes it too, for no more than the slot's weight, which the join counts once. */
#include "undirected/exact/tree_dp_table.h"

#define BATCH 32

void table_free(Table *t) {
    free(t->groups);
    free(t->states);
    *t = (Table){0};
}

void product_free(Product *p) {
    table_free(&p->out);
    free(p->sources);
    free(p->heap);
    free(p->judges.pairs);
    free(p->judges.label);
}

INLINE void relabel(State *s, uint8_t from, uint8_t to) {
    for (int i = 0; i < SLOTS; i++) s->label[i] = s->label[i] == from ? to : s->label[i];
}

/* Gives 0 if that closes a cycle. */
INLINE int unite(State *s, int i, int j) {
    uint8_t a = s->label[i], b = s->label[j];
    if (a == b) return 0;
    relabel(s, MAX(a, b), MIN(a, b));
    return 1;
}

INLINE void detach(State *s, int slot, int span) {
    if (s->label[slot] == slot) {
        int heir = slot + 1;
        while (heir < span && s->label[heir] != slot) heir++;
        if (heir < span) relabel(s, (uint8_t)slot, (uint8_t)heir);
    }
    s->label[slot] = (uint8_t)slot;
}

INLINE uint64_t fold_pairs(const State *s, Slots stay) {
    uint64_t pairs = 0;
    Slots members[SLOTS];
    for (; stay; stay &= stay - 1) {
        int i = word_first(stay), shift = i * (i - 1) / 2 & 63;
        uint64_t mates = s->label[i] == i ? 0 : members[s->label[i]];
        members[s->label[i]] = (Slots)mates | BIT(i);
        pairs |= mates << shift | mates >> (-shift & 63);
    }
    return pairs;
}

INLINE int refines(uint64_t pairs, const uint8_t *label, const State *coarse, int span) {
    if (pairs & ~coarse->pairs) return 0;
    if (span * (span - 1) / 2 <= 64) return 1; /* no two pairs share a bit */
    for (int i = 1; i < span; i++) {
        if (coarse->label[label[i]] != coarse->label[i]) return 0;
    }
    return 1;
}

/* Gives 0 if the two forests and the new edges hold a cycle. */
INLINE int combine(const Product *p, const Pairing *pairing, State *s) {
    const State *right = &p->in[1]->states[pairing->right];
    *s = p->in[0]->states[pairing->left];
    s->cost = pairing->cost;
    for (int i = 1; right->pairs && i < p->span; i++) {
        if (right->label[i] != i && !unite(s, i, right->label[i])) return 0;
    }
    for (int e = 0; e < p->live_count[pairing->lane]; e++) {
        const uint8_t *ends = p->live[pairing->lane][e];
        if (!unite(s, ends[0], ends[1])) return 0;
    }
    if (pairing->lane) detach(s, p->forget, p->span);
    return 1;
}

INLINE int add_judge(Judges *j, const State *s) {
    if (!RESERVE(j->pairs, j->pairs_room, (int64_t)j->count + BATCH) ||
        !RESERVE(j->label, j->label_room, (int64_t)j->count + 1)) {
        return 0;
    }
    if (j->count % BATCH == 0) memset(j->pairs + j->count, -1, BATCH * sizeof *j->pairs);
    j->pairs[j->count] = s->pairs;
    COPY(j->label[j->count++], s->label, SLOTS);
    return 1;
}

/* Makes judges of the rivals' states that cost no more than this. */
INLINE int call_judges(Product *p, Weight cost, int64_t *work) {
    const State *states = p->out.states;
    for (Group *rival = p->rivals; rival < p->rivals + p->rival_count; rival++, *work += 2) {
        for (; rival->first < rival->end && states[rival->first].cost <= cost; *work += 6) {
            if (!add_judge(&p->judges, &states[rival->first++])) return 0;
        }
    }
    return 1;
}

INLINE int is_dominated(const Product *p, const State *s, int64_t *work) {
    const Judges *j = &p->judges;
    for (int first = (j->count + BATCH - 1) / BATCH * BATCH; (first -= BATCH) >= 0; *work += 8) {
        const uint64_t *pairs = j->pairs + first;
        uint64_t hits = 0;
#pragma GCC unroll 1 /* Unrolled, it would not be vectorised. */
        for (uint64_t i = 0; i < BATCH; i++) hits |= (uint64_t) !(pairs[i] & ~s->pairs) << i;
        for (; hits; hits &= hits - 1, *work += 10) {
            int at = first + word_first(hits);
            if (at < j->count && refines(j->pairs[at], j->label[at], s, p->span)) return 1;
        }
    }
    return 0;
}

INLINE Status append(Product *p, const State *s, const Pairing *from, int64_t *work) {
    Table *out = &p->out;
    /* Ties come in any order, so the newcomer may dominate some. */
    for (int i = out->count - 1; i >= p->group.first && out->states[i].cost == s->cost; i--) {
        *work += 2;
        if (!refines(s->pairs, s->label, &out->states[i], p->span)) continue;
        out->states[i] = out->states[--out->count];
        p->sources[i] = p->sources[out->count];
    }
    if (!RESERVE(out->states, out->room, (int64_t)out->count + 1) ||
        !RESERVE(p->sources, p->source_room, (int64_t)out->count + 1) ||
        !add_judge(&p->judges, s)) {
        return FVS_NO_MEMORY;
    }
    p->sources[out->count] = (Source){from->left, from->lane, from->right};
    out->states[out->count++] = *s;
    *work += 30;
    return FVS_OK;
}

/* Weights need all their bits, which the doubles of base/sort.h's heap would lose. */
static void sift_down(Product *p, int at) {
    Pairing moved = p->heap[at], *heap = p->heap;
    for (int child = 2 * at + 1; child < p->heap_size; at = child, child = 2 * at + 1) {
        child += child + 1 < p->heap_size && heap[child + 1].cost < heap[child].cost;
        if (moved.cost <= heap[child].cost) break;
        heap[at] = heap[child];
    }
    heap[at] = moved;
}

INLINE int count_trees(const State *s, Slots stay) {
    int trees = 0;
    for (; stay; stay &= stay - 1) trees += s->label[word_first(stay)] == word_first(stay);
    return trees;
}

INLINE int is_too_dear(const Product *p, Weight cost, int trees, const Limits *limits) {
    Weight amount = p->prices->scale * cost - p->prices->price * MAX(1, trees) - p->group_amount;
    return cost >= limits->cost || amount > limits->amount;
}

WIDE_VECTORS static Status try_cheapest(Product *p, const Limits *limits, int64_t *work) {
    Pairing cheapest = p->heap[0], *top = p->heap;
    Slots stay = p->group.stay;
    if (is_too_dear(p, cheapest.cost, word_count(stay), limits)) {
        p->heap_size = 0;
        return FVS_OK;
    }
    const State *left = p->in[0]->states;
    if (++top->left < top->end) {
        top->cost += left[top->left].cost - left[cheapest.left].cost;
    } else {
        *top = p->heap[--p->heap_size];
    }
    sift_down(p, 0);
    State s;
    *work += 30 + 3 * p->span;
    if (!combine(p, &cheapest, &s) || is_too_dear(p, s.cost, count_trees(&s, stay), limits))
        return FVS_OK;
    s.pairs = fold_pairs(&s, stay);
    if (!call_judges(p, s.cost, work)) return FVS_NO_MEMORY;
    if (is_dominated(p, &s, work)) return FVS_OK;
    if (!s.pairs) p->heap_size = 0; /* it dominates all that follow */
    return append(p, &s, &cheapest, work);
}

static Weight weigh_slots(const Product *p, Slots slots) {
    Weight sum = 0;
    for (int i = 0; slots >> i; i++) sum += slots >> i & 1 ? p->weight[i] : 0;
    return sum;
}

static int is_open(const Lane *lane) {
    return lane->low[0] < lane->high[0] && lane->low[1] < lane->high[1];
}

static Status queue_lane(Product *p, const Prefix *prefix, int lane) {
    const Group *left = &p->in[0]->groups[prefix->lane[lane].low[0]];
    const Group *right = &p->in[1]->groups[prefix->lane[lane].low[1]];
    Slots stay = left->stay | right->stay;
    if (lane && p->doubled[p->forget] & stay) return FVS_OK;
    if (!RESERVE(p->heap, p->heap_room, (int64_t)p->heap_size + right->end - right->first)) {
        return FVS_NO_MEMORY;
    }
    Weight twice = weigh_slots(p, p->in[0]->slots & p->in[1]->slots & ~stay);
    Weight base = p->in[0]->states[left->first].cost - twice;
    for (int i = right->first; i < right->end; i++) {
        Weight cost = base + p->in[1]->states[i].cost;
        p->heap[p->heap_size++] = (Pairing){cost, left->first, left->end, i, lane};
    }
    int count = 0;
    for (int e = 0; e < p->edge_count; e++) {
        COPY(p->live[lane][count], p->edges[e], 2);
        count += stay >> p->edges[e][0] & stay >> p->edges[e][1] & 1;
    }
    p->live_count[lane] = count;
    return FVS_OK;
}

static Status open_group(Product *p, const Prefix *prefix, int64_t *work) {
    const Table *out = &p->out;
    for (int lane = 0; lane < 2; lane++) {
        if (is_open(&prefix->lane[lane]) && queue_lane(p, prefix, lane) != FVS_OK) {
            return FVS_NO_MEMORY;
        }
    }
    for (int at = p->heap_size / 2 - 1; at >= 0; at--) sift_down(p, at);
    p->group.stay = prefix->stay;
    p->group_weight = weigh_slots(p, out->slots & ~prefix->stay);
    p->group_amount = p->rival_count = p->judges.count = 0;
    for (int slot = 0; slot < p->span; slot++) {
        if (out->slots & ~prefix->stay & BIT(slot))
            p->group_amount += p->prices->price * p->unseen_edges[slot];
        if (!(prefix->stay & BIT(slot))) continue;
        Slots wanted = prefix->stay ^ BIT(slot);
        int at = p->cursor[slot]; /* `wanted` only rises */
        while (at < out->group_count && out->groups[at].stay < wanted) at++;
        p->cursor[slot] = at;
        if (at < out->group_count && out->groups[at].stay == wanted) {
            p->rivals[p->rival_count++] = out->groups[at];
        }
    }
    *work += 10 * (p->span + (int64_t)p->heap_size);
    return FVS_OK;
}

static Status close_group(Product *p) {
    Table *out = &p->out;
    if (!RESERVE(out->groups, out->group_room, out->group_count + 1)) return FVS_NO_MEMORY;
    out->floor = MIN(out->floor, out->states[p->group.first].cost - p->group_weight);
    p->group.end = out->count;
    out->groups[out->group_count++] = p->group;
    p->group.first = out->count;
    return FVS_OK;
}

/* Parts a lane into the groups that take `slot` and those in which it stays. */
static void split(const Product *p, const Lane *lane, int slot, Lane *taken, Lane *stays) {
    *taken = *stays = *lane;
    for (int side = 0; side < 2; side++) {
        if (!(p->in[side]->slots & BIT(slot))) continue;
        int low = lane->low[side], high = lane->high[side];
        while (low < high) {
            int middle = low + (high - low) / 2;
            if (p->in[side]->groups[middle].stay & BIT(slot))
                high = middle;
            else
                low = middle + 1;
        }
        taken->high[side] = stays->low[side] = low;
    }
}

static void push(Product *p, const Prefix *prefix) {
    if (is_open(&prefix->lane[0]) || is_open(&prefix->lane[1])) p->stack[p->depth++] = *prefix;
}

static Status walk(Product *p, int64_t *work) {
    Prefix prefix = p->stack[--p->depth];
    Slots undecided = (p->in[0]->slots | p->in[1]->slots) & (BIT(prefix.slot) - 1);
    if (!undecided) return open_group(p, &prefix, work);
    do prefix.slot--;
    while (!(undecided & BIT(prefix.slot)));
    int slot = prefix.slot;
    Prefix taken = prefix, stays = prefix;
    *work += 50;
    if (slot == p->forget) {
        split(p, &prefix.lane[0], slot, &taken.lane[0], &taken.lane[1]);
    } else {
        for (int i = 0; i < 2; i++) split(p, &prefix.lane[i], slot, &taken.lane[i], &stays.lane[i]);
        stays.stay |= BIT(slot);
        if (!(p->doubled[slot] & prefix.stay)) push(p, &stays);
    }
    push(p, &taken);
    return FVS_OK;
}

void product_start(Product *p) {
    Slots slots = p->in[0]->slots | p->in[1]->slots;
    for (p->span = 0; slots >> p->span;) p->span++;
    p->out = (Table){.slots = p->forget == NO_SLOT ? slots : slots ^ BIT(p->forget), .floor = KEPT};
    p->group = (Group){0};
    CLEAR(p->cursor, SLOTS);
    Lane all = {.high = {p->in[0]->group_count, p->in[1]->group_count}};
    push(p, &(Prefix){.lane = {all}, .slot = p->span});
}

Status product_run(Product *p, Limits limits, Control *control) {
    while (p->heap_size > 0 || p->depth > 0) {
        if (control_paused(control)) return FVS_PAUSED;
        int64_t work = 1;
        Status status = p->heap_size > 0 ? try_cheapest(p, &limits, &work) : walk(p, &work);
        if (status == FVS_OK && p->heap_size == 0 && p->out.count > p->group.first) {
            status = close_group(p);
        }
        control_spend(control, work);
        if (status != FVS_OK) return status;
    }
    return FVS_OK;
}
