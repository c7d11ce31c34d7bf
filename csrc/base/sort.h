/* Ordering items by a key. */
#ifndef FVS_BASE_SORT_H
#define FVS_BASE_SORT_H
#include "base/support.h"

/* Stable and ascending. `items` has room for 2 * count. */
typedef struct {
    double key;
    int item;
} Keyed;

void sort_keyed(Keyed *items, int count);

/* A binary min-heap. */
static inline void heap_push(Keyed *heap, int *size, Keyed entry) {
    int at = (*size)++;
    for (; at > 0 && entry.key < heap[(at - 1) / 2].key; at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = entry;
}

static inline Keyed heap_pop(Keyed *heap, int *size) {
    Keyed top = heap[0], last = heap[--*size];
    int at = 0;
    for (int child = 1; child < *size; at = child, child = 2 * at + 1) {
        child += child + 1 < *size && heap[child + 1].key < heap[child].key;
        if (last.key <= heap[child].key) break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return top;
}

#endif
