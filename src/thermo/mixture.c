/* With the vapour's mass fraction x, each of 1/ρ, e and s is (1 − x) liquid + x vapour.
 *
 * Heated at constant ρ, a fluid in equilibrium is a mixture until it leaves the dome, and then one
 * phase. Its e and s rise all the way, so one T fits either, and that T is under the dome or not.
 */
#include "thermo/mixture.h"

#include "thermo/saturation.h"

#include <math.h>

/* The two phases at one temperature. */
typedef struct {
    double p;
    ecf_point vapour, liquid;
} phases;

static double volume_jump(const phases *at)
{
    return 1 / at->vapour.rho - 1 / at->liquid.rho;
}

/* Clapeyron's dp/dT = δs/δ(1/ρ) */
static double dome_slope(const phases *at)
{
    return (at->vapour.s - at->liquid.s) / volume_jump(at);
}

/* dρ/dT of one phase along the dome. */
static double density_slope(const phases *at, const ecf_point *phase)
{
    return (dome_slope(at) - phase->dp_dT) / phase->dp_drho;
}

/* Far below its range an equation may give a dome that breaks the laws of thermodynamics. */
static bool is_physical(const phases *at)
{
    return dome_slope(at) > 0 && at->vapour.cv > 0 && at->liquid.cv > 0 && at->vapour.dp_drho > 0 &&
           at->liquid.dp_drho > 0;
}

static phases phases_at(const ecf_gas *gas, double T, const ecf_saturation *dome)
{
    return (phases){dome->p, ecf_gas_point(gas, dome->vapour_density, T),
                    ecf_gas_point(gas, dome->liquid_density, T)};
}

static bool find_phases(const ecf_gas *gas, double T, phases *found)
{
    ecf_saturation dome;
    if (!ecf_gas_saturation(gas, T, &dome))
        return false;
    *found = phases_at(gas, T, &dome);
    return is_physical(found);
}

/* The same from the phases at a nearby temperature, at a twentieth of the cost. Newton's method
 * takes each density towards the pressure of the common tangent, −δa/δ(1/ρ) with a = e − Ts. It
 * gives up if it strays from its first guess, for it might then end in a loop. */
static bool follow_phases(const ecf_gas *gas, const phases *near, double T, phases *found)
{
    const double rise = T - near->vapour.T;
    const double log_slope = density_slope(near, &near->vapour) / near->vapour.rho;
    const ecf_saturation guess = {
        .vapour_density = near->vapour.rho * exp(log_slope * rise * near->vapour.T / T),
        .liquid_density = near->liquid.rho + density_slope(near, &near->liquid) * rise};
    const double leeway = 0.05 * (guess.liquid_density - guess.vapour_density);
    ecf_saturation dome = guess;
    bool converged = false;
    for (int steps = 0; steps < 8; steps++) {
        *found = phases_at(gas, T, &dome);
        if (!is_physical(found) || !(fabs(dome.vapour_density - guess.vapour_density) < leeway &&
                                     fabs(dome.liquid_density - guess.liquid_density) < leeway))
            return false;
        if (converged)
            return true;
        const ecf_point *const vapour = &found->vapour, *const liquid = &found->liquid;
        dome.p = (liquid->e - vapour->e - T * (liquid->s - vapour->s)) / volume_jump(found);
        const double vapour_step = (dome.p - vapour->p) / (vapour->rho * vapour->dp_drho);
        const double liquid_step = (dome.p - liquid->p) / (liquid->rho * liquid->dp_drho);
        dome.vapour_density *= exp(vapour_step);
        dome.liquid_density *= exp(liquid_step);
        converged = fabs(vapour_step) + fabs(liquid_step) < 1e-9; /* the next is its square */
    }
    return false;
}

/* The heat that a phase takes along the dome, with that of the evaporation which it causes. */
static double cv_in_mixture(const phases *at, const ecf_point *phase)
{
    const double expansion = density_slope(at, phase) / phase->rho;
    return phase->cv + phase->T * phase->dp_drho * expansion * expansion;
}

