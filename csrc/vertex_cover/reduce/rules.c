/* Runs the rules. A dearer one gets its turn only when the cheaper ones have nothing to do. */
#include "vertex_cover/reduce/folder.h"

static CoverRule *const rules[STAGES] = {cover_domination, cover_twins, cover_unconfined,
                                         cover_fold};

void cover_settle(Folder *f, int64_t end) {
    for (int stage = 0; stage < STAGES && !f->failed;) {
        List *queue = &f->queue[stage];
        if (queue->first == queue->count) {
            queue->first = queue->count = 0;
            stage++;
            continue;
        }
        if (control_spend(f->control, 8) || f->control->work >= end) return;
        int v = queue->item[queue->first++];
        f->notes[v].queued &= ~(1 << stage);
        if (f->vertex[v].weight && rules[stage](f, v)) stage = 0;
    }
}
