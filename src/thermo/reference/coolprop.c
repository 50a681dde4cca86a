/* Each of CoolProp's types of term is rewritten in the few kinds of terms.h. */
#include "thermo/reference/coolprop.h"

#include "base/format.h"
#include "text/json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Keys ------------------------------------------------------------------------------------ */

static bool is_among(const char *key, const char *const *keys, size_t count)
{
    for (size_t i = 0; i < count && keys[i]; i++)
        if (strcmp(key, keys[i]) == 0)
            return true;
    return false;
}

/* A key that is not understood may change the equation, unless it holds a remark. */
static bool is_remark(const char *key, const json_t *value)
{
    return json_is_string(value) || json_is_null(value) || *key == '_';
}

static ecf_status refuse_key(const char *place, const char *key, ecf_error *error)
{
    return ECF_FAIL(error, ECF_INVALID,
                    "the key '%s%.80s' is unknown, and may change the equation; if it does not, "
                    "start its name with _",
                    place, key);
}

/* ---- Terms ----------------------------------------------------------------------------------- */

/* One term's numbers, in the order of its type's keys. */
typedef ecf_status translator(const double *x, ecf_fluid *fluid, ecf_error *error);

#define ADD(kind, ...)                                                                             \
    ecf_terms_add(fluid->terms, (ecf_term){ECF_TERM_##kind, {{__VA_ARGS__}}}, error)

static ecf_status add_line(const double *x, ecf_fluid *fluid, ecf_error *error)
{
    ECF_TRY(ADD(IDEAL_POWER, x[0], 0));
    return ADD(IDEAL_POWER, x[1], 1);
}

static ecf_status add_einstein(const double *x, ecf_fluid *fluid, ecf_error *error)
{
    return ADD(EINSTEIN, x[0], -x[1], 1, -1);
}

static ecf_status add_einstein_in_kelvin(const double *x, ecf_fluid *fluid, ecf_error *error)
{
    return ADD(EINSTEIN, x[0], -x[1] / x[2], 1, -1);
}

/* The part cp/R = c T^t with T = Tc/τ, and no h or s at T0:  α = (1/T) ∫ cp/R dT − ∫ cp/RT dT. */
static ecf_status add_cp_power(const double *x, ecf_fluid *fluid, ecf_error *error)
{
    const double c = x[0], t = x[1], Tc = x[2], T0 = x[3], log_tau0 = log(Tc / T0);
    if (t == 0) {
        ECF_TRY(ADD(IDEAL_LOG, c, 0));
        return add_line((const double[]){c * (1 - log_tau0), -c * T0 / Tc}, fluid, error);
    }
    if (t == -1) {
        ECF_TRY(ADD(IDEAL_LOG, -c / Tc, 1));
        return add_line((const double[]){-c / T0, c * (1 + log_tau0) / Tc}, fluid, error);
    }
    ECF_TRY(ADD(IDEAL_POWER, -c * pow(Tc, t) / (t * (t + 1)), -t));
    const double line[] = {c * pow(T0, t) / t, -c * pow(T0, t + 1) / (Tc * (t + 1))};
    return add_line(line, fluid, error);
}

static ecf_status add_cp_constant(const double *x, ecf_fluid *fluid, ecf_error *error)
{
    return add_cp_power((const double[]){x[0], 0, x[1], x[2]}, fluid, error);
}

/* x is A, B, C, D, E, Tc and T0. */
static ecf_status add_aly_lee(const double *x, ecf_fluid *fluid, ecf_error *error)
{
    ECF_TRY(add_cp_constant((const double[]){x[0], x[5], x[6]}, fluid, error));
    if (x[1] != 0)
        ECF_TRY(ADD(EINSTEIN, x[1], -2 * x[2] / x[5], 1, -1));
    return x[3] != 0 ? ADD(EINSTEIN, -x[3], -2 * x[4] / x[5], 1, 1) : ECF_OK;
}

static ecf_status add_lemmon(const double *x, ecf_fluid *fluid, ecf_error *error)
{
    return ADD(EXPONENTIAL, x[0], x[1], x[2], x[3], 1, x[4], x[4] != 0 ? 1 : 0);
}

static ecf_status add_gao(const double *x, ecf_fluid *fluid, ecf_error *error)
{
    return ADD(GAO, x[0], x[1], x[2], -x[3], x[4], x[5], x[6], x[7]);
}

/* A key holds a list with a number for each term, or one number for all. */
typedef struct {
    const char *name, *keys[ECF_TERM_NUMBERS_MAX];
    ecf_term_kind kind; /* if the numbers serve as they are */
    translator *translate;
    size_t list_is_one_term; /* the length of the first key's list, in such a type */
} term_type;

#define IDEAL "IdealGasHelmholtz"
#define RESIDUAL "ResidualHelmholtz"

static const term_type types[] = {
    {IDEAL "Lead", {"a1", "a2"}, .translate = add_line},
    {IDEAL "EnthalpyEntropyOffset", {"a1", "a2"}, .translate = add_line},
    {IDEAL "LogTau", {"a"}, .kind = ECF_TERM_IDEAL_LOG},
    {IDEAL "Power", {"n", "t"}, .kind = ECF_TERM_IDEAL_POWER},
    {IDEAL "PlanckEinstein", {"n", "t"}, .translate = add_einstein},
    {IDEAL "PlanckEinsteinFunctionT", {"n", "v", "Tcrit"}, .translate = add_einstein_in_kelvin},
    {IDEAL "PlanckEinsteinGeneralized", {"n", "t", "c", "d"}, .kind = ECF_TERM_EINSTEIN},
    {IDEAL "CP0PolyT", {"c", "t", "Tc", "T0"}, .translate = add_cp_power},
    {IDEAL "CP0Constant", {"cp_over_R", "Tc", "T0"}, .translate = add_cp_constant},
    {IDEAL "CP0AlyLee", {"c", "Tc", "T0"}, .translate = add_aly_lee, .list_is_one_term = 5},
    {RESIDUAL "Power", {"n", "d", "t", "l"}, .kind = ECF_TERM_POWER},
    {RESIDUAL "Exponential", {"n", "d", "t", "l", "g"}, .kind = ECF_TERM_EXPONENTIAL},
    {RESIDUAL "DoubleExponential",
     {"n", "d", "t", "ld", "gd", "lt", "gt"},
     .kind = ECF_TERM_EXPONENTIAL},
    {RESIDUAL "Lemmon2005", {"n", "d", "t", "l", "m"}, .translate = add_lemmon},
    {RESIDUAL "Gaussian",
     {"n", "d", "t", "eta", "epsilon", "beta", "gamma"},
     .kind = ECF_TERM_GAUSSIAN},
    {RESIDUAL "GaoB",
     {"n", "d", "t", "eta", "epsilon", "beta", "gamma", "b"},
     .translate = add_gao},
    {RESIDUAL "NonAnalytic",
     {"n", "a", "b", "beta", "A", "B", "C", "D"},
     .kind = ECF_TERM_CRITICAL},
};

static ecf_status take_number(const json_t *entry, const char *key, size_t index, size_t count,
                              double *number, ecf_error *error)
{
    const json_t *value = json_object_get(entry, key);
    if (json_is_array(value) && json_array_size(value) != count)
        return ECF_FAIL(error, ECF_INVALID, "'%s' has %zu numbers, and should have %zu", key,
                        json_array_size(value), count);
    if (json_is_array(value))
        value = json_array_get(value, index);
    if (!json_is_number(value))
        return ECF_FAIL(error, ECF_INVALID, "'%s' %s", key,
                        value ? "holds something other than a number" : "is missing");
    *number = json_number_value(value);
    return ECF_OK;
}

static ecf_status add_term(const json_t *entry, const term_type *type, size_t index, size_t count,
                           ecf_fluid *fluid, ecf_error *error)
{
    ecf_term term = {.kind = type->kind};
    double *next = term.numbers;
    for (size_t i = 0; i < type->list_is_one_term; i++)
        ECF_TRY(take_number(entry, type->keys[0], i, type->list_is_one_term, next++, error));
    for (size_t k = type->list_is_one_term > 0; k < ECF_COUNT(type->keys) && type->keys[k]; k++)
        ECF_TRY(take_number(entry, type->keys[k], index, count, next++, error));
    return type->translate ? type->translate(term.numbers, fluid, error)
                           : ecf_terms_add(fluid->terms, term, error);
}

static ecf_status add_entry(const json_t *entry, const char *family, ecf_fluid *fluid,
                            ecf_error *error)
{
    const char *const name = ecf_json_get_text(entry, "type");
    const term_type *type = types;
    while (type < types + ECF_COUNT(types) && strcmp(name, type->name) != 0)
        type++;
    if (type == types + ECF_COUNT(types) || strncmp(name, family, strlen(family)) != 0)
        return ECF_FAIL(error, ECF_INVALID, "unknown type of term");
    const json_t *const first = json_object_get(entry, type->keys[0]);
    const size_t count =
        json_is_array(first) && !type->list_is_one_term ? json_array_size(first) : 1;
    if (count == 0 && json_array_size(json_object_get(entry, "t")) > 0)
        return ECF_FAIL(error, ECF_INVALID, "'%s' is empty", type->keys[0]);
    for (size_t i = 0; i < count; i++)
        ECF_TRY(add_term(entry, type, i, count, fluid, error));

    /* Some ideal terms note the constants with which they were converted. */
    static const char *const noted[] = {"R", "T0"};
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)entry, key, value)
        if (!is_remark(key, value) && !is_among(key, type->keys, ECF_COUNT(type->keys)) &&
            !(strcmp(family, IDEAL) == 0 && is_among(key, noted, ECF_COUNT(noted))))
            return refuse_key("", key, error);
    return ECF_OK;
}

