/* The types that Python and C share. cffi reads this file, so it holds plain declarations only.
 * Python also sees each function that a header marks EXPORT, and each Engine and Problem whose
 * name begins with fvs_.
 *
 * A set of vertices is one byte a vertex, 1 for taken. Nothing here shares state between
 * calls, recurses or aborts: errors are return codes. Only the checked build has assertions. */
#ifndef FVS_BASE_TYPES_H
#define FVS_BASE_TYPES_H
#include <stddef.h>
#include <stdint.h>

typedef enum {
    FVS_OK,         /* finished */
    FVS_PAUSED,     /* the slice is spent or a stop was asked for; running again resumes */
    FVS_GAVE_UP,    /* beyond this engine's reach */
    FVS_INFEASIBLE, /* a cycle of kept vertices */
    FVS_NO_MEMORY,
    FVS_SOLVER_FAILED /* a library could not solve a linear program */
} Status;

/* A vertex that may not be taken has weight KEPT; all other weights together stay below it. */
typedef int64_t Weight;

/* The operations of one problem; see search/problem.h. */
typedef struct Problem Problem;

/* Rows of neighbours in CSR form. Each problem's own header says what they mean. */
typedef struct {
    int n;
    int *start;
    int *adj;
    Weight *weight;
    const Problem *problem;
} Graph;

/* What nx_fvs/native/tunables.py can switch off. The first seven match the bits in folder.h. */
// clang-format off
typedef enum {
    USE_COVER_DOMINATION, USE_COVER_TWINS, USE_COVER_UNCONFINED, USE_COVER_FOLDING,
    USE_COVER_TRANSFER, USE_COVER_CROWNS, USE_COVER_BLOW_UP, USE_COVER_ODD_CYCLE_ROWS,
    USE_UNDIRECTED_DOMINATION, USE_UNDIRECTED_TWO_CLIQUES, USE_UNDIRECTED_NEEDLESS_EDGES,
    USE_UNDIRECTED_FUNNELS, USE_UNDIRECTED_TWINS, USE_UNDIRECTED_LEAF_BLOCKS,
    USE_UNDIRECTED_CLIQUE_ROWS, USE_UNDIRECTED_DENSITY_ROWS, USE_DIRECTED_BYPASS,
    USE_DIRECTED_DOMINATED_ARCS, USE_DIRECTED_DOMINATION, USE_DIRECTED_UNCONFINED,
    USE_DIRECTED_CHORDS, USE_DIRECTED_CLIQUE_ROWS, USE_ARCS_PARALLEL, USE_ARCS_OPPOSITE,
    USE_ARCS_LONE, USE_ARCS_CUT_NODES, USE_SMALL_PIECES, USE_ZERO_HALF_ROWS,
    USE_SHORT_ROWS_FIRST, ALWAYS
} Technique;
// clang-format on

/* Work is counted, not timed, so that equal input takes an equal path. A unit is about 1 ns. */
typedef struct {
    int64_t work;
    int64_t slice_end; /* engines pause once work passes this */
    int64_t next_look; /* the work at which to read the clock again */
    double deadline;
    double next_poll;
    /* Another thread may set it. It announces no data, so no memory order is needed. */
    volatile int stopped;
    uint64_t off;        /* a bit for each Technique that is switched off */
    double (*now)(void);
    int (*poll)(void *); /* lets Python see signals; nonzero asks for a stop */
    void *owner;
} Control;

#if 0 /* for cffi alone, which drops these two lines */
extern "Python+C" int fvs_poll_python(void *);
#endif

/* The bytes that all the searches of one call may hold, and those that they have drawn. */
typedef struct {
    int64_t cap, used;
} Budget;

/* One search's part of a budget; see base/budget.c. */
typedef struct {
    Budget *budget;
    int is_essential; /* it may pass the cap */
    int64_t held, drawn;
    int64_t refused; /* what it would have held with the last block that it was refused, or 0 */
} Account;

/* Rows `sum coefficient * x >= rhs` that every feedback vertex set obeys, in CSR form. */
typedef struct Rows {
    int count;
    int *start;
    int *vertex;
    int *coefficient;
    int *rhs;
    int row_room, entry_room;
    struct Rows *reasons; /* or NULL; see rows_explain */
} Rows;

/* A subtree of a search, which another state of the same engine can take over. */
typedef struct {
    int8_t *decision; /* for each vertex: 1 if it goes, 0 if it stays, -1 if it is open */
    Weight bound;
    Rows rows; /* they need only hold under the decisions */
} Subproblem;

/* The steps of a search. Each speaks of the minimal sets within one node. */
typedef enum {
    TRACE_ROW,      /* they all obey the row numbered `item` */
    TRACE_FIXING,   /* `item` is now decided, since those that differ weigh at least `bound` */
    TRACE_BRANCH,   /* the node splits on the vertex `item`, which is first set to `bound` */
    TRACE_REDUCING, /* the reductions begin */
    TRACE_REDUCED,  /* they have decided more, and kept some optimum if the node held any */
    TRACE_PRUNING,  /* the node is closed, since they all weigh at least `bound` */
    TRACE_DUAL,     /* only with evidence: multipliers show that they weigh at least `bound` */
    TRACE_SET       /* only with evidence: the node is closed, since its decisions are one set */
} TraceStep;

