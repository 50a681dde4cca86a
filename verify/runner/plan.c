#include "verify/runner/plan.h"

#include "text/text.h"

#include <fnmatch.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Moves to the next word of a list, or gives NULL after the last. */
static const char *next_word(const char *list)
{
    const char *const space = strchr(list, ' ');
    return space ? space + 1 : NULL;
}

static void copy_word(char *to, size_t size, const char *list)
{
    snprintf(to, size, "%.*s", (int)strcspn(list, " "), list);
}

static bool has_word(const char *list, const char *word)
{
    for (; list; list = next_word(list))
        if (strcspn(list, " ") == strlen(word) && strncmp(list, word, strlen(word)) == 0)
            return true;
    return false;
}

typedef enum {
    NOT_TAKEN,
    TAKEN_IN_OWN_GASES, /* a built-in flux that the row names */
    TAKEN_IN_PERFECT_GAS,
    TAKEN_IN_ANY_GAS
} flux_taking;

static flux_taking how_flux_is_taken(const ecf_gate *gate, const ecf_subject *subject)
{
    const bool is_named = subject->builtin_flux && has_word(gate->fluxes, subject->flux_name);
    const bool is_barred = subject->builtin_flux && has_word(gate->except, subject->flux_name);
    const unsigned kind = subject->traits & ECF_ENTROPY_STABLE ? ECF_ANY_STABLE_FLUX : ECF_ANY_FLUX;
    if (!subject->has_flux || !(gate->takes & kind) || (is_barred && !is_named))
        return is_named ? TAKEN_IN_OWN_GASES : NOT_TAKEN;
    const unsigned unclaimed = is_named ? 0 : gate->claims & ~subject->traits;
    if (unclaimed == ECF_CONSERVES_ENTROPY && (subject->traits & ECF_CONSERVES_PERFECT_GAS_ENTROPY))
        return TAKEN_IN_PERFECT_GAS;
    if (unclaimed)
        return NOT_TAKEN;
    if (!gate->gases) /* its measure makes the gases */
        return TAKEN_IN_OWN_GASES;
    return strcmp(gate->gases, "perfect") == 0 ? TAKEN_IN_PERFECT_GAS : TAKEN_IN_ANY_GAS;
}

static void apply_variant(ecf_check *check)
{
    static const char order[] = "order-";
    if (strncmp(check->variant, order, strlen(order)) == 0)
        check->setup.order = (int)strtol(check->variant + strlen(order), NULL, 10);
    if (strcmp(check->variant, "rk3") == 0)
        check->setup.integrator = ECF_RK3;
    if (strcmp(check->variant, "upwind") == 0)
        check->setup.dissipation = ECF_DISSIPATION_UPWIND;
    if (strcmp(check->variant, "shock") == 0)
        check->setup.dissipation = ECF_DISSIPATION_SHOCK;
}

static void name_check(ecf_check *check)
{
    ecf_string name = ecf_format("%s/%s", check->group->name, check->gate->name);
    const char *const parts[] = {check->gas_name, check->flux_name, check->transport_name,
                                 check->variant};
    for (size_t i = 0; i < ECF_COUNT(parts); i++)
        if (parts[i][0])
            ecf_append(&name, "/%s", parts[i]);
    copy_word(check->name, sizeof check->name, name.text);
}

static ecf_status add_check(ecf_plan *plan, const ecf_check *check, ecf_error *error)
{
    const bool is_full = (plan->count & (plan->count - 1)) == 0; /* it grows by doubling */
    if (is_full) {
        ecf_check *const grown = realloc(plan->checks, (2 * plan->count + 1) * sizeof *grown);
        if (!grown)
            return ECF_FAIL_MEMORY(error);
        plan->checks = grown;
    }
    ecf_check *const added = &plan->checks[plan->count++];
    *added = *check;
    apply_variant(added);
    name_check(added);
    return ECF_OK;
}

static const char *or_blank(const char *list)
{
    return list ? list : "";
}