static ecf_status add_part(const json_t *equation, const char *key, const char *family,
                           ecf_fluid *fluid, ecf_error *error)
{
    const json_t *const entries = json_object_get(equation, key);
    if (json_array_size(entries) == 0)
        return ECF_FAIL(error, ECF_INVALID, "EOS[0].%s is missing, or lists no terms", key);
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *const entry = json_array_get(entries, i);
        if (add_entry(entry, family, fluid, error) != ECF_OK) {
            ecf_error_prepend(error, "EOS[0].%s[%zu], of type '%.80s': ", key, i,
                              ecf_json_get_text(entry, "type"));
            return ECF_INVALID;
        }
    }
    return ECF_OK;
}

/* The lead term brings ln Δ, which every equation here has once. */
static ecf_status check_lead(const json_t *equation, ecf_error *error)
{
    const json_t *const entries = json_object_get(equation, "alpha0");
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(entries); i++)
        count += strcmp(ecf_json_get_text(json_array_get(entries, i), "type"), IDEAL "Lead") == 0;
    if (count == 1)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "EOS[0].alpha0 needs one " IDEAL "Lead, and has %zu",
                    count);
}

/* Multiplies the terms so far, which are the ideal gas's. CoolProp multiplies ln Δ too, but in s
 * and not in p. Here ln Δ stays, since s must agree with p. */
