/* lp_solve's random numbers. */
#ifndef FVS_BRIDGE_RANDOM_H
#define FVS_BRIDGE_RANDOM_H

/* Makes the next solve draw the same numbers as every other. */
void restart_random(void);

#endif