static bool mix(const phases *at, double rho, ecf_mixture *mixture)
{
    const ecf_point *const vapour = &at->vapour, *const liquid = &at->liquid;
    if (!(rho > vapour->rho && rho < liquid->rho))
        return false;
    const double x = (1 / rho - 1 / liquid->rho) / volume_jump(at);
    *mixture = (ecf_mixture){
        .T = vapour->T,
        .p = at->p,
        .g = vapour->e + at->p / vapour->rho - vapour->T * vapour->s,
        .e = liquid->e + x * (vapour->e - liquid->e),
        .s = liquid->s + x * (vapour->s - liquid->s),
        .vapour_fraction = x,
        .vapour_density = vapour->rho,
        .liquid_density = liquid->rho,
        .cv = (1 - x) * cv_in_mixture(at, liquid) + x * cv_in_mixture(at, vapour),
        .c = fmax(ecf_point_sound_speed(liquid), ecf_point_sound_speed(vapour)),
    };
    return true;
}

bool ecf_gas_mixture_from_temperature(const ecf_gas *gas, double rho, double T,
                                      ecf_mixture *mixture)
{
    phases at;
    return find_phases(gas, T, &at) && mix(&at, rho, mixture);
}

typedef struct {
    const ecf_gas *gas;
    double rho, target;
    bool of_entropy; /* or else the target is e */
    phases latest;   /* at the latest T that had any; zero before */
    bool mixed;      /* at the latest T */
    ecf_mixture mixture;
} isochore;

static ecf_residual excess_in_equilibrium(void *context, double T)
{
    isochore *const line = context;
    const double known_T = line->latest.vapour.T;
    phases found;
    const bool has_dome = (known_T > 0 && follow_phases(line->gas, &line->latest, T, &found)) ||
                          find_phases(line->gas, T, &found);
    if (has_dome)
        line->latest = found;
    else if (T < 0.99 * known_T) /* this is the end of the equation, and not a single phase */
        return (ecf_residual){NAN, NAN};

    ecf_mixture *const at = &line->mixture;
    line->mixed = has_dome && mix(&found, line->rho, at);
    if (!line->mixed) {
        const ecf_point point = ecf_gas_point(line->gas, line->rho, T);
        *at = (ecf_mixture){.e = point.e, .s = point.s, .cv = point.cv};
    }
    const double excess = (line->of_entropy ? at->s : at->e) - line->target;
    const double slope = line->of_entropy ? at->cv / T : at->cv;

    /* The slope jumps at the dome, and a long step down would pass the end of the equation. This
     * one keeps Newton's step to a tenth of T. */
    return (ecf_residual){excess, fmax(slope, 10 * excess / T)};
}

static bool find_mixture(isochore line, ecf_mixture *mixture)
{
    if (!(line.rho > 0 && line.rho < line.gas->max_density && isfinite(line.target)))
        return false;
    const double Tc = line.gas->critical_temperature;

    /* Reference equations extrapolate smoothly to about half of their lowest temperature. */
    const double coldest = line.gas->reference ? 0.5 * line.gas->fit_min_temperature : 0;
    const ecf_root_problem problem = {excess_in_equilibrium, &line, fmax(coldest, 0.02 * Tc),
                                      4 * Tc};
    if (ecf_root_near(&problem, 0.85 * Tc) != ECF_ROOT_FOUND || !line.mixed)
        return false;
    *mixture = line.mixture;
    if (line.of_entropy)
        mixture->s = line.target;
    else
        mixture->e = line.target;
    return true;
}

bool ecf_gas_mixture(const ecf_gas *gas, double rho, double e, ecf_mixture *mixture)
{
    return find_mixture((isochore){.gas = gas, .rho = rho, .target = e}, mixture);
}

bool ecf_gas_mixture_from_entropy(const ecf_gas *gas, double rho, double s, ecf_mixture *mixture)
{
    return find_mixture((isochore){.gas = gas, .rho = rho, .target = s, .of_entropy = true},
                        mixture);
}