static ecf_status apply_prefactor(const json_t *equation, ecf_fluid *fluid, ecf_error *error)
{
    const json_t *const factor = json_object_get(equation, "alpha0_prefactor");
    if (factor && !(json_number_value(factor) > 0))
        return ECF_FAIL(error, ECF_INVALID, "EOS[0].alpha0_prefactor must be a number above 0");
    for (size_t i = 0; factor && i < ecf_terms_count(fluid->terms); i++)
        fluid->terms[i].ideal.n *= json_number_value(factor);
    return ECF_OK;
}

static ecf_status check_keys(const json_t *equation, ecf_error *error)
{
    /* The last two only speed up CoolProp's own searches. */
    static const char *const known[] = {"alpha0",         "alpha0_prefactor",
                                        "alphar",         "molar_mass",
                                        "gas_constant",   "acentric",
                                        "STATES",         "Ttriple",
                                        "ptriple",        "T_max",
                                        "p_max",          "pseudo_pure",
                                        "SUPERANCILLARY", "critical_region_splines"};
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)equation, key, value)
        if (!is_remark(key, value) && !is_among(key, known, ECF_COUNT(known)))
            return refuse_key("EOS[0].", key, error);
    return ECF_OK;
}

/* ---- Constants ------------------------------------------------------------------------------- */

/* By their letters and digits, so that J/(mol K) is J/mol/K. */
static bool same_unit(const char *first, const char *second)
{
    static const char punctuation[] = " /()^*.-";
    for (;; first++, second++) {
        first += strspn(first, punctuation);
        second += strspn(second, punctuation);
        if (!*first || *first != *second)
            return *first == *second;
    }
}

