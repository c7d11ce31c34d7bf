/* The bitset search for up to 128 vertices. A fixed width keeps every set in registers. */
#define WORDS 2
#include "undirected/exact/bitset_search.h"

const Engine bitset_128 = {create, run, destroy, give};
