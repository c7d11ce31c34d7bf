/* The clock that deadlines are set on. */
#include "base/control.h"

double fvs_now(void) { return control_now(); }
