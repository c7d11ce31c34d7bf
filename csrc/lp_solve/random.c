/* lp_solve perturbs stalled problems with rand(), which it seeds from the clock, so equal input
 * could give different optima. These stand-ins are hidden from the rest of the process, and a
 * statically linked lp_solve binds to them. */
#include "lp_solve/random.h"

#include <stdlib.h>

#include "base/system.h"

static _Thread_local uint64_t state;

void restart_random(void) { state = 0; }

HIDDEN void srand(unsigned seed) { (void)seed; }

HIDDEN int rand(void) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (int)((state >> 33) % ((uint64_t)RAND_MAX + 1));
}