static void note_own_gas(ecf_plan *plan, const ecf_gate_group *group, const ecf_gate *gate)
{
    const size_t used = strlen(plan->need_own_gas);
    snprintf(plan->need_own_gas + used, sizeof plan->need_own_gas - used, "%s%s/%s",
             used ? ", " : "", group->name, gate->name);
}

/* With a user's gas, no check runs on another. Otherwise it must take something of the user's. */
static bool concerns(const ecf_subject *subject, const ecf_check *check)
{
    if (subject->has_gas)
        return check->users_gas;
    return check->users_flux || check->users_transport ||
           (!subject->has_flux && !subject->transport);
}

static ecf_status add_gate(ecf_plan *plan, const ecf_gate_group *group, const ecf_gate *gate,
                           ecf_error *error)
{
    const ecf_subject *const subject = plan->subject;
    flux_taking taking = how_flux_is_taken(gate, subject);
    const bool is_perfect = subject->gas.eos && strcmp(subject->gas.eos, "perfect") == 0;
    if (taking == TAKEN_IN_PERFECT_GAS && subject->has_gas && !is_perfect) {
        note_own_gas(plan, group, gate);
        taking = NOT_TAKEN;
    }
    const bool takes_gas = (gate->takes & ECF_ANY_GAS) || taking >= TAKEN_IN_PERFECT_GAS;
    ecf_check check = {.group = group,
                       .gate = gate,
                       .setup = gate->setup,
                       .users_gas = subject->has_gas && takes_gas,
                       .users_flux = taking != NOT_TAKEN,
                       .declared = subject->declared,
                       .value = NAN,
                       .energy_offset = NAN};
    if (gate->takes & ECF_ANY_TRANSPORT) {
        check.users_transport = subject->transport;
        memcpy(check.transport_name, subject->transport_name, sizeof check.transport_name);
    }
    if (!concerns(subject, &check))
        return ECF_OK;
    check.differenced = check.users_gas && subject->differenced;
    const char *const own_gases =
        taking == TAKEN_IN_PERFECT_GAS ? "perfect" : or_blank(gate->gases);
    const char *const gases = check.users_gas ? subject->gas_name : own_gases;
    const char *const fluxes = check.users_flux ? subject->flux_name : or_blank(gate->fluxes);
    for (const char *gas = gases; gas; gas = next_word(gas))
        for (const char *flux = fluxes; flux; flux = next_word(flux))
            for (const char *kind = or_blank(gate->variants); kind; kind = next_word(kind)) {
                copy_word(check.gas_name, sizeof check.gas_name, gas);
                copy_word(check.flux_name, sizeof check.flux_name, flux);
                copy_word(check.variant, sizeof check.variant, kind);
                ECF_TRY(add_check(plan, &check, error));
            }
    return ECF_OK;
}

ecf_status ecf_plan_create(const ecf_gate_group *const *groups, const ecf_subject *subject,
                           ecf_plan *plan, ecf_error *error)
{
    *plan = (ecf_plan){.subject = subject};
    size_t rows = 1;
    for (size_t g = 0; groups[g]; g++)
        rows += groups[g]->count;
    plan->gates = calloc(rows, sizeof *plan->gates);
    ecf_gate *gate = plan->gates;
    if (!gate)
        return ECF_FAIL_MEMORY(error);
    for (; *groups; groups++)
        for (size_t i = 0; i < (*groups)->count; i++, gate++) {
            *gate = ecf_gate_at(*groups, i);
            ECF_TRY(add_gate(plan, *groups, gate, error));
        }
    return plan->count > 0 ? ECF_OK : ECF_FAIL(error, ECF_INVALID, "no gate applies");
}

void ecf_plan_free(ecf_plan *plan)
{
    free(plan->checks);
    free(plan->gates);
    *plan = (ecf_plan){0};
}

