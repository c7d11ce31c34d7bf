/* Moves that evict the lightest set possible. No two neighbours of the newcomer may stay in one
 * tree, which is a multiway cut in a forest: dynamic programming over their paths to the roots.
 *
 * A move costs the length of those paths, but it sees far, which sparse and weighted graphs need.
 * It keeps the parents true, and ranks only as the mark of the forest. */
#include "undirected/local/moves.h"

#define EVICTED (-2)

/* Collects the paths so that every junction comes after the one above it. */
static int collect_paths(RootedForest *f, int v) {
    int count = 0;
    /* Noise decides among equal weights. */
    float jitter = 0.7f * f->walk.temperature;
    unsigned shift = (unsigned)random_bits(&f->walk.random);
    FOR_NEIGHBOURS(&f->walk.g, v, u) {
        if (!in_forest(f, u)) continue;
        int length = 0, w = u;
        for (; w >= 0 && f->place[w] < 0; w = f->slot[w].parent) f->order[length++] = w;
        for (int above = w < 0 ? -1 : f->place[w]; length > 0; above = count++) {
            w = f->order[--length];
            float weight = f->walk.weight[w] +
                           jitter * f->walk.noise[(shift + (unsigned)count) % NOISE_LEVELS];
            f->junction[f->place[w] = count] = (Junction){0, 0, weight, w, above, -1};
        }
        Junction *end = &f->junction[f->place[u]];
        end->one_left = end->cut_off;
        end->cut_off = INFINITY;
    }
    return count;
}

static float cheapest_cut(RootedForest *f, int count) {
    float total = 0;
    for (int i = count - 1; i >= 0; i--) {
        const Junction *here = &f->junction[i];
        f->place[here->vertex] = -1;
        float none = MIN(here->cut_off, here->if_evicted),
              one = MIN(here->one_left, here->if_evicted);
        if (here->above < 0) {
            total += one;
            continue;
        }
        Junction *above = &f->junction[here->above];
        float through_here = above->cut_off + one, through_others = above->one_left + none;
        above->spared_child = through_here < through_others ? i : above->spared_child;
        above->one_left = MIN(through_here, through_others);
        above->cut_off += none;
        above->if_evicted += one;
    }
    return total;
}

static void cut_and_join(RootedForest *f, int v, int count) {
    for (int i = 0; i < count; i++) {
        Junction *here = &f->junction[i];
        int above = here->above < 0 ? EVICTED : f->junction[here->above].spared_child;
        int may_pass_one = above == EVICTED || above == i;
        if (here->if_evicted < (may_pass_one ? here->one_left : here->cut_off)) {
            evict(f, here->vertex);
            here->spared_child = EVICTED;
        } else if (!may_pass_one) {
            here->spared_child = -1;
        }
    }
    int parent = -1;
    FOR_SINGLES(f, v, u) {
        if (!in_forest(f, u)) continue;
        if (parent < 0) {
            parent = u;
            continue;
        }
        for (int below = v, w = u; w >= 0;) {
            int next = f->slot[w].parent;
            f->slot[w].parent = below;
            below = w;
            w = next;
        }
    }
    f->slot[v] = (Slot){0, 0, parent};
    f->walk.total -= f->walk.g.weight[v];
}

int64_t exchange_moves(Walk *walk, int first, int end) {
    RootedForest *f = (RootedForest *)walk;
    int64_t work = 0;
    for (int v = first; v < end; v++) {
        if (in_forest(f, v)) continue;
        int count = collect_paths(f, v);
        work += 30 + 3 * degree(&f->walk.g, v) + 8 * count;
        if (cheapest_cut(f, count) > f->walk.weight[v] + draw_noise(&f->walk)) continue;
        cut_and_join(f, v, count);
        work += 50 + 3 * count;
    }
    return work;
}
