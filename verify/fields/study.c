#include "verify/fields/study.h"

#include "fields/precision.h"
#include "verify/gate.h"

#include <math.h>
#include <stdlib.h>

static int coarser_first(const void *first, const void *second)
{
    const double a = ((const ecf_field_result *)first)->mesh.size;
    const double b = ((const ecf_field_result *)second)->mesh.size;
    return (a > b) - (a < b);
}

bool ecf_field_study_shows(const ecf_field_study *study, int total)
{
    return total < ECF_TOTAL_MOMENTUM + study->against.flow->dims || total >= ECF_TOTAL_ENERGY;
}

ecf_string ecf_field_study_precision(const ecf_field_study *study)
{
    if (study->rounding == ECF_SINGLE_ROUNDING)
        return ecf_format("single precision");
    return study->rounding > 0 ? ecf_format("%.0f digits", log10(5 / study->rounding))
                               : (ecf_string){""};
}

/* A float's rounding is in five values and three coordinates, and a short run gathers a few more.
 * That of printed digits is taken at its worst, which leaves the same room. */
static void set_floor(ecf_field_study *study)
{
    for (size_t i = 0; i < study->count; i++)
        study->rounding = fmax(study->rounding, study->results[i].rounding);
    if (!study->has_floor && study->rounding > 0)
        study->spec.floor =
            study->rounding == ECF_SINGLE_ROUNDING ? 8 * ECF_SINGLE_ROUNDING : study->rounding;
}

static ecf_status find_orders(ecf_field_study *study, ecf_error *error)
{
    qsort(study->results, study->count, sizeof *study->results, coarser_first);
    for (const ecf_field_result *r = study->results + 1; r < study->results + study->count; r++)
        if (r->mesh.size == r[-1].mesh.size)
            return ECF_FAIL(error, ECF_INVALID, "%s and %s have grids of one size", r[-1].path,
                            r->path);
    for (int norm = 0; norm < ECF_NORMS; norm++) {
        ecf_grid_error grids[ECF_FIELD_FILES_MAX];
        for (size_t i = 0; i < study->count; i++)
            grids[i] =
                (ecf_grid_error){.spacing = 1 / study->results[i].mesh.size,
                                 .error = study->results[i].errors[ECF_ERROR_OF_STATE][norm]};
        ECF_TRY(ecf_convergence_analyse(grids, study->count, &study->spec,
                                        &study->convergence[norm], error));
        for (size_t i = 0; i < study->count; i++)
            study->orders[norm][i] = grids[i].order;
    }
    return ECF_OK;
}

/* Starts a line of the reason. */
static ecf_string *rule(ecf_field_study *study, bool passed)
{
    study->passed &= passed;
    ecf_append(&study->reason, "%s%s: ", *study->reason.text ? "\n" : "", passed ? "pass" : "fail");
    return &study->reason;
}

static void judge_change(ecf_field_study *study)
{
    ecf_string names = {""};
    double change = 0;
    int unknown = 0;
    for (int k = 0; k <= ECF_TOTAL_ENERGY; k++) {
        unknown += isnan(study->results->change[k]);
        if (isnan(study->results->change[k]) || !ecf_field_study_shows(study, k))
            continue;
        ecf_append(&names, "%s%s", *names.text ? ", " : "", ecf_total_name(k));
    }
    for (size_t i = 0; i < study->count; i++)
        for (int k = 0; k <= ECF_TOTAL_ENERGY; k++)
            if (!isnan(study->results->change[k]))
                change = ecf_worst(change, fabs(study->results[i].change[k]));
    if (!*names.text)
        ecf_append(rule(study, false),
                   "--max-change has nothing to judge: a file does not show what "
                   "crossed this case's faces, or what its source gave");
    else if (unknown > 0)
        ecf_append(
            rule(study, change <= study->max_change),
            "%s: a change of up to %.3g, which may be %g. The other totals cross the faces or "
            "are forced, and are not judged",
            names.text, change, study->max_change);
    else
        ecf_append(rule(study, change <= study->max_change),
                   "mass, momentum and energy change by up to %.3g, and may by %g", change,
                   study->max_change);
    if (change > study->max_change && ecf_mesh_may_blur_totals(&study->results->mesh))
        ecf_append(&study->reason,
                   ". If the solver conserves with other weights, write them as 'weight'");
}

static void judge_limits(ecf_field_study *study)
{
    const double finest = study->results[study->count - 1].errors[ECF_ERROR_OF_STATE][study->norm];
    if (study->max_error > 0)
        ecf_append(rule(study, finest <= study->max_error),
                   "the %s error on the finest grid is %.3g, and may be %g",
                   ecf_norm_names[study->norm], finest, study->max_error);
    for (const ecf_field_result *r = study->results; r < study->results + study->count; r++)
        if (study->max_error > 0 && r->twin_gap > study->max_error)
            ecf_append(rule(study, false),
                       "in %s, a periodic edge differs from its twin by %.3g, and may by %g",
                       r->path, r->twin_gap, study->max_error);
    if (study->max_change > 0)
        judge_change(study);
}

ecf_status ecf_field_study_judge(ecf_field_study *study, ecf_error *error)
{
    const bool has_errors = ecf_field_case_has_errors(&study->against);
    const bool has_limit = study->max_error > 0 || study->max_change > 0;
    if (!has_errors && (study->spec.expected > 0 || study->max_error > 0))
        return ECF_FAIL(error, ECF_INVALID, "%s has no exact solution%s, and so no error to judge",
                        study->against.flow->definition->name,
                        study->against.flow->definition->exact
                            ? " at this time, with these faces, forces and transport"
                            : "");
    set_floor(study);
    ECF_TRY(find_orders(study, error));
    study->passed = true;
    for (size_t i = 0; i < study->count && study->passed; i++)
        if (*study->results[i].fault.message)
            ecf_append(rule(study, false), "%s", study->results[i].fault.message);
    if (!study->passed)
        return ECF_OK;

    const ecf_convergence *const order = &study->convergence[study->norm];
    /* With a limit and no order asked for, only an error that fails to fall counts against them. */
    const bool shows_order = order->verdict >= ECF_ORDER_STALLED;
    if (has_errors && (study->asks_order || !has_limit || shows_order))
        ecf_append(rule(study, order->verdict == ECF_ORDER_PASS), "in %s, %s%s",
                   ecf_norm_names[study->norm], order->reason,
                   study->count == 1 ? "; --max-error judges a single one" : "");
    else if (!has_limit)
        ecf_append(rule(study, false),
                   "nothing was judged: the case has no exact solution, so give --max-change");
    judge_limits(study);
    return ECF_OK;
}

void ecf_field_study_free(ecf_field_study *study)
{
    if (!study)
        return;
    ecf_setup_free(study->against.setup);
    free(study);
}
