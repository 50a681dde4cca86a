/* ecflux-verify report: every study, on one page. */
#include "verify/report/command.h"

#include "text/json.h"
#include "verify/report/guide.h"
#include "verify/report/summary.h"
#include "verify/runner/mutant_page.h"
#include "verify/studies/document.h"

#include <fnmatch.h>

#define DEFAULT_FOLDER "reports/out/report"

typedef struct {
    ecf_option_list only;
    const char *folder;
} choices;

static bool matches(const char *pattern, const ecf_study *study)
{
    return fnmatch(pattern, study->name, 0) == 0;
}

static bool is_chosen(const ecf_option_list *only, const ecf_study *study)
{
    for (size_t i = 0; i < only->count; i++)
        if (matches(only->items[i], study))
            return true;
    return only->count == 0;
}

static ecf_status check_pattern(const char *pattern, ecf_error *error)
{
    ecf_error_set(error, "no study matches '%s'; the studies are", pattern);
    for (size_t i = 0; ecf_study_at(i); i++) {
        if (matches(pattern, ecf_study_at(i)))
            return ECF_OK;
        ecf_error_append(error, "%s %s", i ? "," : "", ecf_study_at(i)->name);
    }
    return ECF_INVALID;
}

/* Gives the number of studies that were left out. */
static int write_studies(const ecf_option_list *only, ecf_report *report)
{
    int left_out = 0;
    report->findings = ecf_findings_blank();
    for (size_t i = 0; (report->study = ecf_study_at(i)); i++) {
        if (is_chosen(only, report->study)) {
            ecf_page_section(report->page, report->study->title);
            report->study->write(report);
        } else {
            left_out++;
        }
    }
    return left_out;
}

static void write_mutants(const char *folder, ecf_results *results, ecf_page *page)
{
    if (!page ||
        ecf_page_add_mutants(page, ecf_pool_format(&results->pool, "%s/mutants.json", folder)) ||
        ecf_page_add_mutants(page, ecf_pool_format(&results->pool, "%s/../mutants.json", folder)))
        return;
    ecf_page_section(page, "Seeded faults");
    ecf_page_paragraph(page,
                       "The matrix that shows which gate catches each seeded fault appears here "
                       "when mutants.json is in this report's folder or the one above. In the "
                       "source tree, this makes it and redraws the page:");
    ecf_page_code(page, "make mutants && make report");
}

static int write_report(const void *context, ecf_results *results, ecf_page *page, json_t *json)
{
    const choices *const chosen = context;
    /* The summary comes first on the page, so the studies find before they draw. */
    ecf_report report = {.results = results};
    const int left_out = write_studies(&chosen->only, &report);
    if (left_out == 0) {
        ecf_write_guide(page, &report.findings, json);
        ecf_write_verdict(page, &report.findings, json);
    } else {
        ecf_page_verdict(page, ECF_TONE_PLAIN, "A part of the report",
                         "--only left out %d of the studies. The guide, the verdict and the "
                         "ranking need them all.",
                         left_out);
    }
    ecf_write_claims(page, &report.findings, json);
    const bool passes = ecf_write_checks(page, &report.findings, json);
    report.page = page;
    if (page)
        write_studies(&chosen->only, &report);
    write_mutants(chosen->folder, results, page);
    return passes ? ECF_EXIT_SUCCESS : ECF_EXIT_FAILED;
}

static void print_choice(const json_t *job)
{
    const json_t *const choice = json_object_get(job, "choice");
    printf("  %-48s  ", ecf_json_get_text(job, "title"));
    if (!json_is_object(choice)) {
        puts("no run gave a result");
        return;
    }
    printf("%s, dissipation %s%s\n", ecf_json_get_text(choice, "flux"),
           ecf_json_get_text(choice, "dissipation"),
           json_is_true(json_object_get(choice, "meets_every_test")) ? ""
                                                                     : " (none meets every test)");
}

