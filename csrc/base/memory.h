/* Allocation. Running out of memory is a return code, never an abort. */
#ifndef FVS_BASE_MEMORY_H
#define FVS_BASE_MEMORY_H
#include <stdlib.h>

#include "base/budget.h"

/* The core gets <stdlib.h> from here alone, so no allocation escapes the count. */
#define malloc counted_malloc
#define calloc counted_calloc
#define realloc counted_realloc
#define free counted_free

/* Zeroed blocks that are freed together, so one test of `failed` covers them all. */
typedef struct {
    void *last;
    int64_t bytes;
    int failed;
} Arena;

void *allocate_zeros(size_t bytes); /* calloc, for arrays that may be large */
void *arena_block(Arena *, size_t count, size_t size);
void arena_free(Arena *);
#define NEW(arena, type, count) ((type *)arena_block(arena, (size_t)(count), sizeof(type)))

/* Frees the arena on the way out of a function. */
static inline Status arena_finish(Arena *arena, Status status) {
    arena_free(arena);
    return status;
}

/* Grows a malloc'ed array to hold `needed` items. Gives 0 without memory, and keeps the array. */
int grow_array(void *pointer_to_array, int *room, int64_t needed, size_t size);
#define RESERVE(array, room, needed)                                                               \
    ((needed) <= (room) || grow_array(&(array), &(room), needed, sizeof *(array)))

#endif
