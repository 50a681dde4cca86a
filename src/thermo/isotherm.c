/* A scan of ∂p/∂ρ finds the branches, and bisection their ends. A loop too narrow for the scan, as
 * beside the critical point, lies at a minimum of ∂p/∂ρ, so the scan closes in on those. */
#include "thermo/isotherm.h"

#include <math.h>
#include <stddef.h>

enum {
    DILUTE_POINTS = 14, /* a factor of 4 apart, down to 2e-10 ρc */
    EVEN_POINTS = 96,
    COVOLUME_POINTS = 4, /* closing in on a covolume limit */
    SCAN_POINTS = DILUTE_POINTS + EVEN_POINTS + COVOLUME_POINTS,
    ZOOM_POINTS = 9, /* each zoom narrows the interval fourfold */
    ZOOMS = 10
};

/* In units of ρc. The densest liquid at a triple point has about 4. */
static const double scan_reach = 4.8;

static const double lowest_rho = 1e-100, highest_rho = 1e100;

typedef struct {
    size_t count;
    double rho[SCAN_POINTS], p[SCAN_POINTS], slope[SCAN_POINTS];
} scan;

/* The slope is NaN wherever the gas is not wholly defined. */
static void evaluate(const ecf_isotherm *isotherm, scan *s)
{
    double T[SCAN_POINTS], e[SCAN_POINTS], entropy[SCAN_POINTS], cv[SCAN_POINTS],
        dp_dT[SCAN_POINTS];
    for (size_t i = 0; i < SCAN_POINTS; i++)
        T[i] = isotherm->T;
    const ecf_properties out = {s->p, e, entropy, cv, s->slope, dp_dT};
    ecf_gas_evaluate(isotherm->gas, s->count, s->rho, T, &out);
    for (size_t i = 0; i < s->count; i++)
        if (!isfinite(s->p[i] + e[i] + entropy[i] + s->slope[i]))
            s->slope[i] = NAN;
}

static void scan_whole(const ecf_isotherm *isotherm, scan *s)
{
    const ecf_gas *const gas = isotherm->gas;
    const double reach = scan_reach * gas->critical_density;
    const bool has_covolume = gas->max_density < 2 * reach;
    const double step = has_covolume ? gas->max_density / (EVEN_POINTS + 1) : reach / EVEN_POINTS;
    s->count = 0;
    for (int i = DILUTE_POINTS; i > 0; i--)
        s->rho[s->count++] = ldexp(step, -2 * i);
    for (int i = 1; i <= EVEN_POINTS; i++)
        s->rho[s->count++] = step * i;
    for (int i = 1; has_covolume && i <= COVOLUME_POINTS; i++)
        s->rho[s->count++] = gas->max_density - ldexp(step, -2 * i);
    evaluate(isotherm, s);
}

static bool rises(const ecf_isotherm *isotherm, double slope)
{
    const ecf_point at = {.T = isotherm->T, .dp_drho = slope};
    return !isnan(slope) && !ecf_point_is_inside_spinodal(isotherm->gas, &at);
}

/* Where the isotherm stops rising, from a density at which it does to one at which it does not. */
static double end_between(const ecf_isotherm *isotherm, double rising, double other)
{
    if (isotherm->coarse)
        return other;
    while (fabs(other - rising) > 1e-9 * rising) {
        const ecf_point middle = ecf_gas_point(isotherm->gas, (rising + other) / 2, isotherm->T);
        const bool defined = isfinite(middle.p + middle.e + middle.s);
        if (defined && rises(isotherm, middle.dp_drho))
            rising = middle.rho;
        else
            other = middle.rho;
    }
    return rising;
}

/* ---- Wide loops ------------------------------------------------------------------------------ */

/* Rising points of a scan, from `first` to `last`. */
typedef struct {
    size_t first, last;
} rising_part;

