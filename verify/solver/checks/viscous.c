/* The solver's viscous and heat terms: their order, their conservation and their entropy. The exact
 * rate on a smooth field is known, so the solver needs no source term. */
#include "verify/solver/job_run.h"
#include "verify/solver/problem.h"
#include "verify/solver/rough.h"
#include "verify/solver/viscous_picture.h"
#include "verify/solver/viscous_terms.h"

#include <gsl/gsl_integration.h>
#include <math.h>

/* ---- The order ------------------------------------------------------------------------------- */

/* What the grids so far have shown. */
typedef struct {
    ecf_wavy_field field;
    ecf_spectrum errors[ECF_GRIDS_MAX];
    ecf_job job; /* the last, with its rates */
    ecf_rate *found, *exact;
} study;

static void release_rule(void *rule)
{
    gsl_integration_glfixed_table_free(rule);
}

/* The state that has the mean mass, momentum and energy of the cell about x. */
static ecf_status cell_mean(const ecf_check *check, const ecf_wavy_field *field,
                            const gsl_integration_glfixed_table *rule, const double x[3],
                            const double width[3], ecf_point_state *mean, ecf_error *error)
{
    double sums[ECF_TOTALS] = {0};
    for (size_t n = 0; n < (size_t)lround(pow((double)rule->n, field->dims)); n++) {
        double at[3] = {0}, weight = 1, densities[ECF_TOTALS];
        for (size_t d = 0, rest = n; d < 3 && d < (size_t)field->dims; d++, rest /= rule->n) {
            double offset, share;
            gsl_integration_glfixed_point(-0.5, 0.5, rest % rule->n, &offset, &share, rule);
            at[d] = x[d] + offset * width[d];
            weight *= share;
        }
        const ecf_node node = ecf_wavy_node(field, at);
        ECF_TRY(ecf_point_state_of(check->gas, &node, mean, error));
        ecf_point_state_densities(mean, densities);
        for (int k = 0; k < ECF_EQUATIONS; k++)
            sums[k] += weight * densities[k];
    }
    return ecf_state_of_densities(check->gas, sums, NULL, mean, error);
}

/* `width` is that of the cells whose means the solver holds, or NULL. */
static ecf_status fill_job(ecf_check *check, const ecf_wavy_field *field, const double *width,
                           ecf_job *job, ecf_error *error)
{
    gsl_integration_glfixed_table *const rule =
        gsl_integration_glfixed_table_alloc((size_t)check->setup.order / 2 + 1);
    ECF_TRY(ecf_check_own(check, rule, release_rule, error));
    for (size_t i = 0; i < job->count; i++) {
        const ecf_node node = ecf_wavy_node(field, job->x[i]);
        ECF_TRY(width ? cell_mean(check, field, rule, job->x[i], width, &job->initial[i], error)
                      : ecf_point_state_of(check->gas, &node, &job->initial[i], error));
    }
    return ECF_OK;
}

static ecf_status rate_error(ecf_check *check, const ecf_resolution *resolution, double *found,
                             ecf_error *error)
{
    study *const of = *(study *const *)resolution->context;
    ecf_wavy_field *const field = &of->field;
    ecf_job *const job = &of->job;
    double spacing[3] = {0};
    const double *const width = check->outside->averages ? spacing : NULL;
    *job = (ecf_job){.name = "wavy", .grid = {.dims = field->dims}};
    for (int d = 0; d < 3 && d < field->dims; d++) {
        job->grid.cells[d] = resolution->count;
        job->grid.length[d] = field->length[d];
        spacing[d] = field->length[d] / (double)resolution->count;
    }
    ECF_TRY(ecf_job_place(check, job, error));
    *resolution->actual = ecf_job_resolution(job, resolution->count, field->dims);
    ECF_TRY(fill_job(check, field, width, job, error));
    ECF_TRY(ecf_job_set_reynolds(check, 2 * M_PI, 1, job, error));
    ECF_TRY(ecf_check_make_law(check, job->magnification, &field->law, error));
    ECF_TRY(ecf_job_viscous_rates(check, job, 2 * M_PI * sqrt(field->dims), &of->found, error));

    if (!(of->exact = ecf_check_allocate(check, job->count, sizeof *of->exact)))
        return ECF_FAIL_MEMORY(error);
    ecf_spectrum *const wrong = &of->errors[check->points], exact = {0};
    for (size_t i = 0; i < job->count; i++) {
        ecf_wavy_rate(field, job->x[i], of->exact[i]);
        ecf_spectrum_add(&exact, field, job->x[i], NULL, job->weights[i], of->exact[i]);
        ecf_spectrum_add(wrong, field, job->x[i], width, job->weights[i], of->found[i]);
    }
    for (int k = 0; k < ECF_EQUATIONS; k++)
        for (int m = 0; m < ECF_MODES; m++)
            wrong->of[k][m] -= exact.of[k][m];
    ecf_spectrum_normalise(wrong, &exact, job->initial->state.c);
    *found = ecf_spectrum_distance(wrong, NULL, 0, ECF_TOTAL_ENERGY);
    return ECF_OK;
}

