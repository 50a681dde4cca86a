/* A manufactured solution in the unit box that meets the conditions of whichever faces it is given.
 * Each field is
 *
 *     f = mean + rise · m + Re(A exp(−iωt) φ(x) φ(y) φ(z))
 *
 * Along a periodic direction φ = exp(±2πix). Between faces it is exp(ikx), less the cubic that
 * brings its value or its slope to zero on each face that asks for it. Each field has its own k,
 * which is no multiple of π. So no field is even or odd about a face: such a one would show too
 * high an order, and hide faults.
 *
 * If just one direction has no-slip walls, m = 3x² − 2x³ along it. The high wall then slides along
 * the periodic directions, and is the warmer. Walls that meet are at rest, at one temperature. */
#include "cases/cases.h"
#include "cases/source.h"

#include <complex.h>

enum {
    DENSITY,
    AMPLITUDE,
    TEMPERATURE,
    TEMPERATURE_AMPLITUDE,
    SPEED,
    SPEED_AMPLITUDE,
    FREQUENCY,
    ADIABATIC
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "mean density", "kg/m3", ECF_NITROGEN_CRITICAL_DENSITY, 0, INFINITY,
                 ECF_SCALES_WITH_DENSITY, false},
    [AMPLITUDE] = {"amplitude", "relative amplitude of the density", "", 0.2, -1, 1, ECF_UNSCALED,
                   false},
    [TEMPERATURE] = {"temperature", "mean temperature, and that of a low wall", "K", 170, 0,
                     INFINITY, ECF_SCALES_WITH_TEMPERATURE, false},
    [TEMPERATURE_AMPLITUDE] = {"temperature-amplitude", "relative amplitude of the temperature", "",
                               0.1, -0.5, 1, ECF_UNSCALED, false},
    [SPEED] = {"speed", "velocity of the stream along the walls, and of a wall that slides", "m/s",
               30, -INFINITY, INFINITY, ECF_UNSCALED, false},
    [SPEED_AMPLITUDE] = {"speed-amplitude", "amplitude of the velocity along x", "m/s", 10,
                         -INFINITY, INFINITY, ECF_UNSCALED, false},
    [FREQUENCY] = {"frequency", "cycles of the pattern in a second", "", 50, 0, INFINITY,
                   ECF_UNSCALED, false},
    [ADIABATIC] = {"adiabatic", "1 for no-slip walls that are adiabatic, 0 for isothermal ones", "",
                   0, -1, 2, ECF_UNSCALED, true},
};

/* φ = weight · exp(ikx) + Σ cubic[n] xⁿ */
typedef struct {
    double k, weight;
    double complex cubic[4];
} factor;

typedef struct {
    double mean, rise;
    double complex amplitude;
    factor along[3];
} shape;

typedef struct {
    shape of[ECF_SMOOTH_FIELDS];
    int sheared; /* the direction of m, or any if nothing rises */
} solution;

/* ---- Evaluating ------------------------------------------------------------------------------ */

static double complex turn(double angle)
{
    return cos(angle) + I * sin(angle);
}

/* φ, φ′ and φ″ */
static void evaluate_factor(const factor *f, double x, double complex phi[3])
{
    const double complex wave = f->weight * turn(f->k * x), *const c = f->cubic;
    phi[0] = wave + c[0] + x * (c[1] + x * (c[2] + x * c[3]));
    phi[1] = I * f->k * wave + c[1] + x * (2 * c[2] + 3 * x * c[3]);
    phi[2] = -f->k * f->k * wave + 2 * c[2] + 6 * x * c[3];
}

/* z times the three factors, each differentiated as often as its direction is among i and j. */
static double product(double complex z, double complex phi[3][3], int i, int j)
{
    for (int d = 0; d < 3; d++)
        z *= phi[d][(d == i) + (d == j)];
    return creal(z);
}

