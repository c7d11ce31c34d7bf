/* Counting work and noticing a deadline or a signal. Inline, so that the lp_solve bridge, which
 * is another extension, shares it. */
#ifndef FVS_CONTROL_H
#define FVS_CONTROL_H
#include "base/support.h"

#define WORK_BETWEEN_LOOKS 200000
#define SECONDS_BETWEEN_POLLS 0.05

EXPORT double fvs_now(void);
EXPORT int fvs_poll(void *owner);

/* Nonzero once the caller must stop. */
static inline int control_poll(Control *control) {
    if (control->stopped) return 1;
    double now = control->now();
    if (now >= control->deadline) {
        control->stopped = 1;
    } else if (now >= control->next_poll) {
        if (control->poll(control->owner)) control->stopped = 1;
        control->next_poll = control->now() + SECONDS_BETWEEN_POLLS;
    }
    return control->stopped;
}

/* Counts work, cheaply enough for inner loops. Nonzero once the caller must stop. */
static inline int control_spend(Control *control, int64_t work) {
    ASSERT(work >= 0);
    control->work += work;
    if (control->work < control->next_look) return control->stopped;
    control->next_look = control->work + WORK_BETWEEN_LOOKS;
    return control_poll(control);
}

static inline int is_on(const Control *control, Technique t) { return !(control->off >> t & 1); }

/* Whether an engine should return FVS_PAUSED at its next resumable point. */
static inline int control_paused(const Control *control) {
    return control->stopped || control->work >= control->slice_end;
}

#endif
