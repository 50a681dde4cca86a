/* The program behind `make mutants`: seeds each fault, and shows which gates catch it. */
#include "cli/options.h"
#include "run/provenance.h"
#include "text/json.h"
#include "verify/mutants/scratch.h"
#include "verify/runner/mutant_page.h"
#include "verify/runner/mutation.h"
#include "verify/runner/results.h"

#include <string.h>

typedef struct {
    ecf_scratch scratch;
    bool all_gates;
    json_t *gates; /* each gate's name, in the order of ecflux-verify */
    json_t *sound; /* its keys are the patterns whose gates have passed without any fault */
    FILE *console;
} campaign;

/* A gate that fails without any fault would catch them all. */
static ecf_status pass_control(campaign *run, const char *pattern, ecf_error *error)
{
    if (json_object_get(run->sound, pattern))
        return ECF_OK;
    json_t *const failed = json_array();
    ecf_status status = ecf_scratch_verify(&run->scratch, "control", pattern, failed, error);
    if (status == ECF_OK && json_array_size(failed) > 0)
        status = ECF_FAIL(error, ECF_BREAKDOWN, "%s fails",
                          json_string_value(json_array_get(failed, 0)));
    json_decref(failed);
    if (status == ECF_OK)
        json_object_set_new(run->sound, pattern, json_true());
    else
        ecf_error_prepend(error, "without any fault, ");
    return status;
}

static ecf_status try_gates(campaign *run, const char *pattern, json_t *catches, ecf_error *error)
{
    ECF_TRY(ecf_scratch_verify(&run->scratch, "mutant", pattern, catches, error));
    return json_array_size(catches) > 0 ? pass_control(run, pattern, error) : ECF_OK;
}

static bool is_near(const char *gate, const ecf_seeded_fault *fault)
{
    const char *const start = ecf_nearest_gates(fault);
    return start && strncmp(gate, start, strlen(start)) == 0;
}

/* One at a time, either the gates that are near the fault or the rest, until one catches it. */
static ecf_status try_in_turn(campaign *run, const ecf_seeded_fault *fault, bool near,
                              json_t *catches, ecf_error *error)
{
    for (size_t i = 0; i < json_array_size(run->gates) && json_array_size(catches) == 0; i++) {
        const char *const gate = json_string_value(json_array_get(run->gates, i));
        if (is_near(gate, fault) == near)
            ECF_TRY(try_gates(run, gate, catches, error));
    }
    return ECF_OK;
}

static ecf_status find_catches(campaign *run, const ecf_seeded_fault *fault, json_t *catches,
                               ecf_error *error)
{
    ECF_TRY(ecf_scratch_build_mutant(&run->scratch, fault, error));
    if (run->all_gates)
        return try_gates(run, "*", catches, error);
    ECF_TRY(try_in_turn(run, fault, true, catches, error));
    return try_in_turn(run, fault, false, catches, error);
}

static void print_outcome(FILE *console, const json_t *row)
{
    const json_t *const gates = json_object_get(row, "gates");
    const size_t count = json_array_size(gates), shown = 3;
    fprintf(console, "%-26s %-8s %s", ecf_json_get_text(row, "name"),
            ecf_json_get_text(row, "outcome"), ecf_json_get_text(row, "error"));
    for (size_t i = 0; i < count && i < shown; i++)
        fprintf(console, "%s%s", i ? ", " : "", json_string_value(json_array_get(gates, i)));
    fprintf(console, count > shown ? " and %zu more\n" : "\n", count - shown);
    fflush(console);
}

static json_t *try_fault(campaign *run, const ecf_seeded_fault *fault)
{
    json_t *const gates = json_array();
    ecf_error error;
    const bool ran = find_catches(run, fault, gates, &error) == ECF_OK;
    const char *const outcome = json_array_size(gates) > 0 ? "caught" : "survived";
    json_t *const row =
        json_pack("{s:s, s:s, s:s, s:s, s:o}", "name", fault->name, "summary", fault->summary,
                  "file", fault->file, "outcome", ran ? outcome : "error", "gates", gates);
    if (!ran)
        ecf_json_set_text(row, "error", error.message);
    print_outcome(run->console, row);
    return row;
}

static bool is_chosen(const ecf_arguments *arguments, const ecf_seeded_fault *fault)
{
    for (int i = 0; i < arguments->operand_count; i++)
        if (strcmp(arguments->operands[i], fault->name) == 0)
            return true;
    return arguments->operand_count == 0;
}

/* Every fault must still apply, chosen or not, so that a run of a few keeps them all alive. */
static ecf_status check_faults(const ecf_arguments *arguments, ecf_error *error)
{
    for (int i = 0; i < arguments->operand_count; i++) {
        size_t n = 0;
        while (ecf_fault_at(n) && strcmp(ecf_fault_at(n)->name, arguments->operands[i]) != 0)
            n++;
        if (!ecf_fault_at(n))
            return ECF_FAIL(error, ECF_INVALID,
                            "unknown fault '%s'; `make mutants-list` names them",
                            arguments->operands[i]);
    }
    ecf_status status = ECF_OK;
    for (size_t n = 0; ecf_fault_at(n); n++)
        if (ecf_fault_applies(ecf_fault_at(n), error) != ECF_OK) {
            fprintf(stderr, "%s: %s\n", ecf_fault_at(n)->name, error->message);
            status = ECF_INVALID;
        }
    ecf_error_set(error, "bring these faults up to date in verify/mutants/");
    return status;
}

