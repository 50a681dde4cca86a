/* ecflux: entropy-conservative discretization of compressible flow for any gas.
 *
 * Units are SI, per unit mass. Objects are made from specs in which a zero member means "the
 * default", so write specs with designated initialisers. Later releases give meanings to the
 * reserved words, so one that is not zero is refused. The library keeps no global state and never
 * prints or aborts, but the OpenMP runtime does both if the system refuses it a thread; a solver
 * with threads = 1 starts none. A gas or a flux is immutable and may be shared between threads. */
#ifndef ECFLUX_H
#define ECFLUX_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define ECF_API __attribute__((visibility("default")))
#else
#define ECF_API
#endif

#define ECF_VERSION "1.1.0"

/* The version of the library that is linked. */
ECF_API const char *ecf_version(void);

/* ---- Errors ---------------------------------------------------------------------------------- */

typedef enum {
    ECF_OK = 0,
    ECF_INVALID,   /* bad input: an unknown name, a state that does not exist, too large a grid */
    ECF_BREAKDOWN, /* a run turned non-physical */
    ECF_IO,        /* a file could not be written */
    ECF_NO_MEMORY
} ecf_status;

/* A call that fails writes the cause here. The pointer may be NULL. */
typedef struct {
    char message[1024];
} ecf_error;

/* ---- Gases ----------------------------------------------------------------------------------- */

typedef struct ecf_gas ecf_gas;

typedef struct {
    const char *fluid;    /* a name or a fluid file; default "nitrogen" */
    const char *eos;      /* a name or a plug-in; default "pr", or "reference" for JSON */
    double energy_offset; /* added to e, J/kg */
    void *reserved[4];
} ecf_gas_spec;

typedef struct {
    double rho, T, p, e, h, s, cv, cp, c;
} ecf_state;

/* The two properties that fix a state, in the order of the arguments. */
typedef enum {
    ECF_RHO_T,
    ECF_RHO_P,
    ECF_RHO_E,
    ECF_RHO_S,
    ECF_P_T,
    ECF_P_S,
    ECF_H_S,
    ECF_P_H
} ecf_state_inputs;

ECF_API ecf_status ecf_gas_create(const ecf_gas_spec *spec, ecf_gas **gas, ecf_error *error);
ECF_API void ecf_gas_free(ecf_gas *gas);

/* Where several densities fit (p, T), gives the one of lowest Gibbs energy. */
ECF_API ecf_status ecf_gas_state(const ecf_gas *gas, ecf_state_inputs inputs, double first,
                                 double second, ecf_state *state, ecf_error *error);

/* ---- Two-point fluxes ------------------------------------------------------------------------ */

typedef struct ecf_flux ecf_flux;

typedef struct {
    const char *name;        /* a name or a plug-in; default "ec-dg" */
    const char *mass_flux;   /* for "ec"; default "arithmetic" */
    double switch_threshold; /* for "ec", in K; default 1e-3 */
    void *reserved[4];
} ecf_flux_spec;

/* The flow at one node. */
typedef struct {
    double rho, velocity[3], T;
} ecf_node;

/* Densities of the conserved quantities, or their rates or fluxes. */
typedef struct {
    double mass, momentum[3], energy;
} ecf_conserved;

typedef struct {
    double mass, momentum[3], energy, internal_energy, entropy;
} ecf_pair_flux;

ECF_API ecf_status ecf_flux_create(const ecf_flux_spec *spec, ecf_flux **flux, ecf_error *error);
ECF_API void ecf_flux_free(ecf_flux *flux);

/* The flux along x between two nodes, from the code that the solver runs. */
ECF_API ecf_status ecf_flux_evaluate(const ecf_flux *flux, const ecf_gas *gas, const ecf_node *left,
                                     const ecf_node *right, ecf_pair_flux *result,
                                     ecf_error *error);

/* ---- The solver ------------------------------------------------------------------------------ */

typedef struct ecf_solver ecf_solver;
typedef struct ecf_transport ecf_transport; /* see ecflux_transport.h */

/* A box with `cells` nodes along each direction. Along a periodic one they lie at origin + i *
 * length / cells, and there must be order + 1 or more. Entries past `dims` are ignored, and so are
 * velocity components past `dims`. */
typedef struct {
    int dims;
    int64_t cells[3];
    double origin[3], length[3];
} ecf_grid;

typedef enum {
    ECF_PERIODIC,
    ECF_SLIP, /* a wall that fixes only the normal velocity */
    ECF_WALL, /* a no-slip wall, which needs a transport law */
    ECF_OPEN  /* waves leave, and those that enter come from the outside state */
} ecf_face_kind;

/* Called from several threads at once, with the solver's context. */
typedef void ecf_outside_state_fn(void *context, const double x[3], double time, ecf_node *node);

typedef struct {
    ecf_face_kind kind;
    double velocity[3];            /* of an ECF_WALL, in its own plane */
    double temperature;            /* of an ECF_WALL; default: it is adiabatic */
    ecf_outside_state_fn *outside; /* of an ECF_OPEN face; default: each node's initial state */
    void *reserved[4];
} ecf_face;

