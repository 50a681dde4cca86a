/* The Riemann problem in the tube [0, 1] m, with the jump at 0.5 m. Between faces that is all.
 * While x is periodic the box is [0, 2), and its second half is the tube in reverse: the right
 * state, and from 1.5 m the left one. The velocities keep their signs, so that no wave starts at
 * the tube's ends. */
#include "cases/cases.h"
#include "cases/shocks.h"

enum {
    DENSITY,
    SPEED,
    PRESSURE,
    PER_SIDE
};

static const ecf_case_parameter parameters[] = {
    {"left-density", "density left of the jump", "kg/m3", 1, 0, INFINITY, ECF_SCALES_WITH_DENSITY,
     false},
    {"left-speed", "velocity left of the jump", "m/s", 0, -INFINITY, INFINITY, ECF_UNSCALED, false},
    {"left-pressure", "pressure left of the jump", "Pa", 1e5, 0, INFINITY, ECF_SCALES_WITH_PRESSURE,
     false},
    {"right-density", "density right of the jump", "kg/m3", 0.125, 0, INFINITY,
     ECF_SCALES_WITH_DENSITY, false},
    {"right-speed", "velocity right of the jump", "m/s", 0, -INFINITY, INFINITY, ECF_UNSCALED,
     false},
    {"right-pressure", "pressure right of the jump", "Pa", 1e4, 0, INFINITY,
     ECF_SCALES_WITH_PRESSURE, false},
};

typedef struct {
    ecf_riemann tube, image;
    bool has_image;
    ecf_error why_no_image;
} shock_tube;

const ecf_riemann *ecf_flow_riemann(const ecf_flow *flow)
{
    const shock_tube *const both = flow->derived;
    return flow->definition == &ecf_shock_tube ? &both->tube : NULL;
}

/* ---- The solution ---------------------------------------------------------------------------- */

static double front_speed(const ecf_riemann *solution, int side)
{
    return solution->sides[side].undisturbed.speed;
}

/* Of the first thing that disturbs one side. A wave of no strength, but for the digits that the
 * user left off, does not count: a lone shock or contact may cross the tube. */
static double outermost_speed(const ecf_riemann *solution, int side)
{
    const ecf_riemann_side *const half = &solution->sides[side];
    const ecf_state *const given = &half->undisturbed.state;
    const bool felt = fabs(half->star.state.rho - given->rho) > 1e-9 * given->rho;
    return felt ? front_speed(solution, side) : half->star.speed;
}

static ecf_status check_time(const ecf_flow *flow, double time, ecf_error *error)
{
    const shock_tube *const both = flow->derived;
    if (time < flow->breaking_time || time == 0)
        return ECF_OK;
    if (!both->has_image)
        return ECF_FAIL(
            error, ECF_INVALID,
            "shock-tube cannot run in a periodic box, because in the tube's mirror "
            "image, where the two states change places, %s. With boundary-x = open it has no image",
            both->why_no_image.message);
    return ECF_FAIL(
        error, ECF_INVALID,
        "shock-tube is mirrored to make it periodic, and from %.6g s the waves of the "
        "two halves spoil it: end sooner than that, not at %.6g s, or set boundary-x = open",
        flow->breaking_time, time);
}

/* A node that is on a jump but for rounding has the tube's right state, in either half. */
static ecf_status initial_state(const ecf_flow *flow, double x, ecf_node *node, ecf_error *error)
{
    const bool left = (flow->mirrored ? fabs(remainder(x, 2)) : x) < 0.5 - 1e-14;
    return ecf_riemann_sample(ecf_flow_riemann(flow), left ? -INFINITY : INFINITY, node, error);
}

/* Within the tube this is the solution of an endless one, at any time. */
static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    const shock_tube *const both = flow->derived;
    if (time < 0)
        return ECF_FAIL(error, ECF_INVALID, "shock-tube has no solution before time 0");
    if (time == 0)
        return initial_state(flow, x[0], node, error);
    const double offset = flow->mirrored ? remainder(x[0] - 0.5, 2) : x[0] - 0.5;
    if (fabs(offset) <= 0.5 || !flow->mirrored)
        return ecf_riemann_sample(&both->tube, offset / time, node, error);

    /* Each point of the image takes the waves that have come to it, if any. */
    ECF_TRY(check_time(flow, time, error));
    const double from_image = remainder(x[0] - 1.5, 2);
    for (int side = ECF_LEFT; side <= ECF_RIGHT; side++) {
        const double away = side == ECF_LEFT ? -1 : 1, speed = (from_image + away) / time;
        if (away * speed < away * outermost_speed(&both->tube, side))
            return ecf_riemann_sample(&both->tube, speed, node, error);
    }
    return ecf_riemann_sample(&both->image, from_image / time, node, error);
}

