/* The bitset search for up to 64 vertices. A fixed width keeps every set in registers. */
#define WORDS 1
#include "undirected/exact/bitset_search.h"

const Engine bitset_64 = {create, run, destroy, give};
