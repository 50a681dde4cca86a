#include "verify/gates/instruments/scales.h"

#include "thermo/fluid.h"
#include "thermo/reference/plan.h"

#include <math.h>
#include <string.h>

/* What stands in for the critical density and temperature, as multiples of them. */
typedef struct {
    double rho, T;
} shift;

/* The critical point, the middle of the user's ranges, and then others, nearest first. */
static bool shift_at(const ecf_check *check, size_t index, shift *to)
{
    static const double hotter[] = {1, 1.5, 2, 3, 5, 0.7, 10, 0.5};
    static const double denser[] = {1, 0.5, 0.2, 0.05, 0.01, 0.001, 1.5, 2, 2.5};
    const double *const rho = check->declared.rho, *const T = check->declared.T;
    const size_t i = index > 0 ? index - 1 : 0;
    if (i >= ECF_COUNT(hotter) * ECF_COUNT(denser))
        return false;
    *to = (shift){denser[i / ECF_COUNT(hotter)], hotter[i % ECF_COUNT(hotter)]};
    if (index == 1 && rho[1] > 0)
        to->rho = (rho[0] + rho[1]) / 2 / check->gas->critical_density;
    if (index == 1 && T[1] > 0)
        to->T = sqrt(T[0] * T[1]) / 170 * ECF_NITROGEN_CRITICAL_TEMPERATURE /
                check->gas->critical_temperature;
    return true;
}

static bool is_within(const double range[2], double value)
{
    return range[1] == 0 || (value >= range[0] && value <= range[1]);
}

static ecf_status admit(const ecf_check *check, double rho, double T, ecf_state *state,
                        ecf_error *error)
{
    ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, rho, T, state, error));
    if (state->p > 0 && is_within(check->declared.rho, rho) && is_within(check->declared.T, T))
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "rho = %g kg/m3, T = %g K %s", rho, T,
                    state->p > 0 ? "is outside the range given" : "has no positive pressure");
}

/* ---- Cases ----------------------------------------------------------------------------------- */

/* Most cases have their mean state at ρc and 170 K. Those that give a pressure give about 2pc. */
static ecf_status scale_parameters(const ecf_check *check, const ecf_case *definition, shift to,
                                   double *parameters, double *speed_ratio, ecf_error *error)
{
    const ecf_gas *const gas = check->gas;
    const double rho = to.rho * gas->critical_density;
    const double warmth = to.T * gas->critical_temperature / ECF_NITROGEN_CRITICAL_TEMPERATURE;
    ecf_state mean;
    ECF_TRY(admit(check, rho, 170 * warmth, &mean, error));
    *speed_ratio = mean.c / ECF_NITROGEN_SOUND_SPEED;
    const double scales[] = {
        [ECF_UNSCALED] = 1,
        [ECF_SCALES_WITH_TEMPERATURE] = warmth,
        [ECF_SCALES_WITH_PRESSURE] = mean.p / (2 * ECF_NITROGEN_CRITICAL_PRESSURE),
        [ECF_SCALES_WITH_DENSITY] = rho / ECF_NITROGEN_CRITICAL_DENSITY,
    };
    for (size_t i = 0; i < definition->parameter_count; i++) {
        const ecf_case_parameter *const parameter = &definition->parameters[i];
        const bool is_speed = strcmp(parameter->unit, "m/s") == 0;
        parameters[i] =
            parameter->nitrogen_default * (is_speed ? *speed_ratio : scales[parameter->scaling]);
    }
    return ECF_OK;
}

/* The initial state along a line that winds through the box, with 2% of room to move. */
static ecf_status admit_flow(const ecf_check *check, const ecf_flow *flow, ecf_error *error)
{
    static const double windings[3] = {1, 7, 19};
    const int samples = 64;
    for (int i = 0; i < samples; i++) {
        double x[3] = {0};
        for (int d = 0; d < 3 && d < flow->dims; d++)
            x[d] = flow->origin[d] + flow->length[d] * fmod(windings[d] * i / samples, 1);
        ecf_node node;
        ecf_state state;
        ECF_TRY(ecf_flow_state(flow, x, 0, &node, error));
        ECF_TRY(admit(check, 0.98 * node.rho, 0.98 * node.T, &state, error));
        ECF_TRY(admit(check, 1.02 * node.rho, 1.02 * node.T, &state, error));
    }
    return ECF_OK;
}

static ecf_status try_flow(ecf_check *check, const ecf_case *definition, int dims, shift to,
                           ecf_flow **flow, double *speed_ratio, ecf_error *error)
{
    double parameters[ECF_CASE_PARAMETERS_MAX];
    ECF_TRY(scale_parameters(check, definition, to, parameters, speed_ratio, error));
    ECF_TRY(ecf_flow_create_inexact(definition, check->gas, check->declared.accuracy, dims,
                                    parameters, flow, error));
    ECF_TRY(ecf_check_own_flow(check, *flow, error));
    return admit_flow(check, *flow, error);
}

