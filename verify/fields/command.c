#include "verify/fields/command.h"

#include "text/number.h"
#include "text/text.h"
#include "verify/fields/output.h"
#include "verify/order/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static ecf_status read_scales(const ecf_arguments *arguments, ecf_field_scales *scales,
                              ecf_error *error)
{
    const struct {
        const char *name;
        double *value;
    } known[] = {{"rho", &scales->rho},       {"u", &scales->u}, {"T", &scales->T},
                 {"length", &scales->length}, {"p", &scales->p}, {"e", &scales->e},
                 {"time", &scales->time}};
    ecf_option_list given;
    ECF_TRY(ecf_option_split(arguments, "scales", &given, error));
    for (size_t i = 0; i < given.count; i++) {
        ecf_string item = ecf_format("%s", given.items[i]);
        char *number = item.text;
        const char *const name = ecf_text_trim(strsep(&number, "="));
        size_t k = 0;
        while (k < ECF_COUNT(known) &&
               (strcmp(name, "t") == 0 || !ecf_names_match(name, known[k].name)))
            k++;
        if (k == ECF_COUNT(known) || !number)
            return ECF_FAIL(
                error, ECF_INVALID,
                "--scales takes rho=X, u=X, T=X, length=X, p=X, e=X and time=X, not '%s'",
                given.items[i]);
        double *const value = known[k].value;
        if (*value != 0)
            return ECF_FAIL(error, ECF_INVALID, "--scales gives %s twice", name);
        if (ecf_number_parse(ecf_text_trim(number), value, NULL) != ECF_OK ||
            !(*value > 1e-50 && *value < 1e50))
            return ECF_FAIL(error, ECF_INVALID, "--scales needs a positive number for %s, not '%s'",
                            name, number);
    }
    return ECF_OK;
}

static ecf_status read_shift(const ecf_arguments *arguments, double shift[3], ecf_error *error)
{
    ecf_option_list given;
    ECF_TRY(ecf_option_split(arguments, "shift", &given, error));
    for (size_t d = 0; d < given.count; d++)
        if (d == 3 || ecf_number_parse(given.items[d], &shift[d], NULL) != ECF_OK ||
            fabs(shift[d]) > 1e50)
            return ECF_FAIL(error, ECF_INVALID, "--shift takes X[,Y,Z] in metres, not '%s'",
                            ecf_option_text(arguments, "shift"));
    return ECF_OK;
}

static ecf_status take_names(const ecf_option_list *given, ecf_field_case *against,
                             ecf_error *error)
{
    const bool renames = given->count > 0 && strchr(given->items[0], '=');
    *(renames ? &against->renames : &against->names) =
        (ecf_column_names){given->items, given->count};
    for (size_t i = 0; renames && i < given->count; i++) {
        const char *const sign = strrchr(given->items[i], '=');
        const char *const name = sign ? sign + 1 + strspn(sign + 1, " ") : "";
        if (strcmp(name, "-") != 0 && ecf_field_named(name).column == ECF_FIELD_COLUMNS &&
            ecf_field_vector_named(name).column == ECF_FIELD_COLUMNS)
            return ECF_FAIL(error, ECF_INVALID,
                            "in --columns, '%s' is not OLD=NEW with a quantity such as rho, T or "
                            "velocity for NEW, or with - to skip it",
                            given->items[i]);
    }
    return ECF_OK;
}

static ecf_status read_options(const ecf_arguments *arguments, ecf_field_study *study,
                               ecf_error *error)
{
    study->against.time = NAN;
    study->against.averages = ecf_option_text(arguments, "averages");
    ECF_TRY(read_scales(arguments, &study->against.scales, error));
    ECF_TRY(read_shift(arguments, study->against.shift, error));
    ECF_TRY(ecf_order_read_spec(arguments, &study->spec, error));
    study->asks_order = study->spec.expected > 0 || ecf_option_text(arguments, "min-grids");
    study->has_floor = ecf_option_text(arguments, "floor");
    ECF_TRY(ecf_option_positive(arguments, "max-error", &study->max_error, error));
    ECF_TRY(ecf_option_positive(arguments, "max-change", &study->max_change, error));
    ECF_TRY(ecf_option_number(arguments, "time", &study->against.time, error));
    study->against.has_time = !isnan(study->against.time);
    if (study->against.time < 0)
        return ECF_FAIL(error, ECF_INVALID, "--time must not be negative");
    const char *const norm = ecf_option_text(arguments, "norm");
    while (norm && !ecf_names_match(norm, ecf_norm_names[study->norm]))
        if (++study->norm == ECF_NORMS)
            return ECF_FAIL(error, ECF_INVALID, "--norm is L1, L2 or Linf, not '%s'", norm);
    return ECF_OK;
}

static void note(const ecf_arguments *arguments, const char *path, const char *start,
                 const char *text)
{
    if (*text)
        ecf_command_note(arguments, ecf_format("%s: %s%s", path, start, text).text);
}

