/* Memory that is freed in one go. Every block is its own allocation, linked to the one before,
 * so that sanitizers see its ends. */
#define SYSTEM_CALLS
#include "base/memory.h"

#include <limits.h>

typedef union {
    void *previous;
    long double alignment;
} Header;

void *allocate_zeros(size_t bytes) {
    char *block = calloc(1, bytes);
    if (block) prefer_huge_pages(block, bytes);
    return block;
}

void *arena_block(Arena *arena, size_t count, size_t size) {
    ASSERT(size > 0 && count <= PTRDIFF_MAX); /* a negative count would pass for a lack of memory */
    Header *block = NULL;
    if (!arena->failed && count <= (SIZE_MAX / 2) / size) {
        block = allocate_zeros(sizeof(Header) + count * size);
    }
    if (!block) {
        arena->failed = 1;
        return NULL;
    }
    block->previous = arena->last;
    arena->last = block;
    arena->bytes += (int64_t)(count * size);
    return block + 1;
}

void arena_free(Arena *arena) {
    /* The arena itself may live in one of its blocks. */
    Header *block = arena->last;
    ASSERT(block || arena->bytes == 0);
    *arena = (Arena){0};
    while (block) {
        Header *previous = block->previous;
        free(block);
        block = previous;
    }
}

int grow_array(void *pointer_to_array, int *room, int64_t needed, size_t size) {
    ASSERT(0 <= *room && *room < needed);
    int64_t wanted = MIN(needed + needed / 2 + 16, INT_MAX);
    if (wanted < needed || (uint64_t)wanted > SIZE_MAX / size) return 0;
    void *array;
    memcpy(&array, pointer_to_array, sizeof array);
    array = realloc(array, (size_t)wanted * size);
    if (!array) return 0;
    memcpy(pointer_to_array, &array, sizeof array);
    *room = (int)wanted;
    return 1;
}
