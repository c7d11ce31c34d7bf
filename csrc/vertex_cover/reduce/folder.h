/* The graph that the vertex-cover reductions edit.
 *
 * The proofs speak of the kept vertices, which are an independent set that should be heavy. Each
 * rule keeps at least one optimum. Edges are only ever added at new vertices, which have the
 * highest numbers, so the rows stay sorted. A vertex's number is its name in the trail. */
#ifndef FVS_VERTEX_COVER_FOLDER_H
#define FVS_VERTEX_COVER_FOLDER_H
#include "vertex_cover/cover.h"

#define STAGES 4 /* of rules, each with a queue of the vertices that it has yet to see */

/* The first four are the stages. */
enum {
    DOMINATION = 1,
    TWINS = 2,
    UNCONFINED = 4,
    FOLD = 8,
    TRANSFER = 16,
    CROWN = 32,
    BLOW_UP = 64
};

typedef struct {
    int *row;
    int degree, room;
    Weight weight; /* 0 once it is gone */
} Vertex;

typedef struct {
    int mark, place; /* scratch for the rules; `place` counts only with a fresh `mark` */
    int saved_in;    /* the last trial that saved it */
    int queued;      /* a bit for each stage */
} Notes;

typedef struct {
    int *item;
    int first, count, room;
} List;

typedef struct {
    int name;
    Vertex before;
} Saved;

/* What a trial must put back, beside the saved vertices. */
typedef struct {
    int n, live, records;
    int64_t entries;
    Weight offset, total;
} Totals;

typedef struct {
    Vertex *vertex;
    Notes *notes;
    int vertex_room, notes_room, stamp;
    Totals now;
    List queue[STAGES], scratch[2];
    int trial, is_trying;
    Totals before;
    Saved *saved;
    int saved_count, saved_room;
    unsigned rules;
    Trail *trail;
    Control *control;
    double deadline; /* for the dear rules, which must leave time for the search */
    int failed;      /* out of memory; the graph is then worthless */
} Folder;

#define FOR_ROW(f, v, u)                                                                           \
    for (int *u##_at = (f)->vertex[v].row, u##_left = (f)->vertex[v].degree, u;                    \
         u##_left > 0 && (u = *u##_at, 1); u##_at++, u##_left--)

static inline void list_add(Folder *f, List *list, int item) {
    if (RESERVE(list->item, list->room, list->count + 1)) {
        list->item[list->count++] = item;
    } else {
        f->failed = 1;
    }
}

static inline int folder_is_late(const Folder *f) { return fvs_now() > f->deadline; }

/* folder.c. The folder must be closed whatever follows. */
Status folder_open(Folder *, const Graph *, unsigned rules, Kernel *, Control *);
Status folder_export(Folder *, const Problem *, Kernel *);
void folder_close(Folder *);
/* The first of `count` marks that no vertex has. */
int folder_marks(Folder *, int count);
void folder_enqueue(Folder *, int v);
void folder_record(Folder *, UndoKind, int vertex, int witness);
void folder_take(Folder *, int v);
void folder_keep(Folder *, int v); /* and take its neighbours */
void folder_remove(Folder *, int v);
void folder_set_weight(Folder *, int v, Weight);
int folder_add(Folder *, Weight, const int *sorted_row, int degree);
/* The edits between these two are undone, unless `accept`. The queues must be empty. */
void folder_try(Folder *);
void folder_conclude(Folder *, int accept);

/* A rule looks around one live vertex, and gives whether it changed the graph. */
typedef int CoverRule(Folder *, int v);
CoverRule cover_domination, cover_twins, cover_unconfined, cover_fold;

/* struction.c: replaces v and its neighbours if that adds at most `growth` vertices. */
int cover_struction(Folder *, int v, int growth);
/* rules.c: runs the rules until none applies, or the work reaches `end`. */
void cover_settle(Folder *, int64_t end);
/* blow_up.c */
void cover_blow_up(Folder *);
/* half_integral.c */
int cover_half_integral(Folder *);

#endif
