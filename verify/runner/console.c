#include "verify/runner/console.h"

#include "text/json.h"
#include "verify/runner/results.h"

#include <string.h>

static void widen(int *width, const char *text)
{
    if ((int)strlen(text) > *width)
        *width = (int)strlen(text);
}

ecf_console ecf_console_for(const ecf_plan *plan, FILE *stream, const char *command)
{
    ecf_console console = {.plan = plan, .stream = stream, .command = command};
    for (size_t i = 0; i < plan->count; i++) {
        widen(&console.name_width, plan->checks[i].name);
        widen(&console.group_width, plan->checks[i].group->name);
        widen(&console.title_width, plan->checks[i].group->title);
    }
    return console;
}

static void print_indented(FILE *stream, int indent, const char *text)
{
    while (*text) {
        const int length = (int)strcspn(text, "\n");
        fprintf(stream, "%*s%.*s\n", indent, "", length, text);
        text += length + (text[length] == '\n');
    }
}

static bool opens_gate(const ecf_console *console, const ecf_check *check)
{
    return check == console->plan->checks || check[-1].gate != check->gate;
}

static void print_gate(FILE *stream, const ecf_check *check, bool with_reason)
{
    fprintf(stream, "%s/%s: %s\n", check->group->name, check->gate->name, check->gate->quantity);
    if (with_reason)
        fprintf(stream, "  Reason: %s\n", ecf_check_reason(check).text);
    if (ecf_check_known_limit(check))
        fprintf(stream, "  Known limit: %s\n", ecf_check_known_limit(check));
}

static void print_measurement(const ecf_console *console, const ecf_check *check)
{
    fprintf(console->stream, "  %-*s ", console->name_width, check->name);
    if (check->exact || check->within_accuracy)
        fprintf(console->stream, "%9s", "-");
    else
        fprintf(console->stream, check->gate->bound == ECF_OF_ORDER ? "%9.2f" : "%9.2g",
                check->value);
    fprintf(console->stream, "  %-9s  %s\n", ecf_check_limit_text(check).text,
            check->exact && !check->waiver ? "exact" : ecf_verdict_name(check->verdict));
}

void ecf_console_list(const ecf_console *console)
{
    const ecf_plan *const plan = console->plan;
    for (const ecf_check *check = plan->checks; check < plan->checks + plan->count; check++) {
        if (opens_gate(console, check))
            print_gate(console->stream, check, true);
        fprintf(console->stream, "  %-*s  %s%s\n", console->name_width, check->name,
                ecf_check_limit_text(check).text, check->waiver ? "  waived" : "");
    }
}

void ecf_console_check(void *context, const ecf_check *check)
{
    const ecf_console *const console = context;
    if (opens_gate(console, check))
        print_gate(console->stream, check, false);
    print_measurement(console, check);
    if (check->verdict == ECF_KNOWN_LIMIT)
        print_indented(console->stream, 6, check->detail);
    fflush(console->stream);
}

void ecf_console_group(void *context, const ecf_check *check)
{
    const ecf_console *const console = context;
    const ecf_plan *const plan = console->plan;
    if (check + 1 < plan->checks + plan->count && check[1].group == check->group)
        return;
    size_t with_verdict[ECF_WAIVED + 1] = {0}, exact = 0;
    for (const ecf_check *member = plan->checks; member <= check; member++)
        if (member->group == check->group) {
            with_verdict[member->verdict]++;
            exact += member->exact && !member->waiver;
        }
    fprintf(console->stream, "%s  %-*s  %-*s  %zu passed",
            with_verdict[ECF_FAILED] ? "FAIL" : "pass", console->group_width, check->group->name,
            console->title_width, check->group->title, with_verdict[ECF_PASSED]);
    if (exact)
        fprintf(console->stream, " (%zu exact)", exact);
    if (with_verdict[ECF_FAILED])
        fprintf(console->stream, ", %zu failed", with_verdict[ECF_FAILED]);
    if (with_verdict[ECF_KNOWN_LIMIT])
        fprintf(console->stream, ", %zu at a known limit", with_verdict[ECF_KNOWN_LIMIT]);
    if (with_verdict[ECF_WAIVED])
        fprintf(console->stream, ", %zu waived", with_verdict[ECF_WAIVED]);
    fputc('\n', console->stream);
    fflush(console->stream);
}

