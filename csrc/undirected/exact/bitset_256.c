/* The bitset search for up to 256 vertices. A fixed width keeps every set in registers. */
#define WORDS 4
#include "undirected/exact/bitset_search.h"

const Engine bitset_256 = {create, run, destroy, give};
