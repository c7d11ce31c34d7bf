/* Letting a vertex out of the set in exchange for one that lies on all the cycles it closes,
 * however far away that is, and whatever the order.
 *
 * Those cycles stay below the rank of the newcomer's last predecessor. One is found depth first.
 * A second search then follows it: whenever all that can be reached before one of its vertices is
 * spent, with no way past, that vertex is a cut. What the newcomer still reaches without the chosen
 * cut moves up behind it. The searches are bounded, so a try takes constant time. */
#include "directed/local/order.h"

#define MAX_SCANNED 1000
#define NONE (-1)

typedef struct {
    uint32_t seen, closes; /* stamps: reached, and a predecessor of the newcomer */
    int place;             /* on the path, or 0 */
} Mark;

struct CutSearch {
    Mark *mark;
    uint32_t stamp;
    Rank limit;
    int scanned;
    int path[MAX_SCANNED + 2], cursor[MAX_SCANNED + 2], stack[MAX_SCANNED + 2];
    Keyed moved[2 * MAX_SCANNED + 2];
};

CutSearch *cut_search_create(int n, Arena *arena) {
    CutSearch *s = NEW(arena, CutSearch, 1);
    if (s) s->mark = NEW(arena, Mark, n);
    return s;
}

/* Writes a cycle from v into `path`, and gives the place of its last vertex: 0 if there is no
 * cycle, and NONE if the search is too long. */
INLINE int find_path(const Order *o, CutSearch *s, int v, int way) {
    const Graph *g = &o->g[way];
    int top = 0;
    s->path[0] = v;
    s->cursor[0] = g->start[v];
    while (top >= 0) {
        int first = s->cursor[top], at = first, end = g->start[s->path[top] + 1];
        while (at < end && (!stays_within(o, g->adj[at], s->limit, way) ||
                            s->mark[g->adj[at]].seen == s->stamp)) {
            at++;
        }
        s->scanned += at - first + (at < end);
        if (s->scanned > MAX_SCANNED) return NONE;
        if (at == end) {
            top--;
            continue;
        }
        int u = g->adj[at];
        s->cursor[top++] = at + 1;
        s->path[top] = u;
        s->cursor[top] = g->start[u];
        s->mark[u].seen = s->stamp;
        s->mark[u].place = 0;
        if (s->mark[u].closes == s->stamp) return top;
    }
    return 0;
}

/* A light cut on the path, at random among equals, or NONE. What the first search has left behind
 * is a dead end, and needs no second look. */
INLINE int choose_cut(Order *o, CutSearch *s, int last, float allowance, int way) {
    const Graph *g = &o->g[way];
    for (int i = 1; i <= last; i++) s->mark[s->path[i]].place = i;
    int cut = NONE, furthest = 1, passed = 0, top = 0;
    float lightest = INFINITY;
    for (;;) {
        if (top == 0 && passed == furthest) {
            int v = s->path[furthest];
            float weight = o->walk.weight[v], drawn = weight - draw_noise(&o->walk);
            if (weight <= allowance && drawn < lightest) {
                lightest = drawn;
                cut = v;
            }
            if (furthest++ == last) return cut;
        }
        int v = top > 0 ? s->stack[--top] : s->path[passed++];
        s->scanned += degree(g, v);
        if (s->scanned > MAX_SCANNED) return cut;
        FOR_NEIGHBOURS(g, v, u) {
            if (!stays_within(o, u, s->limit, way)) continue;
            Mark *mark = &s->mark[u];
            if (mark->seen == s->stamp) {
                furthest = MAX(furthest, mark->place);
                continue;
            }
            if (mark->closes == s->stamp) return cut;
            mark->seen = s->stamp;
            mark->place = 0;
            s->stack[top++] = u;
        }
    }
}

/* Ranks v just above the limit, and after it all that it reaches without `cut`, which the searches
 * have seen before. */
INLINE int64_t exchange(Order *o, CutSearch *s, int v, int cut, int way) {
    int count = 0;
    Rank room = TOP_RANK;
    s->stamp++;
    for (int i = -1; i < count; i++) {
        int from = i < 0 ? v : s->moved[i].item;
        room = MIN(room, room_above(o, from, s->limit, way));
        s->scanned += degree(&o->g[way], from);
        FOR_NEIGHBOURS(&o->g[way], from, u) {
            if (!stays_within(o, u, s->limit, way) || u == cut) continue;
            if (s->mark[u].seen != s->stamp) s->moved[count++] = (Keyed){rank_of(o, u, way), u};
            s->mark[u].seen = s->stamp;
        }
    }
    Rank step = room / ((Rank)count + 2), rank = s->limit + step;
    if (step == 0) return 0;
    sort_keyed(s->moved, count);
    int64_t work = 20 * count + order_flip(o, v, rank, way);
    for (int i = 0; i < count; i++) o->rank[s->moved[i].item] = turned(rank += step, way);
    return work + (cut == NONE ? 0 : order_flip(o, cut, 0, way));
}

INLINE int64_t try_way(Order *o, int v, float allowance, int way) {
    CutSearch *s = o->cuts;
    if (s->stamp > UINT32_MAX - 2) {
        CLEAR(s->mark, o->g->n);
        s->stamp = 0;
    }
    s->stamp++;
    s->scanned = 0;
    s->limit = last_behind(o, v, way);
    FOR_NEIGHBOURS(&o->g[!way], v, u) s->mark[u].closes = s->stamp;
    int64_t work = 40 + 2 * degree(&o->g[!way], v);
    int last = find_path(o, s, v, way);
    int cut = last > 0 ? choose_cut(o, s, last, allowance, way) : NONE;
    if (last == 0 || cut != NONE) work += exchange(o, s, v, cut, way);
    return work + 7 * s->scanned;
}

int64_t cut_move(Order *o, int v, float allowance) {
    o->way[v] ^= 1;
    return o->way[v] ? try_way(o, v, allowance, 0) : try_way(o, v, allowance, 1);
}
