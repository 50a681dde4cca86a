#include "verify/gates/thermo/measures.h"

#include "verify/gates/instruments/region.h"
#include "verify/gates/instruments/sizes.h"

#include <gsl/gsl_integration.h>
#include <math.h>

enum {
    PATHS = 400,
    MOST_CALLS = 8000 /* of the gas in one quadrature; a path with two kinks takes about 2000 */
};

/* ---- The identities -------------------------------------------------------------------------- */

/* d(potential) = by_rho d ln ρ + by_T d ln T */
typedef struct {
    double potential, by_rho, by_T;
} differential;

/* `sizes` gives those of the same three terms. */
typedef struct {
    const char *statement;
    differential (*terms)(const ecf_point *x);
    differential (*sizes)(const ecf_point *x, ecf_sizes of);
} identity;

static differential helmholtz_terms(const ecf_point *x)
{
    return (differential){x->e - x->T * x->s, x->p / x->rho, -x->T * x->s};
}

static differential helmholtz_sizes(const ecf_point *x, ecf_sizes of)
{
    return (differential){of.e + x->T * of.s, of.p / x->rho, x->T * of.s};
}

static differential entropy_terms(const ecf_point *x)
{
    return (differential){x->s, -x->dp_dT / x->rho, x->cv};
}

static differential entropy_sizes(const ecf_point *x, ecf_sizes of)
{
    return (differential){of.s, of.p / (x->rho * x->T), of.e / x->T};
}

static differential energy_terms(const ecf_point *x)
{
    return (differential){x->e, (x->p - x->T * x->dp_dT) / x->rho, x->T * x->cv};
}

static differential energy_sizes(const ecf_point *x, ecf_sizes of)
{
    return (differential){of.e, of.p / x->rho, of.e};
}

static differential pressure_terms(const ecf_point *x)
{
    return (differential){x->p, x->rho * x->dp_drho, x->T * x->dp_dT};
}

static differential pressure_sizes(const ecf_point *x, ecf_sizes of)
{
    (void)x;
    return (differential){of.p, of.p, of.p};
}

/* T ds = de − p/ρ² dρ, by parts so that it needs no derivative. Its residual is entropy that the
 * gas makes from nothing, and its size is that by which a run's drift is divided. */
static differential massieu_terms(const ecf_point *x)
{
    return (differential){x->s - x->e / x->T, -x->p / (x->rho * x->T), x->e / x->T};
}

static differential drift_sizes(const ecf_point *x, ecf_sizes of)
{
    (void)x;
    return (differential){of.s / 2, 0, 0};
}

static const identity gibbs = {"d(e - Ts) = -s dT + p/rho^2 drho", helmholtz_terms,
                               helmholtz_sizes};
static const identity drift = {"T ds = de - p/rho^2 drho", massieu_terms, drift_sizes};
static const identity maxwell[] = {
    {"ds = cv/T dT - (dp/dT)/rho^2 drho", entropy_terms, entropy_sizes},
    {"de = cv dT + (p - T dp/dT)/rho^2 drho", energy_terms, energy_sizes},
    {"dp = (dp/dT) dT + (dp/drho) drho", pressure_terms, pressure_sizes},
};

/* ---- One path, straight in ln ρ and ln T ----------------------------------------------------- */

typedef struct {
    const ecf_gas *gas;
    const identity *law;
    ecf_point from, to;
    double rho_span, T_span; /* in logarithms */
    int calls;
    bool undefined;
} path;

static double slope_along(double t, void *context)
{
    path *const line = context;
    if (line->undefined || line->calls++ > MOST_CALLS)
        return 0;
    const ecf_point *const from = &line->from, *const to = &line->to;
    const ecf_point at = t == 1 ? *to
                                : ecf_gas_point(line->gas, from->rho * exp(t * line->rho_span),
                                                from->T * exp(t * line->T_span));
    line->undefined = !ecf_point_is_finite(&at);
    const differential d = line->law->terms(&at);
    return line->undefined ? 0 : d.by_rho * line->rho_span + d.by_T * line->T_span;
}

/* Half of the paths keep ρ or T. One may end in an unstable state, for a fault can make it so. */
static bool draw_path(const ecf_region *region, path *line)
{
    const ecf_node from = {.rho = line->from.rho, .T = line->from.T};
    for (int attempt = 0; attempt < 100; attempt++) {
        ecf_node to = ecf_region_draw(region);
        const double choice = gsl_rng_uniform(region->random);
        to.T = choice < 0.25 ? from.T : to.T;
        to.rho = choice > 0.75 ? from.rho : to.rho;
        if (!ecf_region_joins(region, &from, &to) || (to.rho == from.rho && to.T == from.T))
            continue;
        line->to = ecf_gas_point(region->gas, to.rho, to.T);
        line->rho_span = log(to.rho / from.rho);
        line->T_span = log(to.T / from.T);
        if (ecf_point_is_finite(&line->to))
            return true;
    }
    return false;
}

