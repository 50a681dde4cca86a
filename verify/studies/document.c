#include "verify/studies/document.h"

#include "run/provenance.h"
#include "text/json.h"
#include "text/text.h"
#include "verify/studies/schedule.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define PAGE_NAME "index.html"

enum {
    DOCUMENT_VERSION = 1
};

static const char *const keys_of_ec[] = {"mass-flux", "switch-threshold"};

/* The state of the process. */
static atomic_int stop_signal;
static char *typed_command;

static void request_stop(int signal_number)
{
    atomic_store(&stop_signal, signal_number);
}

static ecf_status take_runs(ecf_results *results, ecf_error *error)
{
    const struct sigaction stop = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    struct sigaction interrupt, terminate;
    sigaction(SIGINT, &stop, &interrupt);
    sigaction(SIGTERM, &stop, &terminate);
    const ecf_status status = ecf_results_complete(results, &stop_signal, error);
    sigaction(SIGINT, &interrupt, NULL);
    sigaction(SIGTERM, &terminate, NULL);
    return status;
}

static void warn_of_stale_runs(const ecf_arguments *arguments, const ecf_results *results,
                               ecf_page *page)
{
    const ecf_string warning =
        ecf_format("%zu of the %zu runs were made by another build of the solver, or on another "
                   "processor. Leave out --allow-stale to make them again",
                   results->stale, results->count);
    ecf_page_verdict(page, ECF_TONE_BAD, "These results are not current", "%s.", warning.text);
    ecf_command_note(arguments, warning.text);
}

static void write_provenance(const ecf_results *results, ecf_page *page, json_t *json)
{
    json_object_set_new(json, "runs",
                        json_pack("{sI sI sI}", "total", (json_int_t)results->count, "reused",
                                  (json_int_t)results->reused, "stale",
                                  (json_int_t)results->stale));
    json_object_set_new(json, "provenance", ecf_provenance());
    ecf_page_section(page, "Provenance");
    ecf_page_paragraph(page,
                       "This page was drawn from %zu files in runs/. Each holds the command, "
                       "settings and build that made it. The build that drew the page:",
                       results->count);
    ecf_page_facts(page, json_object_get(json, "provenance"));
}

static ecf_status save(const ecf_document *document, ecf_results *results, ecf_page *page,
                       const json_t *json, ecf_error *error)
{
    const char *const path =
        ecf_pool_format(&results->pool, "%s/%s.json", document->folder, document->name);
    ECF_TRY(ecf_results_status(results, error));
    ECF_TRY(ecf_json_save(path, json, error));
    ECF_TRY(ecf_page_save(page, PAGE_NAME, error));
    fprintf(stderr, "Wrote %s/" PAGE_NAME "\n", document->folder);
    return ECF_OK;
}

/* The numbers are printed even if the page cannot be written. */
static ecf_status draw(const ecf_arguments *arguments, const ecf_document *document,
                       ecf_results *results, int *exit_status, ecf_error *error)
{
    json_t *const json = ecf_json_document(
        ecf_pool_format(&results->pool, "ecflux-%s", document->name), DOCUMENT_VERSION);
    ecf_page *const page =
        document->folder ? ecf_page_create(document->folder, document->title, document->subtitle)
                         : NULL;
    if (results->stale > 0)
        warn_of_stale_runs(arguments, results, page);
    *exit_status = document->write(document->context, results, page, json);
    write_provenance(results, page, json);

    ecf_status status = json ? ecf_results_status(results, error) : ECF_NO_MEMORY;
    if (status == ECF_OK && arguments->json)
        status = ecf_json_print(stdout, json, error);
    else if (status == ECF_OK)
        document->print(json);
    fflush(stdout);
    if (status == ECF_OK && document->folder)
        status = save(document, results, page, json, error);
    else if (status == ECF_OK && !arguments->json)
        ecf_command_note(arguments, "add --out DIR for the figures and a page");
    ecf_page_free(page);
    json_decref(json);
    return status;
}

