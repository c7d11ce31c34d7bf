/* Every block begins with its size and its account, so it is credited to that account whoever
 * frees it. One thread at a time uses an account. It draws on the shared budget in steps, so
 * threads seldom meet there.
 *
 * Invariant: a budget's `used` is the sum of its accounts' `drawn`, and each `drawn` is at least
 * that account's `held`. The two are equal while no thread charges to the account. */
#define SYSTEM_CALLS
#include "base/budget.h"

#include <stdatomic.h>
#include <stdlib.h>

#define LARGEST_STEP (1 << 20)
#define LARGEST_BLOCK (SIZE_MAX / 4)

typedef union {
    struct {
        Account *account;
        int64_t bytes;
    };
    long double alignment;
} Label;

/* Each thread's account. glibc would abort if it had no memory for a _Thread_local. */
static ThreadKey key;
static int has_key;

__attribute__((constructor)) static void make_key(void) { has_key = thread_key_create(&key); }

static Account *current(void) { return has_key ? thread_key_get(key) : NULL; }

/* Makes `drawn` this much, unless that breaks the cap. An account must leave a sixteenth of its
 * size free, so a growing table is refused before it can bring the small searches down. */
static int draw(Account *account, int64_t drawn) {
    _Atomic int64_t *used = (_Atomic int64_t *)&account->budget->used;
    int64_t more = drawn - account->drawn, before = atomic_load(used);
    int64_t cap = account->budget->cap - drawn / 16;
    do {
        if (more > 0 && !account->is_essential && before + more > cap) return 0;
    } while (!atomic_compare_exchange_weak(used, &before, before + more));
    ASSERT(before + more >= drawn);
    account->drawn = drawn;
    return 1;
}

/* Negative bytes are a credit, which never fails. */
static int charge(Account *account, int64_t bytes) {
    if (!account) return 1;
    int64_t held = account->held + bytes;
    int64_t step = account == current() ? MIN(account->budget->cap >> 8, LARGEST_STEP) : 0;
    int is_covered = held <= account->drawn && account->drawn <= held + 2 * step;
    if (!is_covered && !draw(account, held + step) && !draw(account, held)) {
        account->refused = held;
        return 0;
    }
    ASSERT(0 <= held && held <= account->drawn);
    account->held = held;
    return 1;
}

Account *charge_to(Account *account) {
    Account *before = current();
    if (has_key) thread_key_set(key, account);
    charge(before, 0);
    return before;
}

/* A block stays with the account that it began in. */
static void *resize(Label *old, size_t size, int is_zeroed) {
    if (size > LARGEST_BLOCK) return NULL;
    size += sizeof(Label);
    Account *account = old ? old->account : current();
    int64_t more = (int64_t)size - (old ? old->bytes : 0);
    if (more > 0 && !charge(account, more)) return NULL;
    Label *label = old ? realloc(old, size) : is_zeroed ? calloc(1, size) : malloc(size);
    if (label ? more < 0 : more > 0) charge(account, -llabs(more));
    if (!label) return NULL;
    label->account = account;
    label->bytes = (int64_t)size;
    return label + 1;
}

void *counted_malloc(size_t bytes) { return resize(NULL, bytes, 0); }

void *counted_calloc(size_t count, size_t size) {
    return count > 1 && size > LARGEST_BLOCK / count ? NULL : resize(NULL, count * size, 1);
}

void *counted_realloc(void *block, size_t bytes) {
    return resize(block ? (Label *)block - 1 : NULL, bytes, 0);
}

void counted_free(void *block) {
    if (!block) return;
    Label *label = (Label *)block - 1;
    charge(label->account, -label->bytes);
    free(label);
}
