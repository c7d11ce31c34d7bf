/* Counting what a search allocates against its call's budget. */
#ifndef FVS_BASE_BUDGET_H
#define FVS_BASE_BUDGET_H
#include "base/support.h"

/* This thread's new blocks go to this account, or with NULL to none. Gives the account that they
 * went to so far, which the caller must put back before it returns to Python. */
Account *charge_to(Account *);

void *counted_malloc(size_t bytes);
void *counted_calloc(size_t count, size_t size);
void *counted_realloc(void *block, size_t bytes);
void counted_free(void *block);

#endif
