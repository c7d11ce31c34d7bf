/* How Python enters an engine or the reductions: all that they allocate goes to one account. */
#include "search/engine.h"

void *fvs_create(const Engine *engine, const Graph *g, const Settings *settings, Account *account) {
    Account *before = charge_to(account);
    void *state = engine->create(g, settings);
    charge_to(before);
    return state;
}

Status fvs_run(const Engine *engine, void *state, Bounds *bounds, Control *control,
               Account *account) {
    Account *before = charge_to(account);
    Status status = engine->run(state, bounds, control);
    charge_to(before);
    return status;
}

Status fvs_kernel(const Graph *g, RuleSet rules, int solve_small_pieces, Kernel *kernel,
                  Control *control, Account *account) {
    Account *before = charge_to(account);
    Status status = reduce_fully(g, rules, solve_small_pieces, kernel, control);
    charge_to(before);
    return status;
}
