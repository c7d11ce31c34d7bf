/* Xiao and Nagamochi's unconfined vertices, with weights and one-way arcs.
 *
 * Suppose that every optimum keeps a set S, at first one vertex. Then it takes each two-way
 * neighbour u of S. Every cycle through u passes a predecessor, so u could stay if those that stay
 * went instead. If they weigh no more than u, that is an optimum which takes a part of S: so the
 * supposition fails, and some optimum takes the first vertex. If only one predecessor in doubt
 * prevents this, every optimum keeps it, and it joins S. The same holds for successors. */
#include "directed/reduce/reducer.h"

#define MAX_SET 8
#define MAX_PAIRS 200 /* A hub would be read again for each of its many neighbours. */

enum { NO_LESSON = -1, CONTRADICTION = -2 };

/* The marks are the stamp for S, and one less for its two-way neighbours. */
static void join(Reducer *r, int v) {
    r->mark[v] = r->stamp;
    FOR_PART(&r->d, v, TWO_WAY, u) r->mark[u] = r->stamp - 1;
    r->d.work += 2 * part_size(&r->d, v, TWO_WAY);
}

/* What one side of u shows: a vertex that joins S, or one of the two constants. */
static int lesson(Reducer *r, int u, Way side) {
    Weight spare = weight_of(r, u), after_doubtful = spare;
    int doubtful = NO_LESSON, doubts = 0;
    r->d.work += 10;
    FOR_SIDE(&r->d, u, side, x) {
        r->d.work += 3;
        if (r->mark[x] == r->stamp - 1) continue;
        if (after_doubtful >= 0) after_doubtful -= weight_of(r, x);
        if (r->mark[x] == r->stamp) {
            spare -= weight_of(r, x);
        } else {
            doubtful = x;
            doubts++;
        }
        if (spare < 0 || (doubts > 1 && after_doubtful < 0)) return NO_LESSON;
    }
    return after_doubtful >= 0 ? CONTRADICTION : doubtful;
}

static int best_lesson(Reducer *r, const int *set, int size) {
    int best = NO_LESSON;
    for (int i = 0; i < size; i++) {
        FOR_PART(&r->d, set[i], TWO_WAY, u) {
            if (weight_of(r, u) < weight_of(r, set[i])) continue;
            FOR_BOTH_SIDES(side) {
                int found = lesson(r, u, side);
                if (found == CONTRADICTION) return found;
                if (best == NO_LESSON) best = found;
                if (link_count(&r->d, u) == part_size(&r->d, u, TWO_WAY)) break;
            }
        }
    }
    return best;
}

void take_if_unconfined(Reducer *r, int v) {
    if (weight_of(r, v) == KEPT) return;
    int set[MAX_SET], size = 0, next = v;
    r->stamp += 2;
    while (next >= 0 && size < MAX_SET) {
        join(r, set[size++] = next);
        next = best_lesson(r, set, size);
        if (next >= 0 && part_size(&r->d, next, TWO_WAY) > MAX_PAIRS) return;
    }
    if (next == CONTRADICTION) directed_take(r, v);
}
