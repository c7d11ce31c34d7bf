/* Two vertices with the same neighbours stay or go together, so they become one. */
#include "vertex_cover/reduce/folder.h"

#define MAX_CANDIDATES 256

int cover_twins(Folder *f, int v) {
    const Vertex *own = &f->vertex[v];
    if (!own->degree) return 0;
    int rarest = own->row[0];
    FOR_ROW(f, v, u) rarest = f->vertex[u].degree < f->vertex[rarest].degree ? u : rarest;
    int count = MIN(f->vertex[rarest].degree, MAX_CANDIDATES);
    f->control->work += 10 + 2 * (own->degree + count);
    for (int i = 0; i < count; i++) {
        int twin = f->vertex[rarest].row[i];
        const Vertex *other = &f->vertex[twin];
        if (twin == v || other->degree != own->degree || other->row[0] != own->row[0]) continue;
        if (memcmp(other->row, own->row, (size_t)own->degree * sizeof(int))) continue;
        Weight both = own->weight + other->weight;
        folder_record(f, UNDO_TAKE_IF_TAKEN, v, twin);
        folder_remove(f, v);
        folder_set_weight(f, twin, both);
        return 1;
    }
    return 0;
}
