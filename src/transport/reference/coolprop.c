/* Each of CoolProp's kinds of transport term is rewritten in the few parts of correlation.h. */
#include "base/error.h"
#include "text/json.h"
#include "transport/reference/correlation.h"

#include <math.h>
#include <string.h>

typedef struct {
    const ecf_fluid *fluid;
    const json_t *root, *model, *entry; /* the whole text, one property, and one of its parts */
    ecf_viscosity_correlation *viscosity;
    ecf_conductivity_correlation *conductivity;
    ecf_error *error;
} reader;

/* ---- Numbers --------------------------------------------------------------------------------- */

static ecf_status take_positive(const reader *r, const json_t *object, const char *key,
                                double *value)
{
    *value = ecf_json_get_number(object, key);
    if (*value > 0)
        return ECF_OK;
    return ECF_FAIL(r->error, ECF_INVALID, "'%s' is missing, or is not a positive number", key);
}

static ecf_status take_optional(const reader *r, const char *key, double otherwise, double *value)
{
    *value = otherwise;
    return json_object_get(r->entry, key) ? take_positive(r, r->entry, key, value) : ECF_OK;
}

static ecf_status take_item(const reader *r, const char *key, size_t index, double *value)
{
    const json_t *const item = json_array_get(json_object_get(r->entry, key), index);
    *value = json_number_value(item);
    if (json_is_number(item))
        return ECF_OK;
    return ECF_FAIL(r->error, ECF_INVALID, "item %zu of '%s' is missing, or is not a number",
                    index + 1, key);
}

/* The keys of the lists that hold a series. One that is NULL stands for zeros. */
typedef struct {
    const char *n, *d, *t, *g, *l;
    bool powers_of_T;   /* t is the power of 1/τ */
    bool positive_sign; /* the factor is exp(+g δ^l) */
    size_t first;       /* item */
} layout;

static ecf_status take_term(const reader *r, const layout *keys, size_t i,
                            struct ecf_series_term *term)
{
    const char *const names[] = {keys->n, keys->d, keys->t, keys->g, keys->l};
    double x[ECF_COUNT(names)] = {0};
    for (size_t k = 0; k < ECF_COUNT(names); k++)
        if (names[k])
            ECF_TRY(take_item(r, names[k], i, &x[k]));
    *term = (struct ecf_series_term){x[0], x[1], keys->powers_of_T ? -x[2] : x[2],
                                     keys->positive_sign ? -x[3] : x[3], x[4]};
    return ECF_OK;
}

static ecf_status take_series(const reader *r, layout keys, double rho, double T,
                              ecf_power_series *series)
{
    const size_t count = json_array_size(json_object_get(r->entry, keys.n));
    if (count == 0 || count > ECF_SERIES_TERMS_MAX)
        return ECF_FAIL(r->error, ECF_INVALID, "'%s' must list from 1 to %d numbers", keys.n,
                        ECF_SERIES_TERMS_MAX);
    *series = (ecf_power_series){.rho = rho, .T = T};
    struct ecf_series_term *next = series->terms;
    for (size_t i = keys.first; i < count; i++) {
        ECF_TRY(take_term(r, &keys, i, next));
        next += next->n != 0;
    }
    return ECF_OK;
}

/* ---- Viscosity ------------------------------------------------------------------------------- */

static ecf_status take_molecule(const reader *r, double *sigma, double *epsilon)
{
    ECF_TRY(take_positive(r, r->model, "sigma_eta", sigma));
    return take_positive(r, r->model, "epsilon_over_k", epsilon);
}

static ecf_status kinetic_theory(const reader *r)
{
    ecf_dilute_viscosity *const dilute = &r->viscosity->dilute;
    dilute->kind = ECF_DILUTE_LENNARD_JONES;
    dilute->C = 26.692e-9;
    dilute->molar_mass = r->fluid->molar_mass;
    return take_molecule(r, &dilute->sigma, &dilute->epsilon);
}

static ecf_status collision_integral(const reader *r)
{
    ecf_dilute_viscosity *const dilute = &r->viscosity->dilute;
    dilute->kind = ECF_DILUTE_FITTED_INTEGRAL;
    ECF_TRY(take_positive(r, r->entry, "C", &dilute->C));
    ECF_TRY(take_positive(r, r->entry, "molar_mass", &dilute->molar_mass));
    ecf_power_series fit;
    ECF_TRY(take_series(r, (layout){.n = "a", .t = "t"}, 1, 1, &fit));
    for (size_t i = 0; i < ECF_SERIES_TERMS_MAX && fit.terms[i].n != 0; i++) {
        const double power = fit.terms[i].t;
        if (power < 0 || power >= ECF_COLLISION_TERMS || power != floor(power))
            return ECF_FAIL(r->error, ECF_INVALID, "'t' must hold whole numbers from 0 to %d",
                            ECF_COLLISION_TERMS - 1);
        dilute->a[(int)power] += fit.terms[i].n;
    }
    return take_molecule(r, &dilute->sigma, &dilute->epsilon);
}

