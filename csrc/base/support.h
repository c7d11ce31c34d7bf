/* The macros that every C file uses. */
#ifndef FVS_SUPPORT_H
#define FVS_SUPPORT_H
#include "base/system.h"

#undef NDEBUG /* Python's flags define it */
#include <assert.h>
#include <math.h>
#include <string.h>

#include "base/types.h"

#define EXPORT /* marks a function that Python calls */
#define KEPT ((Weight)1 << 62)
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COPY(to, from, count) memcpy(to, from, (size_t)(unsigned)(count) * sizeof *(to))
#define CLEAR(array, count) memset(array, 0, (size_t)(unsigned)(count) * sizeof *(array))

/* Every build compiles the assertions, and only one with -DCHECKED runs them. A function named
 * check_* holds nothing else, and is called under `if (CHECKED)`. */
#ifndef CHECKED
#define CHECKED 0
#endif
#define ASSERT(claim) (CHECKED ? assert(claim) : (void)0)

/* Inlining is forced so that each version of a WIDE_VECTORS function gets its own copy. */
#define INLINE static inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address)
INLINE int word_count(uint64_t word) { return __builtin_popcountll(word); }
INLINE int word_first(uint64_t word) { return __builtin_ctzll(word); }

#endif