/* What the error tends to as the grid is refined. */
typedef struct {
    ecf_spectrum error;
    double order;       /* at which it is approached, which a wrong term does not hide */
    double size, to_go; /* of that limit, and of the last grid's distance from it */
    ecf_string cause;   /* empty unless one term explains it */
} limit;

/* Richardson's extrapolation of the last three errors, at the order that their differences show. */
static limit extrapolate(const ecf_check *check, const study *of)
{
    const ecf_spectrum *const errors = of->errors + check->points - 3;
    const double *const n = check->x + check->points - 3;
    const double shrinkage = ecf_spectrum_distance(errors, errors + 1, 0, ECF_TOTAL_ENERGY) /
                             ecf_spectrum_distance(errors + 1, errors + 2, 0, ECF_TOTAL_ENERGY);
    double order = 0.5;
    while (order < 12 && (pow(n[1] / n[0], order) - 1) / (1 - pow(n[1] / n[2], order)) < shrinkage)
        order += 0.002;
    const double factor = 1 / (pow(n[2] / n[1], order) - 1);
    limit found = {.order = order};
    for (int k = 0; k < ECF_EQUATIONS; k++)
        for (int m = 0; m < ECF_MODES; m++)
            found.error.of[k][m] =
                errors[2].of[k][m] + factor * (errors[2].of[k][m] - errors[1].of[k][m]);
    found.size = ecf_spectrum_distance(&found.error, NULL, 0, ECF_TOTAL_ENERGY);
    found.to_go = ecf_spectrum_distance(&found.error, errors + 2, 0, ECF_TOTAL_ENERGY);
    return found;
}

static const char *worst_equation(const ecf_spectrum *wrong)
{
    int worst = 0;
    for (int k = 0; k < ECF_EQUATIONS; k++)
        if (ecf_spectrum_distance(wrong, NULL, k, k) >
            ecf_spectrum_distance(wrong, NULL, worst, worst))
            worst = k;
    return ecf_total_name(worst);
}

/* A small wrong term hides under the stencil's error, and leaves the order as it should be. It
 * still shows in the limit, which is good to a quarter of what was extrapolated. A term that is
 * suspected under that gets finer grids. */
static ecf_status find_limit(ecf_check *check, const study *of, const ecf_ladder *ladder,
                             limit *found, ecf_error *error)
{
    for (;;) {
        *found = extrapolate(check, of);
        if (!(found->size > found->to_go / 20 + check->floor))
            return ECF_OK;
        ECF_TRY(ecf_name_wrong_term(check, &of->field, &found->error, !ecf_check_would_pass(check),
                                    &found->cause, error));
        if (!*found->cause.text || found->size > found->to_go / 4 + check->floor)
            return ECF_OK;
        found->cause = (ecf_string){""};
        int64_t *const last = &check->setup.refinements[check->points - 1];
        const int64_t next = 2 * llround((double)*last / M_SQRT2);
        if (check->points == ECF_GRIDS_MAX || next > ladder->finest)
            return ECF_OK;
        last[1] = next;
        ECF_TRY(ecf_ladder_climb(
            check, &(ecf_ladder){ladder->error_at, ladder->context, .finest = 0}, error));
    }
}

static ecf_status judge_limit(ecf_check *check, const study *of, const limit *found,
                              ecf_error *error)
{
    const bool has_order = ecf_check_would_pass(check);
    if (has_order && !*found->cause.text)
        return ECF_OK;
    const ecf_string place = ecf_draw_viscous_rates(check, &of->job, of->found, of->exact);
    if (has_order)
        return ECF_FAIL(error, ECF_BREAKDOWN, "%s, though these grids still show the order",
                        found->cause.text);
    if (*found->cause.text)
        ecf_check_explain(check, "%s", found->cause.text);
    else if (found->size > found->to_go + check->floor)
        ecf_check_explain(check,
                          "as the grid is refined, the error tends to %.2g of the terms, most of "
                          "it in the equation of %s. No one term explains it.%s",
                          found->size, worst_equation(&found->error), place.text);
    else
        ecf_check_explain(check, "no term is lost, but the error falls too slowly.%s",
                          *place.text ? place.text
                          : found->order < 1.6
                              ? " A coefficient or a derivative is taken from one side."
                              : " If that is the order of the viscous stencils, give it "
                                "with --viscous-order.");
    return ECF_OK;
}

