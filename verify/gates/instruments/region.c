#include "verify/gates/instruments/region.h"

#include "verify/gates/instruments/states.h"

#include <math.h>
#include <string.h>

/* ---- The dome -------------------------------------------------------------------------------- */

/* Rows crowd towards the critical temperature, where the dome narrows fastest. */
static double row_temperature(const ecf_gas *gas, int k)
{
    return gas->critical_temperature * exp(1e-3 * k * fabs((double)k));
}

/* Saturation itself is left out, since p and T fit both phases there. Where a gas has two branches
 * and no equilibrium between them, as a table with a hole has, the gap between the branches stands
 * for the dome. */
static bool find_row(const ecf_gas *gas, double T, ecf_dome_row *row)
{
    ecf_saturation saturation;
    if (ecf_gas_saturation(gas, T, &saturation)) {
        *row = (ecf_dome_row){T, 0.9999 * saturation.vapour_density,
                              1.0001 * saturation.liquid_density};
        return true;
    }
    const ecf_isotherm isotherm = ecf_isotherm_of(gas, T);
    if (isotherm.branch_count < 2) {
        *row = (ecf_dome_row){T, INFINITY, 0};
        return false;
    }
    *row = (ecf_dome_row){T, isotherm.vapour.highest, isotherm.liquid.lowest};
    return true;
}

/* The gas's own critical point may lie above the one that it states. */
static void tabulate_dome(ecf_region *region)
{
    const ecf_gas *const gas = region->gas;
    int k = -ECF_DOME_ROWS / 2;
    while (row_temperature(gas, k) <= region->T[0])
        k++;
    for (double T = region->T[0]; T <= region->T[1] && region->dome_rows < ECF_DOME_ROWS;
         T = row_temperature(gas, k++))
        if (!find_row(gas, T, &region->dome[region->dome_rows++]) && T >= gas->critical_temperature)
            break;
    for (ecf_dome_row *row = region->dome + region->dome_rows - 1; row > region->dome; row--) {
        row[-1].vapour = fmin(row[-1].vapour, row->vapour);
        row[-1].liquid = fmax(row[-1].liquid, row->liquid);
    }
}

static const ecf_dome_row *row_at(const ecf_region *region, double T)
{
    const ecf_dome_row *row = region->dome;
    while (row + 1 < region->dome + region->dome_rows && row[1].T <= T)
        row++;
    return row;
}

bool ecf_region_joins(const ecf_region *region, const ecf_node *a, const ecf_node *b)
{
    const double thin = fmin(a->rho, b->rho), dense = fmax(a->rho, b->rho);
    const double cold = fmin(a->T, b->T), hot = fmax(a->T, b->T);
    const ecf_dome_row *const row = row_at(region, cold);
    return thin >= region->rho[0] && dense <= region->rho[1] && cold >= region->T[0] &&
           hot <= region->T[1] && (dense <= row->vapour || thin >= row->liquid);
}

/* ---- The range ------------------------------------------------------------------------------- */

/* A cubic's fit of cp may be extrapolated. Any other gas's lower limit is its triple point. */
static void choose_temperatures(const ecf_check *check, ecf_region *region)
{
    const ecf_gas *const gas = region->gas;
    const double Tc = gas->critical_temperature, *const given = check->declared.T;
    const double coldest = fmax(0.5 * Tc, gas->cubic ? 0 : gas->fit_min_temperature);
    const double hottest = strcmp(check->variant, "hot") == 0 ? 8000 : 20 * Tc;
    region->T[0] = given[1] > 0 ? given[0] : coldest;
    region->T[1] = given[1] > 0 ? given[1] : hottest;
    if (strcmp(check->variant, "dense") == 0) {
        region->T[0] = 1.15 * Tc;
        region->T[1] = 2.5 * Tc;
    }
}

/* A gas need not declare its covolume, but differences fail beside it. It shows as a ∂p/∂ρ that
 * grows by half in two steps of 2% running, which happens about 6% short of it. */
static double short_of_a_pole(const ecf_gas *gas, double T, double densest)
{
    double slope = NAN, growth = NAN;
    for (int k = 0; gas->critical_density * pow(1.02, k) < densest; k++) {
        const ecf_point at = ecf_gas_point(gas, gas->critical_density * pow(1.02, k), T);
        if (growth > 1.5 && at.dp_drho / slope > growth)
            return at.rho;
        growth = at.dp_drho / slope;
        slope = at.dp_drho;
    }
    return densest;
}

/* Up to the coldest liquid, compressed by a tenth or halfway to the covolume. */
static void choose_densities(const ecf_check *check, ecf_region *region)
{
    const ecf_gas *const gas = region->gas;
    const double liquid = region->dome[0].liquid, *const given = check->declared.rho;
    const double packed = fmax(0.9 * gas->max_density, (liquid + gas->max_density) / 2);
    const double densest = fmin(fmax(1.1 * liquid, 3.5 * gas->critical_density), packed);
    const double thinnest = strcmp(check->variant, "dense") == 0 ? 0.1 : 1e-4;
    region->rho[0] = given[1] > 0 ? given[0] : thinnest * gas->critical_density;
    region->rho[1] = given[1] > 0       ? given[1]
                     : isfinite(packed) ? densest
                                        : short_of_a_pole(gas, region->T[1], densest);
}

/* ---- The sample ------------------------------------------------------------------------------ */

