#include "verify/runner/results.h"

#include "run/provenance.h"
#include "text/json.h"
#include "verify/convergence.h"

#include <stdlib.h>
#include <string.h>

bool ecf_result_is(const json_t *object, const char *key, const char *text)
{
    return strcmp(ecf_json_get_text(object, key), text) == 0;
}

size_t ecf_results_run_end(const json_t *checks, size_t first, const char *key)
{
    const char *const shared = ecf_json_get_text(json_array_get(checks, first), key);
    size_t end = first + 1;
    while (end < json_array_size(checks) && ecf_result_is(json_array_get(checks, end), key, shared))
        end++;
    return end;
}

ecf_limit_text ecf_check_limit_text(const ecf_check *check)
{
    ecf_limit_text limit;
    const double value = ecf_check_limit(check);
    if (check->gate->or_higher)
        snprintf(limit.text, sizeof limit.text, ">= %g", value - ecf_order_tolerance(value));
    else if (check->gate->bound == ECF_OF_ORDER)
        snprintf(limit.text, sizeof limit.text, "%g +- %g", value, ecf_order_tolerance(value));
    else
        snprintf(limit.text, sizeof limit.text, "%s %.3g",
                 check->gate->bound == ECF_AT_MOST ? "<=" : ">=", value);
    return limit;
}

ecf_string ecf_coverage_source(const json_t *entry)
{
    const json_t *const gates = json_object_get(entry, "gates");
    const double checks = ecf_json_get_number(entry, "checks");
    ecf_string source = ecf_format("%g check%s of ", checks, checks == 1 ? "" : "s");
    if (json_array_size(gates) == 1)
        ecf_append(&source, "%s", json_string_value(json_array_get(gates, 0)));
    else
        ecf_append(&source, "%zu gates", json_array_size(gates));
    return source;
}

bool ecf_claims_perfect_gas_alone(const json_t *results)
{
    const json_t *const claims = json_object_get(json_object_get(results, "subject"), "claims");
    return json_is_true(json_object_get(claims, "entropy conservation in a perfect gas")) &&
           !json_is_true(json_object_get(claims, "entropy conservation"));
}

static void set_if_given(json_t *object, const char *key, const char *text)
{
    if (text && text[0])
        ecf_json_set_text(object, key, text);
}

static void set_counts(json_t *object, const char *key, const int64_t *counts, size_t most)
{
    if (counts[0] == 0)
        return;
    json_t *const array = json_array();
    for (size_t i = 0; i < most && counts[i]; i++)
        json_array_append_new(array, json_integer(counts[i]));
    json_object_set_new(object, key, array);
}

static json_t *settings_json(const ecf_check *check)
{
    const ecf_trial_spec *const setup = &check->setup;
    json_t *const settings = json_object();
    set_if_given(settings, "case", setup->flow);
    set_if_given(settings, "gas", check->gas_name);
    set_if_given(settings, "flux", check->flux_name);
    set_if_given(settings, "transport", check->users_transport);
    set_if_given(settings, "variant", check->variant);
    if (check->gas_name[0])
        ecf_json_set_number(settings, "energy_offset", check->energy_offset);
    if (check->switch_threshold > 0)
        ecf_json_set_number(settings, "switch_threshold", check->switch_threshold);
    if (!setup->flow)
        return settings;

    const struct {
        const char *key;
        double value;
    } numbers[] = {{"dt", setup->dt}, {"cfl", setup->cfl}, {"end_time", setup->end_time}},
      counts[] = {{"dims", setup->dims}, {"order", setup->order}, {"steps", (double)setup->steps}};
    for (size_t i = 0; i < ECF_COUNT(numbers); i++) {
        if (numbers[i].value != 0)
            ecf_json_set_number(settings, numbers[i].key, numbers[i].value);
        if (counts[i].value != 0)
            ecf_json_set_integer(settings, counts[i].key, (int64_t)counts[i].value);
    }
    set_counts(settings, "cells", setup->cells, ECF_COUNT(setup->cells));
    set_counts(settings, "refinements", setup->refinements, ECF_COUNT(setup->refinements));
    if (check->outside)
        return settings;
    ecf_json_set_text(settings, "integrator", setup->integrator == ECF_RK3 ? "rk3" : "rk4");
    if (setup->dissipation)
        ecf_json_set_text(settings, "dissipation",
                          setup->dissipation == ECF_DISSIPATION_SHOCK ? "shock" : "upwind");
    json_object_set_new(settings, "relaxation", json_boolean(setup->relaxation));
    return settings;
}

