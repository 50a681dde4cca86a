#include "verify/gates/instruments/arrays.h"

#include <math.h>

ecf_status ecf_arrays_create(ecf_check *check, size_t count, ecf_arrays *fields, ecf_error *error)
{
    double *const values = ecf_check_allocate(check, ECF_VARIABLES * count, sizeof *values);
    if (!values)
        return ECF_FAIL_MEMORY(error);
    for (size_t v = 0; v < ECF_VARIABLES; v++)
        fields->of[v] = values + v * count;
    return ECF_OK;
}

double ecf_arrays_distance(const ecf_arrays *a, const ecf_arrays *b, size_t count, int variable)
{
    const bool is_momentum = variable >= 1 && variable <= 3;
    double distance = 0, scale = 0;
    for (size_t i = 0; i < count; i++) {
        distance = ecf_worst(distance, fabs(a->of[variable][i] - b->of[variable][i]));
        for (int v = is_momentum ? 1 : variable; v <= (is_momentum ? 3 : variable); v++)
            scale = ecf_worst(scale, fabs(b->of[v][i]));
    }
    return distance / scale;
}

double ecf_arrays_worst_distance(const ecf_arrays *a, const ecf_arrays *b, size_t count)
{
    double worst = 0;
    for (int v = 0; v < ECF_VARIABLES; v++)
        worst = ecf_worst(worst, ecf_arrays_distance(a, b, count, v));
    return worst;
}
