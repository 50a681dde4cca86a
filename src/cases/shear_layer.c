/* The transcritical double shear layer, on [−½, ½) × [−¼, ¼) m, at uniform pressure:
 *
 *     u = u₀ (1 − A tanh(|y|/δ))        v = ε sin(2πkx) exp(−4y²/δ)
 *     T = T₀ (1 + B tanh(|y|/δ))
 *
 * As published, the exponent has δ and not δ², with lengths in metres. */
#include "cases/cases.h"

enum {
    SPEED,
    AMPLITUDE,
    TEMPERATURE,
    TEMPERATURE_AMPLITUDE,
    PRESSURE,
    THICKNESS,
    PERTURBATION,
    WAVES
};

static const ecf_case_parameter parameters[] = {
    [SPEED] = {"speed", "velocity on the centre line", "m/s", 20, 0, INFINITY, ECF_UNSCALED, false},
    [AMPLITUDE] = {"amplitude", "relative fall of the velocity across a layer", "", 0.375,
                   -INFINITY, INFINITY, ECF_UNSCALED, false},
    [TEMPERATURE] = {"temperature", "temperature on the centre line", "K", 110, 0, INFINITY,
                     ECF_SCALES_WITH_TEMPERATURE, false},
    [TEMPERATURE_AMPLITUDE] = {"temperature-amplitude",
                               "relative rise of the temperature across a layer", "", 0.375, -1,
                               INFINITY, ECF_UNSCALED, false},
    [PRESSURE] = {"pressure", "uniform pressure", "Pa", 2 * ECF_NITROGEN_CRITICAL_PRESSURE, 0,
                  INFINITY, ECF_SCALES_WITH_PRESSURE, false},
    [THICKNESS] = {"thickness", "thickness of a layer", "m", 1.0 / 15, 0, INFINITY, ECF_UNSCALED,
                   false},
    [PERTURBATION] = {"perturbation", "amplitude of the velocity along y", "m/s", 0.1, -INFINITY,
                      INFINITY, ECF_UNSCALED, false},
    [WAVES] = {"waves", "periods of the perturbation along x", "", 3, 0, INFINITY, ECF_UNSCALED,
               true},
};

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    (void)time;
    const double *given = flow->parameters;
    const double y = x[1], delta = given[THICKNESS], outside = tanh(fabs(y) / delta);
    node->velocity[0] = given[SPEED] * (1 - given[AMPLITUDE] * outside);
    node->velocity[1] =
        given[PERTURBATION] * sin(ECF_TWO_PI * given[WAVES] * x[0]) * exp(-4 * y * y / delta);
    const double T = given[TEMPERATURE] * (1 + given[TEMPERATURE_AMPLITUDE] * outside);
    return ecf_flow_invert(flow, ECF_P_T, given[PRESSURE], T, node, error);
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    (void)error;
    flow->origin[0] = -0.5;
    flow->origin[1] = -0.25;
    flow->length[1] = 0.5;
    flow->t_ref = 1 / (flow->parameters[WAVES] * flow->parameters[SPEED]);
    flow->end_time = 4 * flow->t_ref;
    return ECF_OK;
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_P_T, given[PRESSURE], given[TEMPERATURE], given[SPEED],
                             .length = given[THICKNESS]};
}

const ecf_case ecf_shear_layer = {
    .name = "shear-layer",
    .summary = "a transcritical double shear layer",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 2,
    .max_dims = 2,
    .cells = {32, 16},
    .order = 4,
    .dt_per_spacing = 2.5e-4,
    .energy_offset = 200000,
    .scales = scales,
    .prepare = prepare,
    .state = state,
};