static void print_failures(const ecf_console *console)
{
    const ecf_plan *const plan = console->plan;
    const ecf_gate *introduced = NULL;
    fputs("\nFailures:\n", console->stream);
    for (const ecf_check *check = plan->checks; check < plan->checks + plan->count; check++) {
        if (check->verdict != ECF_FAILED)
            continue;
        if (check->gate != introduced)
            print_gate(console->stream, check, true);
        introduced = check->gate;
        print_measurement(console, check);
        print_indented(console->stream, 6, check->detail);
        fprintf(console->stream, "      rerun: %s --only %s%s\n", console->command, check->name,
                plan->command_tail ? plan->command_tail : "");
    }
}

static void print_waivers(const ecf_console *console)
{
    const ecf_plan *const plan = console->plan;
    fputs("\nWaived:\n", console->stream);
    for (const ecf_check *check = plan->checks; check < plan->checks + plan->count; check++) {
        if (check->verdict != ECF_WAIVED)
            continue;
        print_measurement(console, check);
        fprintf(console->stream, "      without the waiver: %s; reason: %s\n",
                ecf_verdict_name(check->unwaived_verdict), check->waiver);
    }
}

static void print_coverage(const ecf_console *console, const json_t *results)
{
    const ecf_plan *const plan = console->plan;
    const json_t *const coverage = json_object_get(results, "coverage");
    for (size_t i = 0; i < json_array_size(coverage); i++) {
        const json_t *const entry = json_array_get(coverage, i);
        fprintf(console->stream, "%s  %s (%s)\n", i ? "" : "Covered:\n",
                ecf_json_get_text(entry, "text"), ecf_coverage_source(entry).text);
    }
    for (const ecf_trait_name *claim = ecf_flux_traits; plan->subject->has_flux && claim->trait;
         claim++)
        if (!(plan->subject->traits & claim->trait) &&
            !(claim->trait == ECF_CONSERVES_ENTROPY && ecf_claims_perfect_gas_alone(results)))
            fprintf(console->stream, "%s does not claim %s, so no gate demands it.\n",
                    plan->subject->flux_name, claim->name);
    if (ecf_claims_perfect_gas_alone(results))
        fputs(ECF_PERFECT_GAS_ALONE "\n", console->stream);
    if (plan->not_covered[0])
        fputs("Not covered:\n", console->stream);
    print_indented(console->stream, 2, plan->not_covered);
    if (plan->need_own_gas[0])
        fprintf(console->stream, ECF_NEED_OWN_GAS " %s.\n", plan->need_own_gas);
    if (ecf_json_get_number(results, "exact") > 0)
        fprintf(console->stream, "Of the passes, %g are exact, and so show no order.\n",
                ecf_json_get_number(results, "exact"));
}

void ecf_console_verdict(const ecf_console *console, const json_t *results)
{
    const ecf_plan *const plan = console->plan;
    const size_t failed = ecf_plan_count(plan, ECF_FAILED);
    if (failed > 0)
        print_failures(console);
    const size_t waived = ecf_plan_count(plan, ECF_WAIVED);
    if (waived > 0)
        print_waivers(console);
    fputc('\n', console->stream);
    print_coverage(console, results);
    const ecf_string waivers = ecf_format("%zu waived, ", waived);
    fprintf(console->stream, "%s: %zu passed, %zu failed, %zu at a known limit, %sin %.1f s\n",
            failed ? "FAIL" : "PASS", ecf_plan_count(plan, ECF_PASSED), failed,
            ecf_plan_count(plan, ECF_KNOWN_LIMIT), waived ? waivers.text : "", plan->seconds);
    fflush(console->stream);
}
