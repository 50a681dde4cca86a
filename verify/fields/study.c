#include "verify/fields/study.h"

#include "verify/gate.h"

#include <math.h>
#include <stdlib.h>

static int coarser_first(const void *first, const void *second)
{
    const double a = ((const ecf_field_result *)first)->mesh.size;
    const double b = ((const ecf_field_result *)second)->mesh.size;
    return (a > b) - (a < b);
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

static void judge_limits(ecf_field_study *study)
{
    const double finest = study->results[study->count - 1].errors[ECF_ERROR_OF_STATE][study->norm];
    if (study->max_error > 0)
        ecf_append(rule(study, finest <= study->max_error),
                   "the %s error on the finest grid is %.3g, and may be %g",
                   ecf_norm_names[study->norm], finest, study->max_error);
    double change = 0;
    for (size_t i = 0; i < study->count; i++)
        for (int k = 0; k <= ECF_TOTAL_ENERGY; k++)
            change = ecf_worst(change, fabs(study->results[i].change[k]));
    if (study->max_change > 0)
        ecf_append(rule(study, change <= study->max_change),
                   "mass, momentum and energy change by up to %.3g, and may by %g", change,
                   study->max_change);
}

ecf_status ecf_field_study_judge(ecf_field_study *study, ecf_error *error)
{
    const bool has_errors = ecf_field_case_has_errors(&study->against);
    const bool has_limit = study->max_error > 0 || study->max_change > 0;
    if (!has_errors && (study->spec.expected > 0 || study->max_error > 0))
        return ECF_FAIL(error, ECF_INVALID, "%s has no exact solution, and so no error to judge",
                        study->against.flow->definition->name);
    ECF_TRY(find_orders(study, error));
    study->passed = true;
    for (size_t i = 0; i < study->count && study->passed; i++)
        if (*study->results[i].fault.message)
            ecf_append(rule(study, false), "%s", study->results[i].fault.message);
    if (!study->passed)
        return ECF_OK;

    const ecf_convergence *const order = &study->convergence[study->norm];
    if (has_errors && (study->count > 1 || study->spec.expected > 0 || !has_limit))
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
    ecf_flow_free(study->against.flow);
    ecf_gas_free(study->against.gas);
    free(study);
}
