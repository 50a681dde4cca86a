#include "verify/order/options.h"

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
    ECF_TRY(ecf_option_positive(arguments, "tolerance", &spec->tolerance, error));
    ECF_TRY(ecf_option_number(arguments, "floor", &spec->floor, error));
    ECF_TRY(ecf_option_integer(arguments, "min-grids", 2, ECF_ORDER_MAX_ROWS, &min_grids, error));
    if (spec->tolerance > 0 && spec->expected == 0)
        return ECF_FAIL(error, ECF_INVALID, "--tolerance needs --expect");
    if (spec->floor < 0)
        return ECF_FAIL(error, ECF_INVALID, "--floor must not be negative");
    spec->floor = spec->floor == 0 ? -1 : spec->floor; /* the spec's way to say "none" */
    spec->min_grids = (int)min_grids;
    return ECF_OK;
}

const char *ecf_order_folder(const ecf_arguments *arguments)
{
    const char *const out = ecf_option_text(arguments, "out");
    return out ? out : ECF_ORDER_FOLDER;
}
