/* Whether the solver's transport law is the one that was named. On a gas at rest, faint waves along
 * x feel its coefficients at one state:
 *
 *     ∂(ρu)/∂t = (4μ/3 + ζ) u″        ∂(ρv)/∂t = μ v″        ∂(ρE)/∂t = κ T″
 *
 * A stencil's error is a series in (kh)², which three wavelengths take out, whatever its order. */
#include "verify/solver/checks/transport.h"

#include "transport/transport.h"
#include "verify/gates/instruments/rough.h"
#include "verify/solver/job_run.h"
#include "verify/solver/rough.h"
#include "verify/solver/viscosity.h"

#include <math.h>

enum {
    STATES = 4,
    WAVES = 3
};

enum {
    NORMAL, /* 4μ/3 + ζ */
    SHEAR,
    HEAT,
    COEFFICIENTS
};

/* Odd, so that the products of two waves fall on none of them. */
static const double waves_in_box[WAVES] = {1, 3, 5};

/* In the solver's own units. */
typedef struct {
    ecf_state state;
    double law[COEFFICIENTS], found[COEFFICIENTS];
    double uncertainty; /* relative */
} sample;

static double wave_at(int wave, int coefficient, double x)
{
    return sin(2 * M_PI * waves_in_box[wave] * x + 1.7 * wave + coefficient);
}

/* Of u, v and T. The law's curvature leaves the square of the share, and rounding its inverse. */
static double amplitude_of(const ecf_check *check, const ecf_state *state, int coefficient)
{
    const double share = 2 * pow(fmax(check->declared.accuracy, 1e-15), 0.25) / WAVES;
    if (coefficient == SHEAR && ecf_check_dims(check) == 1)
        return 0;
    return share * (coefficient == HEAT ? state->T : state->c);
}

static ecf_status make_waves(ecf_check *check, const ecf_state *state, double reynolds,
                             ecf_job *job, ecf_error *error)
{
    const int64_t thin = check->outside->min_cells;
    /* A finer grid takes shorter steps, whose changes single precision would lose. */
    const int64_t cells = check->declared.accuracy > 1e-10 ? 64 : 256;
    const double width = 4 * (double)thin / (double)cells;
    *job = (ecf_job){.name = "faint-waves",
                     .grid = {.dims = ecf_check_dims(check),
                              .cells = {cells, thin, thin},
                              .length = {1, width, width}}};
    check->setup.flow = job->name;
    ECF_TRY(ecf_job_place(check, job, error));
    for (size_t i = 0; i < job->count; i++) {
        double added[COEFFICIENTS] = {0};
        for (int c = 0; c < COEFFICIENTS; c++)
            for (int wave = 0; wave < WAVES; wave++)
                added[c] += amplitude_of(check, state, c) * wave_at(wave, c, job->x[i][0]);
        const ecf_node node = {state->rho, {added[NORMAL], added[SHEAR]}, state->T + added[HEAT]};
        ECF_TRY(ecf_point_state_of(check->gas, &node, &job->initial[i], error));
    }
    return ecf_job_set_reynolds(check, reynolds, 1, job, error);
}

/* Cell averages damp the rate and the wave alike. */
static void find_coefficient(const ecf_check *check, const ecf_job *job, ecf_rate *rates, int c,
                             sample *at)
{
    static const int equations[COEFFICIENTS] = {ECF_TOTAL_MOMENTUM, ECF_TOTAL_MOMENTUM + 1,
                                                ECF_TOTAL_ENERGY};
    double k2[WAVES], found[WAVES];
    for (int wave = 0; wave < WAVES; wave++) {
        double rate = 0, square = 0, overlap = 0;
        for (size_t i = 0; i < job->count; i++) {
            const double shape = wave_at(wave, c, job->x[i][0]);
            rate += job->weights[i] * shape * rates[i][equations[c]];
            square += job->weights[i] * shape * shape;
            overlap += job->weights[i] * shape * wave_at((wave + 1) % WAVES, c, job->x[i][0]);
        }
        /* On an irregular mesh the waves are not quite orthogonal, and leak into each other. */
        at->uncertainty = ecf_worst(at->uncertainty, 3 * fabs(overlap) / square);
        k2[wave] = pow(2 * M_PI * waves_in_box[wave], 2);
        found[wave] =
            -job->magnification * rate / (square * k2[wave] * amplitude_of(check, &at->state, c));
    }
    at->found[c] = ecf_value_at_zero(k2, found, WAVES);
    const double change = at->found[c] - ecf_value_at_zero(k2, found, WAVES - 1);
    at->uncertainty = ecf_worst(at->uncertainty, 3 * fabs(change) / at->law[c]);

    /* The fastest diffusion sets the step, so a far slower one is seen through more rounding. So is
     * a change of T, in an energy whose zero is far away. */
    const ecf_state *const state = &at->state;
    const double own = at->law[c] / (state->rho * (c == HEAT ? state->cv : 1));
    const double offset = c == HEAT ? fabs(state->e) + fabs(check->outside->zero) : 0;
    const double rounding =
        job->magnification * job->diffusivity / own * (1 + offset / (5 * state->cv * state->T));
    at->uncertainty = ecf_worst(at->uncertainty, ecf_check_limit(check) * rounding / 10);
}