static bool next_rising_part(const ecf_isotherm *isotherm, const scan *s, size_t from,
                             rising_part *found)
{
    while (from < s->count && !rises(isotherm, s->slope[from]))
        from++;
    *found = (rising_part){from, from};
    while (found->last + 1 < s->count && rises(isotherm, s->slope[found->last + 1]))
        found->last++;
    return from < s->count;
}

static ecf_branch branch_of(const ecf_isotherm *isotherm, const scan *s, rising_part part)
{
    const size_t first = part.first, last = part.last;
    return (ecf_branch){
        .lowest = first > 0 ? end_between(isotherm, s->rho[first], s->rho[first - 1]) : lowest_rho,
        .highest = last + 1 < s->count ? end_between(isotherm, s->rho[last], s->rho[last + 1])
                                       : fmin(isotherm->gas->max_density, highest_rho),
        .start = s->rho[(first + last) / 2],
    };
}

/* Towards its spinodal a phase only softens. But at some temperatures, as in nitrogen at 0.8 Tc,
 * the slope turns up just short of zero, and runs on into a loop. The phase then ends where it is
 * softest. Walks from `from` to `end`. */
static size_t end_of_phase(const ecf_isotherm *isotherm, const scan *s, size_t from, size_t end)
{
    const double margin = 0.1 * isotherm->gas->gas_constant * isotherm->T;
    size_t softest = from;
    for (size_t i = from; i != end;) {
        i = end > from ? i + 1 : i - 1;
        if (s->slope[i] > 1.2 * s->slope[softest] + margin)
            return softest;
        softest = s->slope[i] < s->slope[softest] ? i : softest;
    }
    return end;
}

/* The liquid is the densest rising part that climbs past the vapour's pressures. Far beyond its
 * range a dense fluid may turn over and rise again too, but not in the lower half of the scan. */
static void split_at_loops(ecf_isotherm *isotherm, const scan *s, rising_part vapour)
{
    if (vapour.last > DILUTE_POINTS + EVEN_POINTS / 2)
        return;
    const size_t top = end_of_phase(isotherm, s, vapour.first, vapour.last);
    rising_part liquid = vapour;
    for (rising_part next = vapour; next_rising_part(isotherm, s, next.last + 1, &next);)
        liquid = s->p[next.last] > s->p[top] ? next : liquid;
    if (liquid.first == vapour.first)
        return;
    isotherm->branch_count = 2;
    isotherm->liquid = branch_of(isotherm, s, liquid);

    size_t compressed = liquid.first;
    while (s->p[compressed] <= s->p[top])
        compressed++;
    const size_t bottom = end_of_phase(isotherm, s, compressed, liquid.first);
    isotherm->liquid.start = s->rho[compressed < liquid.last ? compressed + 1 : compressed];
    if (bottom != liquid.first)
        isotherm->liquid.lowest = s->rho[bottom];
    if (top != vapour.last) {
        isotherm->vapour.highest = s->rho[top];
        isotherm->vapour.start = s->rho[(vapour.first + top) / 2];
    }
}

/* ---- Narrow loops ---------------------------------------------------------------------------- */

/* A density between the two at which the isotherm falls, or NaN. */
static double find_narrow_loop(const ecf_isotherm *isotherm, double low, double high)
{
    scan s = {.count = ZOOM_POINTS};
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
        for (size_t i = 0; i < s.count; i++)
            s.rho[i] = low + (high - low) * (double)i / (ZOOM_POINTS - 1);
        evaluate(isotherm, &s);
        size_t least = 1;
        for (size_t i = 2; i + 1 < s.count; i++)
            least = s.slope[i] < s.slope[least] ? i : least;
        if (!rises(isotherm, s.slope[least]))
            return s.rho[least];
        /* A parabola sinks below its least sample by an eighth of the second difference at most. */
        if (s.slope[least] > fabs(s.slope[least - 1] - 2 * s.slope[least] + s.slope[least + 1]))
            break;
        low = s.rho[least - 1];
        high = s.rho[least + 1];
    }
    return NAN;
}

