/* ecflux exact */
#include "cli/commands.h"
#include "cli/exact_points.h"
#include "cli/options.h"
#include "settings/case_file.h"
#include "settings/keys.h"
#include "settings/setup.h"
#include "text/json.h"
#include "text/text.h"
#include "transport/transport.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const ecf_option options[] = {
    {"time", "S", "The time, in seconds. Default: the end-time of a case file, or else 0."},
    {"points", "FILE",
     "Your own points in place of a grid: a table with the columns x, y and z, or the first of "
     "them. - is standard input."},
    {"centres", NULL, "The centres of the grid's cells, in place of the solver's nodes."},
    {"averages", NULL,
     "The means of the conserved variables and of the source over the grid's cells."},
    {"out", "FILE", "Write FILE.csv or FILE.h5. Without it the CSV goes to standard output."},
    {0},
};

typedef struct {
    const ecf_arguments *arguments;
    const char *points, *out;
    bool hdf5, centres;
    ecf_settings settings;
    ecf_setup *setup;
    ecf_exact_table solution;
} request;

/* ---- The arguments --------------------------------------------------------------------------- */

static bool same_file(const char *first, const char *second)
{
    struct stat a, b;
    return first && second && stat(first, &a) == 0 && stat(second, &b) == 0 &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static ecf_status read_options(request *r, ecf_error *error)
{
    const ecf_arguments *const arguments = r->arguments;
    r->points = ecf_option_text(arguments, "points");
    r->out = ecf_option_text(arguments, "out");
    r->solution.averages = ecf_option_text(arguments, "averages");
    r->centres = r->solution.averages || ecf_option_text(arguments, "centres");
    r->hdf5 = r->out && (ecf_text_ends_with(r->out, ".h5") || ecf_text_ends_with(r->out, ".hdf5"));
    if (r->out && !r->hdf5 && !ecf_text_ends_with(r->out, ".csv"))
        return ECF_FAIL(error, ECF_INVALID, "--out must end in .csv or .h5, not '%s'", r->out);
    if (same_file(r->out, r->points))
        return ECF_FAIL(error, ECF_INVALID, "--out would replace the file of points, '%s'", r->out);
    if (r->points && (r->centres || ecf_settings_has(&arguments->settings, "cells")))
        return ECF_FAIL(error, ECF_INVALID,
                        "--points takes the place of a grid, so it does not go with --cells, "
                        "--centres or --averages");
    ECF_TRY(ecf_arguments_case(arguments, &r->settings, error));
    if (*r->settings.initial)
        return ECF_FAIL(error, ECF_INVALID, "a flow from an initial file has no exact solution");
    r->solution.time = r->settings.end_time;
    ECF_TRY(ecf_option_number(arguments, "time", &r->solution.time, error));
    return ECF_OK;
}

/* A case that has several forms takes as many dimensions as the points have. A last axis that is
 * zero throughout does not count, so a file that ecflux wrote can be read back. */
static ecf_status take_points(request *r, const ecf_case *definition, ecf_error *error)
{
    int dims;
    ECF_TRY(ecf_exact_table_read_points(&r->solution, r->points, &dims, error));
    if (dims < definition->min_dims)
        return ECF_FAIL(error, ECF_INVALID, "%s is %d-D, and %s has no column %c", definition->name,
                        definition->min_dims, r->points, 'x' + dims);
    const int given = dims, least = r->settings.cells.dims > definition->min_dims
                                        ? r->settings.cells.dims
                                        : definition->min_dims;
    for (bool flat = true; flat && dims > least; dims -= flat)
        for (size_t i = 0; i < r->solution.count; i++)
            flat = flat && r->solution.columns[dims - 1][i] == 0;
    dims = dims < definition->max_dims ? dims : definition->max_dims;
    if (dims < given && dims < definition->max_dims)
        ecf_command_note(r->arguments, dims == 1 ? "y is zero at every point, so the case is 1-D"
                                                 : "z is zero at every point, so the case is 2-D");
    for (int d = 0; d < 3; d++) /* the points take their place */
        ecf_settings_unset(&r->settings, ecf_direction_key("nodes", d).text);
    static const char *const shapes[] = {"1", "1x1", "1x1x1"};
    return ecf_settings_set(&r->settings, "cells", shapes[dims - 1], error);
}

/* A tube's star states count too: its summary has them, though no point may lie in one. */
static void note_range(const request *r)
{
    const ecf_flow *const flow = r->solution.flow;
    const double *const T = r->solution.columns[7], *const p = r->solution.columns[8];
    double coldest = INFINITY, hottest = 0, highest = 0;
    for (size_t i = 0; i < r->solution.count; i++) {
        coldest = fmin(coldest, T[i]);
        hottest = fmax(hottest, T[i]);
        highest = fmax(highest, p[i]);
    }
    const ecf_riemann *const tube = flow->exact ? ecf_flow_riemann(flow) : NULL;
    for (int side = 0; tube && side < 2; side++) {
        const ecf_state *const star = &tube->sides[side].star.state;
        coldest = fmin(coldest, star->T);
        hottest = fmax(hottest, star->T);
        highest = fmax(highest, star->p);
    }
    ecf_string note;
    if (ecf_gas_fit_notice(flow->gas, coldest, hottest, note.text, sizeof note.text))
        ecf_command_note(r->arguments, note.text);
    if (ecf_gas_pressure_notice(flow->gas, highest, note.text, sizeof note.text))
        ecf_command_note(r->arguments, note.text);
}

static ecf_status make_sheet(request *r, ecf_error *error)
{
    const ecf_case *definition;
    ECF_TRY(ecf_case_find(r->settings.case_name, &definition, error));
    if (r->points)
        ECF_TRY(take_points(r, definition, error));
    ECF_TRY(ecf_setup_create_flow(&r->settings, &r->setup, error));
    r->solution.flow = r->setup->flow;
    const bool exact = r->setup->flow->exact;
    if (!exact && !ecf_option_text(r->arguments, "time"))
        r->solution.time = 0;
    if (!exact && definition->exact && r->solution.time == 0)
        ecf_command_note(
            r->arguments,
            "as it is set up, the case has no exact solution, so this is its initial state");
    if (!r->points)
        ECF_TRY(ecf_exact_table_lay_grid(&r->solution, r->setup->settings.cells.count, r->centres,
                                         error));
    ECF_TRY(ecf_exact_table_fill(&r->solution, error));
    note_range(r);
    if (ecf_flow_check_time(r->solution.flow, r->solution.time, NULL) != ECF_OK)
        ecf_command_note(r->arguments, "this is the solution in an endless tube. By this time the "
                                       "mirrored one of 'ecflux run' has lost it");
    return ECF_OK;
}

/* ---- The answer ------------------------------------------------------------------------------ */

static void add_values(json_t *object, const ecf_flow *flow)
{
    ecf_case_value values[ECF_CASE_VALUES_MAX];
    const size_t count = ecf_flow_values(flow, values);
    for (size_t i = 0; i < count; i++)
        ecf_json_set_number(object, values[i].name, values[i].value);
    const ecf_riemann *const tube = flow->exact ? ecf_flow_riemann(flow) : NULL;
    if (tube) {
        ecf_json_set_text(object, "left_wave", ecf_riemann_wave_name(&tube->sides[ECF_LEFT]).text);
        ecf_json_set_text(object, "right_wave",
                          ecf_riemann_wave_name(&tube->sides[ECF_RIGHT]).text);
    }
}

static ecf_status print_summary(const request *r, ecf_error *error)
{
    const ecf_flow *const flow = r->solution.flow;
    json_t *const object =
        r->arguments->json ? ecf_json_document("ecflux-exact", 1) : json_object();
    ecf_json_set_text(object, "case", flow->definition->name);
    ecf_json_set_text(object, "fluid", flow->gas->fluid);
    ecf_json_set_text(object, "eos", flow->gas->eos);
    ecf_json_set_number(object, "energy_offset", flow->gas->energy_offset);
    if (flow->transport)
        ecf_json_set_text(object, "transport", flow->transport->name);
    ecf_json_set_integer(object, "dims", flow->dims);
    ecf_json_set_number(object, "time", r->solution.time);
    ecf_json_set_integer(object, "points", (int64_t)r->solution.count);
    add_values(object, flow);
    return ecf_command_print(r->arguments, object, error);
}

static ecf_status save_hdf5(const request *r, ecf_error *error)
{
    char *const settings = ecf_case_file_text(&r->setup->settings);
    if (!settings)
        return ECF_FAIL_MEMORY(error);
    const ecf_status status = ecf_exact_table_save_hdf5(
        &r->solution, ecf_settings_format_version(&r->setup->settings), settings, r->out, error);
    free(settings);
    return status;
}

static ecf_status answer(request *r, ecf_error *error)
{
    ECF_TRY(read_options(r, error));
    ECF_TRY(make_sheet(r, error));
    if (!r->out && !r->arguments->json) {
        ecf_exact_table_print(&r->solution, stdout);
        return ECF_OK;
    }
    if (r->out)
        ECF_TRY(r->hdf5 ? save_hdf5(r, error)
                        : ecf_exact_table_save_csv(&r->solution, r->out, error));
    return print_summary(r, error);
}

static int run(const ecf_arguments *arguments)
{
    ecf_error error;
    request r = {.arguments = arguments};
    const ecf_status status = answer(&r, &error);
    ecf_exact_table_free(&r.solution);
    ecf_setup_free(r.setup);
    return ecf_command_exit(arguments, status, &error);
}

int ecf_cli_exact(int argc, char **argv)
{
    static const ecf_command command = {
        .name = "ecflux exact",
        .operands = "CASE|FILE.ini",
        .summary = "Write the initial state or exact solution of a case, and its source.",
        .description =
            "The columns are x, y, z, rho, u, v, w, T, p, e, s, source_mass, source_momentum_x, "
            "source_momentum_y, source_momentum_z and source_energy. The source holds any body "
            "force. A grid has x fastest. Of a run's options, those of the method have no effect "
            "here.\n"
            "With --out or --json it prints a summary, with what describes the solution as a "
            "whole: a tube's star state and waves, a channel's shear and heat flux at each wall, "
            "or a viscous shock's thickness and the state behind it.",
        .examples = "ecflux exact density-wave --cells 8 --time 0.01\n"
                    "ecflux exact manufactured --cells 16x16 --averages --out source.h5\n"
                    "ecflux exact shock-tube --eos reference --time 5e-4 --json\n",
        .min_operands = 1,
        .max_operands = 1,
        .options = options,
        .settings = ECF_KEYS_GAS | ECF_KEYS_SOLVER | ECF_KEYS_FACES | ECF_KEYS_TRANSPORT,
        .run = run,
    };
    return ecf_command_main(&command, argc, argv);
}