static ecf_status dilute_powers(const reader *r, double T)
{
    return take_series(r, (layout){.n = "a", .t = "t", .powers_of_T = true}, 1, T,
                       &r->viscosity->dilute.series);
}

static ecf_status powers_of_T(const reader *r)
{
    return dilute_powers(r, 1);
}

static ecf_status powers_of_Tr(const reader *r)
{
    double T;
    ECF_TRY(take_positive(r, r->entry, "T_reducing", &T));
    return dilute_powers(r, T);
}

static ecf_status rainwater_friend(const reader *r)
{
    double sigma, epsilon;
    ECF_TRY(take_molecule(r, &sigma, &epsilon));
    ecf_power_series *const series = &r->viscosity->initial_density;
    ECF_TRY(take_series(r, (layout){.n = "b", .t = "t", .powers_of_T = true},
                        r->fluid->molar_mass / (ECF_AVOGADRO * sigma * sigma * sigma), epsilon,
                        series));
    for (size_t i = 0; i < ECF_SERIES_TERMS_MAX; i++)
        series->terms[i].d = 1;
    return ECF_OK;
}

static ecf_status batschinski_hildebrand(const reader *r)
{
    double rho, T;
    ECF_TRY(take_positive(r, r->entry, "rhomolar_reduce", &rho));
    ECF_TRY(take_positive(r, r->entry, "T_reduce", &T));
    rho *= r->fluid->molar_mass;
    const layout residual = {"a", "d1", "t1", "gamma", "l", .positive_sign = true};
    ecf_free_volume *const volume = &r->viscosity->free_volume;
    ECF_TRY(take_series(r, residual, rho, T, &r->viscosity->residual));
    ECF_TRY(take_series(r, (layout){.n = "f", .d = "d2", .t = "t2"}, rho, T, &volume->f));
    ECF_TRY(take_series(r, (layout){.n = "g", .t = "h"}, rho, T, &volume->g));
    return take_series(r, (layout){.n = "p", .t = "q"}, rho, T, &volume->p);
}

static ecf_status friction_theory(const reader *r)
{
    static const struct {
        const char *A, *N; /* the first term has N = 1 */
        ecf_friction_pressure pressure;
        int power;
        bool required;
    } keys[] = {
        {"Ai", NULL, ECF_FRICTION_IDEAL, 1, true},
        {"Aii", "Nii", ECF_FRICTION_IDEAL, 2, false},
        {"Ar", "Nr", ECF_FRICTION_EXCESS, 1, true},
        {"Adrdr", "Nrr", ECF_FRICTION_EXCESS, 2, false},
        {"Arr", "Nrr", ECF_FRICTION_REPULSIVE, 2, false},
        {"Arrr", "Nrrr", ECF_FRICTION_REPULSIVE, 3, false},
        {"Aa", "Na", ECF_FRICTION_ATTRACTIVE, 1, true},
        {"Aaa", "Naa", ECF_FRICTION_ATTRACTIVE, 2, true},
        {"Aaaa", "Naaa", ECF_FRICTION_ATTRACTIVE, 3, false},
    };
    ecf_friction *const theory = &r->viscosity->friction;
    _Static_assert(ECF_COUNT(keys) < ECF_COUNT(theory->terms), "the list needs room for its end");
    r->viscosity->own = ECF_VISCOSITY_FRICTION;
    ECF_TRY(take_positive(r, r->entry, "T_reduce", &theory->T));
    ECF_TRY(take_positive(r, r->entry, "c1", &theory->c1));
    ECF_TRY(take_positive(r, r->entry, "c2", &theory->c2));
    if (!json_object_get(r->entry, "Arr") == !json_object_get(r->entry, "Adrdr"))
        return ECF_FAIL(r->error, ECF_INVALID, "it needs one of 'Arr' and 'Adrdr'");
    struct ecf_friction_term *term = theory->terms;
    for (size_t k = 0; k < ECF_COUNT(keys); k++) {
        if (!keys[k].required && !json_object_get(r->entry, keys[k].A))
            continue;
        *term = (struct ecf_friction_term){keys[k].pressure, keys[k].power, .N = 1};
        for (size_t i = 0; i < ECF_COUNT(term->A); i++)
            ECF_TRY(take_item(r, keys[k].A, i, &term->A[i]));
        if (keys[k].N)
            ECF_TRY(take_positive(r, r->entry, keys[k].N, &term->N));
        term++;
    }
    return ECF_OK;
}