double ecf_random_share(gsl_rng *random)
{
    return fmin(fmax(ecf_random_between(random, -1.0 / 6, 7.0 / 6), 0), 1);
}

/* Evenly in x or in ln x by turns, so that neither end of a wide range is neglected. */
static double draw_between(gsl_rng *random, double low, double high)
{
    const double share = ecf_random_share(random);
    const double x =
        gsl_rng_uniform(random) < 0.5 ? low + share * (high - low) : low * pow(high / low, share);
    return fmin(x, high);
}

ecf_node ecf_region_draw(const ecf_region *region)
{
    gsl_rng *const random = region->random;
    const double *const rho = region->rho, *const T = region->T;
    const double choice = gsl_rng_uniform(random);
    const double hottest = choice < 0.3 ? 2 * T[0] : choice < 0.6 ? 5 * T[0] : T[1];
    ecf_node node = {.T = draw_between(random, T[0], fmin(hottest, T[1]))};

    const ecf_dome_row *const row = row_at(region, node.T);
    const bool has_liquid = row->liquid > 0 && row->liquid < rho[1];
    if (has_liquid && (row->vapour <= rho[0] || gsl_rng_uniform(random) < 0.5))
        node.rho = draw_between(random, fmax(row->liquid, rho[0]), rho[1]);
    else
        node.rho = draw_between(random, rho[0], fmin(fmax(row->vapour, rho[0]), rho[1]));
    return node;
}

bool ecf_point_is_locally_stable(const ecf_point *point)
{
    return ecf_point_is_finite(point) && point->p > 0 && point->cv > 0 && point->dp_drho > 0;
}

static ecf_status draw_sample(ecf_region *region, ecf_error *error)
{
    for (size_t kept = 0; kept < ECF_SAMPLE_STATES;) {
        const ecf_node node = ecf_region_draw(region);
        const ecf_point point = ecf_gas_point(region->gas, node.rho, node.T);
        if (!ecf_point_is_finite(&point))
            region->undefined++;
        else if (!ecf_point_is_locally_stable(&point) || !ecf_region_joins(region, &node, &node))
            region->unstable++;
        else
            region->sample[kept++] = point;
        if (region->undefined + region->unstable > 100 * kept + ECF_SAMPLE_STATES)
            return ECF_FAIL(error, ECF_INVALID,
                            "too little of the gas can be tried: from %.3g to %.3g kg/m3 and %.4g "
                            "to %.4g K, %zu states were stable, %zu were not, and %zu gave NaN\n"
                            "if its range is that narrow, give it with --density-range and "
                            "--temperature-range",
                            region->rho[0], region->rho[1], region->T[0], region->T[1], kept,
                            region->unstable, region->undefined);
    }
    return ECF_OK;
}

ecf_status ecf_region_create(ecf_check *check, const ecf_gas *gas, ecf_region **region,
                             ecf_error *error)
{
    ecf_region *const made = *region = ecf_check_allocate(check, 1, sizeof *made);
    if (!made)
        return ECF_FAIL_MEMORY(error);
    made->gas = gas;
    ECF_TRY(ecf_random_create(check, &made->random, error));
    choose_temperatures(check, made);
    tabulate_dome(made);
    choose_densities(check, made);
    return draw_sample(made, error);
}

/* ---- Saying what was tried ------------------------------------------------------------------- */

static void cover_gaps(const ecf_region *region, ecf_check *check)
{
    const double draws = (double)(ECF_SAMPLE_STATES + region->undefined + region->unstable);
    ecf_string text =
        ecf_format("Left out of %s (%s), of the draws from %.4g to %.4g kg/m3 and %.4g to %.4g K:",
                   region->gas->fluid, region->gas->eos, region->rho[0], region->rho[1],
                   region->T[0], region->T[1]);
    if (region->undefined > 0)
        ecf_append(&text, " %.2g%% where the gas is undefined (NaN)%s",
                   100 * (double)region->undefined / draws, region->unstable ? ", and" : "");
    if (region->unstable > 0)
        ecf_append(&text, " %.2g%% where it is unstable or p <= 0",
                   100 * (double)region->unstable / draws);
    ecf_check_cover(check, "%s.", text.text);
}

void ecf_region_cover(const ecf_region *region, ecf_check *check)
{
    if (strcmp(check->variant, "dense") == 0) /* a part of what the other variants state */
        return;
    if (!check->users_gas && !check->users_flux) {
        ecf_check_cover(check, "States tried: from 1e-4 rho_c to the dense liquid and from 0.5 Tc, "
                               "or a triple point, to 20 Tc, less the two-phase dome.");
        return;
    }
    double rho[2] = {INFINITY, 0}, T[2] = {INFINITY, 0};
    for (const ecf_point *at = region->sample; at < region->sample + ECF_SAMPLE_STATES; at++) {
        rho[0] = fmin(rho[0], at->rho);
        rho[1] = fmax(rho[1], at->rho);
        T[0] = fmin(T[0], at->T);
        T[1] = fmax(T[1], at->T);
    }
    ecf_check_cover(check, "States of %s (%s) tried: %.4g to %.4g kg/m3 and %.4g to %.4g K%s.",
                    region->gas->fluid, region->gas->eos, rho[0], rho[1], T[0], T[1],
                    region->dome[0].liquid > 0 ? ", less the two-phase dome" : "");
    if (region->undefined + region->unstable > 0)
        cover_gaps(region, check);
}
