/* All of this folder that nearly every file needs. */
#ifndef FVS_BASE_BASE_H
#define FVS_BASE_BASE_H
#include "base/control.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/sort.h"
#include "base/union_find.h"

#endif
