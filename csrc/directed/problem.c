/* The table of the directed problem. */
#include "directed/directed.h"

static Separator *const separators[] = {directed_cycle_rows, two_way_clique_rows, NULL};

const Problem fvs_directed = {
    .find_cycle = graph_find_directed_cycle,
    .reduce = directed_reduce,
    .reduce_further = solve_small_components,
    .grow = dag_grow,
    .greedy = directed_greedy,
    .moves = &directed_moves,
    .pack = directed_packing,
    .packing_effort = 300,
    .separators = separators,
    .rate = rate_by_degree,
    .small_search = &fvs_directed_bitset,
};
