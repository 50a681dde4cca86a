/* A case defines a periodic flow for any gas. A flow is a case with its gas, dimensions and
 * parameters chosen; it is immutable, so threads may share it. */
#ifndef ECF_CASES_CASE_H
#define ECF_CASES_CASE_H

#include "cases/riemann/riemann.h"
#include "grid/geometry.h"
#include "solver/team.h"
#include "thermo/gas.h"

enum {
    ECF_CASE_PARAMETERS_MAX = 8,
    ECF_CASE_JUMPS_MAX = 4 * ECF_WAVE_PIECES_MAX + 1,
    ECF_CONVERGENCE_GRIDS = 4
};

/* What a default is multiplied by for a fluid other than nitrogen. */
typedef enum {
    ECF_UNSCALED,
    ECF_SCALES_WITH_TEMPERATURE, /* the ratio of the critical temperatures */
    ECF_SCALES_WITH_PRESSURE,
    ECF_SCALES_WITH_DENSITY
} ecf_scaling;

typedef struct {
    const char *name, *summary;
    const char *unit; /* "K", "Pa", "kg/m3", "m/s", "m", or "" for a pure number */
    double nitrogen_default;
    double above, below; /* valid values lie strictly between */
    ecf_scaling scaling;
    bool whole; /* takes whole numbers only */
} ecf_case_parameter;

typedef struct ecf_flow ecf_flow;

typedef struct {
    const char *name, *summary;
    const ecf_case_parameter *parameters;
    size_t parameter_count;
    int min_dims, max_dims; /* a single cell count means min_dims directions of that size */
    bool exact;             /* `state` holds at every time, not only the first */

    /* The flow proper fills the first half of the box along x, and its mirror image the second.
     * Cell counts are those of the first half, and the nodes are the cells' centres. */
    bool mirrored;

    /* Defaults of a run. Its end time is the flow's. */
    int64_t cells[3]; /* min_dims of them */
    int order;
    double cfl;            /* or zero, and then: */
    double dt_per_spacing; /* s/m; see ecf_flow_default_dt */
    double energy_offset;

    /* Cells a direction that reach the asymptotic range at orders 2 to 8, if `exact`. */
    int64_t convergence_cells[ECF_CONVERGENCE_GRIDS];

    /* Fills the flow's domain and times, and may set its `derived`. */
    ecf_status (*prepare)(ecf_flow *flow, ecf_error *error);
    ecf_status (*state)(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error);
    void (*source)(const ecf_flow *flow, const double x[3], double time, ecf_conserved *rate);

    /* Optional. The first replaces the refusal of a time past `breaking_time`, and then `state`
     * refuses what it must. The second lists the x at which the flow proper jumps or has a kink. */
    ecf_status (*check_time)(const ecf_flow *flow, double time, ecf_error *error);
    size_t (*jumps)(const ecf_flow *flow, double time, double positions[ECF_CASE_JUMPS_MAX]);
} ecf_case;

struct ecf_flow {
    const ecf_case *definition;
    const ecf_gas *gas;
    double accuracy; /* of the gas's values, if it is a table; otherwise zero */
    int dims;
    double parameters[ECF_CASE_PARAMETERS_MAX]; /* in the case's order, with defaults filled in */

    double origin[3], length[3];
    double t_ref;            /* s */
    double end_time;         /* the default of a run */
    double convergence_time; /* the default of a convergence study, if `exact` */
    double breaking_time;    /* when the exact solution ends, or INFINITY */

    void *derived; /* the case's own; one block from malloc */
};

/* The table of cases: NULL past the last. */
const ecf_case *ecf_case_at(size_t index);

/* An unknown name's message lists the known ones. */
ecf_status ecf_case_find(const char *name, const ecf_case **definition, ecf_error *error);
ecf_status ecf_case_find_parameter(const ecf_case *definition, const char *name, size_t *index,
                                   ecf_error *error);

/* `parameters` is NULL, or has one value for each of the case's, with NaN for the default.
 * dims = 0 is the case's min_dims. The gas must outlive the flow. */
ecf_status ecf_flow_create(const ecf_case *definition, const ecf_gas *gas, int dims,
                           const double *parameters, ecf_flow **flow, ecf_error *error);

/* The same for a gas whose values have only this relative accuracy, and whose slopes may jump. */
ecf_status ecf_flow_create_inexact(const ecf_case *definition, const ecf_gas *gas, double accuracy,
                                   int dims, const double *parameters, ecf_flow **flow,
                                   ecf_error *error);
void ecf_flow_free(ecf_flow *flow);

/* Sets the spec's gas, grid, initial state, source and context. Reads flow->dims cell counts. */
void ecf_flow_fill_spec(const ecf_flow *flow, const int64_t *cells, ecf_solver_spec *spec);

/* The flow proper on these cells: without a mirror image, and with a node at the origin. */
ecf_geometry ecf_flow_geometry(const ecf_flow *flow, const int64_t *cells);

/* dt_per_spacing times the smallest spacing: zero where the case's default is a CFL number. */
double ecf_flow_default_dt(const ecf_flow *flow, const int64_t *cells);

/* Refuses a time at which the periodic flow has lost its exact solution. */
ecf_status ecf_flow_check_time(const ecf_flow *flow, double time, ecf_error *error);

/* The exact solution. A case without one has it at time zero only. */
ecf_status ecf_flow_state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                          ecf_error *error);

/* The source, which is zero in a case that needs none. */
ecf_status ecf_flow_source(const ecf_flow *flow, const double x[3], double time,
                           ecf_conserved *rate, ecf_error *error);

/* The state that has the means of ρ, ρu and ρE over a cell about x, and the mean of the source,
 * which may be NULL. The widths are positive. */
ecf_status ecf_flow_average(const ecf_flow *flow, const double x[3], const double width[3],
                            double time, ecf_node *node, ecf_conserved *source, ecf_error *error);

/* The solution of a shock tube, and NULL for any other flow. */
const ecf_riemann *ecf_flow_riemann(const ecf_flow *flow);

typedef struct {
    double rho_e;  /* max |ρe − exact| / max |exact| */
    double rho_l1; /* Σ |ρ − exact| / Σ exact */
} ecf_flow_errors;

/* Over the nodes, less those of a mirror image, at the solver's time. Collective over the solver's
 * team, which is NULL for a single process. NaN after a failure. */
ecf_status ecf_flow_measure(const ecf_flow *flow, ecf_solver *solver, ecf_team *team,
                            ecf_flow_errors *errors, ecf_error *error);

/* Only the first of the two. */
ecf_status ecf_flow_error_rho_e(const ecf_flow *flow, ecf_solver *solver, ecf_team *team,
                                double *value, ecf_error *error);

#endif