static size_t jumps(const ecf_flow *flow, double time, double positions[ECF_CASE_JUMPS_MAX])
{
    const ecf_riemann *const tube = ecf_flow_riemann(flow);
    size_t count = 0;
    positions[count++] = 0.5 + time * tube->sides[ECF_LEFT].star.speed;
    for (int side = ECF_LEFT; side <= ECF_RIGHT; side++)
        count += ecf_wave_edges(&tube->sides[side], 0.5, time, positions + count);
    return count;
}

/* ---- How long it lasts ----------------------------------------------------------------------- */

static double time_to_cover(double distance, double speed)
{
    return speed > 0 ? distance / speed : INFINITY;
}

/* Until a wave of the image enters the tube, or meets one of the tube's. */
static double time_unspoilt(const shock_tube *both)
{
    const double image_left = -outermost_speed(&both->image, ECF_LEFT);
    const double image_right = outermost_speed(&both->image, ECF_RIGHT);
    return fmin(time_to_cover(0.5, fmax(image_left, image_right)),
                time_to_cover(1, fmax(image_left + outermost_speed(&both->tube, ECF_RIGHT),
                                      image_right - outermost_speed(&both->tube, ECF_LEFT))));
}

/* Until a wave is at a wall. A stream that runs at a wall, or from it, starts one there at once. */
static double time_within_walls(const ecf_flow *flow, const ecf_riemann *tube)
{
    double time = INFINITY;
    for (int side = ECF_LEFT; side <= ECF_RIGHT; side++) {
        const double outwards = (side == ECF_LEFT ? -1 : 1) * outermost_speed(tube, side);
        if (flow->boundaries.face[0][side].kind != ECF_OPEN)
            time =
                tube->sides[side].undisturbed.u != 0 ? 0 : fmin(time, time_to_cover(0.5, outwards));
    }
    return time;
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    ecf_state states[3];
    double speeds[3];
    for (size_t side = ECF_LEFT; side <= ECF_RIGHT; side++) {
        const double *const given = flow->parameters + PER_SIDE * side;
        speeds[side] = given[SPEED];
        ECF_TRY(ecf_gas_state(flow->gas, ECF_RHO_P, given[DENSITY], given[PRESSURE], &states[side],
                              error));
    }
    states[2] = states[ECF_LEFT];
    speeds[2] = speeds[ECF_LEFT];

    ECF_TRY(ecf_flow_allocate(flow, sizeof(shock_tube), error));
    shock_tube *const both = flow->derived;
    ECF_TRY(ecf_riemann_solve(flow->gas, flow->accuracy, states, speeds, &both->tube, error));
    flow->t_ref =
        0.5 / fmax(-front_speed(&both->tube, ECF_LEFT), front_speed(&both->tube, ECF_RIGHT));
    flow->exact = !flow->transport;
    if (flow->mirrored) {
        both->has_image = ecf_riemann_solve(flow->gas, flow->accuracy, states + 1, speeds + 1,
                                            &both->image, &both->why_no_image) == ECF_OK;
        flow->length[0] = 2;
        flow->breaking_time = both->has_image ? time_unspoilt(both) : 0;
    } else {
        flow->exact_until = time_within_walls(flow, &both->tube);
    }
    flow->end_time = flow->convergence_time =
        0.7 * fmin(flow->t_ref, both->has_image ? flow->breaking_time : INFINITY);
    return ECF_OK;
}

static size_t values(const ecf_flow *flow, ecf_case_value found[ECF_CASE_VALUES_MAX])
{
    const shock_tube *const both = flow->derived;
    const ecf_riemann_side *const sides = both->tube.sides;
    size_t count = 0;
    found[count++] = (ecf_case_value){"star_pressure", sides[ECF_LEFT].star.state.p};
    found[count++] = (ecf_case_value){"star_speed", sides[ECF_LEFT].star.u};
    found[count++] = (ecf_case_value){"star_density_left", sides[ECF_LEFT].star.state.rho};
    found[count++] = (ecf_case_value){"star_density_right", sides[ECF_RIGHT].star.state.rho};
    return count;
}

/* Of the left state. */
static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_P, given[DENSITY], given[PRESSURE], 0, .length = 1};
}

const ecf_case ecf_shock_tube = {
    .name = "shock-tube",
    .summary = "the Riemann problem: two uniform states that meet in the middle of a tube",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 1,
    .max_dims = 1,
    .exact = true,
    .mirrored = true,
    .shocks = true,
    .cells = {200},
    .order = 6,
    .cfl = 0.4,
    .convergence_cells = {100, 200, 400, 800},
    .scales = scales,
    .prepare = prepare,
    .state = state,
    .check_time = check_time,
    .jumps = jumps,
    .values = values,
};
