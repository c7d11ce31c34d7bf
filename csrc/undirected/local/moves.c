/* Building the rooted forest that the moves work on. */
#include "undirected/local/moves.h"

/* Roots and ranks the forest outside `set` afresh, by a search in random order. */
static void load(Walk *walk, const uint8_t *set) {
    RootedForest *f = (RootedForest *)walk;
    for (int v = 0; v < f->walk.g.n; v++) f->slot[v] = (Slot){OUT, 0, -1};
    int n = f->walk.g.n, ranked = 0, shift = random_below(&f->walk.random, n);
    for (int i = 0; i < n; i++) {
        int root = (i + shift) % n, waiting = 0;
        if (set[root] || in_forest(f, root)) continue;
        f->order[waiting++] = root;
        while (waiting > 0) {
            int pick = random_below(&f->walk.random, waiting), v = f->order[pick];
            f->order[pick] = f->order[--waiting];
            f->slot[v].rank = ranked++;
            FOR_SINGLES(f, v, u) {
                if (set[u] || in_forest(f, u)) continue;
                set_parent(f, u, v);
                f->order[waiting++] = u;
            }
        }
    }
}

static void store(const Walk *walk, uint8_t *set) {
    for (int v = 0; v < walk->g.n; v++) set[v] = !in_forest((const RootedForest *)walk, v);
}

static void split_row(RootedForest *f, const Graph *g, int v) {
    int out = g->start[v], end = g->start[v + 1];
    for (int at = out; at + 1 < end; at++) {
        if (g->adj[at] == g->adj[at + 1]) f->adj[out++] = g->adj[at];
    }
    f->first_single[v] = out;
    for (int at = g->start[v]; at < end; at++) {
        if (at + 1 < end && g->adj[at] == g->adj[at + 1]) {
            at++;
        } else {
            f->adj[out++] = g->adj[at];
        }
    }
    f->row_end[v] = out;
}

static Walk *create(const Graph *g, Arena *arena) {
    RootedForest *f = NEW(arena, RootedForest, 1);
    if (!f) return NULL;
    f->first_single = NEW(arena, int, g->n);
    f->row_end = NEW(arena, int, g->n);
    f->adj = NEW(arena, int, g->start[g->n]);
    f->slot = NEW(arena, Slot, g->n);
    f->junction = NEW(arena, Junction, g->n);
    f->place = NEW(arena, int, g->n);
    f->order = NEW(arena, int, g->n);
    for (int v = 0; v < g->n && !arena->failed; v++) {
        f->place[v] = -1;
        split_row(f, g, v);
    }
    return &f->walk;
}

const Moves undirected_moves = {create, load, store, ordered_moves, exchange_moves, .heat = 1};