/* Why a row holds, and what its `reason` then lists. */
typedef enum {
    BY_ITS_VERTICES, /* they are a cycle or a clique */
    BY_DENSITY,      /* its cliques, each as its size and then its vertices */
    BY_HALVING       /* the names of the rows that were summed */
} Ground;

/* What a proof needs to know of a step, beyond the step itself. Branch and cut that gives evidence
 * reduces nothing, so each of its rows holds in the whole graph. It fills in `decision` only for a
 * set, for the vertex of a fixing, and with a row BY_HALVING, where 1 marks the vertices whose odd
 * coefficients are rounded down. */
typedef struct {
    int keeps_upper; /* the listener sets it, so that a lighter set does not lower `upper` */
    int name;        /* the listener gives each row one */
    Ground ground;
    const int *reason;
    const int64_t *multiples; /* of a dual: the name and the multiplier of each row */
    int count;                /* of the numbers in either list */
    int shift;                /* as in a Dual */
    int64_t value;            /* of the dual; for a fixing, with the vertex at its other value */
    int64_t demand;           /* the value falls by at most this if each multiplier falls by 1 */
} Evidence;

/* Hears those steps. The search first describes the node in the other fields. */
typedef struct {
    void (*hear)(TraceStep, int item, Weight bound);
    int8_t *decision;   /* as in a Subproblem; the listener provides the room */
    const Rows *rows;   /* of the node's LP, if it has one */
    Evidence *evidence; /* or NULL */
} Tracer;

/* The lightest set so far and a proven bound. An engine looks for sets lighter than `upper`,
 * which others may lower between two runs. */
typedef struct {
    Weight upper;
    Weight lower;
    uint8_t *set;
    int64_t horizon;        /* the work that this engine can still expect, or 0 if it has no end */
    const Subproblem *root; /* what the first run searches, or NULL for the whole graph */
    uint8_t *rival;  /* or NULL; a local search may leave a set here, lighter or not, and pause */
    double forecast; /* an engine that can estimate the work of its whole proof writes it here */
    Tracer *tracer;  /* or NULL */
} Bounds;

/* An LP for a library to solve. `x` and `is_basic`, rows first, come in as the last solution. */
typedef struct {
    int n;
    const double *cost;
    const Rows *rows;
    double *lower, *upper, *x, *dual;
    uint8_t *is_basic;
} Relaxation;

typedef Status (*Relaxer)(Relaxation *, Control *);

typedef struct {
    uint64_t seed;
    int64_t memory;   /* the cap of the whole call, so no engine can hope for more bytes */
    double tolerance; /* a bound this close to `upper`, relatively, counts as reaching it */
    Relaxer relaxer;  /* the LP engine of branch and cut, or NULL for our own */
} Settings;

/* A resumable search on a reduced graph, which must outlive it. `create` is quick and gives NULL
 * without memory. `run` gives FVS_OK once no set is lighter than `upper`.
 *
 * Between runs `give`, if there is one, moves the oldest open subtree out of the search; the only
 * one, if `even_last`. It gives 0 if there is none. The caller frees the rows. */
typedef struct {
    void *(*create)(const Graph *, const Settings *);
    Status (*run)(void *, Bounds *, Control *);
    void (*destroy)(void *);
    int (*give)(void *, int even_last, Subproblem *);
} Engine;

/* A graph, and which of its cycles count: those with a marked edge, and those with an odd number of
 * negative ones. A state is a vertex v with a parity p, and has the number 2 v + p. */
typedef struct {
    Graph states; /* a negative edge changes the parity */
    int *edge;    /* the edge behind each entry of its rows */
    int edges, first_marked, *ends;
    uint8_t *is_negative;
    int is_directed;
    int middles; /* so many of the first vertices stand for edges */
} Counted;

/* A search under a user's rules. It borrows all these arrays. */
typedef struct {
    Counted cycles;
    const Graph *plain; /* on the first vertices, if all cycles count; otherwise NULL */
    Rows rows, columns; /* the constraints, and their transpose */
    Weight *weight;     /* of any sign */
    int8_t *decision;   /* as in a Subproblem */
    double *influence;  /* how much branching on each vertex promises */
    const double *hint; /* a point to round first */
} Ruled;

/* Leaves first, each with the vertex that it hangs on last. `start` has room for
 * n + 1 entries and `vertex` for 2 n. */
typedef struct {
    int count;
    int *start;
    int *vertex;
} Blocks;

/* DECISIONS_ONLY takes and keeps vertices, but moves no weight, makes no vertex, and adds only the
 * edges that its decisions imply. It is for the branches of a search, and may assume that the set
 * needs each vertex of weight 0. On a small graph, BEFORE_A_MODEL leaves out the rules that would
 * often solve it outright, since whoever names a formulation wants it to run. */
typedef enum { ALL_RULES, BEFORE_A_MODEL, DECISIONS_ONLY } RuleSet;

/* The reduced graph, numbered so that each component is a range of vertices. */
typedef struct Trail Trail;
typedef struct {
    Graph graph;
    int *origin; /* each vertex's name in the trail: an input vertex, or one that a rule made */
    int pieces;
    int *piece_start;
    Weight offset;   /* optimum of the input = offset + optimum of the kernel */
    Weight searched; /* the part of the offset that is whole pieces, solved by the bitset engine */
    RuleSet rules;   /* for a problem that reduces its kernel again */
    Trail *trail;
} Kernel;

#endif
