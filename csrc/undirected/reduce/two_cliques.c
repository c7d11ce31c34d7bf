/* A vertex v whose neighbours are two cliques, such as one of degree 3 in a triangle.
 *
 * A forest holds at most two vertices of the near clique. If the far one has only double edges, it
 * holds at most one of those. So v can replace a vertex of the near clique, the first that a path
 * from the far one meets. If none of them is heavier, v may as well stay.
 *
 * Once v is kept, two vertices of one clique close a triangle with it. So double edges within each
 * clique, and an edge for each pair across them, say all that v did. But the new edges would weaken
 * the bounds that count edges, which are tight on grids and cubic graphs. So where all degrees are
 * low, the rule is left out. */
#include "undirected/reduce/reducer.h"

#define MAX_NEIGHBOURS 6
#define LOW_DEGREE 4

typedef unsigned Places; /* a bit for each arc of v */

typedef struct {
    int count, vertex[MAX_NEIGHBOURS];
    Places joined[MAX_NEIGHBOURS], doubled[MAX_NEIGHBOURS]; /* each to the earlier ones */
    Places heavier, tied;                                   /* than v; to v by a double edge */
} Around;

/* Gives 0 on meeting three neighbours without an edge, which is soon in most graphs. */
static int survey(Reducer *r, int v, Around *a) {
    *a = (Around){.count = r->e.vertex[v].length};
    for (int i = 0; i < a->count; i++) {
        Arc arc = arcs(&r->e, v)[i];
        a->vertex[i] = arc.to;
        a->heavier |= (Places)(weight_of(r, arc.to) > weight_of(r, v)) << i;
        a->tied |= (Places)(arc.multiplicity == 2) << i;
    }
    for (int i = 1; i < a->count; i++) {
        for (int j = 0; j < i; j++) {
            int edges = reducer_known_edges(r, a->vertex[i], a->vertex[j]);
            /* A tied neighbour must leave itself, so no other of its clique may stay with it. */
            int is_joined = edges > ((a->tied >> i | a->tied >> j) & 1 ? 1 : 0);
            a->joined[i] |= (Places)is_joined << j;
            a->doubled[i] |= (Places)(edges == 2) << j;
            if (!is_joined && ~(a->joined[i] | a->joined[j]) & ((1u << j) - 1)) return 0;
        }
    }
    return 1;
}

static int is_clique(const Places *relation, Places members) {
    for (int i = 1; members >> i; i++) {
        if (members >> i & 1 && members & ~relation[i] & ((1u << i) - 1)) return 0;
    }
    return 1;
}

static int is_low(const Reducer *r, const Around *a) {
    for (int i = 0; i < a->count; i++) {
        if (r->e.vertex[a->vertex[i]].degree > LOW_DEGREE) return 0;
    }
    return 1;
}

int bypass_two_cliques(Reducer *r, int v) {
    Around a;
    if (r->rules == BEFORE_A_MODEL) return 0;
    if (r->e.vertex[v].length > MAX_NEIGHBOURS || !survey(r, v, &a)) return 0;
    const Places *far_relation = is_kept(r, v) ? a.joined : a.doubled;
    for (Places all = (1u << a.count) - 1, far = 0; far <= all; far++) {
        if (a.heavier & ~far || a.tied & far) continue;
        if (!is_clique(far_relation, far) || !is_clique(a.joined, all ^ far)) continue;
        if (a.tied) {
            reducer_keep(r, v);
            return 1;
        }
        if (far && far != all && is_low(r, &a)) continue;
        /* One more edge for every pair doubles those within the cliques. */
        editable_delete(&r->e, v);
        for (int i = 1; i < a.count; i++) {
            for (int j = 0; j < i; j++) reducer_join(r, a.vertex[i], a.vertex[j], 1);
        }
        return 1;
    }
    return 0;
}
