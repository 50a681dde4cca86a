/* Steady flow between walls at y = 0 and 1 m, driven by the upper wall and by a body force. Its
 * solution is in viscous/channel.h. A disturbance on top of it lets it turn turbulent. A turbulent
 * flow is far slower than the steady one at its force, so it may start from that of a share of it:
 * about 0.26 at Re_τ = 180. */
#include "cases/viscous/channel.h"
#include "cases/cases.h"
#include "cases/viscous/disturbance.h"

#include <stdlib.h>
#include <string.h>

enum {
    PRESSURE,
    LOWER_TEMPERATURE,
    UPPER_TEMPERATURE,
    SPEED,
    FORCE,
    LOWER_ADIABATIC,
    UPPER_ADIABATIC,
    LENGTH,
    WIDTH,
    DISTURBANCE,
    SEED,
    LAMINAR_SHARE
};

static const ecf_case_parameter parameters[] = {
    [PRESSURE] = {"pressure", "pressure, which is uniform", "Pa",
                  2 * ECF_NITROGEN_CRITICAL_PRESSURE, 0, INFINITY, ECF_SCALES_WITH_PRESSURE, false},
    [LOWER_TEMPERATURE] = {"lower-temperature", "temperature of the wall at y = 0", "K", 170, 0,
                           INFINITY, ECF_SCALES_WITH_TEMPERATURE, false},
    [UPPER_TEMPERATURE] = {"upper-temperature", "temperature of the wall at y = 1 m", "K", 170, 0,
                           INFINITY, ECF_SCALES_WITH_TEMPERATURE, false},
    [SPEED] = {"speed", "velocity of the upper wall along x", "m/s", 150, -INFINITY, INFINITY,
               ECF_UNSCALED, false},
    [FORCE] = {"force", "body force along x", "N/m3", 0, -INFINITY, INFINITY, ECF_UNSCALED, false},
    [LOWER_ADIABATIC] = {"lower-adiabatic", "1 if the lower wall is adiabatic instead", "", 0, -1,
                         2, ECF_UNSCALED, true},
    [UPPER_ADIABATIC] = {"upper-adiabatic", "1 if the upper wall is adiabatic instead", "", 0, -1,
                         2, ECF_UNSCALED, true},
    [LENGTH] = {"length", "period along x", "m", 1, 0, INFINITY, ECF_UNSCALED, false},
    [WIDTH] = {"width", "period along z", "m", 1, 0, INFINITY, ECF_UNSCALED, false},
    [DISTURBANCE] = {"disturbance", "rms velocity of a random disturbance, over the highest speed",
                     "", 0, -1, 1, ECF_UNSCALED, false},
    [SEED] = {"seed", "seed of the disturbance", "", 1, -1, 4294967295, ECF_UNSCALED, true},
    [LAMINAR_SHARE] = {"laminar-share", "share of the force whose steady flow it starts from", "",
                       1, -INFINITY, INFINITY, ECF_UNSCALED, false},
};

typedef struct {
    ecf_channel_solution steady;
    ecf_disturbance disturbance;
    ecf_profile_step steps[]; /* of the steady solution's profile */
} channel;

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    (void)time;
    const channel *const own = flow->derived;
    ECF_TRY(ecf_channel_at(&own->steady, x[1], node, error));
    if (flow->parameters[DISTURBANCE] != 0)
        ecf_disturbance_add(&own->disturbance, x, node);
    return ECF_OK;
}

/* The options that every case has for its walls and force go before the parameters. */
static ecf_channel_problem problem_of(const ecf_flow *flow)
{
    const double *const given = flow->parameters;
    const ecf_chosen_vector *const velocity = &flow->chosen->wall_velocity[1][1];
    const ecf_chosen_vector *const force = &flow->chosen->body_force;
    ecf_channel_problem problem = {.transport = flow->transport,
                                   .pressure = given[PRESSURE],
                                   .speed = velocity->given ? velocity->value[0] : given[SPEED],
                                   .force = force->given ? force->value[0] : given[FORCE],
                                   .accuracy = flow->accuracy};
    for (int side = 0; side < 2; side++) {
        const ecf_chosen_temperature *const chosen = &flow->chosen->wall_temperature[1][side];
        const double own = given[LOWER_ADIABATIC + side] != 0 ? 0 : given[LOWER_TEMPERATURE + side];
        problem.temperature[side] = chosen->given ? chosen->value : own;
    }
    return problem;
}

