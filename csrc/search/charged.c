/* How Python enters an engine or the reductions: all that they allocate goes to one account. */
#include "search/engine.h"

int fvs_is_checked(void) { return CHECKED; }

void *fvs_create(const Engine *engine, const Graph *g, const Settings *settings, Account *account) {
    Account *before = charge_to(account);
    void *state = engine->create(g, settings);
    charge_to(before);
    return state;
}

Status fvs_run(const Engine *engine, void *state, Bounds *bounds, Control *control,
               Account *account) {
    Account *before = charge_to(account);
    const Bounds old = *bounds;
    /* Not the whole Control, since another thread may be setting `stopped`. */
    const int64_t work = control->work, slice_end = control->slice_end;
    Status status = engine->run(state, bounds, control);
    ASSERT(bounds->upper <= old.upper && bounds->lower >= old.lower && bounds->set == old.set);
    ASSERT(control->work >= work && control->slice_end == slice_end);
    ASSERT(status != FVS_PAUSED || control_paused(control) || bounds->rival);
    charge_to(before);
    return status;
}

Status fvs_kernel(const Graph *g, RuleSet rules, int solve_small_pieces, Kernel *kernel,
                  Control *control, Account *account) {
    Account *before = charge_to(account);
    Status status = reduce_fully(g, rules, solve_small_pieces, kernel, control);
    if (CHECKED && status == FVS_OK) check_kernel(kernel);
    charge_to(before);
    return status;
}
