#include "thermo/saturation.h"

#include <math.h>
#include <stdio.h>

typedef struct {
    ecf_isotherm isotherm;
    double p;
    ecf_point vapour, liquid;
} coexistence;

/* With the pressure that was asked for: a liquid's own is rounded far more coarsely. */
static double gibbs_energy(const ecf_point *at, double p)
{
    return at->e - at->T * at->s + p / at->rho;
}

static bool follow_branch(const ecf_isotherm *isotherm, ecf_branch *branch, double p,
                          ecf_point *point)
{
    if (ecf_isotherm_find(isotherm, branch, p, point) != ECF_ROOT_FOUND)
        return false;
    branch->start = point->rho;
    return true;
}

/* dg = dp/ρ in each phase. */
static ecf_residual gibbs_difference(void *context, double p)
{
    coexistence *const s = context;
    s->p = p;
    if (!follow_branch(&s->isotherm, &s->isotherm.vapour, p, &s->vapour) ||
        !follow_branch(&s->isotherm, &s->isotherm.liquid, p, &s->liquid))
        return (ecf_residual){NAN, NAN};
    return (ecf_residual){gibbs_energy(&s->vapour, p) - gibbs_energy(&s->liquid, p),
                          1 / s->vapour.rho - 1 / s->liquid.rho};
}

static bool saturate(const ecf_isotherm *isotherm, ecf_saturation *saturation)
{
    if (isotherm->branch_count < 2)
        return false;
    const ecf_gas *const gas = isotherm->gas;
    const double T = isotherm->T;
    coexistence s = {.isotherm = *isotherm};
    const ecf_root_problem problem = {
        gibbs_difference, &s, fmax(ecf_gas_point(gas, isotherm->liquid.lowest, T).p, 1e-200),
        ecf_gas_point(gas, isotherm->vapour.highest, T).p};
    if (!(problem.lowest < problem.highest))
        return false;

    /* Beside the critical point the two g differ by no more than their rounding at any p. */
    if (ecf_root_near(&problem, (problem.lowest + problem.highest) / 2) != ECF_ROOT_FOUND) {
        const double excess = gibbs_difference(&s, (problem.lowest + problem.highest) / 2).value;
        if (!(fabs(excess) <= 1e-14 * (fabs(s.liquid.e) + T * fabs(s.liquid.s))))
            return false;
    }
    *saturation = (ecf_saturation){s.p, s.vapour.rho, s.liquid.rho};
    return true;
}

bool ecf_gas_saturation(const ecf_gas *gas, double T, ecf_saturation *saturation)
{
    const ecf_isotherm isotherm = ecf_isotherm_of(gas, T);
    return saturate(&isotherm, saturation);
}

ecf_stability ecf_gas_stability(const ecf_gas *gas, double rho, double T)
{
    const ecf_point at = ecf_gas_point(gas, rho, T);
    if (!ecf_point_is_finite(&at))
        return ECF_UNDEFINED;
    if (at.cv <= 0 || ecf_point_is_inside_spinodal(gas, &at))
        return ECF_UNSTABLE;
    if (ecf_point_is_critical(gas, &at))
        return ECF_STABLE;

    const ecf_isotherm isotherm = ecf_isotherm_of(gas, T);
    if (ecf_isotherm_is_between_phases(&isotherm, rho))
        return ECF_UNSTABLE;
    ecf_saturation dome;
    if (!saturate(&isotherm, &dome))
        return at.p > 0 ? ECF_STABLE : ECF_METASTABLE;
    const double margin = 1e-9; /* a saturated phase is stable, however it was rounded */
    const bool under_dome =
        rho > dome.vapour_density * (1 + margin) && rho < dome.liquid_density * (1 - margin);
    return under_dome || at.p <= 0 ? ECF_METASTABLE : ECF_STABLE;
}

bool ecf_gas_metastable_notice(const ecf_gas *gas, double rho, double T, char *notice, size_t size)
{
    if (ecf_gas_stability(gas, rho, T) != ECF_METASTABLE)
        return false;
    ecf_saturation dome;
    if (ecf_gas_saturation(gas, T, &dome))
        snprintf(
            notice, size,
            "the state at rho = %.6g kg/m3, T = %.6g K is metastable: in equilibrium it is vapour "
            "of %.6g and liquid of %.6g kg/m3 at %.6g Pa, and ecflux has no two-phase mixtures",
            rho, T, dome.vapour_density, dome.liquid_density, dome.p);
    else
        snprintf(notice, size,
                 "the state at rho = %.6g kg/m3, T = %.6g K is metastable: it is under tension",
                 rho, T);
    return true;
}

/* A blend boils over a range of pressures, which widens as it cools. This band holds the dew and
 * bubble lines of the six blends among CoolProp's fluids. */
static bool blend_notice(const ecf_gas *gas, const ecf_state *state, ecf_string *notice)
{
    ecf_saturation dome;
    if (!(gas->data.pseudo_pure > 0) || !ecf_gas_saturation(gas, state->T, &dome))
        return false;
    const double width = 0.1 + 0.7 * (gas->critical_temperature / state->T - 1);
    if (!(fabs(log(state->p / dome.p)) < width))
        return false;
    *notice = ecf_format("%s is a pseudo-pure fluid, and this state is beside its saturation "
                         "pressure of %.6g Pa: the real blend boils over a range of pressures, so "
                         "it may be in another phase, and other programs may say so",
                         gas->fluid, dome.p);
    return true;
}

size_t ecf_gas_state_notes(const ecf_gas *gas, const ecf_state *state,
                           ecf_string notes[ECF_STATE_NOTES_MAX])
{
    const size_t size = sizeof notes->text;
    size_t count = 0;
    count += ecf_gas_fit_notice(gas, state->T, state->T, notes[count].text, size);
    count += ecf_gas_pressure_notice(gas, state->p, notes[count].text, size);
    count += ecf_gas_metastable_notice(gas, state->rho, state->T, notes[count].text, size);
    count += blend_notice(gas, state, &notes[count]);
    return count;
}