static void split_at_narrow_loop(ecf_isotherm *isotherm, const scan *s, rising_part part)
{
    const double shallow = 0.1 * isotherm->gas->gas_constant * isotherm->T;
    for (size_t i = part.first + 1; i < part.last; i++) {
        if (s->slope[i] > fmin(shallow, fmin(s->slope[i - 1], s->slope[i + 1])))
            continue;
        const double falling = find_narrow_loop(isotherm, s->rho[i - 1], s->rho[i + 1]);
        if (isnan(falling))
            continue;
        if (isotherm->branch_count == 1) {
            isotherm->vapour.highest = end_between(isotherm, s->rho[i - 1], falling);
            isotherm->vapour.start = s->rho[i - 1];
        }
        isotherm->liquid.lowest = end_between(isotherm, s->rho[i + 1], falling);
        isotherm->liquid.start = s->rho[i + 1];
        isotherm->branch_count = 2;
    }
}

static ecf_isotherm find_branches(const ecf_gas *gas, double T, bool coarse)
{
    ecf_isotherm isotherm = {.gas = gas, .T = T, .coarse = coarse};
    scan s;
    scan_whole(&isotherm, &s);
    rising_part vapour;
    if (!next_rising_part(&isotherm, &s, 0, &vapour))
        return isotherm;
    isotherm.branch_count = 1;
    isotherm.vapour = isotherm.liquid = branch_of(&isotherm, &s, vapour);
    split_at_loops(&isotherm, &s, vapour);
    if (isotherm.branch_count == 1)
        split_at_narrow_loop(&isotherm, &s, vapour);
    return isotherm;
}

ecf_isotherm ecf_isotherm_of(const ecf_gas *gas, double T)
{
    return find_branches(gas, T, false);
}

bool ecf_isotherm_is_between_phases(const ecf_isotherm *isotherm, double rho)
{
    const double margin = 2e-9; /* to which the ends are known */
    return isotherm->branch_count == 2 && rho > isotherm->vapour.highest * (1 + margin) &&
           rho < isotherm->liquid.lowest * (1 - margin);
}

/* A vapour that two virial terms describe, with p_ρ/RT = 2Z − 1, needs no scan. */
bool ecf_point_is_in_loop(const ecf_gas *gas, const ecf_point *point)
{
    if (ecf_point_is_critical(gas, point))
        return false;
    const double RT = gas->gas_constant * point->T, Z = point->p / (point->rho * RT);
    if (point->rho < 0.3 * gas->critical_density && Z > 0.6 && Z < 1.01 &&
        fabs(point->dp_drho / RT - (2 * Z - 1)) < 0.05)
        return false;
    const ecf_isotherm isotherm = find_branches(gas, point->T, true);
    return ecf_isotherm_is_between_phases(&isotherm, point->rho);
}

/* ---- A pressure on a branch ------------------------------------------------------------------ */

typedef struct {
    const ecf_isotherm *isotherm;
    double p;
    ecf_point *point;
} pressure_search;

static ecf_residual excess_pressure(void *context, double rho)
{
    const pressure_search *const s = context;
    *s->point = ecf_gas_point(s->isotherm->gas, rho, s->isotherm->T);
    return (ecf_residual){s->point->p - s->p, s->point->dp_drho};
}

ecf_root_outcome ecf_isotherm_find(const ecf_isotherm *isotherm, const ecf_branch *branch, double p,
                                   ecf_point *point)
{
    pressure_search s = {isotherm, p, point};
    const ecf_root_problem problem = {excess_pressure, &s, branch->lowest, branch->highest};
    const double ideal = p / (isotherm->gas->gas_constant * isotherm->T);
    const bool dilute =
        ideal > branch->lowest && ideal < branch->start && branch->lowest == lowest_rho;
    return ecf_root_near(&problem, dilute ? ideal : branch->start);
}