/* Thin and dense, cool and hot, in the order of T. */
static ecf_status take_sample(ecf_check *check, const ecf_transport *law, int number,
                              double reynolds, sample *at, ecf_error *error)
{
    static const double draws[STATES][5] = {{-0.9, -0.9}, {0.8, -0.5}, {-0.5, 0.4}, {0.6, 0.9}};
    ecf_rough_box box;
    ecf_job job;
    ecf_rate *rates;
    *at = (sample){0};
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    const ecf_node node = ecf_rough_box_node(&box, 0, draws[number]);
    ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, node.rho, node.T, &at->state, error));
    ECF_TRY(ecf_transport_point(law, node.rho, node.T, &at->law[SHEAR], &at->law[HEAT], error));
    at->law[NORMAL] = 4 * at->law[SHEAR] / 3 + law->bulk_viscosity;
    ECF_TRY(make_waves(check, &at->state, reynolds, &job, error));
    ECF_TRY(ecf_job_viscous_rates(check, &job, 2 * M_PI, &rates, error));
    for (int c = 0; c < COEFFICIENTS; c++)
        if (amplitude_of(check, &at->state, c) > 0)
            find_coefficient(check, &job, rates, c, at);
    if (ecf_check_dims(check) == 1)
        at->found[SHEAR] = 0.75 * (at->found[NORMAL] - law->bulk_viscosity);
    return ECF_OK;
}

/* ---- Naming the fault ------------------------------------------------------------------------ */

static double gap_of(const sample *at, int c)
{
    return at->found[c] / at->law[c] - 1;
}

static double largest_gap(const sample *samples, int c)
{
    double gap = 0;
    for (const sample *at = samples; at < samples + STATES; at++)
        gap = ecf_worst(gap, fabs(gap_of(at, c)));
    return gap;
}

static ecf_string high_or_low(double gap)
{
    if (gap >= 1 || gap <= -0.9)
        return ecf_format("%.4g times the law's", 1 + gap);
    return ecf_format("%.3g%% %s", 100 * fabs(gap), gap > 0 ? "high" : "low");
}

static void name_law(const sample *samples, int c, double limit, ecf_string *text)
{
    const char *const name = c == HEAT ? "kappa" : "mu";
    const sample *lowest = samples, *highest = samples;
    for (const sample *at = samples; at < samples + STATES; at++) {
        lowest = gap_of(at, c) < gap_of(lowest, c) ? at : lowest;
        highest = gap_of(at, c) > gap_of(highest, c) ? at : highest;
    }
    const double low = gap_of(lowest, c), high = gap_of(highest, c);
    if (fabs(1 + low) <= limit && fabs(1 + high) <= limit)
        ecf_append(text, "\nit has no %s", c == HEAT ? "heat flux" : "viscous stress");
    else if (high - low <= 2 * limit)
        ecf_append(
            text, "\nits %s is %s at every state: %.7g %s for %.7g, at %.3g kg/m3 and %.4g K", name,
            high_or_low((low + high) / 2).text, samples->found[c], c == HEAT ? "W/m/K" : "Pa s",
            samples->law[c], samples->state.rho, samples->state.T);
    else
        ecf_append(text,
                   "\nits %s follows another law: it is %s at %.3g kg/m3 and %.4g K, and %s "
                   "at %.3g kg/m3 and %.4g K",
                   name, high_or_low(low).text, lowest->state.rho, lowest->state.T,
                   high_or_low(high).text, highest->state.rho, highest->state.T);
}

/* The slip that gives the normal stress at every state, or NULL. */
static const char *slip_in_stress(const sample *samples, double limit)
{
    static const struct {
        double excess; /* over Stokes's 4/3 */
        const char *text;
    } slips[] = {
        {2.0 / 3, "the term -2/3 mu div u is lost"},
        {4.0 / 3, "the term -2/3 mu div u has the wrong sign"},
        {-1.0 / 3, "it has the Laplacian of u alone"},
        {-1, "the transposed gradient is lost"},
    };
    for (size_t k = 0; k < ECF_COUNT(slips); k++) {
        bool fits = true;
        for (const sample *at = samples; at < samples + STATES; at++)
            fits &= fabs(gap_of(at, NORMAL) - slips[k].excess * at->law[SHEAR] / at->law[NORMAL]) <=
                    fmax(2 * limit, 1e-3);
        if (fits)
            return slips[k].text;
    }
    return NULL;
}

