/* Editing the graph, and taking edits back. A trial copies a vertex before its first change. */
#include <limits.h>

#include "vertex_cover/reduce/folder.h"

#define TIME_SHARE 0.2

static int *copy_row(Folder *f, const int *row, int degree, int room) {
    int *copy = malloc((size_t)(room + 1) * sizeof *copy);
    if (copy && degree) COPY(copy, row, degree);
    f->failed |= !copy;
    return copy;
}

static int may_edit(Folder *f, int v) {
    if (f->failed) return 0;
    if (!f->is_trying || v >= f->before.n || f->notes[v].saved_in == f->trial) return 1;
    Vertex *vertex = &f->vertex[v];
    f->failed |= !RESERVE(f->saved, f->saved_room, f->saved_count + 1);
    int *row = f->failed ? NULL : copy_row(f, vertex->row, vertex->degree, vertex->degree + 8);
    if (!row) return 0;
    f->saved[f->saved_count++] = (Saved){v, *vertex};
    f->notes[v].saved_in = f->trial;
    vertex->row = row;
    vertex->room = vertex->degree + 8;
    return 1;
}

int folder_marks(Folder *f, int count) {
    if (f->stamp > INT_MAX - count - 1) {
        for (int v = 0; v < f->now.n; v++) f->notes[v].mark = 0;
        f->stamp = 0;
    }
    f->stamp += count;
    return f->stamp - count + 1;
}

void folder_enqueue(Folder *f, int v) {
    int missing = ~f->notes[v].queued & (int)f->rules & ((1 << STAGES) - 1);
    f->notes[v].queued |= missing;
    for (; missing; missing &= missing - 1)
        list_add(f, &f->queue[word_first((uint64_t)missing)], v);
}

void folder_record(Folder *f, UndoKind kind, int vertex, int witness) {
    f->failed |= !trail_add(f->trail, (Undo){kind, vertex, witness, 0});
}

void folder_remove(Folder *f, int v) {
    if (!may_edit(f, v)) return;
    int64_t work = 30;
    FOR_ROW(f, v, u) {
        if (!may_edit(f, u)) return;
        Vertex *other = &f->vertex[u];
        int at = 0;
        for (int size = other->degree; size > 1; size -= size / 2) {
            at += other->row[at + size / 2] <= v ? size / 2 : 0;
        }
        int behind = --other->degree - at;
        memmove(other->row + at, other->row + at + 1, (size_t)behind * sizeof(int));
        folder_enqueue(f, u);
        work += 30 + behind / 8;
    }
    f->now.live--;
    f->now.entries -= 2 * f->vertex[v].degree;
    f->now.total -= f->vertex[v].weight;
    free(f->vertex[v].row);
    f->vertex[v] = (Vertex){0};
    f->control->work += work;
}

void folder_take(Folder *f, int v) {
    f->now.offset += f->vertex[v].weight;
    folder_record(f, UNDO_TAKE, v, v);
    folder_remove(f, v);
}

void folder_keep(Folder *f, int v) {
    while (f->vertex[v].degree && !f->failed) {
        folder_take(f, f->vertex[v].row[f->vertex[v].degree - 1]);
    }
    folder_remove(f, v);
}

void folder_set_weight(Folder *f, int v, Weight weight) {
    if (!may_edit(f, v)) return;
    f->now.total += weight - f->vertex[v].weight;
    f->vertex[v].weight = weight;
    folder_enqueue(f, v);
    FOR_ROW(f, v, u) folder_enqueue(f, u);
    f->control->work += 3 * f->vertex[v].degree;
}

int folder_add(Folder *f, Weight weight, const int *sorted_row, int degree) {
    int v = f->now.n;
    f->failed |= !RESERVE(f->vertex, f->vertex_room, v + 1);
    f->failed |= !RESERVE(f->notes, f->notes_room, v + 1);
    int *row = f->failed ? NULL : copy_row(f, sorted_row, degree, degree + 8);
    if (!row) return 0;
    f->vertex[v] = (Vertex){row, degree, degree + 8, weight};
    f->notes[v] = (Notes){0};
    f->now.n = trail_new_vertex(f->trail) + 1;
    f->now.live++;
    f->now.entries += 2 * degree;
    f->now.total += weight;
    folder_enqueue(f, v);
    FOR_ROW(f, v, u) {
        Vertex *other = &f->vertex[u];
        if (!may_edit(f, u)) break;
        if ((f->failed |= !RESERVE(other->row, other->room, other->degree + 1))) break;
        other->row[other->degree++] = v;
        folder_enqueue(f, u);
    }
    f->control->work += 50 + 10 * degree;
    return v;
}

void folder_try(Folder *f) {
    ASSERT(!f->is_trying && f->saved_count == 0);
    f->now.records = f->trail->count;
    f->before = f->now;
    f->is_trying = 1;
    f->trial++;
}

void folder_conclude(Folder *f, int accept) {
    for (int stage = 0; stage < STAGES && !accept; stage++) {
        List *queue = &f->queue[stage];
        for (int i = queue->first; i < queue->count; i++) f->notes[queue->item[i]].queued = 0;
        queue->first = queue->count = 0;
    }
    f->control->work += 40 * f->saved_count;
    for (; f->saved_count > 0; f->saved_count--) {
        const Saved *saved = &f->saved[f->saved_count - 1];
        free(accept ? saved->before.row : f->vertex[saved->name].row);
        if (!accept) f->vertex[saved->name] = saved->before;
    }
    f->is_trying = 0;
    if (accept) return;
    for (int v = f->before.n; v < f->now.n; v++) free(f->vertex[v].row);
    f->now = f->before;
    f->trail->count = f->now.records;
    f->trail->size = f->now.n;
}

