/* ecflux-verify compare: several fluxes on a user's own case, gas and settings. */
#include "verify/compare/command.h"

#include "run/run.h"
#include "store/initial.h"
#include "verify/compare/comparison.h"

typedef struct {
    ecf_settings settings;
    ecf_option_list fluxes, dissipations; /* the second is empty to keep the case's */
} choices;

static ecf_status set_run(const choices *chosen, size_t flux, size_t dissipation,
                          ecf_settings *settings, ecf_error *error)
{
    *settings = chosen->settings;
    ECF_TRY(ecf_document_set_flux(settings, chosen->fluxes.items[flux], error));
    if (chosen->dissipations.count == 0)
        return ECF_OK;
    return ecf_settings_set(settings, "dissipation", chosen->dissipations.items[dissipation],
                            error);
}

/* Each runs alone, because its cost is shown. */
static ecf_contender contender_of(const choices *chosen, ecf_results *results, size_t flux,
                                  size_t dissipation)
{
    ecf_settings settings;
    ecf_error error;
    ecf_results_note_status(results, set_run(chosen, flux, dissipation, &settings, &error), &error);
    ecf_contender contender = {
        .flux = chosen->fluxes.items[flux],
        .label = chosen->fluxes.items[flux],
        .run = ecf_results_get(results, &settings, (ecf_request){&ecf_measure_profile, 1})};
    contender.dissipation = ecf_study_dissipations[contender.run->settings.dissipation];
    if (chosen->dissipations.count > 1)
        contender.label =
            ecf_pool_format(&results->pool, "%s + %s", contender.flux, contender.dissipation);
    return contender;
}

static int write_runs(const void *context, ecf_results *results, ecf_page *page, json_t *json)
{
    const choices *const chosen = context;
    const size_t each = chosen->dissipations.count ? chosen->dissipations.count : 1;
    const size_t count = chosen->fluxes.count * each;
    ecf_contender *const contenders = ecf_pool_take(&results->pool, count, sizeof *contenders);
    if (!contenders)
        return ECF_EXIT_BROKEN;
    for (size_t i = 0; i < count; i++)
        contenders[i] = contender_of(chosen, results, i / each, i % each);
    return ecf_write_comparison(contenders, count, page, json);
}

/* A file that cannot be read is refused here, before the folder is made. */
static ecf_status read_start(const ecf_arguments *arguments, ecf_settings *settings,
                             ecf_error *error)
{
    const char *const path = ecf_option_text(arguments, "initial");
    if (path)
        ECF_TRY(ecf_settings_set(settings, "initial", path, error));
    if (!*settings->initial)
        return *settings->case_name
                   ? ECF_OK
                   : ECF_FAIL(error, ECF_INVALID, "it needs a case, a case file or --initial");
    ecf_initial initial;
    ECF_TRY(ecf_initial_open(&initial, settings->initial, error));
    ecf_initial_close(&initial);
    return *settings->case_name ? ECF_OK : ecf_settings_set(settings, "case", "uniform", error);
}

static bool is_refused(const ecf_settings *given, const char *flux, ecf_error *error)
{
    ecf_settings settings = *given;
    if (ecf_document_set_flux(&settings, flux, error) != ECF_OK ||
        ecf_settings_set(&settings, "steps", "1", error) != ECF_OK)
        return true;
    ecf_run_result result;
    const ecf_status status = ecf_run(&settings, NULL, NULL, &result, error);
    ecf_run_result_free(&result);
    return status == ECF_INVALID;
}

