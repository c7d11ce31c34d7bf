/* A growing collection of states, which refuses those that one of its members makes needless. */
#ifndef FVS_VERTEX_COVER_SIEVE_H
#define FVS_VERTEX_COVER_SIEVE_H
#include "vertex_cover/exact/frontier.h"

typedef struct Fork Fork;
typedef struct Bucket Bucket;

typedef struct {
    const Frontier *frontier;
    Bits recent; /* the slots that changed since the last sifting */
    Fork *fork;
    Bucket *bucket;
    int forks, fork_room, buckets, bucket_room;
    int failed; /* memory ran out */
} Sieve;

void sieve_clear(Sieve *, const Frontier *, Bits recent);
/* Gives 0 if the state is needless. States of high gain should come first. */
int sieve_admit(Sieve *, const State *, Control *);
void sieve_free(Sieve *);

#endif
