/* The table of the undirected problem. */
#include "undirected/undirected.h"

static Separator *const separators[] = {cycle_rows, clique_rows, density_rows, NULL};

const Problem fvs_undirected = {
    .find_cycle = graph_find_cycle,
    .reduce = undirected_reduce,
    .reduce_further = fold_leaf_blocks,
    .grow = forest_grow,
    .greedy = undirected_greedy,
    .moves = &undirected_moves,
    .pack = packing_bound,
    .packing_effort = 100,
    .separators = separators,
    .rate = rate_by_degree,
    .small_search = &fvs_bitset,
};
