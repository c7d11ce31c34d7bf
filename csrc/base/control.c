/* The clock that deadlines are set on. */
#include "support.h"

double fvs_now(void) { return control_now(); }