static ecf_status keep_solution(ecf_flow *flow, const ecf_channel_problem *problem,
                                ecf_error *error)
{
    ecf_channel_solution *steady;
    ECF_TRY(ecf_channel_solve(problem, &steady, error));
    const size_t size = steady->profile.count * sizeof(ecf_profile_step);
    const ecf_status status = ecf_flow_allocate(flow, sizeof(channel) + size, error);
    if (status == ECF_OK) {
        channel *const own = flow->derived;
        own->steady = *steady;
        own->steady.profile.steps = memcpy(own->steps, steady->profile.steps, size);
    }
    free(steady);
    return status;
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    const double *const given = flow->parameters;
    ecf_channel_problem problem = problem_of(flow);
    for (int side = 0; side < 2; side++)
        flow->boundaries.face[1][side].temperature = problem.temperature[side];
    flow->boundaries.face[1][1].velocity[0] = problem.speed;
    flow->body_force[0] = problem.force;
    flow->length[0] = given[LENGTH];
    flow->length[2] = given[WIDTH];

    problem.force *= given[LAMINAR_SHARE];
    flow->exact = flow->exact && problem.force == flow->body_force[0];
    ECF_TRY(keep_solution(flow, &problem, error));
    channel *const own = flow->derived;

    ecf_node across[ECF_DISTURBANCE_HEIGHTS];
    double fastest = fabs(problem.speed);
    for (int j = 0; j < ECF_DISTURBANCE_HEIGHTS; j++) {
        ECF_TRY(
            ecf_channel_at(&own->steady, (j + 0.5) / ECF_DISTURBANCE_HEIGHTS, &across[j], error));
        fastest = fmax(fastest, fabs(across[j].velocity[0]));
    }
    const double crossing = 1 / own->steady.at_cold.c; /* by sound */
    flow->t_ref = flow->end_time = fastest > 0 ? 1 / fastest : crossing;
    flow->end_time = fmin(flow->end_time, 100 * crossing);
    flow->convergence_time = 2 * crossing;
    if (given[DISTURBANCE] == 0)
        return ECF_OK;
    if (fastest == 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "the disturbance is a share of the highest speed, and the gas is at rest");
    flow->exact = false;
    const ecf_disturbance_spec spec = {flow->dims, flow->length, across,
                                       given[DISTURBANCE] * fastest, (unsigned long)given[SEED]};
    return ecf_disturbance_make(&spec, &own->disturbance, error);
}

static size_t values(const ecf_flow *flow, ecf_case_value found[ECF_CASE_VALUES_MAX])
{
    const ecf_channel_solution *const steady = &((const channel *)flow->derived)->steady;
    size_t count = 0;
    found[count++] = (ecf_case_value){"shear_y_low", steady->shear[0]};
    found[count++] = (ecf_case_value){"shear_y_high", steady->shear[1]};
    found[count++] = (ecf_case_value){"heat_y_low", steady->heat[0]};
    found[count++] = (ecf_case_value){"heat_y_high", steady->heat[1]};
    found[count++] = (ecf_case_value){"highest_temperature", steady->highest_temperature};
    return count;
}

/* The wall's speed and the height, or else the friction velocity and half the height of Re_τ. */
static ecf_case_scales scales(const double *given)
{
    const double lower = given[given[LOWER_ADIABATIC] != 0 ? UPPER_TEMPERATURE : LOWER_TEMPERATURE];
    const double upper = given[given[UPPER_ADIABATIC] != 0 ? LOWER_TEMPERATURE : UPPER_TEMPERATURE];
    const bool forced = given[SPEED] == 0 && given[FORCE] != 0;
    return (ecf_case_scales){ECF_P_T,      given[PRESSURE],  (lower + upper) / 2,
                             given[SPEED], forced ? 0.5 : 1, fabs(given[FORCE]) / 2};
}

const ecf_case ecf_channel = {
    .name = "channel",
    .summary = "steady flow between two walls, driven by one of them or by a force",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 2,
    .max_dims = 3,
    .exact = true,
    .viscous = true,
    .faces = {[1] = {ECF_WALL, ECF_WALL}},
    .transport = "chung",
    .reynolds = 50,
    .cells = {9, 33},
    .order = 4,
    .cfl = 0.8,
    .convergence_cells = {17, 25, 33, 49},
    .scales = scales,
    .prepare = prepare,
    .state = state,
    .values = values,
};