/* Two of the usual fluxes need e > 0. Unasked for, they must not bar a flow that has less. */
static const char *const *usual_fluxes(const ecf_arguments *arguments, const ecf_settings *settings)
{
    static const char *const all[] = {"ec",   "ec-dg",    "ranocha", "aec0",
                                      "keep", "ec-nodal", "apec",    NULL};
    static const char *const for_any_energy[] = {"ec", "ec-dg", "keep", "ec-nodal", "apec", NULL};
    ecf_error why;
    if (ecf_option_text(arguments, "flux") || !is_refused(settings, "ranocha", &why) ||
        is_refused(settings, "keep", NULL))
        return all;
    ecf_error_prepend(&why, "ranocha and aec0 are left out, because of ");
    ecf_command_note(arguments, why.message);
    return for_any_energy;
}

static ecf_status read_choices(const ecf_arguments *arguments, choices *chosen, ecf_error *error)
{
    ECF_TRY(ecf_document_case(arguments, &chosen->settings, error));
    ECF_TRY(read_start(arguments, &chosen->settings, error));
    ECF_TRY(ecf_document_list(arguments, "dissipation", (const char *const[]){NULL},
                              &chosen->dissipations, error));
    const char *const own[] = {ecf_settings_flux_name(&chosen->settings), NULL};
    const bool several = chosen->dissipations.count > 1;
    return ecf_document_fluxes(arguments,
                               several ? own : usual_fluxes(arguments, &chosen->settings),
                               &chosen->fluxes, error);
}

static int run(const ecf_arguments *arguments)
{
    choices chosen;
    ecf_error error;
    const ecf_status status = read_choices(arguments, &chosen, &error);
    if (status != ECF_OK)
        return ecf_command_exit(arguments, status, &error);
    const ecf_document document = {
        .name = "compare",
        .title = "Comparison of fluxes",
        .subtitle = arguments->operand_count ? arguments->operands[0] : chosen.settings.initial,
        .folder = ecf_option_text(arguments, "out"),
        .write = write_runs,
        .context = &chosen,
        .print = ecf_print_comparison,
    };
    return ecf_document_make(arguments, &document);
}

int ecf_compare_command(int argc, char **argv)
{
    static const ecf_option options[] = {
        {"flux", "NAME[,...]",
         "The fluxes or plug-ins. The default is ec,ec-dg,ranocha,aec0,keep,ec-nodal,apec, or with "
         "several dissipations the case's flux alone. --mass-flux and --switch-threshold apply to "
         "ec alone."},
        {"dissipation", "NAME[,...]",
         "Run each flux with each of these: none, upwind or shock. The default is the case's."},
        {"initial", "FILE.h5",
         "Start every run from the fields in this HDF5 file. The case may then be left out."},
        {"out", "DIR", "Write index.html, compare.json, figures/ and runs/ into DIR."},
        {0},
    };
    static const ecf_command command = {
        .name = "ecflux-verify compare",
        .operands = "[CASE|FILE.ini]",
        .summary = "Run one case with several fluxes, and plot them together.",
        .description =
            "It compares the drift of entropy and energy, the errors where there is an exact "
            "solution, the fluctuations and the cost. It draws the profiles of a run that is 1-D "
            "or has faces along one direction alone, and the loads on no-slip walls. The runs go "
            "one at a time.\n"
            "With faces or transport, entropy_residual_max is the largest change of entropy that "
            "is left when what was produced and what crossed the faces are taken off.\n"
            "pressure_error is max |p - exact| / max |exact|. An inviscid flow that starts with "
            "uniform "
            "pressure and velocity should keep them, and its error is the largest of any sample. "
            "For another flow with an exact solution it is taken at the end.\n"
            "A run that breaks down is drawn as far as it got, and the exit status is then 3.",
        .examples = "ecflux-verify compare shear-layer --eos vdw --end-time 0.01 --out compare\n"
                    "ecflux-verify compare shock-tube --dissipation upwind,shock --out tube\n"
                    "ecflux-verify compare taylor-green --cells 16 --steps 50 --relaxation "
                    "--flux ec-dg,keep --json\n",
        .max_operands = 1,
        .options = options,
        .settings = ECF_KEYS_PHYSICS,
        .run = run,
    };
    return ecf_document_main(&command, argc, argv);
}