static ecf_status take_constants(const json_t *root, const json_t *equation, ecf_fluid *fluid,
                                 ecf_error *error)
{
    const json_t *const states = json_object_get(equation, "STATES");
    const json_t *const reducing = json_object_get(states, "reducing");
    const json_t *const critical = json_object_get(json_object_get(root, "STATES"), "critical");
    const struct {
        const json_t *object;
        const char *place, *key, *unit;
        double *value;
    } required[] = {
        {equation, "EOS[0]", "molar_mass", "kg/mol", &fluid->molar_mass},
        {equation, "EOS[0]", "gas_constant", "J/mol/K", &fluid->molar_gas_constant},
        {equation, "EOS[0]", "acentric", "-", &fluid->acentric_factor},
        {reducing, "EOS[0].STATES.reducing", "T", "K", &fluid->reducing_temperature},
        {reducing, "EOS[0].STATES.reducing", "rhomolar", "mol/m^3", &fluid->reducing_density},
        {critical, "STATES.critical", "T", "K", &fluid->critical_temperature},
        {critical, "STATES.critical", "p", "Pa", &fluid->critical_pressure},
        {critical, "STATES.critical", "rhomolar", "mol/m^3", &fluid->critical_density},
    };
    for (size_t i = 0; i < ECF_COUNT(required); i++) {
        const char *const place = required[i].place, *const key = required[i].key;
        *required[i].value = ecf_json_get_number(required[i].object, key);
        if (isnan(*required[i].value))
            return ECF_FAIL(error, ECF_INVALID, "%s.%s is missing, or is not a number", place, key);
        const char *const unit =
            ecf_json_get_text(required[i].object, ecf_format("%s_units", key).text);
        if (*unit && !same_unit(unit, required[i].unit))
            return ECF_FAIL(error, ECF_INVALID, "%s.%s_units is '%.40s', and must be '%s'", place,
                            key, unit, required[i].unit);
    }
    if (json_is_true(json_object_get(equation, "pseudo_pure")))
        fluid->pseudo_pure = 1;
    fluid->reducing_density *= fluid->molar_mass;
    fluid->critical_density *= fluid->molar_mass;

    /* Some equations stop well above the triple point. */
    fluid->reference_min_temperature =
        ecf_given_or(ecf_json_get_number(json_object_get(states, "sat_min_liquid"), "T"),
                     ecf_json_get_number(equation, "Ttriple"));
    fluid->reference_max_temperature = ecf_json_get_number(equation, "T_max");
    fluid->reference_max_pressure = ecf_json_get_number(equation, "p_max");
    return ECF_OK;
}

/* A name goes into case files, so it is kept to one line. */
static void take_name(const json_t *root, ecf_fluid *fluid)
{
    const char *const name = ecf_json_get_text(json_object_get(root, "INFO"), "NAME");
    snprintf(fluid->name, sizeof fluid->name, "%s", name);
    for (char *c = fluid->name; *c; c++)
        if (*c < ' ' || *c > '~')
            *c = '?';
}

/* One that has no room is marked, and does not keep the gas from being used. */
static ecf_status take_transport(const json_t *root, const json_t *equation, ecf_fluid *fluid,
                                 ecf_error *error)
{
    json_t *const transport = json_object_get(root, "TRANSPORT");
    if (json_object_size(transport) == 0)
        return ECF_OK;
    const json_t *const reducing = json_object_get(json_object_get(equation, "STATES"), "reducing");
    ecf_json_set_number(transport, "reducing_pressure", ecf_json_get_number(reducing, "p"));
    char *const text = json_dumps(transport, JSON_COMPACT | JSON_ENSURE_ASCII | JSON_SORT_KEYS);
    if (!text)
        return ECF_FAIL_MEMORY(error);
    const size_t size = sizeof fluid->transport_correlations;
    snprintf(fluid->transport_correlations, size, "%s",
             strlen(text) < size ? text : "{\"too_long\":true}");
    free(text);
    return ECF_OK;
}

static ecf_status take_fluid(const json_t *root, ecf_fluid *fluid, ecf_error *error)
{
    /* CoolProp's get_fluid_param_string(name, "JSON") gives a list of one fluid. */
    if (json_array_size(root) > 1)
        return ECF_FAIL(error, ECF_INVALID, "this JSON file lists %zu items: give one fluid",
                        json_array_size(root));
    if (json_is_array(root))
        root = json_array_get(root, 0);
    const json_t *const equation = json_array_get(json_object_get(root, "EOS"), 0);
    if (!json_is_object(equation))
        return ECF_FAIL(
            error, ECF_INVALID,
            "this JSON file has no list 'EOS', so it is not one of CoolProp's fluids. %s",
            ECF_FLUID_FILE_NEEDS);
    *fluid = ecf_fluid_blank();
    take_name(root, fluid);
    ECF_TRY(take_constants(root, equation, fluid, error));
    ECF_TRY(add_part(equation, "alpha0", IDEAL, fluid, error));
    ECF_TRY(check_lead(equation, error));
    ECF_TRY(apply_prefactor(equation, fluid, error));
    ECF_TRY(add_part(equation, "alphar", RESIDUAL, fluid, error));
    ECF_TRY(take_transport(root, equation, fluid, error));
    ECF_TRY(check_keys(equation, error));
    return ecf_fluid_check(fluid, error);
}

ecf_status ecf_coolprop_parse(const char *text, ecf_fluid *fluid, ecf_error *error)
{
    json_error_t cause;
    json_t *const root = json_loads(text, JSON_DECODE_INT_AS_REAL, &cause);
    if (!root)
        return ECF_FAIL(error, ECF_INVALID, "damaged JSON at line %d, column %d: %s", cause.line,
                        cause.column, cause.text);
    const ecf_status status = take_fluid(root, fluid, error);
    json_decref(root);
    return status;
}
