/* The clock that deadlines are set on, and the way from a running search to Python. */
#define SYSTEM_CALLS
#include "base/control.h"
#include "base/budget.h"

int fvs_poll_python(void *owner);

double fvs_now(void) { return monotonic_seconds(); }

/* Python may lift a set or begin another call there, which the search must not pay for. */
int fvs_poll(void *owner) {
    Account *account = charge_to(NULL);
    int must_stop = fvs_poll_python(owner);
    charge_to(account);
    return must_stop;
}