/* The non-analytic terms of carbon dioxide and water hold a power of |ρ − ρc|, so a flow that
 * crosses ρc near Tc is not smooth enough for order 8. They fall as exp(−D (Tc/T − 1)²). */
static bool is_smooth_at(const ecf_gas *gas, shift to)
{
    return !gas->reference || gas->reference->critical_count == 0 || to.rho != 1 || to.T != 1;
}

ecf_status ecf_scaled_flow(ecf_check *check, const ecf_case *definition, int dims, ecf_flow **flow,
                           double *speed_ratio, ecf_error *error)
{
    *speed_ratio = 1;
    if (!check->users_gas) {
        ECF_TRY(ecf_flow_create(definition, check->gas, dims, NULL, flow, error));
        return ecf_check_own_flow(check, *flow, error);
    }
    shift to;
    for (size_t i = 0; shift_at(check, i, &to); i++) {
        if (try_flow(check, definition, dims, to, flow, speed_ratio, i == 0 ? error : NULL) !=
            ECF_OK)
            continue;
        if (check->setup.order == 8 && !is_smooth_at(check->gas, to)) {
            ecf_check_cover(check, "At order 8 the cases were moved from the critical point, where "
                                   "this equation has terms that are not smooth.");
            continue;
        }
        if (i > 0)
            ecf_check_cover(check,
                            "The case %s does not fit at the critical point, and was scaled by rho "
                            "= %.4g kg/m3 and T = %.4g K instead.",
                            definition->name, to.rho * check->gas->critical_density,
                            to.T * check->gas->critical_temperature);
        return ECF_OK;
    }
    ecf_error_prepend(
        error, "%s fits nowhere in the gas's range; at the critical point: ", definition->name);
    return ECF_INVALID;
}

/* ---- Rough fields ---------------------------------------------------------------------------- */

/* With 5% of room: a flux may ask for the gas beside a node, and a step moves the node. */
static ecf_status admit_box(const ecf_check *check, const ecf_rough_box *box, ecf_error *error)
{
    const int steps = 4;
    const double rho[] = {0.95 * box->rho[0], 1.05 * box->rho[1]};
    const double T[] = {0.95 * box->T[0], 1.05 * box->T[1]};
    ecf_state state;
    for (int i = 0; i <= steps; i++)
        for (int j = 0; j <= steps; j++)
            ECF_TRY(admit(check, rho[0] + (rho[1] - rho[0]) * i / steps,
                          T[0] + (T[1] - T[0]) * j / steps, &state, error));
    return ECF_OK;
}

/* In multiples of the critical point, widest first. */
static const struct {
    double rho[2], T[2];
} spans[] = {{{0.1, 1.5}, {1.15, 2.5}}, {{0.7, 1.3}, {1.15, 1.9}}, {{0.9, 1.1}, {1.2, 1.5}}};

static ecf_rough_box box_at(const ecf_gas *gas, size_t span, shift to)
{
    const double *const rho = spans[span].rho, *const T = spans[span].T;
    const double Tc = to.T * gas->critical_temperature;
    const double densest = fmin(rho[1] * to.rho * gas->critical_density, 0.8 * gas->max_density);
    return (ecf_rough_box){
        .rho = {densest * rho[0] / rho[1], densest},
        .T = {T[0] * Tc, T[1] * Tc},
        .speed = 0.5 * sqrt(gas->gas_constant * Tc),
    };
}

ecf_status ecf_rough_box_of(ecf_check *check, ecf_rough_box *box, ecf_error *error)
{
    *box = box_at(check->gas, 0, (shift){1, 1});
    if (strcmp(check->variant, "hot") == 0)
        box->T[1] = 8000;
    if (!check->users_gas || admit_box(check, box, error) == ECF_OK)
        return ECF_OK;
    shift to;
    for (size_t i = 0; shift_at(check, i, &to); i++)
        for (size_t span = 0; span < ECF_COUNT(spans); span++) {
            *box = box_at(check->gas, span, to);
            if (admit_box(check, box, NULL) != ECF_OK)
                continue;
            ecf_check_cover(
                check,
                "Rough fields were moved to %.4g to %.4g kg/m3 and %.4g to %.4g K, to fit the gas.",
                box->rho[0], box->rho[1], box->T[0], box->T[1]);
            return ECF_OK;
        }
    ecf_error_prepend(error,
                      "a rough field fits nowhere in the gas's range; at the critical point: ");
    return ECF_INVALID;
}
