#include "verify/gate.h"

#include "verify/convergence.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct ecf_owned {
    void *object;
    void (*release)(void *object);
    struct ecf_owned *older;
};

static void inherit_if_zero(void *member, const void *inherited, size_t size)
{
    static const ecf_gate zero;
    if (memcmp(member, &zero, size) == 0)
        memcpy(member, inherited, size);
}

/* NOLINTBEGIN(bugprone-sizeof-expression): some members are pointers */
#define INHERIT(member) inherit_if_zero(&gate->member, &base->member, sizeof gate->member)

static void inherit(ecf_gate *gate, const ecf_gate *base)
{
    INHERIT(quantity), INHERIT(measure), INHERIT(data);
    INHERIT(gases), INHERIT(fluxes), INHERIT(variants);
    INHERIT(takes), INHERIT(claims), INHERIT(except);
    INHERIT(plot), INHERIT(figure), INHERIT(ordinate);
    INHERIT(bound), INHERIT(or_higher), INHERIT(may_be_exact), INHERIT(known_limit),
        INHERIT(known_order);
    INHERIT(setup.flow), INHERIT(setup.dims), INHERIT(setup.order);
    INHERIT(setup.cells), INHERIT(setup.refinements);
    INHERIT(setup.dt), INHERIT(setup.cfl), INHERIT(setup.end_time), INHERIT(setup.steps);
    INHERIT(setup.integrator), INHERIT(setup.evolve);
    INHERIT(setup.dissipation), INHERIT(setup.relaxation);
    if (!gate->reason)
        INHERIT(limit), INHERIT(differenced_limit), INHERIT(inexact), INHERIT(reason);
}
/* NOLINTEND(bugprone-sizeof-expression) */

ecf_gate ecf_gate_at(const ecf_gate_group *group, size_t index)
{
    ecf_gate gate = group->gates[index];
    for (const ecf_gate *base = gate.like; base; base = base->like)
        inherit(&gate, base);
    if (group->defaults)
        inherit(&gate, group->defaults);
    const char **const lists[] = {&gate.gases, &gate.fluxes, &gate.variants, &gate.except};
    for (size_t i = 0; i < ECF_COUNT(lists); i++)
        if (*lists[i] && !**lists[i])
            *lists[i] = NULL;
    return gate;
}

double ecf_worst(double a, double b)
{
    return a > b || isnan(a) ? a : b;
}

bool ecf_check_record(ecf_check *check, double value)
{
    const bool no_worse =
        check->gate->bound == ECF_AT_LEAST ? value >= check->value : value <= check->value;
    if (check->recorded++ > 0 && (!isfinite(check->value) || (no_worse && isfinite(value))))
        return false;
    check->value = value;
    return true;
}

void ecf_check_explain(ecf_check *check, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(check->detail, sizeof check->detail, format, arguments);
    va_end(arguments);
}

void ecf_check_cover(ecf_check *check, const char *format, ...)
{
    char line[sizeof check->covered];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    const size_t length = strlen(line), used = strlen(check->covered);
    for (const char *old = check->covered; *old; old += strspn(old, "\n")) {
        if (strcspn(old, "\n") == length && strncmp(old, line, length) == 0)
            return;
        old += strcspn(old, "\n");
    }
    const size_t room = sizeof check->covered - used;
    if ((size_t)snprintf(check->covered + used, room, "%s%s", used ? "\n" : "", line) >= room)
        memcpy(check->covered + sizeof check->covered - sizeof "...", "...", sizeof "...");
}

void ecf_check_add_point(ecf_check *check, double x, double y)
{
    if (check->points == ECF_CURVE_MAX)
        check->points--;
    check->x[check->points] = x;
    check->y[check->points++] = y;
}

ecf_status ecf_check_own(ecf_check *check, void *object, void (*release)(void *object),
                         ecf_error *error)
{
    if (!object)
        return ECF_FAIL_MEMORY(error);
    struct ecf_owned *const entry = malloc(sizeof *entry);
    if (!entry) {
        release(object);
        return ECF_FAIL_MEMORY(error);
    }
    *entry = (struct ecf_owned){object, release, check->owned};
    check->owned = entry;
    return ECF_OK;
}

void *ecf_check_allocate(ecf_check *check, size_t count, size_t size)
{
    void *const memory = calloc(count, size);
    return ecf_check_own(check, memory, free, NULL) == ECF_OK ? memory : NULL;
}

void ecf_check_release(ecf_check *check)
{
    while (check->owned) {
        struct ecf_owned *const newest = check->owned;
        check->owned = newest->older;
        newest->release(newest->object);
        free(newest);
    }
    check->gas = NULL;
    check->flux = NULL;
}

static double limit_of_exact_gas(const ecf_check *check)
{
    const ecf_gate *const gate = check->gate;
    if (check->differenced && gate->differenced_limit != 0)
        return gate->differenced_limit;
    return gate->bound == ECF_OF_ORDER && gate->limit == 0
               ? check->setup.order - (check->setup.dissipation != ECF_DISSIPATION_NONE)
               : gate->limit;
}

static double limit_by_accuracy(const ecf_check *check)
{
    const ecf_gate *const gate = check->gate;
    return gate->bound == ECF_AT_MOST && check->declared.accuracy > 0
               ? gate->inexact.factor * pow(check->declared.accuracy, gate->inexact.power)
               : 0;
}

