/* The trail: what each reduction leaves behind, so that a set of the reduced graph becomes one of
 * the input.
 *
 * Lifting starts with the kernel's set, with every other vertex kept, and replays the records from
 * last to first. A fold or a gadget makes new vertices, which are numbered on from the input's. */
#ifndef FVS_SEARCH_TRAIL_H
#define FVS_SEARCH_TRAIL_H
#include "base/base.h"

typedef enum {
    UNDO_TAKE,             /* take `vertex` */
    UNDO_TAKE_IF_TAKEN,    /* take it if `witness` is taken */
    UNDO_TAKE_IF_KEPT,     /* take it if `witness` is kept */
    UNDO_KEEP_IF_KEPT,     /* keep it if `witness` is kept */
    UNDO_SWAP_IF_BOTH_KEPT /* if it and `witness` are kept, take it and keep `spare` */
} UndoKind;

typedef struct {
    UndoKind kind;
    int vertex, witness, spare;
} Undo;

struct Trail {
    Undo *records;
    int count, room;
    int input_size, size; /* the vertices of the input, and those with the new ones */
    /* A last step for rules that no record can undo, or NULL, and the graph that it needs. A kernel
     * that has one must not be chained. */
    Status (*tidy)(const Graph *, uint8_t *set);
    Graph input;
    Arena arena; /* holds the kernel's arrays */
};

static inline int trail_add(Trail *trail, Undo record) {
    if (!RESERVE(trail->records, trail->room, trail->count + 1)) return 0;
    trail->records[trail->count++] = record;
    return 1;
}

static inline int trail_new_vertex(Trail *trail) { return trail->size++; }

/* `set` has room for `size` vertices. */
void trail_replay(const Trail *, uint8_t *set);

#endif