static json_t *curve_json(const ecf_check *check)
{
    static const char *const abscissas[] = {"", "cells", "steps", "time", "cfl"};
    json_t *const at_floor = json_array();
    for (size_t i = 0; i < check->points; i++)
        json_array_append_new(at_floor, json_boolean(check->at_floor[i]));
    json_t *const curve =
        json_pack("{s:s, s:s, s:o, s:o, s:o}", "figure", check->gate->figure, "against",
                  abscissas[check->gate->plot], "x", ecf_json_numbers(check->x, check->points), "y",
                  ecf_json_numbers(check->y, check->points), "at_floor", at_floor);
    set_if_given(curve, "ordinate", check->gate->ordinate);
    if (!check->outside)
        return curve;
    json_t *const rivals = json_object();
    for (const ecf_rival *rival = check->rivals; rival < check->rivals + ECF_RIVALS_MAX; rival++)
        if (rival->flux)
            json_object_set_new(rivals, rival->flux, ecf_json_numbers(rival->y, check->points));
    json_object_set_new(curve, "rivals", rivals);
    return curve;
}

static void set_profiles(json_t *object, const ecf_check *check)
{
    json_t *const profiles = json_array();
    for (const ecf_check_profile *at = check->profiles; at < check->profiles + ECF_PROFILES_MAX;
         at++)
        if (at->count > 0)
            json_array_append_new(
                profiles,
                json_pack("{ss ss sb so so so*}", "abscissa", at->abscissa, "ordinate",
                          at->ordinate, "log", at->log, "x", ecf_json_numbers(at->x, at->count),
                          "y", ecf_json_numbers(at->y, at->count), "exact",
                          at->has_exact ? ecf_json_numbers(at->exact, at->count) : NULL));
    if (json_array_size(profiles) > 0)
        json_object_set(object, "profiles", profiles);
    json_decref(profiles);
}

static json_t *check_json(const ecf_check *check, const char *command, const char *tail)
{
    static const char *const bounds[] = {"at most", "at least", "order"};
    const ecf_gate *const gate = check->gate;
    json_t *const object = json_object();
    ecf_json_set_text(object, "name", check->name);
    ecf_json_set_text(object, "group", check->group->name);
    ecf_json_set_text(object, "group_title", check->group->title);
    json_object_set_new(object, "gate", json_sprintf("%s/%s", check->group->name, gate->name));
    ecf_json_set_text(object, "quantity", gate->quantity);
    ecf_json_set_text(object, "bound", bounds[gate->bound]);
    ecf_json_set_number(object, "limit", ecf_check_limit(check));
    if (gate->bound == ECF_OF_ORDER)
        ecf_json_set_number(object, "tolerance", ecf_order_tolerance(ecf_check_limit(check)));
    if (gate->or_higher)
        json_object_set_new(object, "or_higher", json_true());
    ecf_json_set_text(object, "limit_text", ecf_check_limit_text(check).text);
    ecf_json_set_text(object, "reason", ecf_check_reason(check).text);
    set_if_given(object, "known_limit", ecf_check_known_limit(check));
    set_if_given(object, "waiver", check->waiver);
    if (!check->done)
        return object;

    ecf_json_set_number(object, "value", check->value);
    ecf_json_set_text(object, "verdict", ecf_verdict_name(check->verdict));
    if (check->waiver)
        ecf_json_set_text(object, "unwaived_verdict", ecf_verdict_name(check->unwaived_verdict));
    ecf_json_set_text(object, "detail", check->detail);
    if (check->exact && !check->waiver)
        json_object_set_new(object, "exact", json_true());
    if (check->within_accuracy)
        json_object_set_new(object, "within_accuracy", json_true());
    if (check->floor != 0)
        ecf_json_set_number(object, "floor", check->floor);
    set_if_given(object, "covered", check->covered);
    char *rerun;
    if (asprintf(&rerun, "%s --only %s%s", command, check->name, tail) >= 0) {
        ecf_json_set_text(object, "rerun", rerun);
        free(rerun);
    }
    ecf_json_set_number(object, "seconds", check->seconds);
    json_object_set_new(object, "settings", settings_json(check));
    if (gate->plot != ECF_NO_CURVE)
        json_object_set_new(object, "curve", curve_json(check));
    set_profiles(object, check);
    return object;
}