/* Marks the vertices that must go: those with a loop, no weight or a kept neighbour. */
static Status find_forced(Folder *f, const Graph *g, int forced) {
    for (int v = 0; v < g->n; v++) {
        if (g->weight[v] == 0) f->notes[v].mark = forced;
        FOR_NEIGHBOURS(g, v, u) {
            if (u != v && g->weight[v] != KEPT) continue;
            if (g->weight[u] == KEPT) return FVS_INFEASIBLE;
            f->notes[u].mark = forced;
        }
    }
    return FVS_OK;
}

Status folder_open(Folder *f, const Graph *g, unsigned rules, Kernel *kernel, Control *control) {
    *f = (Folder){.rules = rules, .control = control};
    f->deadline = TIME_SHARE * control->deadline + (1 - TIME_SHARE) * fvs_now();
    if (kernel_open(kernel, g->n) != FVS_OK) return FVS_NO_MEMORY;
    f->trail = kernel->trail;
    if (!RESERVE(f->vertex, f->vertex_room, g->n + 1)) return FVS_NO_MEMORY;
    if (!RESERVE(f->notes, f->notes_room, g->n + 1)) return FVS_NO_MEMORY;
    CLEAR(f->vertex, g->n);
    CLEAR(f->notes, g->n);
    f->now.n = g->n;
    int forced = folder_marks(f, 1);
    if (find_forced(f, g, forced) != FVS_OK) return FVS_INFEASIBLE;
    for (int v = 0; v < g->n && !f->failed; v++) {
        if (f->notes[v].mark == forced) {
            f->now.offset += g->weight[v];
            folder_record(f, UNDO_TAKE, v, v);
        } else if (g->weight[v] != KEPT) {
            f->vertex[v] =
                (Vertex){copy_row(f, NULL, 0, degree(g, v)), 0, degree(g, v), g->weight[v]};
            f->now.live++;
            f->now.total += g->weight[v];
            folder_enqueue(f, v);
        }
    }
    /* Filling each row from the other ends sorts it, and brings repeated edges together. */
    for (int v = 0; v < g->n && !f->failed; v++) {
        if (!f->vertex[v].weight) continue;
        FOR_NEIGHBOURS(g, v, u) {
            Vertex *other = &f->vertex[u];
            if (!other->weight || (other->degree && other->row[other->degree - 1] == v)) continue;
            other->row[other->degree++] = v;
            f->now.entries++;
        }
    }
    control_spend(control, 60 * (int64_t)g->n + 6 * (int64_t)g->start[g->n]);
    return f->failed ? FVS_NO_MEMORY : FVS_OK;
}

static int label_components(const Folder *f, int *component, int *stack) {
    int count = 0;
    for (int v = 0; v < f->now.n; v++) component[v] = -1;
    for (int root = 0, top = 0; root < f->now.n; root++) {
        if (component[root] >= 0 || !f->vertex[root].degree) continue;
        for (component[stack[top++] = root] = count; top > 0;) {
            int v = stack[--top];
            FOR_ROW(f, v, u) {
                if (component[u] < 0) component[stack[top++] = u] = count;
            }
        }
        count++;
    }
    return count;
}

/* The rows are sorted and hold only live vertices, and the totals agree with them. */
static void check_folder(const Folder *f) {
    Totals sum = {0};
    for (int v = 0; v < f->now.n; v++) {
        const Vertex *vertex = &f->vertex[v];
        ASSERT(vertex->degree <= vertex->room && (vertex->weight > 0 || vertex->degree == 0));
        FOR_ROW(f, v, u) ASSERT(u != v && f->vertex[u].weight && (u_left == 1 || u < u_at[1]));
        sum.live += vertex->weight > 0;
        sum.entries += vertex->degree;
        sum.total += vertex->weight;
    }
    ASSERT(sum.live == f->now.live && sum.entries == f->now.entries && sum.total == f->now.total);
    ASSERT(!f->is_trying && f->now.n == f->trail->size);
}

Status folder_export(Folder *f, const Problem *problem, Kernel *kernel) {
    if (CHECKED && !f->failed) check_folder(f);
    Arena scratch = {0}, *arena = &kernel->trail->arena;
    int n = f->now.n, *component = NEW(&scratch, int, n), *number = NEW(&scratch, int, n);
    if (f->failed || scratch.failed || f->now.entries > INT_MAX / 2 ||
        number_by_component(kernel, n, component, label_components(f, component, number), number)) {
        return arena_finish(&scratch, FVS_NO_MEMORY);
    }
    int size = kernel->piece_start[kernel->pieces];
    Graph g = kernel->graph = graph_allocate(size, (int)f->now.entries, problem, arena);
    kernel->origin = NEW(arena, int, size);
    kernel->offset = f->now.offset;
    if (arena->failed) return arena_finish(&scratch, FVS_NO_MEMORY);
    for (int v = 0; v < n; v++) {
        if (number[v] >= 0) kernel->origin[number[v]] = v;
    }
    for (int i = 0, at = 0; i < size; i++) {
        FOR_ROW(f, kernel->origin[i], u) g.adj[at++] = number[u];
        g.start[i + 1] = at;
        g.weight[i] = f->vertex[kernel->origin[i]].weight;
    }
    control_spend(f->control, 20 * (int64_t)n + 4 * f->now.entries);
    return arena_finish(&scratch, FVS_OK);
}

void folder_close(Folder *f) {
    for (int v = 0; v < f->now.n; v++) free(f->vertex[v].row);
    for (int stage = 0; stage < STAGES; stage++) free(f->queue[stage].item);
    free(f->scratch[0].item);
    free(f->scratch[1].item);
    free(f->vertex);
    free(f->notes);
    free(f->saved);
}