/* With a declared accuracy, that times this is the most that errors within it could add up to. */
static double size_at(const ecf_check *check, const path *line, const ecf_point *end)
{
    const differential size = line->law->sizes(end, ecf_sizes_for(check, end));
    return size.potential +
           (size.by_rho * fabs(line->rho_span) + size.by_T * fabs(line->T_span)) / 2;
}

/* CQUAD copes with the kinks of a piecewise cp, and never calls GSL's error handler. A gas too
 * rough for the tolerance gets a wider one, and the error of the quadrature counts against it. */
static double integrate(path *line, double tolerance, gsl_integration_cquad_workspace *workspace)
{
    double integral = NAN;
    for (int attempt = 0; attempt < 8; attempt++) {
        line->calls = 0;
        gsl_integration_cquad(&(gsl_function){slope_along, line}, 0, 1,
                              tolerance * pow(100, attempt), 0, workspace, &integral, NULL, NULL);
        if (line->calls <= MOST_CALLS)
            return integral;
    }
    return NAN;
}

/* ---- Every path ------------------------------------------------------------------------------ */

typedef struct {
    double residual, change, integral;
    path line;
} worst_path;

/* Each digit is dear on a rough gas, such as a table's slopes. Once a check fails, one will do. */
static double precision_for(const ecf_check *check, const worst_path *worst)
{
    const double limit = ecf_check_limit(check);
    if (worst->residual > limit)
        return worst->residual / 3;
    return limit > check->declared.accuracy && check->declared.accuracy > 0 ? limit / 10
                                                                            : limit / 100;
}

static void release_workspace(void *workspace)
{
    gsl_integration_cquad_workspace_free(workspace);
}

static ecf_status find_worst(ecf_check *check, const ecf_region *region, const identity *law,
                             worst_path *worst, ecf_error *error)
{
    gsl_integration_cquad_workspace *const workspace = gsl_integration_cquad_workspace_alloc(200);
    ECF_TRY(ecf_check_own(check, workspace, release_workspace, error));
    *worst = (worst_path){.residual = -1};
    size_t tried = 0;
    for (size_t i = 0; i < PATHS; i++) {
        path line = {.gas = region->gas, .law = law, .from = region->sample[i]};
        if (!draw_path(region, &line))
            continue;
        const double size = size_at(check, &line, &line.from) + size_at(check, &line, &line.to);
        const double change = law->terms(&line.to).potential - law->terms(&line.from).potential;
        const double integral = integrate(&line, precision_for(check, worst) * size, workspace);
        const double residual = fabs(change - integral) / size;
        if (line.undefined)
            continue;
        tried++;
        if (residual > worst->residual || isnan(residual))
            *worst = (worst_path){residual, change, integral, line};
    }
    if (tried < PATHS / 4)
        return ECF_FAIL(error, ECF_INVALID,
                        "the gas is defined along only %zu of %d paths between its states", tried,
                        PATHS);
    return ECF_OK;
}

static ecf_status test_identity(ecf_check *check, const ecf_region *region, const identity *law,
                                ecf_error *error)
{
    worst_path worst;
    ECF_TRY(find_worst(check, region, law, &worst, error));
    const bool may_be_table =
        check->users_gas && !check->gas->cubic && check->declared.accuracy == 0;
    if (ecf_check_record(check, worst.residual))
        ecf_check_explain(check,
                          "%s\nthe left side integrates to %.17g and the right to %.17g\n"
                          "from rho = %.17g, T = %.17g\nto   rho = %.17g, T = %.17g%s",
                          law->statement, worst.change, worst.integral, worst.line.from.rho,
                          worst.line.from.T, worst.line.to.rho, worst.line.to.T,
                          may_be_table && worst.residual > ecf_check_limit(check)
                              ? "\nif the gas is a table or a fit, declare its --accuracy"
                              : "");
    return ECF_OK;
}

ecf_status ecf_measure_gibbs(ecf_check *check, ecf_error *error)
{
    ecf_region *region;
    ECF_TRY(ecf_region_create(check, check->gas, &region, error));
    ecf_region_cover(region, check);
    ECF_TRY(test_identity(check, region, &gibbs, error));
    if (check->declared.accuracy == 0)
        return ECF_OK;
    worst_path worst;
    ECF_TRY(find_worst(check, region, &drift, &worst, error));
    ecf_check_cover(check,
                    "The gas is declared accurate to %g, and is consistent to %.2g. With any flux, "
                    "that allows a relative entropy drift of about %.2g each time the flow passes "
                    "from one of those states to another.",
                    check->declared.accuracy, check->value, worst.residual);
    return ECF_OK;
}

ecf_status ecf_measure_maxwell(ecf_check *check, ecf_error *error)
{
    ecf_region *region;
    ECF_TRY(ecf_region_create(check, check->gas, &region, error));
    ecf_region_cover(region, check);
    for (size_t i = 0; i < ECF_COUNT(maxwell); i++)
        ECF_TRY(test_identity(check, region, &maxwell[i], error));
    return ECF_OK;
}