/* ---- Conductivity ---------------------------------------------------------------------------- */

static ecf_status ratio_of_polynomials(const reader *r)
{
    double T;
    ECF_TRY(take_positive(r, r->entry, "T_reducing", &T));
    ECF_TRY(take_series(r, (layout){.n = "A", .t = "n", .powers_of_T = true}, 1, T,
                        &r->conductivity->dilute));
    return take_series(r, (layout){.n = "B", .t = "m", .powers_of_T = true}, 1, T,
                       &r->conductivity->divisor);
}

/* The first coefficient multiplies μ° in μPa s. */
static ecf_status eta0_and_poly(const reader *r)
{
    ECF_TRY(take_item(r, "A", 0, &r->conductivity->per_viscosity));
    r->conductivity->per_viscosity *= 1e6;
    return take_series(r, (layout){.n = "A", .t = "t", .first = 1}, 1,
                       r->fluid->reducing_temperature, &r->conductivity->dilute);
}

static ecf_status polynomial(const reader *r)
{
    double rho, T;
    ECF_TRY(take_positive(r, r->entry, "rhomass_reducing", &rho));
    ECF_TRY(take_positive(r, r->entry, "T_reducing", &T));
    return take_series(r, (layout){.n = "B", .d = "d", .t = "t"}, rho, T,
                       &r->conductivity->residual);
}

static ecf_status polynomial_and_exponential(const reader *r)
{
    return take_series(r, (layout){"A", "d", "t", "gamma", .l = "l"}, r->fluid->reducing_density,
                       r->fluid->reducing_temperature, &r->conductivity->residual);
}

/* The defaults are CoolProp's, after Perkins et al., Int. J. Thermophys. 34, 191 (2013). */
static ecf_status olchowy_sengers(const reader *r)
{
    ecf_crossover *const crossover = &r->conductivity->crossover;
    double nu, gamma;
    ECF_TRY(take_optional(r, "R0", 1.03, &crossover->R_D));
    ECF_TRY(take_optional(r, "qD", 2e9, &crossover->q_D));
    ECF_TRY(take_optional(r, "zeta0", 1.94e-10, &crossover->xi0));
    ECF_TRY(take_optional(r, "GAMMA", 0.0496, &crossover->Gamma));
    ECF_TRY(take_optional(r, "T_ref", 1.5 * r->fluid->reducing_temperature, &crossover->T_far));
    ECF_TRY(take_optional(r, "nu", 0.63, &nu));
    ECF_TRY(take_optional(r, "gamma", 1.239, &gamma));
    crossover->exponent = nu / gamma;
    crossover->rho_c = r->fluid->reducing_density;
    return take_positive(r, r->root, "reducing_pressure", &crossover->pc);
}

/* ---- The kinds that a file only names -------------------------------------------------------- */

static ecf_status dilute_carbon_dioxide(const reader *r)
{
    r->viscosity->dilute.kind = ECF_DILUTE_CARBON_DIOXIDE;
    return ECF_OK;
}

static ecf_status dense_carbon_dioxide(const reader *r)
{
    r->viscosity->own = ECF_VISCOSITY_CARBON_DIOXIDE;
    return ECF_OK;
}

static ecf_status dense_hydrogen(const reader *r)
{
    r->viscosity->own = ECF_VISCOSITY_HYDROGEN;
    return ECF_OK;
}

static ecf_status water_viscosity(const reader *r)
{
    r->viscosity->own = ECF_VISCOSITY_WATER;
    return ECF_OK;
}

static ecf_status water_conductivity(const reader *r)
{
    *r->conductivity = ecf_correlation_find("H2O")->conductivity;
    return ECF_OK;
}

static ecf_status methane_conductivity(const reader *r)
{
    r->conductivity->own = ECF_CONDUCTIVITY_METHANE;
    return ECF_OK;
}

static ecf_status carbon_dioxide_conductivity(const reader *r)
{
    r->conductivity->dilute = ecf_correlation_find("CO2")->conductivity.dilute;
    r->conductivity->divisor = ecf_correlation_find("CO2")->conductivity.divisor;
    return ECF_OK;
}

static ecf_status no_enhancement(const reader *r)
{
    r->conductivity->crossover.R_D = 0;
    return ECF_OK;
}

/* ---- The whole ------------------------------------------------------------------------------- */

typedef struct {
    const char *property, *part; /* no part: the whole property */
    const char *name;            /* under the key "hardcoded" or "type" */
    ecf_status (*take)(const reader *r);
} kind;

