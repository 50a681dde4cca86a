#include "verify/gates/instruments/sizes.h"

#include <float.h>
#include <math.h>

enum {
    NEIGHBOURS = 8
};

/* Enough for the terms of multiparameter equations, and 5e5 short of single precision. */
static const double most_hidden = 1e3;

/* Across steps of 1e-10 a second difference is all rounding. fmax drops any NaN beside an edge. */
static double with_scatter(double size, const double values[NEIGHBOURS])
{
    double scatter = 0;
    for (size_t k = 1; k + 1 < NEIGHBOURS; k++)
        scatter =
            fmax(scatter, fabs((values[k + 1] - values[k]) - (values[k] - values[k - 1])) / 4);
    return fmin(fmax(size, scatter / DBL_EPSILON), most_hidden * size);
}

/* The last bit of ρ or T moves a property by its derivative's term. Wherever its zero lies, s is a
 * sum of logarithms of about 10 R. */
ecf_sizes ecf_sizes_of_terms(const ecf_gas *gas, const ecf_point *at)
{
    double rho[NEIGHBOURS], T[NEIGHBOURS], values[6][NEIGHBOURS];
    for (size_t k = 0; k < NEIGHBOURS; k++) {
        rho[k] = at->rho * (1 + 1.37e-10 * (double)k);
        T[k] = at->T * (1 + 0.93e-10 * (double)k);
    }
    ecf_properties out = {values[0], values[1], values[2], values[3], values[4], values[5]};
    if (gas->differenced)
        out.cv = out.dp_drho = out.dp_dT = NULL;
    ecf_gas_evaluate(gas, NEIGHBOURS, rho, T, &out);

    const double R = gas->gas_constant, thermal = at->T * fabs(at->dp_dT);
    return (ecf_sizes){
        .p = with_scatter(fabs(at->p) + at->rho * fabs(at->dp_drho) + thermal, out.p),
        .e = with_scatter(fabs(at->e) + fmax(fabs(at->cv), R) * at->T, out.e),
        .s = with_scatter(fmax(fabs(at->s), 10 * R) + fabs(at->cv), out.s),
    };
}

ecf_sizes ecf_sizes_for(const ecf_check *check, const ecf_point *at)
{
    const ecf_gas *const gas = check->gas;
    if (check->declared.accuracy == 0)
        return ecf_sizes_of_terms(gas, at);
    return (ecf_sizes){
        .p = fmax(fabs(at->p), at->rho * gas->gas_constant * at->T),
        .e = fmax(fabs(at->e - gas->energy_offset), fabs(at->cv) * at->T),
        .s = fmax(fabs(at->s), fabs(at->cv)),
    };
}