static json_t *subject_json(const ecf_subject *subject)
{
    json_t *const object = json_object();
    set_if_given(object, "gas", subject->gas_name);
    set_if_given(object, "flux", subject->flux_name);
    set_if_given(object, "transport", subject->transport);
    const ecf_declared *const declared = &subject->declared;
    if (declared->accuracy > 0)
        ecf_json_set_number(object, "accuracy", declared->accuracy);
    if (declared->rho[1] > 0)
        json_object_set_new(object, "density_range", ecf_json_numbers(declared->rho, 2));
    if (declared->T[1] > 0)
        json_object_set_new(object, "temperature_range", ecf_json_numbers(declared->T, 2));
    if (declared->mach > 0)
        ecf_json_set_number(object, "mach", declared->mach);
    if (!subject->has_flux)
        return object;
    json_t *const claims = json_object();
    for (const ecf_trait_name *claim = ecf_flux_traits; claim->trait; claim++)
        json_object_set_new(claims, claim->name, json_boolean(subject->traits & claim->trait));
    json_object_set_new(object, "claims", claims);
    return object;
}

static void add_coverage(json_t *coverage, const char *sentence, const ecf_check *check)
{
    json_t *const text = ecf_json_text(sentence);
    size_t i = 0;
    while (i < json_array_size(coverage) &&
           !json_equal(json_object_get(json_array_get(coverage, i), "text"), text))
        i++;
    if (i == json_array_size(coverage))
        json_array_append_new(coverage,
                              json_pack("{s:O, s:i, s:[]}", "text", text, "checks", 0, "gates"));
    json_decref(text);

    json_t *const entry = json_array_get(coverage, i);
    json_t *const checks = json_object_get(entry, "checks");
    json_integer_set(checks, json_integer_value(checks) + 1);
    json_t *const gates = json_object_get(entry, "gates");
    json_t *const gate = json_sprintf("%s/%s", check->group->name, check->gate->name);
    if (!json_equal(json_array_get(gates, json_array_size(gates) - 1), gate))
        json_array_append(gates, gate);
    json_decref(gate);
}

/* Each distinct sentence of the checks once, with who said it. */
static json_t *coverage_json(const ecf_plan *plan)
{
    json_t *const coverage = json_array();
    for (const ecf_check *check = plan->checks; check < plan->checks + plan->count; check++) {
        char lines[sizeof check->covered], *rest;
        memcpy(lines, check->covered, sizeof lines);
        for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
            add_coverage(coverage, line, check);
    }
    return coverage;
}

static void set_outcome(json_t *results, const ecf_plan *plan)
{
    const size_t failed = ecf_plan_count(plan, ECF_FAILED);
    int64_t exact = 0;
    for (size_t i = 0; i < plan->count; i++)
        exact += plan->checks[i].exact && !plan->checks[i].waiver;
    ecf_json_set_text(results, "verdict", ecf_verdict_name(failed ? ECF_FAILED : ECF_PASSED));
    ecf_json_set_integer(results, "passed", (int64_t)ecf_plan_count(plan, ECF_PASSED));
    ecf_json_set_integer(results, "exact", exact);
    ecf_json_set_integer(results, "known_limits", (int64_t)ecf_plan_count(plan, ECF_KNOWN_LIMIT));
    ecf_json_set_integer(results, "waived", (int64_t)ecf_plan_count(plan, ECF_WAIVED));
    ecf_json_set_integer(results, "failed", (int64_t)failed);
    ecf_json_set_integer(results, "not_selected", (int64_t)plan->not_selected);
    ecf_json_set_number(results, "seconds", plan->seconds);
    json_object_set_new(results, "coverage", coverage_json(plan));
}

json_t *ecf_results_json(const ecf_plan *plan, const char *command)
{
    json_t *const results = ecf_json_document(ECF_RESULTS_FORMAT, ECF_RESULTS_VERSION);
    if (plan->checks[0].done)
        set_outcome(results, plan);
    set_if_given(results, "need_own_gas", plan->need_own_gas);
    set_if_given(results, "not_covered", plan->not_covered);
    const char *const tail = plan->command_tail ? plan->command_tail : "";
    ecf_json_set_text(results, "command", command);
    set_if_given(results, "command_tail", tail);
    json_object_set_new(results, "subject", subject_json(plan->subject));
    json_object_set_new(results, "provenance", ecf_provenance());
    json_t *const checks = json_array();
    for (size_t i = 0; i < plan->count; i++)
        json_array_append_new(checks, check_json(&plan->checks[i], command, tail));
    const bool is_whole = json_array_size(checks) == plan->count;
    if (json_object_set_new(results, "checks", checks) == 0 && is_whole)
        return results;
    json_decref(results);
    return NULL;
}
