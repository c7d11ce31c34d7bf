/* Disjoint sets. */
#ifndef FVS_BASE_UNION_FIND_H
#define FVS_BASE_UNION_FIND_H

/* Union-find with path halving. */
static inline int find_root(int *root, int v) {
    while (root[v] != v) v = root[v] = root[root[v]];
    return v;
}

#endif
