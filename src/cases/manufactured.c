/* A manufactured solution. In 1-D, with θ = 2π(x − 50t):
 *
 *     ρ = ρ₀ (1 + 0.2 sin θ)        T = T₀ (1 + 0.1 sin(θ + 1))        u = 30 + 10 cos(θ + 0.3)
 *
 * In 2-D and 3-D each field's θ gains ±2πy/L_y and ±2πz/L_z, with signs that vary, so that no
 * exchange of directions or components leaves the flow as it was. The sides of the box differ,
 * which makes the wavenumbers unequal and yet resolves every direction equally on N³ nodes.
 *
 * With D = ∂/∂t + u·∇ the sources are
 *
 *     S_ρ = Dρ + ρ ∇·u
 *     S_ρu = u S_ρ + ρ Du + ∇p
 *     S_ρE = E S_ρ + ρ De + u·(ρ Du + ∇p) + p ∇·u        De = cv DT + (p − T ∂p/∂T) Dρ/ρ²
 */
#include "cases/cases.h"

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

enum {
    RHO,
    T,
    VELOCITY,
    FIELDS = VELOCITY + 3
};

/* mean + Re(amplitude · exp iθ) */
typedef struct {
    double mean;
    double complex amplitude;
    double sign[3]; /* of each direction's term in θ */
} wave;

typedef struct {
    double value, d_dt, d_dx[3];
} field;

static double complex turn(double angle)
{
    return cos(angle) + I * sin(angle);
}

static void evaluate(const ecf_flow *flow, const double x[3], double time, field fields[FIELDS])
{
    const double wave_speed = flow->parameters[WAVE_SPEED];
    double k[3] = {0};
    double complex turns[3];
    for (int d = 0; d < flow->dims; d++) {
        k[d] = ECF_TWO_PI / flow->length[d];
        turns[d] = turn(k[d] * (d == 0 ? x[0] - wave_speed * time : x[d]));
    }
    for (int f = 0; f < FIELDS; f++) {
        const wave *shape = (const wave *)flow->derived + f;
        double complex z = shape->amplitude;
        for (int d = 0; d < flow->dims; d++)
            z *= shape->sign[d] > 0 ? turns[d] : conj(turns[d]);
        fields[f].value = shape->mean + creal(z);
        for (int d = 0; d < 3; d++)
            fields[f].d_dx[d] = -cimag(z) * shape->sign[d] * k[d];
        fields[f].d_dt = -wave_speed * fields[f].d_dx[0];
    }
}

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    (void)error;
    field fields[FIELDS];
    evaluate(flow, x, time, fields);
    node->rho = fields[RHO].value;
    node->T = fields[T].value;
    for (int d = 0; d < 3; d++)
        node->velocity[d] = fields[VELOCITY + d].value;
    return ECF_OK;
}

static double material_derivative(const field *of, const field u[3])
{
    return of->d_dt + u[0].value * of->d_dx[0] + u[1].value * of->d_dx[1] +
           u[2].value * of->d_dx[2];
}

static void source(const ecf_flow *flow, const double x[3], double time, ecf_conserved *rate)
{
    field fields[FIELDS];
    evaluate(flow, x, time, fields);
    const field *u = &fields[VELOCITY];
    const ecf_point at = ecf_gas_point(flow->gas, fields[RHO].value, fields[T].value);

    const double div_u = u[0].d_dx[0] + u[1].d_dx[1] + u[2].d_dx[2];
    const double D_rho = material_derivative(&fields[RHO], u);
    const double D_e = at.cv * material_derivative(&fields[T], u) +
                       (at.p - at.T * at.dp_dT) * D_rho / (at.rho * at.rho);

    rate->mass = D_rho + at.rho * div_u;
    rate->energy = at.e * rate->mass + at.rho * D_e + at.p * div_u;
    for (int d = 0; d < 3; d++) {
        const double grad_p = at.dp_drho * fields[RHO].d_dx[d] + at.dp_dT * fields[T].d_dx[d];
        const double force = at.rho * material_derivative(&u[d], u) + grad_p;
        rate->momentum[d] = u[d].value * rate->mass + force;
        rate->energy += u[d].value * (u[d].value / 2 * rate->mass + force);
    }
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
        ECF_TRY(ecf_flow_invert(flow, ECF_RHO_T, node.rho, flow->dims == 1 ? node.T : coldest,
                                &node, error));
    }
    return ECF_OK;
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    const double *given = flow->parameters;
    const double rho = given[DENSITY], T0 = given[TEMPERATURE];
    const double u = given[SPEED], du = given[SPEED_AMPLITUDE];
    const wave waves[FIELDS] = {
        [RHO] = {rho, -I * rho * given[AMPLITUDE], {1, 1, 1}},
        [T] = {T0, -I * T0 * given[TEMPERATURE_AMPLITUDE] * turn(given[PHASE]), {1, -1, 1}},
        [VELOCITY] = {u, du * turn(0.3), {1, 1, -1}},
        [VELOCITY + 1] = {-u * 2 / 3, 0.8 * du * turn(1.7), {1, -1, -1}},
        [VELOCITY + 2] = {u / 2, 0.6 * du * turn(2.6), {1, -1, 1}},
    };
    ECF_TRY(ecf_flow_allocate(flow, sizeof waves, error));
    for (int f = 0; f < VELOCITY + flow->dims; f++)
        ((wave *)flow->derived)[f] = waves[f];

    flow->length[1] = 1.25;
    flow->length[2] = 1.5;
    flow->t_ref = 1 / given[WAVE_SPEED];
    flow->end_time = 1e-3;

    /* The order shows within a few steps, and each step is dear in 3-D. */
    flow->convergence_time = flow->dims == 1 ? 1e-3 : flow->dims == 2 ? 1e-4 : 2e-5;
    return check_states(flow, error);
}

const ecf_case ecf_manufactured = {
    .name = "manufactured",
    .summary = "a manufactured solution whose density and temperature peak apart, with its source",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 1,
    .max_dims = 3,
    .exact = true,
    .cells = {32},
    .order = 4,
    .dt_per_spacing = 2e-4,
    .convergence_cells = {16, 24, 32, 48},
    .prepare = prepare,
    .state = state,
    .source = source,
};
