#include "transport/dilute.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>

/* Of the critical density. The departure of cv is of this order, and so below rounding. */
#define VANISHING_DENSITY 1e-18

void ecf_dilute_cv(const ecf_gas *gas, size_t n, const double *T, double *cv)
{
    double rho[ECF_BATCH_MAX], unused[5][ECF_BATCH_MAX];
    for (size_t i = 0; i < ECF_BATCH_MAX; i++)
        rho[i] = VANISHING_DENSITY * gas->critical_density;
    gas->evaluate(gas, n, rho, T,
                  &(ecf_properties){unused[0], unused[1], unused[2], cv, unused[3], unused[4]});
}

ecf_status ecf_dilute_plan_create(const ecf_fluid *fluid, ecf_reference_plan **plan,
                                  ecf_error *error)
{
    *plan = malloc(sizeof **plan);
    if (!*plan)
        return ECF_FAIL_MEMORY(error);
    return ecf_reference_plan_make(fluid, true, 0, *plan, error);
}

double ecf_collision_integral(double T_star)
{
    return 1.16145 * pow(T_star, -0.14874) + 0.52487 * exp(-0.77320 * T_star) +
           2.16178 * exp(-2.43787 * T_star);
}
