/* A case defines a flow for any gas. A flow is a case with its gas, dimensions, parameters, faces
 * and transport law chosen; it is immutable, so threads may share it. */
#ifndef ECF_CASES_CASE_H
#define ECF_CASES_CASE_H

#include "base/format.h"
#include "cases/riemann/riemann.h"
#include "grid/geometry.h"
#include "solver/team.h"
#include "thermo/gas.h"

enum {
    ECF_CASE_PARAMETERS_MAX = 12,
    ECF_CASE_VALUES_MAX = 8,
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

/* What the Reynolds and Prandtl numbers of a case refer to. */
typedef struct {
    ecf_state_inputs inputs; /* with the next two, the typical state */
    double first, second;
    double speed; /* zero for √(stress/ρ) or, with no stress, the speed of sound there */
    double length;
    double stress; /* on a wall */
} ecf_case_scales;

/* A number that describes an exact solution as a whole, such as a wall's shear. */
typedef struct {
    const char *name;
    double value;
} ecf_case_value;

typedef struct ecf_flow ecf_flow;

typedef struct {
    const char *name, *summary;
    const ecf_case_parameter *parameters;
    size_t parameter_count;
    int min_dims, max_dims; /* a single cell count means min_dims directions of that size */

    /* `state` holds at every time, not only the first: between the case's own faces or, without
     * viscosity, between open ones. If `viscous`, it also holds with any transport law. */
    bool exact, viscous;

    /* While x is periodic, the flow proper fills the first half of the box along x, and its mirror
     * image the second. Cell counts are those of the first half, and the nodes are the cells'
     * centres. */
    bool mirrored;

    ecf_face_kind faces[3][2]; /* the defaults. An ECF_WALL is ECF_SLIP in an inviscid flow. */

    /* Only in a case that has no meaning without viscosity: the law and the Reynolds number of a
     * run that names no law. */
    const char *transport;
    double reynolds;

    /* Defaults of a run. Its end time is the flow's. */
    const char *eos;  /* only of a problem that is published for one kind of gas */
    bool shocks;      /* so it needs ECF_DISSIPATION_SHOCK */
    int64_t cells[3]; /* min_dims of them */
    int order;
    double cfl;            /* or zero, and then: */
    double dt_per_spacing; /* s/m; see ecf_flow_default_dt */
    double energy_offset;

    /* Cells a direction that reach the asymptotic range at orders 2 to 8, if `exact`. */
    int64_t convergence_cells[ECF_CONVERGENCE_GRIDS];

    ecf_case_scales (*scales)(const double *parameters);

    /* Fills the flow's domain and times. It may also set its `derived`, its body force and the
     * values of its no-slip walls, and correct its `exact` and `exact_until`. */
    ecf_status (*prepare)(ecf_flow *flow, ecf_error *error);
    ecf_status (*state)(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error);
    void (*source)(const ecf_flow *flow, const double x[3], double time, ecf_conserved *rate);

    /* Optional. The first replaces the refusal of a time past `breaking_time`, and then `state`
     * refuses what it must. The second lists the x at which the flow proper jumps or has a kink. */
    ecf_status (*check_time)(const ecf_flow *flow, double time, ecf_error *error);
    size_t (*jumps)(const ecf_flow *flow, double time, double positions[ECF_CASE_JUMPS_MAX]);

    /* Optional: the further keys that `ecflux exact` prints, if the flow is exact. Returns their
     * count. */
    size_t (*values)(const ecf_flow *flow, ecf_case_value values[ECF_CASE_VALUES_MAX]);
} ecf_case;

/* The two faces of a direction, and the values of a no-slip wall, where they are not the case's. */
typedef struct {
    bool given;
    ecf_face_kind kind[2];
} ecf_chosen_faces;

typedef struct {
    bool given;
    double value; /* zero for an adiabatic wall */
} ecf_chosen_temperature;

typedef struct {
    bool given;
    double value[3];
} ecf_chosen_vector;

/* All but the gas may be zero, which leaves it to the case. What it points to must outlive the
 * flow, but for the parameters. */
typedef struct {
    const ecf_gas *gas;
    double accuracy; /* relative, of a gas that is a table, and whose slopes may jump */
    int dims;
    const double *parameters; /* one value for each of the case's, with NaN for the default */
    const ecf_transport *transport;

    ecf_chosen_faces faces[3];
    ecf_chosen_temperature wall_temperature[3][2];
    ecf_chosen_vector wall_velocity[3][2], body_force;
    double stretch[3];
    const double *nodes[3];
    int64_t node_count[3];

    bool from_file; /* the initial state is not the case's: no source, and no exact solution */
} ecf_flow_spec;

struct ecf_flow {
    const ecf_case *definition;
    const ecf_gas *gas;
    double accuracy; /* of the gas's values, if it is a table; otherwise zero */
    int dims;
    double parameters[ECF_CASE_PARAMETERS_MAX]; /* in the case's order, with defaults filled in */

    const ecf_transport *transport; /* NULL if it is inviscid */
    ecf_boundaries boundaries;
    double body_force[3];

    /* Unlike the case's, these heed all that was chosen. */
    bool exact, mirrored, has_source;