/* A direction is periodic, or has two faces with a node on each. It then needs 3, 8, 12 or 16 nodes
 * at orders 2 to 8. They are evenly spaced, unless `stretch` or `nodes` is given. */
typedef struct {
    ecf_face face[3][2];    /* low and high */
    double stretch[3];      /* B in (1 + tanh(B (2ξ − 1))/tanh B)/2, for ξ evenly from 0 to 1 */
    const double *nodes[3]; /* `cells` increasing coordinates, in place of origin and length */
    void *reserved[4];
} ecf_boundaries;

typedef enum {
    ECF_RK4,
    ECF_RK3
} ecf_integrator;

typedef enum {
    ECF_EVOLVE_ENERGY,
    ECF_EVOLVE_ENTROPY
} ecf_evolve;

/* Entropy-stable dissipation, which lowers the order by one. */
typedef enum {
    ECF_DISSIPATION_NONE,
    ECF_DISSIPATION_UPWIND, /* for flows that the grid does not resolve */
    ECF_DISSIPATION_SHOCK   /* the same, but of first order at a shock */
} ecf_dissipation;

/* Both callbacks are called from several threads at once. `rate` starts at zero. */
typedef ecf_status ecf_initial_fn(void *context, const double x[3], ecf_node *node,
                                  ecf_error *error);
typedef void ecf_source_fn(void *context, const double x[3], double time, const ecf_node *node,
                           ecf_conserved *rate);

typedef struct {
    const ecf_gas *gas; /* the gas and the flux must outlive the solver */
    const ecf_flux *flux;
    ecf_grid grid;
    int order; /* 2, 4, 6 or 8; default 4 */
    ecf_integrator integrator;
    ecf_evolve evolve;
    bool relaxation;
    int threads; /* default: OpenMP's. Results do not depend on it. */
    ecf_initial_fn *initial;
    ecf_source_fn *source; /* optional */
    void *context;         /* passed to both, and to the outside states of faces */
    ecf_dissipation dissipation;
    const ecf_boundaries *boundaries; /* default: periodic. It is copied, with its nodes. */
    const ecf_transport *transport;   /* default: inviscid. It must outlive the solver. */
    const double *body_force; /* three components in N/m³, which are copied; default none */
    void *reserved[4];
} ecf_solver_spec;

/* Give dt or cfl, and end_time, steps or both: the first limit reached ends the call. */
typedef struct {
    double dt, cfl;
    double end_time; /* absolute; the last step is shortened to land on it */
    int64_t steps;   /* counted from this call */
    void *reserved[4];
} ecf_advance_spec;

/* Drifts are relative changes of the totals since the initial state. Those of mass, momentum and
 * energy are net of what the faces and the body force gave. Totals and means take the nodes'
 * weights. */
typedef struct {
    int64_t steps;
    double time;
    double entropy_drift, mass_drift, momentum_drift, energy_drift;
    double kinetic_energy;                             /* mean of ρ|u|²/2 */
    double temperature_rms, density_rms, pressure_rms; /* standard deviations over the nodes */
    double switched_share;                             /* of the pairs so far: "ec", "ec-nodal" */

    /* On the scale of entropy_drift: what dissipation, viscosity and conduction produced; and the
     * drift less that, and less what crossed the faces. */
    double entropy_produced, entropy_residual;
    double enstrophy; /* mean of ρ|curl u|²/2; NaN if inviscid */

    /* With ECF_DISSIPATION_SHOCK: the steps that failed and were taken again, the most nodes that
     * were two-phase mixtures at once, and the share of the mass that is mixture now. */
    int64_t retaken_steps, mixture_nodes;
    double mixture_share;
    double reserved[2];
} ecf_diagnostics;

typedef enum {
    ECF_FIELD_RHO,
    ECF_FIELD_U,
    ECF_FIELD_V,
    ECF_FIELD_W,
    ECF_FIELD_T,
    ECF_FIELD_P,
    ECF_FIELD_E,
    ECF_FIELD_S
} ecf_field;

ECF_API ecf_status ecf_solver_create(const ecf_solver_spec *spec, ecf_solver **solver,
                                     ecf_error *error);
ECF_API void ecf_solver_free(ecf_solver *solver);

/* After ECF_BREAKDOWN the solver holds the last step whose state was physical. */
ECF_API ecf_status ecf_solver_advance(ecf_solver *solver, const ecf_advance_spec *spec,
                                      ecf_error *error);
ECF_API ecf_status ecf_solver_diagnose(ecf_solver *solver, ecf_diagnostics *diagnostics,
                                       ecf_error *error);

/* Means over a wall: the gas's force on a unit area of it, along the wall, and the heat flux from
 * it into the gas. They are zero for a face that is not an ECF_WALL. */
typedef struct {
    double shear[3], heat;
} ecf_wall_load;

/* Indexed as ecf_boundaries' faces. It costs as much as one stage of a step. */
ECF_API ecf_status ecf_solver_wall_loads(ecf_solver *solver, ecf_wall_load loads[3][2],
                                         ecf_error *error);

/* Writes one value a node, x fastest. */
ECF_API ecf_status ecf_solver_read(ecf_solver *solver, ecf_field field, double *values,
                                   ecf_error *error);

#ifdef __cplusplus
}
#endif

#endif