static bool is_limited_by_accuracy(const ecf_check *check)
{
    return limit_by_accuracy(check) > fmax(limit_of_exact_gas(check), 0);
}

double ecf_check_limit(const ecf_check *check)
{
    if (check->limit != 0)
        return check->limit;
    return is_limited_by_accuracy(check) ? limit_by_accuracy(check) : limit_of_exact_gas(check);
}

ecf_string ecf_check_reason(const ecf_check *check)
{
    ecf_string reason = ecf_format("%s", check->gate->reason);
    if (check->limit != 0)
        return reason;
    if (is_limited_by_accuracy(check))
        ecf_append(&reason, " Under --accuracy the limit is %g * accuracy^%.3g.",
                   check->gate->inexact.factor, check->gate->inexact.power);
    else if (check->differenced && check->gate->differenced_limit != 0)
        ecf_append(&reason, " This gas's derivatives are finite differences, good to 1e-11.");
    return reason;
}

/* A measurement that cannot be believed neither passes nor shows a known limit. */
typedef enum {
    UNSOUND,
    MET,
    MISSED
} outcome;

static outcome judge_value(ecf_check *check)
{
    if (check->recorded == 0) {
        check->value = NAN;
        ecf_check_explain(check, "nothing was measured");
    }
    if (!isfinite(check->value))
        return UNSOUND;
    if (check->gate->bound == ECF_AT_LEAST)
        return check->value >= ecf_check_limit(check) ? MET : MISSED;
    return check->value <= ecf_check_limit(check) ? MET : MISSED;
}

static void explain_order(ecf_check *check, const char *reason)
{
    ecf_string text = ecf_format("%s;\nerrors:", reason);
    for (size_t i = 0; i < check->points; i++)
        ecf_append(&text, "%s %.3g at %g%s", i ? "," : "", check->y[i], check->x[i],
                   check->at_floor[i] ? " (round-off, not fitted)" : "");
    char measures_own[sizeof check->detail];
    memcpy(measures_own, check->detail, sizeof measures_own);
    ecf_check_explain(check, "%s %s%s%s", text.text,
                      check->gate->plot == ECF_ERROR_BY_STEPS ? "steps" : "cells",
                      measures_own[0] ? "\n" : "", measures_own);
}

static bool is_at_floor_throughout(const ecf_grid_error *grids, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (grids[i].use != ECF_GRID_AT_FLOOR && grids[i].use != ECF_GRID_ZERO)
            return false;
    return count >= ECF_DEFAULT_MIN_GRIDS;
}

/* The points of the curve run from coarse to fine. */
static outcome judge_order(ecf_check *check)
{
    ecf_grid_error grids[ECF_CURVE_MAX];
    for (size_t i = 0; i < check->points; i++)
        grids[i] = (ecf_grid_error){.spacing = 1 / check->x[i], .error = check->y[i]};
    const ecf_convergence_spec spec = {.expected = ecf_check_limit(check),
                                       .floor = check->floor,
                                       .allow_floor = true,
                                       .or_higher = check->gate->or_higher};
    ecf_convergence result;
    ecf_error error = {"the gate has no design order"};
    check->value = NAN;
    if (ecf_check_limit(check) == 0 ||
        ecf_convergence_analyse(grids, check->points, &spec, &result, &error) != ECF_OK) {
        ecf_check_explain(check, "%s", error.message);
        return UNSOUND;
    }
    check->value = result.order;
    for (size_t i = 0; i < check->points; i++)
        check->at_floor[i] = grids[i].use == ECF_GRID_AT_FLOOR;
    const bool at_floor = is_at_floor_throughout(grids, check->points);
    check->within_accuracy &= at_floor;
    check->exact &= at_floor && !check->within_accuracy;
    explain_order(check, check->exact             ? "the scheme solves this case to round-off"
                         : check->within_accuracy ? "every error is within the accuracy of the gas"
                                                  : result.reason);
    if (check->exact || check->within_accuracy || result.verdict == ECF_ORDER_PASS)
        return MET;
    return result.verdict < ECF_ORDER_STALLED ? UNSOUND : MISSED;
}

const char *ecf_check_known_limit(const ecf_check *check)
{
    return check->gate->known_order == 0 || check->users_gas ? check->gate->known_limit : NULL;
}

void ecf_check_judge(ecf_check *check)
{
    const ecf_gate *const gate = check->gate;
    const outcome found = gate->bound == ECF_OF_ORDER ? judge_order(check) : judge_value(check);
    check->verdict = found == MET ? ECF_PASSED : ECF_FAILED;
    if (!ecf_check_known_limit(check))
        return;
    const double least = gate->known_order - ecf_order_tolerance(gate->known_order);
    const bool is_as_known =
        gate->known_order == 0 || (check->value >= least && check->value < ecf_check_limit(check));
    if (found == MISSED && is_as_known)
        check->verdict = ECF_KNOWN_LIMIT;
    if (found == MET && gate->known_order == 0) {
        check->verdict = ECF_FAILED;
        ecf_string text = ecf_format("%s", check->detail);
        ecf_check_explain(check, "the known limit no longer reproduces\n%s", text.text);
    }
}

const char *ecf_verdict_name(ecf_verdict verdict)
{
    static const char *const names[] = {"fail", "pass", "known limit", "waived"};
    return names[verdict];
}