int ecf_document_make(const ecf_arguments *arguments, const ecf_document *document)
{
    ecf_error error = {"out of memory"};
    if (document->folder && !*document->folder)
        return ecf_command_exit(arguments, ECF_FAIL(&error, ECF_INVALID, "--out is empty"), &error);
    ecf_results results = {
        .jobs = document->jobs, .allow_stale = document->allow_stale, .log = stderr};
    if (document->folder)
        results.folder = ecf_pool_format(&results.pool, "%s/runs", document->folder);
    document->write(document->context, &results, NULL, NULL);

    int exit_status = ECF_EXIT_SUCCESS;
    ecf_status status = take_runs(&results, &error);
    if (status == ECF_OK)
        status = draw(arguments, document, &results, &exit_status, &error);
    ecf_results_free(&results);
    if (status == ECF_OK)
        return exit_status;
    exit_status = ecf_command_exit(arguments, status, &error);
    return atomic_load(&stop_signal) ? 128 + atomic_load(&stop_signal) : exit_status;
}

ecf_status ecf_document_case(const ecf_arguments *arguments, ecf_settings *settings,
                             ecf_error *error)
{
    static const char *const of_one_run[] = {
        "out",   "overwrite", "restart", "checkpoint-every", "snapshot-every", "snapshot-interval",
        "ranks",
    };
    ECF_TRY(ecf_arguments_case(arguments, settings, error));
    for (size_t i = 0; i < ECF_COUNT(of_one_run); i++)
        ecf_settings_unset(settings, of_one_run[i]);
    return ECF_OK;
}

ecf_status ecf_document_set_flux(ecf_settings *settings, const char *flux, ecf_error *error)
{
    ECF_TRY(ecf_settings_set(settings, "flux", flux, error));
    for (size_t i = 0; i < ECF_COUNT(keys_of_ec) && strcmp(settings->flux, "ec") != 0; i++)
        ecf_settings_unset(settings, keys_of_ec[i]);
    return ECF_OK;
}

ecf_status ecf_document_list(const ecf_arguments *arguments, const char *name,
                             const char *const *otherwise, ecf_option_list *list, ecf_error *error)
{
    ECF_TRY(ecf_option_split(arguments, name, list, error));
    if (list->count == 0)
        for (; otherwise[list->count]; list->count++)
            list->items[list->count] = otherwise[list->count];
    for (size_t i = 0; i < list->count; i++)
        for (size_t j = 0; j < i; j++)
            if (strcmp(list->items[i], list->items[j]) == 0)
                return ECF_FAIL(error, ECF_INVALID, "--%s has '%s' twice", name, list->items[i]);
    return ECF_OK;
}

ecf_status ecf_document_fluxes(const ecf_arguments *arguments, const char *const *otherwise,
                               ecf_option_list *list, ecf_error *error)
{
    ECF_TRY(ecf_document_list(arguments, "flux", otherwise, list, error));
    for (size_t i = 0; i < list->count; i++)
        if (ecf_names_match(list->items[i], "ec"))
            return ECF_OK;
    for (size_t i = 0; i < ECF_COUNT(keys_of_ec); i++)
        if (ecf_settings_has(&arguments->settings, keys_of_ec[i]))
            return ECF_FAIL(error, ECF_INVALID, "--%s is for ec, which is not among the fluxes",
                            keys_of_ec[i]);
    return ECF_OK;
}

void ecf_document_settings(ecf_page *page, json_t *json, const ecf_result *first_run)
{
    json_object_set(json, "settings", json_object_get(ecf_result_values(first_run), "settings"));
    ecf_page_section(page, "Settings of the first run");
    ecf_page_facts(page, json_object_get(json, "settings"));
}

int ecf_document_main(const ecf_command *command, int argc, char **argv)
{
    ecf_text_builder builder;
    if (ecf_text_begin(&builder)) {
        fputs(command->name, builder.stream);
        for (int i = 1; i < argc; i++) {
            fputc(' ', builder.stream);
            ecf_shell_quote(builder.stream, argv[i]);
        }
        typed_command = ecf_text_finish(&builder);
    }
    const int exit_status = ecf_command_main(command, argc, argv);
    free(typed_command);
    typed_command = NULL;
    return exit_status;
}

const char *ecf_document_command(void)
{
    return typed_command;
}
