/* The edits that rules make. Each queues the vertices whose links it changes. */
#include "directed/reduce/reducer.h"

#define LINKS_PER_CHANGE 16 /* A hub waits for many changes, so that a cascade stays linear. */

void directed_enqueue(Reducer *r, Pace pace, int v) {
    Queue *queue = &r->queue[pace];
    if (queue->holds[v]) return;
    queue->holds[v] = 1;
    int at = queue->first - r->d.n + queue->count++;
    queue->ring[at < 0 ? at + r->d.n : at] = v;
}

void directed_touch(Reducer *r, int v) {
    directed_enqueue(r, QUICK, v);
    if (++r->changes[v] < link_count(&r->d, v) / LINKS_PER_CHANGE) return;
    r->changes[v] = 0;
    directed_enqueue(r, SLOW, v);
}

void directed_record(Reducer *r, UndoKind kind, int v, int witness) {
    const Vertex *vertex = r->d.vertex;
    Undo undo = {.kind = kind, .vertex = vertex[v].origin, .witness = vertex[witness].origin};
    r->d.arena.failed |= !trail_add(r->kernel->trail, undo);
}

void directed_unlink(Reducer *r, int v, int at) {
    int u = r->d.vertex[v].list[at].to;
    digraph_unlink(&r->d, v, at);
    directed_touch(r, v);
    directed_touch(r, u);
    r->edits++;
}

Vertex directed_isolate(Reducer *r, int v) {
    Vertex old = digraph_isolate(&r->d, v);
    for (int at = 0; at < old.part[APART]; at++) directed_touch(r, old.list[at].to);
    r->edits += old.part[APART];
    return old;
}

void directed_take(Reducer *r, int v) {
    r->kernel->offset += weight_of(r, v);
    directed_record(r, UNDO_TAKE, v, v);
    directed_isolate(r, v);
}

int directed_must_stop(Reducer *r) {
    int stopped = control_spend(r->control, r->d.work);
    r->d.work = 0;
    return stopped || r->d.arena.failed;
}
