/* Noting edits, and building the next round's graph from them. */
#include "directed/reduce/round.h"

void round_take(Reducer *r, int v) {
    if (r->now.fate[v] == GONE) return;
    r->now.fate[v] = GONE;
    r->kernel->offset += r->now.g.weight[v];
    if (!trail_add(r->kernel->trail, (Undo){.kind = UNDO_TAKE, .vertex = r->now.origin[v]}))
        r->failed = 1;
}

void filter_rows(Graph *g, const uint8_t *wanted) {
    int out = 0;
    for (int v = 0, at = 0; v < g->n; v++) {
        for (int previous = -1, end = g->start[v + 1]; at < end; at++) {
            if (g->adj[at] != previous && (!wanted || wanted[at])) {
                previous = g->adj[out++] = g->adj[at];
            }
        }
        g->start[v + 1] = out;
    }
}

void round_add_scratch(Round *round) {
    round->fate = NEW(&round->arena, uint8_t, round->g.n);
    round->number = NEW(&round->arena, int, round->g.n);
}

Round round_renumbered(const Reducer *r, int n, Arena *arena) {
    const Round *old = &r->now;
    const int *number = old->number;
    Arena scratch = {0};
    Round next = {0};
    Graph back = {.n = n, .problem = old->g.problem, .weight = NEW(arena, Weight, n)};
    next.origin = NEW(arena, int, n);
    back.start = NEW(&scratch, int, n + 2);
    back.adj = NEW(&scratch, int, (size_t)old->g.start[old->g.n] + (size_t)r->added_count);
    arena->failed |= scratch.failed;
    /* The first pass counts each row, and the second fills it. */
    for (int pass = 0; pass < 2 && !arena->failed; pass++) {
        for (int v = 0, i = 0, at = 0; i < r->added_count || at < old->g.start[old->g.n];) {
            Link link;
            if (i < r->added_count) {
                link = r->added[i++];
            } else {
                while (at == old->g.start[v + 1]) v++;
                link = (Link){v, old->g.adj[at++]};
            }
            int tail = number[link.tail], head = number[link.head];
            if (tail < 0 || head < 0) continue;
            if (pass == 0) back.start[head + 2]++;
            if (pass == 1) back.adj[back.start[head + 1]++] = tail;
        }
        for (int v = 0; v < n && pass == 0; v++) back.start[v + 2] += back.start[v + 1];
    }
    if (!arena->failed) next.g = graph_reversed(&back, arena);
    for (int v = 0; v < old->g.n && !arena->failed; v++) {
        if (number[v] < 0) continue;
        next.g.weight[number[v]] = old->g.weight[v];
        next.origin[number[v]] = old->origin[v];
    }
    if (!arena->failed) filter_rows(&next.g, NULL);
    arena_free(&scratch);
    return next;
}

void round_rebuild(Reducer *r) {
    int n = 0;
    for (int v = 0; v < r->now.g.n; v++) r->now.number[v] = r->now.fate[v] == GONE ? -1 : n++;
    Arena arena = {0};
    Round next = round_renumbered(r, n, &arena);
    next.arena = arena;
    round_add_scratch(&next);
    arena_free(&r->now.arena);
    r->now = next;
    r->added_count = 0;
    r->failed |= next.arena.failed;
}
