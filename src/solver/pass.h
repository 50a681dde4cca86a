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
    float *guess; /* of √T */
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
    ECF_SUM_MOMENTUM_SCALE,
    ECF_SUM_ENERGY_SCALE,
    ECF_SUM_ENTROPY_SCALE,
    ECF_SUM_COUNT
} ecf_sum;

typedef struct {
    ecf_input input;
    int sums;         /* how many of ecf_sum to take */
    bool wants_speed; /* a survey then also takes the range of T */
    ecf_baseline baseline;

    /* A stage forms K = own·R(U) + Σ mix·earlier, and stores K, or base + finish_step·K. */
    double time;
    double own, mix[ECF_EARLIER_MAX];
    const double *earlier[ECF_EARLIER_MAX];
    int earlier_count;
    double finish_step;
    double *out;
    float *guess_out; /* or NULL */
} ecf_pass;

#define ECF_NO_FAULT INT64_MAX

/* The lowest-numbered node that failed. */
typedef struct {
    int64_t number;
    bool flux_not_finite; /* otherwise the node itself is not physical */
    ecf_node node;        /* T is NaN if none fits */
    double evolved;       /* e or s */
} ecf_fault;

typedef struct {
    ecf_fault fault;
    double speed; /* max Σ (|u_d| + c)/h_d */
    double T_max, T_min;
    int64_t switched;
    ecf_exact_sum sum[ECF_SUM_COUNT];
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

    ecf_tile_kernel *stage;  /* the sweeps, between the state update and the stage update */
    ecf_tile_kernel *survey; /* checks every node, and takes the sums and the speed */
    ecf_tile_kernel *commit; /* stores the input's U in `out` */

    void (*read)(ecf_workspace *work, const ecf_input *input, ecf_field field,
                 const ecf_segment *segment, double *values);
    /* Returns the index of the first node that is not physical, or −1. */
    int64_t (*write)(ecf_workspace *work, const ecf_input *to, const ecf_segment *segment,
                     const ecf_node *nodes);
} ecf_kernels;

ECF_SIMD_DECLARE(ecf_kernels, ecf_solver_kernels);

#endif