/* What the coarser files share with the finest is said once. */
static void print_notes(const ecf_arguments *arguments, const ecf_field_study *study)
{
    const ecf_field_result *const finest = &study->results[study->count - 1];
    for (const ecf_field_result *result = study->results; result <= finest; result++) {
        if (result == finest || strcmp(result->unread.text, finest->unread.text) != 0)
            note(arguments, result->path, "not read: ", result->unread.text);
        ecf_string notes = result->notes;
        for (char *rest = notes.text, *line; (line = strsep(&rest, "\n"));)
            if (result == finest || !strstr(finest->notes.text, line))
                note(arguments, result->path, "", line);
        /* Twins are one unknown, so only rounding may part them. */
        if (result->twin_gap > fmax(1e-10, 4 * result->rounding))
            note(arguments, result->path, "a periodic edge differs from its twin by ",
                 ecf_format("%.3g", result->twin_gap).text);
    }
    if (study->passed)
        return;
    note(arguments, finest->path, "if its origin is not ours: ", finest->advice.text);
    if (finest->rounding_of_points > study->rounding &&
        finest->errors[ECF_ERROR_OF_STATE][study->norm] < finest->rounding_of_points)
        note(arguments, finest->path, "",
             "its coordinates have few digits. If they are rounded, that may be all of its error");
}

static ecf_status fill(const ecf_arguments *arguments, ecf_field_study *study, ecf_error *error)
{
    ecf_settings settings;
    ecf_option_list names;
    ECF_TRY(read_options(arguments, study, error));
    ECF_TRY(ecf_option_split(arguments, "columns", &names, error));
    ECF_TRY(ecf_arguments_case(arguments, &settings, error));
    study->against.settings = &settings;
    ECF_TRY(take_names(&names, &study->against, error));
    for (int i = 1; i < arguments->operand_count; i++)
        ECF_TRY(ecf_field_measure(&study->against, arguments->operands[i],
                                  &study->results[study->count++], error));
    ECF_TRY(ecf_field_study_judge(study, error));
    print_notes(arguments, study);
    return ECF_OK;
}

static int report(const ecf_arguments *arguments, const ecf_field_study *study)
{
    const bool draws =
        !ecf_option_text(arguments, "no-plot") && ecf_field_case_has_errors(&study->against);
    if (!arguments->json)
        ecf_field_study_print(study);
    return ecf_order_report(arguments, arguments->json ? ecf_field_study_json(study) : NULL,
                            draws ? ecf_field_study_figure(study) : NULL, study->passed);
}

static int run(const ecf_arguments *arguments)
{
    ecf_error error;
    ecf_field_study *const study = calloc(1, sizeof *study);
    const ecf_status status =
        study ? fill(arguments, study, &error) : (ecf_status)ECF_FAIL_MEMORY(&error);
    const int exit_status =
        status == ECF_OK ? report(arguments, study) : ecf_command_exit(arguments, status, &error);
    ecf_field_study_free(study);
    return exit_status;
}

static const ecf_option options[] = {
    {"time", "S",
     "When the fields were written. Default: the time that the files give, and of a series the "
     "last. A steady solution needs none."},
    {"averages", NULL, "The values are the means of cells about the points, as in finite volumes."},
    {"columns", "NAME,...|OLD=NEW,...",
     "The columns of text files from the left, in place of their header: x, y, z, rho, u, v, w, T, "
     "p, e, weight, rhou, rhov, rhow, rhoE, or - to skip one. Or new names for some of those in a "
     "file of any format."},
    {"scales", "rho=X,u=X,T=X,length=X",
     "What one unit of the files is in SI, for a non-dimensional code. p, e and time follow from "
     "these, unless they are given too. --time and --shift stay in SI."},
    {"shift", "X[,Y,Z]",
     "Metres to add to the coordinates, where the solver's origin is not the case's."},
    {"norm", "L1|L2|Linf", "The norm that is judged. Default: L1."},
    {"max-error", "E", "Fail if the error of the state on the finest grid is above this."},
    {"max-change", "X", "Fail if mass, momentum or energy has changed by more than this share."},
    ECF_ORDER_OPTIONS,
    {0},
};

int ecf_fields_command(int argc, char **argv)
{
    static const ecf_command command = {
        .name = "ecflux-verify fields",
        .operands = "CASE FILE...",
        .summary = "Judge the fields that any solver wrote against a case's exact solution.",
        .description =
            "CASE is a name or a case file. Each FILE is one grid, as a table of text, HDF5, VTK "
            "(legacy or XML), Tecplot ASCII or XDMF. It has rho and T, p, e or rhoE, or else p and "
            "T; and the velocity or the momentum. Points that are not a tensor grid need cells or "
            "weights.\n"
            "It gives the errors in L1, L2 and Linf, the order, the change of mass, momentum, "
            "energy and entropy, and a picture of where the error lies. The exit status is 1 if "
            "the order or a limit is missed.",
        .examples = "ecflux-verify fields vortex n32.csv n64.csv n128.csv --time 1e-3 --expect 4\n"
                    "# A finite-volume code for a perfect gas, which writes no header\n"
                    "ecflux-verify fields simple-wave run*.dat --time 5e-4 --eos perfect "
                    "--averages --columns x,rho,u,p\n"
                    "# A non-dimensional code that writes VTK\n"
                    "ecflux-verify fields vortex n*.vtu --time 1e-3 --at-least 2 --scales "
                    "rho=313.3,u=300,T=126.2,length=1\n",
        .min_operands = 2,
        .max_operands = 1 + ECF_FIELD_FILES_MAX,
        .options = options,
        .settings = ECF_KEYS_GAS | ECF_KEYS_PARAMETERS | ECF_KEYS_FACES | ECF_KEYS_TRANSPORT,
        .run = run,
    };
    return ecf_command_main(&command, argc, argv);
}