static void evaluate(const ecf_flow *flow, const double x[3], double time,
                     ecf_smooth_field fields[ECF_SMOOTH_FIELDS])
{
    const solution *const all = flow->derived;
    const double omega = ECF_TWO_PI * flow->parameters[FREQUENCY];
    const double complex now = turn(-omega * time);
    const int none = -1, s = all->sheared;
    for (int f = 0; f < ECF_SMOOTH_FIELDS; f++) {
        ecf_smooth_field *const field = &fields[f];
        *field = (ecf_smooth_field){0};
        if (f >= ECF_SMOOTH_VELOCITY + flow->dims)
            continue;
        const shape *const own = &all->of[f];
        const double complex z = own->amplitude * now;
        double complex phi[3][3] = {{1}, {1}, {1}};
        for (int d = 0; d < flow->dims; d++)
            evaluate_factor(&own->along[d], x[d], phi[d]);

        field->value = own->mean + product(z, phi, none, none);
        field->d_dt = product(-I * omega * z, phi, none, none);
        for (int i = 0; i < flow->dims; i++) {
            field->d_dx[i] = product(z, phi, i, none);
            for (int j = 0; flow->transport && j <= i; j++)
                field->d2_dx2[i][j] = field->d2_dx2[j][i] = product(z, phi, i, j);
        }
        field->value += own->rise * x[s] * x[s] * (3 - 2 * x[s]);
        field->d_dx[s] += own->rise * 6 * x[s] * (1 - x[s]);
        field->d2_dx2[s][s] += own->rise * (6 - 12 * x[s]);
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

/* ---- Meeting the faces ----------------------------------------------------------------------- */

/* The derivative of φ that must be zero on a face. */
typedef enum {
    VALUE,
    SLOPE,
    NEITHER
} condition;

/* In a viscous flow no stress and no heat cross a slip wall. */
static condition condition_of(const ecf_flow *flow, int field, int d, int side)
{
    const ecf_face_kind kind = flow->boundaries.face[d][side].kind;
    if (kind == ECF_OPEN || field == ECF_SMOOTH_RHO)
        return NEITHER;
    if (field == ECF_SMOOTH_VELOCITY + d)
        return VALUE;
    if (kind == ECF_SLIP)
        return flow->transport ? SLOPE : NEITHER;
    return field == ECF_SMOOTH_T && flow->parameters[ADIABATIC] != 0 ? SLOPE : VALUE;
}

/* So that the amplitudes mean what they say. */
static void normalise(factor *f)
{
    const int samples = 64;
    double largest = 0;
    for (int i = 0; i <= samples; i++) {
        double complex phi[3];
        evaluate_factor(f, (double)i / samples, phi);
        largest = fmax(largest, cabs(phi[0]));
    }
    f->weight /= largest;
    for (int n = 0; n < 4; n++)
        f->cubic[n] /= largest;
}

static factor factor_of(const ecf_flow *flow, int field, int d)
{
    /* They vary, so that no exchange of directions or components leaves the flow as it was. */
    static const double wavenumbers[ECF_SMOOTH_FIELDS][3] = {
        {5.1, 4.3, 4.7}, {4.4, -5.2, 4.9}, {4.8, 5.3, -4.2}, {5.4, -4.6, -5.0}, {4.1, -4.5, 5.5}};
    /* Hermite's cubics: each has one of the four end values and slopes 1, and the others 0. */
    static const double hermite[2][2][4] = {
        [VALUE] = {{1, 0, -3, 2}, {0, 0, 3, -2}}, [SLOPE] = {{0, 1, -2, 1}, {0, 0, -1, 1}}};
    const factor wave = {.k = wavenumbers[field][d], .weight = 1};
    if (flow->boundaries.face[d][0].kind == ECF_PERIODIC)
        return (factor){.k = copysign(ECF_TWO_PI, wave.k), .weight = 1};

    factor met = wave;
    for (int side = 0; side < 2; side++) {
        const condition zero = condition_of(flow, field, d, side);
        double complex phi[3];
        evaluate_factor(&wave, side, phi);
        for (int n = 0; zero != NEITHER && n < 4; n++)
            met.cubic[n] -= phi[zero] * hermite[zero][side][n];
    }
    normalise(&met);
    return met;
}

static void set_means(const ecf_flow *flow, solution *all)
{
    static const double shares[3] = {1, -2.0 / 3, 0.5};
    const double *const given = flow->parameters;
    int no_slip = 0; /* the directions that have such a wall */
    for (int d = 0; d < flow->dims; d++)
        if (flow->boundaries.face[d][0].kind == ECF_WALL ||
            flow->boundaries.face[d][1].kind == ECF_WALL) {
            no_slip++;
            all->sheared = d;
        }
    all->of[ECF_SMOOTH_RHO].mean = given[DENSITY];
    all->of[ECF_SMOOTH_T].mean = given[TEMPERATURE];
    if (no_slip == 1)
        all->of[ECF_SMOOTH_T].rise = given[TEMPERATURE] * given[TEMPERATURE_AMPLITUDE];
    for (int d = 0; d < flow->dims && no_slip <= 1; d++) {
        shape *const u = &all->of[ECF_SMOOTH_VELOCITY + d];
        if (flow->boundaries.face[d][0].kind == ECF_PERIODIC)
            *(no_slip ? &u->rise : &u->mean) = shares[d] * given[SPEED];
    }
}

static void set_wall(const ecf_flow *flow, int side, ecf_face *wall)
{
    const shape *const of = ((const solution *)flow->derived)->of;
    if (flow->parameters[ADIABATIC] == 0)
        wall->temperature = of[ECF_SMOOTH_T].mean + side * of[ECF_SMOOTH_T].rise;
    for (int c = 0; side == 1 && c < flow->dims; c++)
        wall->velocity[c] = of[ECF_SMOOTH_VELOCITY + c].rise;
}

/* A source cannot report a failure, so the states are checked here. Every density may meet the
 * lowest temperature, which is the least stable. */
static ecf_status check_states(const ecf_flow *flow, ecf_error *error)
{
    const double *const given = flow->parameters;
    const shape *const T = &((const solution *)flow->derived)->of[ECF_SMOOTH_T];
    const double coldest = T->mean + fmin(T->rise, 0) - cabs(T->amplitude);
    const int samples = 16;
    for (int i = -samples; i <= samples; i++)
        ECF_TRY(ecf_flow_check_state(flow, given[DENSITY] * (1 + given[AMPLITUDE] * i / samples),
                                     coldest, error));
    return ECF_OK;
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    const double *const given = flow->parameters, du = given[SPEED_AMPLITUDE];
    const double complex amplitudes[ECF_SMOOTH_FIELDS] = {
        given[DENSITY] * given[AMPLITUDE] * turn(-1.2),
        given[TEMPERATURE] * given[TEMPERATURE_AMPLITUDE] * turn(-0.5), du * turn(0.3),
        0.8 * du * turn(1.7), 0.6 * du * turn(2.6)};
    ECF_TRY(ecf_flow_allocate(flow, sizeof(solution), error));
    solution *const all = flow->derived;
    for (int f = 0; f < ECF_SMOOTH_VELOCITY + flow->dims; f++) {
        all->of[f].amplitude = amplitudes[f];
        for (int d = 0; d < flow->dims; d++)
            all->of[f].along[d] = factor_of(flow, f, d);
    }
    set_means(flow, all);

    flow->exact = true;
    for (int d = 0; d < flow->dims; d++)
        for (int side = 0; side < 2; side++) {
            ecf_face *const face = &flow->boundaries.face[d][side];
            if (face->kind == ECF_WALL)
                set_wall(flow, side, face);
            if (face->kind == ECF_OPEN && flow->transport) /* no viscous flux can cross it */
                flow->exact = false;
        }

    flow->t_ref = 1 / given[FREQUENCY];
    flow->end_time = 1e-3;

    /* The error of a closure shows its order only once sound has carried it into the interior. */
    flow->convergence_time = 1e-3;
    return check_states(flow, error);
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_T, given[DENSITY], given[TEMPERATURE], given[SPEED],
                             .length = 1};
}

const ecf_case ecf_manufactured_walls = {
    .name = "manufactured-walls",
    .summary = "a manufactured solution between slip or no-slip walls, with its source",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 1,
    .max_dims = 3,
    .exact = true,
    .viscous = true,
    .faces = {{ECF_WALL, ECF_WALL}, {ECF_WALL, ECF_WALL}, {ECF_WALL, ECF_WALL}},
    .cells = {33},
    .order = 4,
    .dt_per_spacing = 2e-4,
    .convergence_cells = {33, 49, 65, 97},
    .scales = scales,
    .prepare = prepare,
    .state = state,
    .source = source,
};