static const kind kinds[] = {
    {"viscosity", "", "Water", water_viscosity},
    {"viscosity", "dilute", "kinetic_theory", kinetic_theory},
    {"viscosity", "dilute", "collision_integral", collision_integral},
    {"viscosity", "dilute", "powers_of_T", powers_of_T},
    {"viscosity", "dilute", "powers_of_Tr", powers_of_Tr},
    {"viscosity", "dilute", "CarbonDioxideLaeseckeJPCRD2017", dilute_carbon_dioxide},
    {"viscosity", "initial_density", "Rainwater-Friend", rainwater_friend},
    {"viscosity", "higher_order", "modified_Batschinski_Hildebrand", batschinski_hildebrand},
    {"viscosity", "higher_order", "friction_theory", friction_theory},
    {"viscosity", "higher_order", "CarbonDioxideLaeseckeJPCRD2017", dense_carbon_dioxide},
    {"viscosity", "higher_order", "Hydrogen", dense_hydrogen},
    {"conductivity", "", "Water", water_conductivity},
    {"conductivity", "", "Methane", methane_conductivity},
    {"conductivity", "dilute", "ratio_of_polynomials", ratio_of_polynomials},
    {"conductivity", "dilute", "eta0_and_poly", eta0_and_poly},
    {"conductivity", "dilute", "CarbonDioxideHuberJPCRD2016", carbon_dioxide_conductivity},
    {"conductivity", "residual", "polynomial", polynomial},
    {"conductivity", "residual", "polynomial_and_exponential", polynomial_and_exponential},
    {"conductivity", "critical", "simplified_Olchowy_Sengers", olchowy_sengers},
    {"conductivity", "critical", "None", no_enhancement},
};

static const char *kind_of(const json_t *entry)
{
    return ecf_json_get_text(entry, json_object_get(entry, "hardcoded") ? "hardcoded" : "type");
}

static ecf_status take_part(const reader *r, const char *property, const char *part)
{
    const char *const name = kind_of(r->entry), *const dot = *part ? "." : "";
    for (const kind *k = kinds; k < kinds + ECF_COUNT(kinds); k++) {
        if (strcmp(property, k->property) != 0 || strcmp(part, k->part) != 0 ||
            strcmp(name, k->name) != 0)
            continue;
        const ecf_status status = k->take(r);
        if (status != ECF_OK)
            ecf_error_prepend(r->error, "%s%s%s, of the kind '%s': ", property, dot, part, name);
        return status;
    }
    return ECF_FAIL(r->error, ECF_INVALID, "%s%s%.40s is of the kind '%.80s', which ecflux lacks",
                    property, dot, part, name);
}

/* Adds the reader's message to the list of faults. */
static void note_fault(const reader *r, ecf_error *faults)
{
    ecf_error_append(faults, "%s%s", *faults->message ? "; " : "", r->error->message);
}

/* Of several models CoolProp takes the first. Every object in a model is one of its parts. */
static void take_property(reader r, const char *property, ecf_error *faults)
{
    json_t *model = json_object_get(r.root, property);
    if (json_is_array(model))
        model = json_array_get(model, 0);
    r.model = r.entry = model;
    if (*kind_of(model)) {
        if (take_part(&r, property, "") != ECF_OK)
            note_fault(&r, faults);
        return;
    }
    if (!json_is_object(json_object_get(model, "dilute"))) {
        ecf_error_set(r.error, "it has no correlation of the %s%s", model ? "dilute gas's " : "",
                      property);
        note_fault(&r, faults);
        return;
    }
    for (void *at = json_object_iter(model); at; at = json_object_iter_next(model, at)) {
        r.entry = json_object_iter_value(at);
        if (json_is_object(r.entry) && take_part(&r, property, json_object_iter_key(at)) != ECF_OK)
            note_fault(&r, faults);
    }
}

ecf_status ecf_correlation_parse(const ecf_fluid *fluid, ecf_correlation *correlation,
                                 ecf_error *error)
{
    const char *const text = *fluid->transport_correlations ? fluid->transport_correlations : "{}";
    json_error_t cause;
    json_t *const root = json_loads(text, 0, &cause);
    if (!root)
        return ECF_FAIL(error, ECF_INVALID, "transport_correlations is damaged at column %d: %s",
                        cause.column, cause.text);
    *correlation = (ecf_correlation){0};
    ecf_error fault, faults = {""};
    const reader r = {.fluid = fluid,
                      .root = root,
                      .viscosity = &correlation->viscosity,
                      .conductivity = &correlation->conductivity,
                      .error = &fault};
    if (json_object_get(root, "too_long")) {
        ecf_error_set(&faults, "its TRANSPORT is longer than %zu bytes",
                      sizeof fluid->transport_correlations - 1);
    } else {
        take_property(r, "viscosity", &faults);
        take_property(r, "conductivity", &faults);
    }
    json_decref(root);
    return *faults.message ? ECF_FAIL(error, ECF_INVALID, "%.700s", faults.message) : ECF_OK;
}