static void print_report(const json_t *json)
{
    size_t i;
    const json_t *row;
    json_array_foreach (json_object_get(json, "claims"), i, row) {
        printf("%-8s %s\n", ecf_json_get_text(row, "verdict"), ecf_json_get_text(row, "claim"));
    }
    json_array_foreach (json_object_get(json, "checks"), i, row) {
        printf("%-8s %s\n%-8s %s\n", ecf_json_get_text(row, "verdict"),
               ecf_json_get_text(row, "check"), "", ecf_json_get_text(row, "measured"));
    }
    if (!json_object_get(json, "verdict"))
        return;
    printf("\n%s.\nRanking:", ecf_json_get_text(json, "verdict"));
    json_array_foreach (json_object_get(json, "ranking"), i, row) {
        printf("%s %s", i ? "," : "", ecf_json_get_text(row, "flux"));
    }
    fputs("\n\nWhich to choose:\n", stdout);
    json_array_foreach (json_object_get(json, "guide"), i, row) {
        print_choice(row);
    }
}

static int list_studies(const ecf_arguments *arguments, const ecf_option_list *only)
{
    json_t *const studies = json_object();
    for (size_t i = 0; ecf_study_at(i); i++)
        if (is_chosen(only, ecf_study_at(i)))
            ecf_json_set_text(studies, ecf_study_at(i)->name, ecf_study_at(i)->title);
    ecf_error error;
    return ecf_command_exit(arguments, ecf_command_print(arguments, studies, &error), &error);
}

static int run(const ecf_arguments *arguments)
{
    const char *const out = ecf_option_text(arguments, "out");
    choices chosen = {.folder = out ? out : DEFAULT_FOLDER};
    int64_t jobs = 0;
    ecf_error error;
    ecf_status status = ecf_option_integer(arguments, "jobs", 1, 1024, &jobs, &error);
    if (status == ECF_OK)
        status = ecf_option_split(arguments, "only", &chosen.only, &error);
    for (size_t i = 0; status == ECF_OK && i < chosen.only.count; i++)
        status = check_pattern(chosen.only.items[i], &error);
    if (status != ECF_OK)
        return ecf_command_exit(arguments, status, &error);
    if (ecf_option_text(arguments, "list"))
        return list_studies(arguments, &chosen.only);

    const ecf_document document = {
        .name = "report",
        .title = "Entropy-conservative fluxes for real gases",
        .subtitle = "The tests of Aiello, De Michele and Coppola, “Entropy conservative "
                    "discretization of compressible Euler equations with an arbitrary equation of "
                    "state”, and further studies: six fluxes, for nitrogen as a van der Waals "
                    "(vdw) and a Peng-Robinson (pr-paper) gas; then shocks, dissipation, walls, "
                    "viscous flows and reference equations.",
        .folder = chosen.folder,
        .jobs = (int)jobs,
        .allow_stale = ecf_option_text(arguments, "allow-stale") != NULL,
        .write = write_report,
        .context = &chosen,
        .print = print_report,
    };
    return ecf_document_make(arguments, &document);
}

int ecf_report_command(int argc, char **argv)
{
    static const ecf_option options[] = {
        {"out", "DIR",
         "Write index.html, report.json, figures/ and runs/ into DIR. The default "
         "is " DEFAULT_FOLDER "."},
        {"only", "PATTERN[,...]",
         "Take only the studies whose names match. * and ? are wildcards."},
        {"list", NULL, "List the studies, and run nothing."},
        {"jobs", "N", "Make N runs at a time. The default is OpenMP's number of threads."},
        {"allow-stale", NULL,
         "Reuse stored runs of another build or processor too. The page then says so at its top."},
        {0},
    };
    static const ecf_command command = {
        .name = "ecflux-verify report",
        .summary = "Reproduce the paper, and compare and rank the fluxes, on one page.",
        .description =
            "The whole report takes several minutes, six of them for taylor-green-1600. Each run "
            "is stored as it ends, so the same "
            "command resumes after an interruption, and redraws without running anything. Runs "
            "are made again when the solver's source, the compiler or the processor has changed.\n"
            "A claim of the paper that does not hold is a finding: the exit status is still 0. It "
            "is 1 if a study of walls, viscosity or strong shocks fails its own check.",
        .examples = "ecflux-verify report --list\n"
                    "ecflux-verify report --only convergence --out report\n",
        .options = options,
        .run = run,
    };
    return ecf_command_main(&command, argc, argv);
}