static ecf_status measure_order(ecf_check *check, ecf_error *error)
{
    static const int64_t finest[] = {200, 70, 34};
    const int dims = ecf_check_dims(check);
    study *const of = ecf_check_allocate(check, 1, sizeof *of);
    if (!of)
        return ECF_FAIL_MEMORY(error);
    ECF_TRY(ecf_wavy_field_of(check, &of->field, error));
    if (dims == 3)
        for (int k = 0; k < 3; k++)
            check->setup.refinements[k] = (const int64_t[]){12, 16, 22}[k];
    check->setup.flow = "wavy";
    check->setup.dims = dims;
    /* Rounding over the time of the runs, and the cube of that time. */
    check->floor = 300 * pow(ecf_least_cfl(check, 3), 3);
    const ecf_ladder ladder = {.error_at = rate_error, .context = &of, .finest = finest[dims - 1]};
    ECF_TRY(ecf_climb_grids(check, &ladder, error));
    ecf_check_cover(check, "The viscous order is that of the error in the longest waves of the "
                           "rate.");
    if (check->exact || check->within_accuracy)
        return ECF_OK;
    limit found;
    ECF_TRY(find_limit(check, of, &ladder, &found, error));
    return judge_limit(check, of, &found, error);
}

/* ---- Conservation ---------------------------------------------------------------------------- */

/* Of a rough grid's cells, so that diffusion and sound are as fast as each other. */
static ecf_status make_viscous(ecf_check *check, ecf_job *job, ecf_error *error)
{
    return ecf_job_set_reynolds(check, 4, job->grid.length[0] / (double)job->grid.cells[0], job,
                                error);
}

/* On the usual grid, and on the smallest along each direction, where a stencil may wrap wrongly. */
static ecf_status measure_conservation(ecf_check *check, ecf_error *error)
{
    for (int d = -1; d < ecf_check_dims(check); d++) {
        ecf_job job = d < 0 ? ecf_rough_outline(check) : ecf_smallest_outline(check, d);
        ecf_point_state *final;
        ECF_TRY(ecf_job_seed(check, (ecf_seeded_field){.kind = ECF_ROUGH_FIELD}, &job, error));
        ECF_TRY(make_viscous(check, &job, error));
        job.dt = 0.1 * ecf_job_unit_step(&job);
        job.steps = 8;
        ECF_TRY(ecf_job_run(check, &job, &final, error));
        ecf_record_totals(check, &job, final, "a rough field, at a cell Reynolds number near 4");
    }
    if (!(check->value <= ecf_check_limit(check))) {
        const ecf_string change = ecf_format("%s", check->detail);
        ecf_check_explain(check,
                          "%s.\nIf invariants/conservation passes, a viscous term is not the "
                          "difference of two fluxes, as where the product rule has been applied. "
                          "If that is by design, waive this check.",
                          change.text);
    }
    return ECF_OK;
}

/* ---- Entropy --------------------------------------------------------------------------------- */

enum {
    NOISE,
    ZIGZAG, /* the shortest wave, along each direction */
    SHAPES
};

/* A uniform flow in which only the velocity varies, or only T. */
static ecf_status disturb(ecf_check *check, int shape, bool of_heat, ecf_job *job, ecf_error *error)
{
    ecf_state middle;
    *job = ecf_rough_outline(check);
    const int dims = job->grid.dims;
    for (int d = 0; d < 3 && d < dims; d++)
        job->grid.cells[d] += job->grid.cells[d] % 2;
    ECF_TRY(ecf_middle_state(check, &middle, error));
    ECF_TRY(ecf_job_seed(check, (ecf_seeded_field){.kind = ECF_ROUGH_FIELD}, job, error));
    for (size_t i = 0; i < job->count; i++) {
        ecf_point_state *const at = &job->initial[i];
        double zigzag = 0; /* whose phase suits the edges of cells and their centres */
        for (int d = 0; d < 3 && d < dims; d++)
            zigzag += 0.05 * M_SQRT2 / dims *
                      cos(M_PI *
                          ((double)job->grid.cells[d] * job->x[i][d] / job->grid.length[d] - 0.25));
        ecf_node node = {.rho = middle.rho, .T = middle.T};
        if (of_heat)
            node.T = shape == NOISE ? at->state.T : middle.T * (1 + zigzag);
        for (int d = 0; d < 3 && d < dims && !of_heat; d++)
            node.velocity[d] = shape == NOISE ? at->u[d] : middle.c * zigzag;
        ECF_TRY(ecf_point_state_of(check->gas, &node, at, error));
    }
    return make_viscous(check, job, error);
}

