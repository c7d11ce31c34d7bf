/* All that differs between operating systems and compilers. The build needs gcc or clang.
 *
 * The system's own headers bring many names, so its calls are only here for a file that defines
 * SYSTEM_CALLS before it includes anything. */
#ifndef FVS_BASE_SYSTEM_H
#define FVS_BASE_SYSTEM_H
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif
#ifdef SYSTEM_CALLS
#define _DEFAULT_SOURCE /* for madvise */
#endif
#include <stddef.h>
#include <stdint.h>

/* Compiles a function a second time for AVX2 and bit counting, which is picked at load time. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define WIDE_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDE_VECTORS
#endif

/* Keeps a name from the rest of the process. On Windows every name is kept from it anyway. */
#ifdef _WIN32
#define HIDDEN
#else
#define HIDDEN __attribute__((visibility("hidden")))
#endif

#if defined(SYSTEM_CALLS) && defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

typedef DWORD ThreadKey;
static inline int thread_key_create(ThreadKey *key) {
    return (*key = TlsAlloc()) != TLS_OUT_OF_INDEXES;
}
static inline void *thread_key_get(ThreadKey key) { return TlsGetValue(key); }
static inline void thread_key_set(ThreadKey key, void *value) { TlsSetValue(key, value); }

static inline double monotonic_seconds(void) {
    LARGE_INTEGER ticks, rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return (double)ticks.QuadPart / (double)rate.QuadPart;
}
#elif defined(SYSTEM_CALLS)
#include <pthread.h>
#include <sys/mman.h>
#include <time.h>

typedef pthread_key_t ThreadKey;
static inline int thread_key_create(ThreadKey *key) { return !pthread_key_create(key, NULL); }
static inline void *thread_key_get(ThreadKey key) { return pthread_getspecific(key); }
static inline void thread_key_set(ThreadKey key, void *value) { pthread_setspecific(key, value); }

static inline double monotonic_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
#endif

#ifdef SYSTEM_CALLS
/* A large graph is read at random, and with small pages most reads miss the TLB as well. */
static inline void prefer_huge_pages(char *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    const size_t huge = (size_t)2 << 20, skipped = -(uintptr_t)block % huge;
    if (bytes >= skipped + huge)
        madvise(block + skipped, (bytes - skipped) / huge * huge, MADV_HUGEPAGE);
#else
    (void)block, (void)bytes;
#endif
}
#endif

#endif
