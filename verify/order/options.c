#include "verify/order/options.h"

#include "text/files.h"
#include "text/json.h"
#include "verify/order/grids.h"

ecf_status ecf_option_positive(const ecf_arguments *arguments, const char *name, double *value,
                               ecf_error *error)
{
    ECF_TRY(ecf_option_number(arguments, name, value, error));
    if (ecf_option_text(arguments, name) && !(*value > 0))
        return ECF_FAIL(error, ECF_INVALID, "--%s must be positive", name);
    return ECF_OK;
}

ecf_status ecf_order_read_spec(const ecf_arguments *arguments, ecf_convergence_spec *spec,
                               ecf_error *error)
{
    *spec = (ecf_convergence_spec){.floor = ECF_DEFAULT_FLOOR,
                                   .allow_floor = ecf_option_text(arguments, "allow-floor")};
    int64_t min_grids = ECF_DEFAULT_MIN_GRIDS;
    ECF_TRY(ecf_option_positive(arguments, "expect", &spec->expected, error));
    spec->or_higher = ecf_option_text(arguments, "at-least");
    if (spec->or_higher && spec->expected > 0)
        return ECF_FAIL(error, ECF_INVALID, "give --expect or --at-least, not both");
    ECF_TRY(ecf_option_positive(arguments, "at-least", &spec->expected, error));
    ECF_TRY(ecf_option_positive(arguments, "tolerance", &spec->tolerance, error));
    ECF_TRY(ecf_option_number(arguments, "floor", &spec->floor, error));
    ECF_TRY(ecf_option_integer(arguments, "min-grids", 2, ECF_ORDER_MAX_ROWS, &min_grids, error));
    if (spec->tolerance > 0 && spec->expected == 0)
        return ECF_FAIL(error, ECF_INVALID, "--tolerance needs --expect or --at-least");
    if (spec->floor < 0)
        return ECF_FAIL(error, ECF_INVALID, "--floor must not be negative");
    spec->floor = spec->floor == 0 ? -1 : spec->floor; /* the spec's way to say "none" */
    spec->min_grids = (int)min_grids;
    return ECF_OK;
}

int ecf_order_report(const ecf_arguments *arguments, json_t *object, ecf_figure *figure,
                     bool passed)
{
    const char *const out = ecf_option_text(arguments, "out");
    const char *const folder = out ? out : ECF_ORDER_FOLDER;
    ecf_error error, plot_error;
    ecf_path picture = {""};
    const ecf_status plotted = figure ? ecf_figure_write(figure, folder, &plot_error) : ECF_OK;
    if (figure && plotted == ECF_OK)
        snprintf(picture.text, sizeof picture.text, "%s/%s.svg", folder, ecf_figure_name(figure));
    ecf_figure_free(figure);

    ecf_status printed = ECF_OK;
    if (arguments->json) {
        ecf_json_set_text(object, "plot", *picture.text ? picture.text : NULL);
        printed = ecf_command_print(arguments, object, &error);
    } else if (*picture.text) {
        printf("plot: %s\n", picture.text);
    }
    const int plot_exit = ecf_command_exit(arguments, plotted, &plot_error);
    if (printed != ECF_OK)
        return ecf_command_exit(arguments, printed, &error);
    return passed ? plot_exit : ECF_EXIT_FAILED;
}