/* In one direction only the normal stress can be seen, so μ is inferred from that. */
static void name_stress(const sample *samples, bool has_shear, double limit, ecf_string *text)
{
    const char *const slip = slip_in_stress(samples, limit);
    const bool mu_is_wrong = largest_gap(samples, SHEAR) > limit;
    if (mu_is_wrong && (has_shear || !slip))
        name_law(samples, SHEAR, limit, text);
    else if (largest_gap(samples, NORMAL) > limit)
        ecf_append(text, "\nits normal stress is %.4g mu du/dx, and should be %.4g: %s",
                   samples->found[NORMAL] / samples->law[SHEAR],
                   samples->law[NORMAL] / samples->law[SHEAR],
                   slip ? slip : "its 2/3 is wrong, or it has another --bulk-viscosity");
    if (mu_is_wrong && !has_shear && !slip && fabs(1 + gap_of(samples, NORMAL)) > limit)
        ecf_append(text, "\n(in 1-D, a wrong 2/3 or bulk viscosity would show as mu too)");
}

/* Many codes take κ = μ cp/Pr with each state's own cp, which no built-in law does. */
static void name_prandtl_number(const sample *samples, double limit, ecf_string *text)
{
    double lowest = INFINITY, highest = 0;
    for (const sample *at = samples; at < samples + STATES; at++) {
        lowest = fmin(lowest, at->law[SHEAR] * at->state.cp / at->found[HEAT]);
        highest = fmax(highest, at->law[SHEAR] * at->state.cp / at->found[HEAT]);
    }
    if (!(fabs(highest / lowest - 1) <= 2 * limit))
        return;
    ecf_append(text, "\nthat is a Prandtl number of %.5g", highest);
    if (fabs(samples[0].state.cp / samples[1].state.cp - 1) > limit)
        ecf_append(text, " with each state's own cp: give such a law as a plug-in");
}

static void draw(ecf_check *check, const sample *samples)
{
    for (int c = SHEAR; c <= HEAT; c++) {
        ecf_check_profile *const profile = &check->profiles[c - SHEAR];
        *profile =
            (ecf_check_profile){.abscissa = "T (K), at densities that differ",
                                .ordinate = c == HEAT ? "conductivity (W/m/K)" : "viscosity (Pa s)",
                                .has_exact = true,
                                .count = STATES};
        for (int k = 0; k < STATES; k++) {
            profile->x[k] = samples[k].state.T;
            profile->y[k] = samples[k].found[c];
            profile->exact[k] = samples[k].law[c];
        }
    }
}

static void explain(ecf_check *check, const sample *samples)
{
    const double limit = ecf_check_limit(check);
    ecf_string text = {""};
    name_stress(samples, ecf_check_dims(check) > 1, limit, &text);
    if (largest_gap(samples, HEAT) > limit) {
        name_law(samples, HEAT, limit, &text);
        name_prandtl_number(samples, limit, &text);
    }
    ecf_check_explain(check, "%s", text.text + (*text.text == '\n'));
    draw(check, samples);
}

/* A law that is far above the one named makes the steps unstable. It can be seen in a larger box.
 */
static ecf_status explain_breakdown(ecf_check *check, const ecf_transport *law, int number,
                                    ecf_error *error)
{
    sample at;
    ecf_error ignored;
    if (take_sample(check, law, number, 1e6, &at, &ignored) != ECF_OK)
        return ECF_BREAKDOWN;
    for (int c = HEAT; c >= SHEAR; c--)
        if (gap_of(&at, c) > 1)
            ecf_error_prepend(
                error, "its %s is about %.0f times the law's, so the step was too long for it\n",
                c == HEAT ? "kappa" : "mu", 1 + gap_of(&at, c));
    return ECF_BREAKDOWN;
}

ecf_status ecf_measure_outside_transport(ecf_check *check, ecf_error *error)
{
    const ecf_transport *law;
    sample samples[STATES];
    double uncertainty = 0;
    ECF_TRY(ecf_check_make_law(check, 1, &law, error));
    for (int k = 0; k < STATES; k++) {
        if (take_sample(check, law, k, 2 * M_PI, &samples[k], error) != ECF_OK)
            return explain_breakdown(check, law, k, error);
        uncertainty = ecf_worst(uncertainty, samples[k].uncertainty);
    }
    /* Diffusion has no length of its own, so past this the solver has some other term. */
    const double most_uncertain = 0.02;
    if (uncertainty > ecf_check_limit(check)) {
        check->limit = fmax(ecf_check_limit(check), fmin(uncertainty, most_uncertain));
        ecf_check_cover(check, "mu and kappa could be compared only to %.1g.", check->limit);
    }
    for (int c = 0; c < COEFFICIENTS; c++)
        if (c != SHEAR || ecf_check_dims(check) > 1)
            ecf_check_record(check, largest_gap(samples, c));
    if (check->value <= ecf_check_limit(check))
        ecf_check_cover(check, "mu and kappa were measured at %d states from %.4g to %.4g K.",
                        STATES, samples->state.T, samples[STATES - 1].state.T);
    else
        explain(check, samples);
    return ECF_OK;
}