/* T d(ρs) = d(ρE) − u·d(ρu) + (|u|²/2 − h + Ts) dρ. The zero of s is moved to the first point's,
 * which changes nothing if mass is conserved. */
static double entropy_rate(const ecf_point_state *at, const ecf_rate rate, double zero)
{
    const ecf_state *const state = &at->state;
    double heat =
        rate[ECF_TOTAL_ENERGY] + (state->T * (state->s - zero) - state->h) * rate[ECF_TOTAL_MASS];
    for (int d = 0; d < 3; d++)
        heat += at->u[d] * (at->u[d] / 2 * rate[ECF_TOTAL_MASS] - rate[ECF_TOTAL_MOMENTUM + d]);
    return heat / state->T;
}

/* Over what the fastest diffusion would produce if the whole disturbance had this wavenumber. */
static ecf_status find_production(ecf_check *check, const ecf_job *job, double *production,
                                  ecf_error *error)
{
    const double wavenumber = 2 * (double)job->grid.cells[0] / job->grid.length[0];
    ecf_rate *rates;
    ecf_state middle;
    ECF_TRY(ecf_middle_state(check, &middle, error));
    ECF_TRY(ecf_job_viscous_rates(check, job, wavenumber * sqrt(job->grid.dims), &rates, error));
    double sum = 0, disturbance = 0;
    for (size_t i = 0; i < job->count; i++) {
        const ecf_point_state *const at = &job->initial[i];
        const double square = at->u[0] * at->u[0] + at->u[1] * at->u[1] + at->u[2] * at->u[2];
        sum += job->weights[i] * entropy_rate(at, rates[i], middle.s);
        disturbance += job->weights[i] * middle.rho *
                       (square / middle.T + middle.cv * pow(at->state.T / middle.T - 1, 2));
    }
    *production = sum / (job->diffusivity * wavenumber * wavenumber * disturbance);
    return ECF_OK;
}

static ecf_status measure_entropy(ecf_check *check, ecf_error *error)
{
    for (int trial = 0; trial < 2 * SHAPES; trial++) {
        const int shape = trial / 2;
        const bool of_heat = trial % 2;
        ecf_job job;
        double production;
        ECF_TRY(disturb(check, shape, of_heat, &job, error));
        ECF_TRY(find_production(check, &job, &production, error));
        const char *const term = of_heat ? "heat flux" : "viscous stress";
        if (ecf_check_record(check, 0 - production))
            ecf_check_explain(check, "its %s %s entropy, at the rate %.2g, on %s of %s", term,
                              -production > ecf_check_limit(check) ? "destroys" : "produces",
                              fabs(production), shape == NOISE ? "noise" : "the shortest wave",
                              of_heat ? "T" : "the velocity");
        if (shape == ZIGZAG && fabs(production) <= ecf_check_limit(check))
            ecf_check_cover(check, "The viscous terms make no entropy on the shortest wave. Either "
                                   "they do not damp it, as where a central first derivative is "
                                   "taken twice, or its energy is not turned into heat.");
    }
    return ECF_OK;
}

static const ecf_gate gates[] = {
    {
        .name = "order",
        .quantity = "order of the viscous and heat terms, with their cross terms and slopes",
        .measure = measure_order,
        .setup = {.refinements = {16, 24, 34}},
        .plot = ECF_ERROR_BY_CELLS,
        .figure = "viscous",
        .ordinate = "relative error of the viscous rate",
        .bound = ECF_OF_ORDER,
        .or_higher = true,
        .may_be_exact = true,
        .reason = "The order claimed, less 0.25 (0.6 from order 8) for the terms after the leading "
                  "one. No term may be wrong in the limit of fine grids.",
    },
    {
        .name = "conservation",
        .quantity = "change of total mass, momentum and energy in 8 viscous steps",
        .measure = measure_conservation,
        .limit = 1e-11,
        .inexact = {10, 1},
        .reason = "As for invariants/conservation.",
    },
    {
        .name = "entropy",
        .quantity = "relative rate at which the viscous and heat terms destroy entropy",
        .measure = measure_entropy,
        .limit = 1e-8,
        .inexact = {100, 0.75},
        .reason = ECF_VANISHING_STEP_REASON,
    },
};

const ecf_gate_group ecf_outside_viscous_gates = {
    .name = "viscous",
    .title = "Viscous and heat terms",
    ECF_GATES(gates),
    .defaults = &(const ecf_gate){.variants = ECF_EACH_DIMS,
                                  .takes = ECF_ANY_GAS,
                                  .claims = ECF_SOLVER_VISCOUS},
};
