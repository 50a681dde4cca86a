/* A pulse of sound in the middle of the unit box, which spreads and leaves through the open faces.
 * It starts on one isentrope, at rest in the stream:
 *
 *     ρ = ρ₀ (1 + A exp(−r²/w²))
 *
 * What the pressure's deviation still is at the end, the faces have reflected. */
#include "cases/cases.h"
#include "thermo/state.h"

enum {
    DENSITY,
    TEMPERATURE,
    AMPLITUDE,
    WIDTH,
    SPEED
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "density of the stream", "kg/m3", ECF_NITROGEN_CRITICAL_DENSITY, 0,
                 INFINITY, ECF_SCALES_WITH_DENSITY, false},
    [TEMPERATURE] = {"temperature", "temperature of the stream", "K", 170, 0, INFINITY,
                     ECF_SCALES_WITH_TEMPERATURE, false},
    [AMPLITUDE] = {"amplitude", "relative amplitude of the density", "", 1e-4, -1, INFINITY,
                   ECF_UNSCALED, false},
    [WIDTH] = {"width", "radius at which the pulse is 1/e of its peak", "m", 0.1, 0, INFINITY,
               ECF_UNSCALED, false},
    [SPEED] = {"speed", "velocity of the stream along x", "m/s", 0, -INFINITY, INFINITY,
               ECF_UNSCALED, false},
};

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    (void)time;
    const double *const given = flow->parameters;
    const ecf_state *const stream = flow->derived;
    double r2 = 0;
    for (int d = 0; d < flow->dims; d++)
        r2 += (x[d] - 0.5) * (x[d] - 0.5);
    const double rho =
        stream->rho * (1 + given[AMPLITUDE] * exp(-r2 / (given[WIDTH] * given[WIDTH])));
    ecf_state at;
    ECF_TRY(ecf_gas_state_near(flow->gas, ECF_RHO_S, rho, stream->s, stream, &at, error));
    *node = (ecf_node){at.rho, {given[SPEED]}, at.T};
    return ECF_OK;
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    const double *const given = flow->parameters;
    ECF_TRY(ecf_flow_allocate(flow, sizeof(ecf_state), error));
    ecf_state *const stream = flow->derived;
    ECF_TRY(ecf_gas_state(flow->gas, ECF_RHO_T, given[DENSITY], given[TEMPERATURE], stream, error));

    /* Until the tail of the slowest wave has passed the farthest corner. In a stream near Mach 1
     * that wave stands still, and the run does not wait for it. */
    const double slowest = fmax(fabs(stream->c - fabs(given[SPEED])), stream->c / 10);
    flow->t_ref = 1 / stream->c;
    flow->end_time = (sqrt(flow->dims) / 2 + 4 * given[WIDTH]) / slowest;
    return ECF_OK;
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_T, given[DENSITY], given[TEMPERATURE], 0, .length = 1};
}

const ecf_case ecf_sound_pulse = {
    .name = "sound-pulse",
    .summary = "a pulse of sound that leaves through open faces",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 1,
    .max_dims = 3,
    .faces = {{ECF_OPEN, ECF_OPEN}, {ECF_OPEN, ECF_OPEN}, {ECF_OPEN, ECF_OPEN}},
    .cells = {129},
    .order = 6,
    .cfl = 0.5,
    .scales = scales,
    .prepare = prepare,
    .state = state,
};
