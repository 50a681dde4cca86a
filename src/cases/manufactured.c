/* A manufactured solution. In 1-D, with θ = 2π(x − 50t):
 *
 *     ρ = ρ₀ (1 + 0.2 sin θ)        T = T₀ (1 + 0.1 sin(θ + 1))        u = 30 + 10 cos(θ + 0.3)
 *
 * In 2-D and 3-D each field's θ gains ±2πy/L_y and ±2πz/L_z, with signs that vary, so that no
 * exchange of directions or components leaves the flow as it was. The sides of the box differ,
 * which makes the wavenumbers unequal and yet resolves every direction equally on N³ nodes. */
#include "cases/cases.h"
#include "cases/source.h"

#include <complex.h>

enum {
    DENSITY,
    AMPLITUDE,
    TEMPERATURE,
    TEMPERATURE_AMPLITUDE,
    PHASE,
    SPEED,
    SPEED_AMPLITUDE,
    WAVE_SPEED
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "mean density", "kg/m3", ECF_NITROGEN_CRITICAL_DENSITY, 0, INFINITY,
                 ECF_SCALES_WITH_DENSITY, false},
    [AMPLITUDE] = {"amplitude", "relative amplitude of the density", "", 0.2, -1, 1, ECF_UNSCALED,
                   false},
    [TEMPERATURE] = {"temperature", "mean temperature", "K", 170, 0, INFINITY,
                     ECF_SCALES_WITH_TEMPERATURE, false},
    [TEMPERATURE_AMPLITUDE] = {"temperature-amplitude", "relative amplitude of the temperature", "",
                               0.1, -1, 1, ECF_UNSCALED, false},
    [PHASE] = {"phase", "lead of the temperature over the density, in radians", "", 1, -INFINITY,
               INFINITY, ECF_UNSCALED, false},
    [SPEED] = {"speed", "mean velocity along x", "m/s", 30, -INFINITY, INFINITY, ECF_UNSCALED,
               false},
    [SPEED_AMPLITUDE] = {"speed-amplitude", "amplitude of the velocity along x", "m/s", 10,
                         -INFINITY, INFINITY, ECF_UNSCALED, false},
    [WAVE_SPEED] = {"wave-speed", "speed of the pattern along x", "m/s", 50, 0, INFINITY,
                    ECF_UNSCALED, false},
};

/* mean + Re(amplitude · exp iθ) */
typedef struct {
    double mean;
    double complex amplitude;
    double sign[3]; /* of each direction's term in θ */
} wave;

static double complex turn(double angle)
{
    return cos(angle) + I * sin(angle);
}

static void evaluate(const ecf_flow *flow, const double x[3], double time,
                     ecf_smooth_field fields[ECF_SMOOTH_FIELDS])
{
    const double wave_speed = flow->parameters[WAVE_SPEED];
    double k[3] = {0};
    double complex turns[3];
    for (int d = 0; d < flow->dims; d++) {
        k[d] = ECF_TWO_PI / flow->length[d];
        turns[d] = turn(k[d] * (d == 0 ? x[0] - wave_speed * time : x[d]));
    }
    for (int f = 0; f < ECF_SMOOTH_FIELDS; f++) {
        const wave *shape = (const wave *)flow->derived + f;
        double complex z = shape->amplitude;
        for (int d = 0; d < flow->dims; d++)
            z *= shape->sign[d] > 0 ? turns[d] : conj(turns[d]);
        fields[f].value = shape->mean + creal(z);
        for (int d = 0; d < 3; d++)
            fields[f].d_dx[d] = -cimag(z) * shape->sign[d] * k[d];
        for (int i = 0; flow->transport && i < 3; i++)
            for (int j = 0; j < 3; j++)
                fields[f].d2_dx2[i][j] = -creal(z) * shape->sign[i] * k[i] * shape->sign[j] * k[j];
        fields[f].d_dt = -wave_speed * fields[f].d_dx[0];
    }
}

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    (void)error;
    ecf_smooth_field fields[ECF_SMOOTH_FIELDS];
    evaluate(flow, x, time, fields);
    *node = ecf_smooth_node(fields);
    return ECF_OK;
}

static void source(const ecf_flow *flow, const double x[3], double time, ecf_conserved *rate)
{
    ecf_smooth_field fields[ECF_SMOOTH_FIELDS];
    evaluate(flow, x, time, fields);
    *rate = ecf_smooth_source(flow, fields);
}

/* A source cannot report a failure, so the states round the cycle are checked here. In 2-D and 3-D
 * every density meets every temperature, and the coldest is the least stable. */
static ecf_status check_states(const ecf_flow *flow, ecf_error *error)
{
    const double *given = flow->parameters;
    const double coldest = given[TEMPERATURE] * (1 - fabs(given[TEMPERATURE_AMPLITUDE]));
    const int samples = 64;
    for (int i = 0; i < samples; i++) {
        ecf_node node;
        state(flow, (const double[3]){(double)i / samples}, 0, &node, error);
        ECF_TRY(ecf_flow_check_state(flow, node.rho, flow->dims == 1 ? node.T : coldest, error));
    }
    return ECF_OK;
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    const double *given = flow->parameters;
    const double rho = given[DENSITY], T0 = given[TEMPERATURE];
    const double u = given[SPEED], du = given[SPEED_AMPLITUDE];
    const wave waves[ECF_SMOOTH_FIELDS] = {
        [ECF_SMOOTH_RHO] = {rho, -I * rho * given[AMPLITUDE], {1, 1, 1}},
        [ECF_SMOOTH_T] = {T0,
                          -I * T0 * given[TEMPERATURE_AMPLITUDE] * turn(given[PHASE]),
                          {1, -1, 1}},
        [ECF_SMOOTH_VELOCITY] = {u, du * turn(0.3), {1, 1, -1}},
        [ECF_SMOOTH_VELOCITY + 1] = {-u * 2 / 3, 0.8 * du * turn(1.7), {1, -1, -1}},
        [ECF_SMOOTH_VELOCITY + 2] = {u / 2, 0.6 * du * turn(2.6), {1, -1, 1}},
    };
    ECF_TRY(ecf_flow_allocate(flow, sizeof waves, error));
    for (int f = 0; f < ECF_SMOOTH_VELOCITY + flow->dims; f++)
        ((wave *)flow->derived)[f] = waves[f];

    flow->length[1] = 1.25;
    flow->length[2] = 1.5;
    flow->t_ref = 1 / given[WAVE_SPEED];
    flow->end_time = 1e-3;

    /* The order shows within a few steps, and each step is dear in 3-D. */
    flow->convergence_time = flow->dims == 1 ? 1e-3 : flow->dims == 2 ? 1e-4 : 2e-5;
    return check_states(flow, error);
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_T, given[DENSITY], given[TEMPERATURE], given[SPEED],
                             .length = 1};
}

const ecf_case ecf_manufactured = {
    .name = "manufactured",
    .summary = "a manufactured solution whose density and temperature peak apart, with its source",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 1,
    .max_dims = 3,
    .exact = true,
    .viscous = true,
    .cells = {32},
    .order = 4,
    .dt_per_spacing = 2e-4,
    .convergence_cells = {16, 24, 32, 48},
    .scales = scales,
    .prepare = prepare,
    .state = state,
    .source = source,
};
