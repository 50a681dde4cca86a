#include "bench/commands/commands.h"

#include "bench/pages/pages.h"
#include "text/files.h"
#include "text/json.h"

ecf_status ecf_bench_read_plugins(const ecf_arguments *arguments, ecf_bench_plugins *plugins,
                                  ecf_error *error)
{
    *plugins = (ecf_bench_plugins){.flux = ecf_option_text(arguments, "flux"),
                                   .eos = ecf_option_text(arguments, "eos")};
    if (plugins->flux) {
        ecf_flux *flux;
        ECF_TRY(ecf_flux_create(&(ecf_flux_spec){.name = plugins->flux}, &flux, error));
        ecf_flux_free(flux);
    }
    if (plugins->eos) {
        ecf_gas *gas;
        ECF_TRY(ecf_gas_create(&(ecf_gas_spec){.eos = plugins->eos}, &gas, error));
        ecf_gas_free(gas);
    }
    return ECF_OK;
}

ecf_status ecf_bench_read_percent(const ecf_arguments *arguments, const char *name,
                                  double *fraction, ecf_error *error)
{
    if (!ecf_option_text(arguments, name))
        return ECF_OK;
    double percent = 0;
    ECF_TRY(ecf_option_number(arguments, name, &percent, error));
    if (percent < 0)
        return ECF_FAIL(error, ECF_INVALID, "--%s is a percentage, and cannot be negative", name);
    *fraction = percent / 100;
    return ECF_OK;
}

const char *ecf_bench_report_folder(const ecf_arguments *arguments)
{
    const char *const folder = ecf_option_text(arguments, "report");
    return folder ? folder : ECF_BENCH_REPORT_FOLDER;
}

ecf_status ecf_bench_check_out(const ecf_arguments *arguments, ecf_error *error)
{
    const char *const path = ecf_option_text(arguments, "out");
    if (!path)
        return ECF_OK;
    ECF_TRY(ecf_make_folders(ecf_path_folder(path).text, error));
    ecf_draft draft;
    ECF_TRY(ecf_draft_begin(&draft, path, error));
    ecf_draft_abandon(&draft);
    return ECF_OK;
}

ecf_status ecf_bench_save_out(const ecf_arguments *arguments, const json_t *document,
                              ecf_error *error)
{
    const char *const path = ecf_option_text(arguments, "out");
    return path ? ecf_json_save(path, document, error) : ECF_OK;
}
