/* Drops the one-way arcs that a bounded search shows to be on no chordless cycle.
 *
 * From an arc it grows every induced path, forwards or backwards, until one closes. The limit on
 * each search grows from pass to pass. Arcs are dropped at the end, so all searches see the same
 * chords. */
#include "directed/reduce/reducer.h"

#define FIRST_LIMIT 300 /* work for one arc */
#define LAST_LIMIT 3000000
#define TRIAL 100 /* A pass ends once it has wasted this many limits, */
#define REWARD 8  /* and each needless arc makes up for this many. */

typedef enum { UNKNOWN, NEEDED, NEEDLESS } Verdict;

typedef struct {
    int vertex, at; /* `at` is the entry that leads on */
} Step;

typedef struct {
    Digraph *d;
    Way way;
    int64_t *first; /* of each vertex's verdicts, one for each entry */
    uint8_t *verdict;
    int *near;       /* how many vertices of the path are neighbours, or the vertex itself */
    uint8_t *closes; /* whether it has a one-way arc to the start of the path */
    int open_ends;   /* the vertices that close, and have no other neighbour on the path */
    Step *path;
    int length;
} Search;

static void push(Search *s, int v) {
    s->path[s->length++] = (Step){v, s->d->vertex[v].part[s->way] - 1};
    s->near[v] += 2;
    FOR_LINKS(s->d, v, u) s->open_ends -= (s->near[u]++ == 1) & s->closes[u];
    s->d->work += 20 + 3 * link_count(s->d, v);
}

static void pop(Search *s) {
    int v = s->path[--s->length].vertex;
    s->near[v] -= 2;
    FOR_LINKS(s->d, v, u) s->open_ends += (--s->near[u] == 1) & s->closes[u];
}

static uint8_t *verdict_at(const Search *s, int v, int at) { return &s->verdict[s->first[v] + at]; }

static void judge(Search *s, int v, int at, Verdict verdict) {
    Entry entry = s->d->vertex[v].list[at];
    *verdict_at(s, v, at) = *verdict_at(s, entry.to, entry.twin) = (uint8_t)verdict;
}

static int close_path(Search *s) {
    Step *last = &s->path[s->length - 1];
    FOR_PART(s->d, last->vertex, s->way, u) {
        if (!s->closes[u] || s->near[u] != 2) continue;
        last->at = u_at;
        for (int i = 0; i < s->length; i++) judge(s, s->path[i].vertex, s->path[i].at, NEEDED);
        return 1;
    }
    return 0;
}

/* The next vertex that makes no chord, or -1. */
static int next_vertex(Search *s) {
    Step *last = &s->path[s->length - 1];
    const Vertex *vertex = &s->d->vertex[last->vertex];
    while (s->open_ends > 0 && ++last->at < vertex->part[s->way + 1]) {
        int u = vertex->list[last->at].to;
        if (s->near[u] == 1 && *verdict_at(s, last->vertex, last->at) != NEEDLESS) return u;
    }
    return -1;
}

/* The path holds its start alone, before and after. */
static Verdict search_arc(Search *s, int at, int64_t limit) {
    int64_t end = s->d->work + limit;
    Verdict verdict = NEEDLESS;
    s->path[0].at = at;
    for (int v = s->d->vertex[s->path[0].vertex].list[at].to; verdict == NEEDLESS;) {
        if (v < 0) {
            pop(s);
            if (s->length == 1) break;
        } else if (s->d->work + link_count(s->d, v) > end) {
            verdict = UNKNOWN;
            break;
        } else {
            push(s, v);
            if (close_path(s)) verdict = NEEDED;
        }
        v = next_vertex(s);
    }
    while (s->length > 1) pop(s);
    judge(s, s->path[0].vertex, at, verdict);
    return verdict;
}

/* Gives the number of needless arcs found. */
static int search_from(Search *s, int v, int64_t limit, int64_t allowance) {
    int found = 0;
    int64_t end = s->d->work + allowance;
    FOR_PART(s->d, v, s->way, u) {
        if (*verdict_at(s, v, u_at) != UNKNOWN || s->d->work > end) continue;
        if (!s->length) {
            push(s, v);
            FOR_PART(s->d, v, opposite(s->way), x) s->closes[x] = 1;
            s->open_ends = part_size(s->d, v, opposite(s->way));
        }
        found += search_arc(s, u_at, limit) == NEEDLESS;
        (void)u;
    }
    if (s->length) {
        FOR_PART(s->d, v, opposite(s->way), x) s->closes[x] = 0;
        pop(s);
    }
    return found;
}

/* Gives the number of needless arcs found. The stride spreads a short trial over the graph. */
static int run_pass(Reducer *r, Search *s, const int *vertices, int count, int64_t limit) {
    int64_t credit = TRIAL * limit + r->search_budget / 64;
    int total = 0;
    for (int i = 0; i < count && credit > 0 && r->search_budget > 0; i++) {
        if (directed_must_stop(r)) break;
        int v = vertices[i * (int64_t)INT32_MAX % count];
        int found = search_from(s, v, limit, MIN(credit, r->search_budget));
        total += found;
        credit += found * REWARD * limit - r->d.work;
        r->search_budget -= r->d.work;
    }
    return total;
}

/* Unlinking moves entries, so the arcs are listed before any goes. */
static void drop_needless(Reducer *r, const Search *s, Arena *arena) {
    Digraph *d = &r->d;
    Graph doomed = digraph_rows(d, OUT, arena);
    if ((d->arena.failed |= arena->failed)) return;
    for (int v = 0; v < d->n; v++) {
        int *head = doomed.adj + doomed.start[v];
        FOR_PART(d, v, OUT, u) *head++ = *verdict_at(s, v, u_at) == NEEDLESS ? u : -1;
    }
    for (int v = 0; v < d->n; v++) {
        int left = 0;
        r->stamp++;
        FOR_NEIGHBOURS(&doomed, v, u) {
            if (u >= 0) r->mark[u] = r->stamp, left++;
        }
        for (int at = link_count(d, v) - 1; left > 0; at--) {
            if (r->mark[d->vertex[v].list[at].to] == r->stamp) directed_unlink(r, v, at), left--;
        }
    }
}

void drop_arcs_with_chords(Reducer *r) {
    Digraph *d = &r->d;
    Arena arena = {0};
    int64_t entries = 0;
    for (int v = 0; v < d->n; v++) entries += link_count(d, v);
    Search s = {.d = d, .first = NEW(&arena, int64_t, d->n + 1), .near = NEW(&arena, int, d->n)};
    s.verdict = NEW(&arena, uint8_t, entries);
    s.closes = NEW(&arena, uint8_t, d->n);
    s.path = NEW(&arena, Step, d->n);
    int *vertices = NEW(&arena, int, d->n), count = 0, total = 0, idle_passes = 0;
    d->arena.failed |= arena.failed;
    for (int v = 0; v < d->n && !arena.failed; v++) {
        s.first[v + 1] = s.first[v] + link_count(d, v);
        if (link_count(d, v) > part_size(d, v, TWO_WAY)) vertices[count++] = v;
    }
    for (int64_t limit = FIRST_LIMIT; limit <= LAST_LIMIT && idle_passes < 2; limit *= 10) {
        int found = 0;
        FOR_BOTH_SIDES(side) {
            s.way = side;
            found += run_pass(r, &s, vertices, count, limit);
        }
        total += found;
        idle_passes = found ? 0 : idle_passes + 1;
    }
    if (total) drop_needless(r, &s, &arena);
    arena_free(&arena);
}
