/* A pass is one visit to every node, tile by tile. This is the interface between the solver's
 * scalar logic and its vector kernels. */
#ifndef ECF_SOLVER_PASS_H
#define ECF_SOLVER_PASS_H

#include "base/exact_sum.h"
#include "base/isa.h"
#include "solver/solver.h"
#include "solver/tiles.h"

enum {
    ECF_EARLIER_MAX = 3
};

/* The state U = base + step·slope, which is never stored. */
typedef struct {
    double *base, *slope; /* slope may be NULL */
    double step;
    float *guess;       /* of √T */
    const float *marks; /* of the nodes that fall back to first order, or NULL */
} ecf_input;

/* The sums that a pass can take. The entropy passes take only the first two. */
typedef enum {
    ECF_SUM_ENTROPY_RATE, /* Σ w·R in a stage, and Σ w·slope in a survey */
    ECF_SUM_ENTROPY,
    ECF_SUM_MASS,
    ECF_SUM_MOMENTUM_X,
    ECF_SUM_MOMENTUM_Y,
    ECF_SUM_MOMENTUM_Z,
    ECF_SUM_ENERGY,
    ECF_SUM_KINETIC,
    ECF_SUM_RHO_SQUARES, /* T, p and these are taken about the baseline's means */
    ECF_SUM_T,
    ECF_SUM_T_SQUARES,
    ECF_SUM_P,
    ECF_SUM_P_SQUARES,
    ECF_SUM_MIXTURE_MASS,
    ECF_SUM_MOMENTUM_SCALE,
    ECF_SUM_ENERGY_SCALE,
    ECF_SUM_ENTROPY_SCALE,
    ECF_SUM_COUNT
} ecf_sum;

/* The sums of the budget. Unlike the others they go on from pass to pass, until they are cleared.
 */
enum {
    ECF_BUDGET_MADE, /* entropy, by dissipation, viscosity and conduction */
    ECF_BUDGET_MASS, /* this and the next are given by the faces and the body force */
    ECF_BUDGET_MOMENTUM,
    ECF_BUDGET_ENERGY = ECF_BUDGET_MOMENTUM + 3,
    ECF_BUDGET_ENTROPY,
    ECF_BUDGET_OF_STEP, /* how many a step takes */
    ECF_BUDGET_ENSTROPHY = ECF_BUDGET_OF_STEP,
    ECF_BUDGET_LOADS,
    ECF_BUDGET_COUNT = ECF_BUDGET_LOADS + 4 * ECF_FACES
};

/* Of a wall: its push along x, y and z, and as a fourth part its heat. */
static inline int ecf_budget_load(int face, int part)
{
    return ECF_BUDGET_LOADS + 4 * face + part;
}

typedef struct {
    ecf_input input;
    int sums;         /* how many of ecf_sum to take */
    bool wants_speed; /* a survey then also takes the range of T */
    ecf_baseline baseline;
    float *marks_out; /* where a survey marks the nodes that fail, or NULL */

    /* A stage forms K = own·R(U) + Σ mix·earlier, and stores K, or base + finish_step·K. */
    double time;
    double own, mix[ECF_EARLIER_MAX];
    const double *earlier[ECF_EARLIER_MAX];
    int earlier_count;
    double finish_step;
    double *out;
    float *guess_out;     /* or NULL */
    double budget_weight; /* with which its rates enter the budget */
    bool wants_loads;     /* and the enstrophy */

    int face; /* of a closure's pass */
} ecf_pass;

#define ECF_NO_FAULT INT64_MAX

typedef enum {
    ECF_FAULT_STATE,   /* the node itself is not physical */
    ECF_FAULT_FLUX,    /* a flux from outside is not finite between it and a neighbour */
    ECF_FAULT_OUTSIDE, /* the state outside its open face, which is then in `node`, is not physical
                        */
    ECF_FAULT_TRANSPORT
} ecf_fault_cause;

/* The lowest-numbered node that failed. */
typedef struct {
    int64_t number;
    ecf_fault_cause cause;
    ecf_node node;  /* T is NaN if none fits */
    double evolved; /* e or s */
} ecf_fault;

enum {
    ECF_SWITCHED, /* pairs */
    ECF_MIXTURES,
    ECF_NEWLY_MARKED,
    ECF_COUNTS
};

typedef struct {
    ecf_fault fault;
    double speed;      /* max Σ (|u_d| + c)/h_d, and more for diffusion: see metric.h */
    double adjustment; /* of a node to its wall */
    double T_max, T_min;
    int64_t count[ECF_COUNTS];
    ecf_exact_sum sum[ECF_SUM_COUNT], budget[ECF_BUDGET_COUNT];
} ecf_tally;

/* One thread's scratch rows and constants. */
typedef struct ecf_workspace ecf_workspace;

typedef void ecf_tile_kernel(ecf_workspace *work, const ecf_pass *pass, const ecf_box *tile,
                             ecf_tally *tally);

/* At most ECF_TILE_WIDTH nodes of one row. */
typedef struct {
    int64_t i, j, k, count;
} ecf_segment;

typedef struct {
    int lanes;
    size_t (*workspace_size)(const ecf_solver_spec *spec, const ecf_layout *layout);
    void (*prepare)(ecf_workspace *work, const ecf_solver_spec *spec, const ecf_layout *layout);

    ecf_tile_kernel *closure; /* before a stage: the pairs beside one face */
    ecf_tile_kernel *stage;   /* the sweeps, between the state update and the stage update */
    ecf_tile_kernel *viscous; /* after a stage: adds the viscous terms to its result */
    ecf_tile_kernel *survey;  /* checks every node, and takes the sums and the speed */
    ecf_tile_kernel *commit;  /* stores the input's U in `out` */
    ecf_tile_kernel *hold; /* sets the walls' nodes in `out`, and enters the change in the budget */

    void (*read)(ecf_workspace *work, const ecf_input *input, ecf_field field,
                 const ecf_segment *segment, double *values);
    /* Returns the index of the first node that is not physical, or −1. */
    int64_t (*write)(ecf_workspace *work, const ecf_input *to, const ecf_segment *segment,
                     const ecf_node *nodes);
} ecf_kernels;

ECF_SIMD_DECLARE(ecf_kernels, ecf_solver_kernels);

#endif