static ecf_status try_faults(const ecf_arguments *arguments, campaign *run, json_t *matrix,
                             ecf_error *error)
{
    const char *const parent = ecf_option_text(arguments, "scratch");
    fputs("Building a copy without any fault\n", stderr);
    ECF_TRY(ecf_scratch_create(&run->scratch, parent ? parent : "build", error));
    ECF_TRY(ecf_scratch_list_gates(&run->scratch, run->gates, error));

    json_t *const rows = json_array();
    int64_t known = 0, caught = 0;
    for (const ecf_seeded_fault *fault; (fault = ecf_fault_at((size_t)known)); known++)
        if (is_chosen(arguments, fault) && !run->scratch.interrupted) {
            json_t *const row = try_fault(run, fault);
            caught += ecf_result_is(row, "outcome", "caught");
            json_array_append_new(rows, row);
        }
    json_object_set_new(matrix, "provenance", ecf_provenance());
    json_object_set_new(matrix, "all_gates", json_boolean(run->all_gates));
    ecf_json_set_integer(matrix, "known_faults", known);
    ecf_json_set_integer(matrix, "caught", caught);
    json_object_set_new(matrix, "faults", rows);
    return run->scratch.interrupted ? ECF_FAIL(error, ECF_BREAKDOWN, "interrupted") : ECF_OK;
}

static ecf_status save(const json_t *matrix, const char *folder, ecf_error *error)
{
    ecf_path path;
    ECF_TRY(ecf_make_folders(folder, error));
    ECF_TRY(ecf_path_join(&path, folder, "mutants.json", error));
    ECF_TRY(ecf_json_save(path.text, matrix, error));
    ecf_page *const page = ecf_page_create(folder, "Can the gates fail?", NULL);
    ecf_page_add_mutants(page, path.text);
    const ecf_status status = ecf_page_save(page, "mutants.html", error);
    ecf_page_free(page);
    return status;
}

static int list_faults(void)
{
    for (size_t n = 0; ecf_fault_at(n); n++)
        printf("%-26s %s\n", ecf_fault_at(n)->name, ecf_fault_at(n)->summary);
    return ECF_EXIT_SUCCESS;
}

static int run_campaign(const ecf_arguments *arguments)
{
    ecf_error error;
    ecf_status status = check_faults(arguments, &error);
    if (status != ECF_OK)
        return ecf_command_exit(arguments, status, &error);
    if (ecf_option_text(arguments, "list"))
        return list_faults();

    campaign run = {.all_gates = ecf_option_text(arguments, "all-gates") != NULL,
                    .gates = json_array(),
                    .sound = json_object(),
                    .console = arguments->json ? stderr : stdout};
    json_t *const matrix = ecf_json_document(ECF_MUTANTS_FORMAT, ECF_MUTANTS_VERSION);
    status = try_faults(arguments, &run, matrix, &error);
    ecf_scratch_remove(&run.scratch);
    json_decref(run.gates);
    json_decref(run.sound);
    const double tried = (double)json_array_size(json_object_get(matrix, "faults"));
    const double caught = ecf_json_get_number(matrix, "caught");
    if (status == ECF_OK)
        fprintf(run.console, "%s: %g of %g faults caught\n", caught == tried ? "PASS" : "FAIL",
                caught, tried);
    if (status == ECF_OK && ecf_option_text(arguments, "out"))
        status = save(matrix, ecf_option_text(arguments, "out"), &error);
    if (status == ECF_OK && arguments->json)
        status = ecf_json_print(stdout, matrix, &error);
    json_decref(matrix);
    if (status != ECF_OK)
        return ecf_command_exit(arguments, status, &error);
    return caught == tried ? ECF_EXIT_SUCCESS : ECF_EXIT_FAILED;
}

int main(int argc, char **argv)
{
    static const ecf_option options[] = {
        {"list", NULL, "Check that every fault still applies, and list them."},
        {"all-gates", NULL, "Run every gate on each fault, and not only until one catches it."},
        {"out", "DIR", "Write mutants.json and mutants.html into DIR."},
        {"scratch", "DIR", "Make the copies of the source in DIR. The default is build."},
        {0},
    };
    static const ecf_command command = {
        .name = "mutants",
        .operands = "[FAULT...]",
        .summary = "Seed faults in a copy of the source, and show which gates catch each.",
        .examples = "# from the top of the checkout\nbuild/mutants stencil-6 short-halo\n",
        .max_operands = 1000,
        .options = options,
        .run = run_campaign,
    };
    return ecf_command_main(&command, argc, argv);
}