static bool matches_whole_parts(const char *pattern, const char *name)
{
    while (fnmatch(pattern, name, FNM_LEADING_DIR) != 0) {
        name = strchr(name, '/');
        if (!name++)
            return false;
    }
    return true;
}

static bool matches_a_piece(const char *pattern, const char *name)
{
    return pattern[0] && strstr(name, pattern);
}

typedef bool matcher(const char *pattern, const char *name);

/* The stricter way to match, if it matches any check. */
static ecf_status choose_matcher(const ecf_plan *plan, const char *pattern, matcher **matches,
                                 ecf_error *error)
{
    matcher *const ways[] = {matches_whole_parts, matches_a_piece};
    for (size_t way = 0; way < ECF_COUNT(ways); way++)
        for (size_t i = 0; i < plan->count; i++)
            if (ways[way](pattern, plan->checks[i].name)) {
                *matches = ways[way];
                return ECF_OK;
            }
    return ECF_FAIL(error, ECF_INVALID, "no check matches '%s'; --list shows their names", pattern);
}

ecf_status ecf_plan_select(ecf_plan *plan, const char *const *patterns, size_t count,
                           ecf_error *error)
{
    if (count == 0)
        return ECF_OK;
    bool *const chosen = calloc(plan->count, sizeof *chosen);
    if (!chosen)
        return ECF_FAIL_MEMORY(error);
    for (const char *const *pattern = patterns; pattern < patterns + count; pattern++) {
        matcher *matches;
        if (choose_matcher(plan, *pattern, &matches, error) != ECF_OK) {
            free(chosen);
            return ECF_INVALID;
        }
        for (size_t i = 0; i < plan->count; i++)
            chosen[i] |= matches(*pattern, plan->checks[i].name);
    }
    size_t kept = 0;
    for (size_t i = 0; i < plan->count; i++)
        if (chosen[i])
            plan->checks[kept++] = plan->checks[i];
    plan->not_selected += plan->count - kept;
    plan->count = kept;
    free(chosen);
    return ECF_OK;
}

/* Where several waivers match a check, the first gives its reason. */
static ecf_status waive_matches(ecf_plan *plan, const char *pattern, const char *reason,
                                ecf_error *error)
{
    matcher *matches;
    ECF_TRY(choose_matcher(plan, pattern, &matches, error));
    for (ecf_check *check = plan->checks; check < plan->checks + plan->count; check++) {
        if (!matches(pattern, check->name))
            continue;
        if (check->group->unwaivable)
            return ECF_FAIL(
                error, ECF_INVALID,
                "'%s' matches %s, which cannot be waived: every other check rests on it", pattern,
                check->name);
        if (!check->waiver)
            check->waiver = reason;
    }
    return ECF_OK;
}

static ecf_status waive(ecf_plan *plan, const char *text, ecf_error *error)
{
    const size_t length = strcspn(text, "=");
    const char *reason = text + length + (text[length] == '=');
    reason += strspn(reason, " \t\r\n");
    if (!*reason)
        return ECF_FAIL(error, ECF_INVALID, "'%s' gives no reason; write 'PATTERN=REASON'", text);
    char *const patterns = strndup(text, length), *rest = patterns;
    ecf_status status = patterns ? ECF_OK : ECF_FAIL_MEMORY(error);
    while (status == ECF_OK && rest)
        status = waive_matches(plan, ecf_text_trim(strsep(&rest, ",")), reason, error);
    free(patterns);
    return status;
}

ecf_status ecf_plan_waive(ecf_plan *plan, const char *const *texts, size_t count, ecf_error *error)
{
    for (size_t i = 0; i < count; i++) {
        const ecf_status status = waive(plan, texts[i], error);
        if (status != ECF_OK) {
            ecf_error_prepend(error, "--waive: ");
            return status;
        }
    }
    return ECF_OK;
}

size_t ecf_plan_count(const ecf_plan *plan, ecf_verdict verdict)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->count; i++)
        count += plan->checks[i].done && plan->checks[i].verdict == verdict;
    return count;
}