    double origin[3], length[3];
    double cfl;              /* the default of a run, or zero: see ecf_flow_default_dt */
    double t_ref;            /* s */
    double end_time;         /* the default of a run */
    double convergence_time; /* the default of a convergence study, if `exact` */
    double breaking_time;    /* when the exact solution ends, and a run must too; or INFINITY */
    double exact_until;      /* when it ends though a run may go on, as at a wall; or INFINITY */

    /* The share of the exact solution's change that lies beyond open faces, in a viscous flow. No
     * viscous flux crosses them, so a run drifts from the solution by about that much. */
    double beyond_faces;

    const ecf_flow_spec *chosen; /* only while the case prepares it */
    void *derived;               /* the case's own; one block from malloc */
};

/* The table of cases: NULL past the last. */
const ecf_case *ecf_case_at(size_t index);

/* An unknown name's message lists the known ones. */
ecf_status ecf_case_find(const char *name, const ecf_case **definition, ecf_error *error);
ecf_status ecf_case_find_parameter(const ecf_case *definition, const char *name, size_t *index,
                                   ecf_error *error);

/* "periodic", "slip", "wall" or "open" */
const char *ecf_face_kind_name(ecf_face_kind kind);

/* From and to "KIND" or "LOW,HIGH". */
ecf_status ecf_faces_parse(const char *text, ecf_chosen_faces *faces, ecf_error *error);
ecf_string ecf_faces_text(const ecf_chosen_faces *faces);

/* The fewest dimensions of the case that hold every direction which is given faces. */
int ecf_case_least_dims(const ecf_case *definition, const ecf_chosen_faces faces[3]);

/* The typical state, speed and length of the flow that a spec would give. They come before its
 * transport law, which they may scale, so the spec's law is not read. */
typedef struct {
    ecf_state state;
    double speed, length;
} ecf_flow_scales;

ecf_status ecf_flow_scales_of(const ecf_case *definition, const ecf_flow_spec *spec,
                              ecf_flow_scales *scales, ecf_error *error);

ecf_status ecf_flow_make(const ecf_case *definition, const ecf_flow_spec *spec, ecf_flow **flow,
                         ecf_error *error);

/* The same for an inviscid flow between the case's own faces. */
ecf_status ecf_flow_create(const ecf_case *definition, const ecf_gas *gas, int dims,
                           const double *parameters, ecf_flow **flow, ecf_error *error);
ecf_status ecf_flow_create_inexact(const ecf_case *definition, const ecf_gas *gas, double accuracy,
                                   int dims, const double *parameters, ecf_flow **flow,
                                   ecf_error *error);
void ecf_flow_free(ecf_flow *flow);

/* Sets the spec's gas, grid, boundaries, transport, body force, initial state, source and context.
 * Reads flow->dims cell counts. */
void ecf_flow_fill_spec(const ecf_flow *flow, const int64_t *cells, ecf_solver_spec *spec);

/* The flow proper on these cells: without a mirror image, and with a node at the origin. Its
 * weights are those of order 2. */
ecf_geometry ecf_flow_geometry(const ecf_flow *flow, const int64_t *cells);

/* dt_per_spacing times the smallest spacing: zero where the flow's default is a CFL number. */
double ecf_flow_default_dt(const ecf_flow *flow, const int64_t *cells);

/* Refuses a time that a run must not reach, because the flow has lost its meaning by then. */
ecf_status ecf_flow_check_time(const ecf_flow *flow, double time, ecf_error *error);

/* The exact solution. A flow without one has it at time zero only. */
ecf_status ecf_flow_state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                          ecf_error *error);

/* The source, which is zero in a case that needs none. */
ecf_status ecf_flow_source(const ecf_flow *flow, const double x[3], double time,
                           ecf_conserved *rate, ecf_error *error);

/* The source, and the body force with its work: all that another solver must add to its rates. */
ecf_status ecf_flow_forcing(const ecf_flow *flow, const double x[3], double time,
                            ecf_conserved *rate, ecf_error *error);

/* What describes the exact solution as a whole. Returns the count, which is zero without one. */
size_t ecf_flow_values(const ecf_flow *flow, ecf_case_value values[ECF_CASE_VALUES_MAX]);

/* The state that has the means of ρ, ρu and ρE over a cell about x, and the mean of the forcing,
 * which may be NULL. The widths are positive. */
ecf_status ecf_flow_average(const ecf_flow *flow, const double x[3], const double width[3],
                            double time, ecf_node *node, ecf_conserved *source, ecf_error *error);

/* The solution of a shock tube, and NULL for any other flow. */
const ecf_riemann *ecf_flow_riemann(const ecf_flow *flow);

typedef struct {
    double rho_e;  /* max |ρe − exact| / max |exact| */
    double rho_l1; /* Σ H |ρ − exact| / Σ H exact, with the nodes' weights H */
} ecf_flow_errors;

/* Refuses a flow whose error would be its faces' and not the scheme's. */
ecf_status ecf_flow_check_measurable(const ecf_flow *flow, ecf_error *error);

/* Over the nodes, less those of a mirror image, at the solver's time. Collective over the solver's
 * team, which is NULL for a single process. NaN after a failure. */
ecf_status ecf_flow_measure(const ecf_flow *flow, ecf_solver *solver, ecf_team *team,
                            ecf_flow_errors *errors, ecf_error *error);

/* Only the first of the two. */
ecf_status ecf_flow_error_rho_e(const ecf_flow *flow, ecf_solver *solver, ecf_team *team,
                                double *value, ecf_error *error);

#endif
