/* Explicit Runge-Kutta methods, in the form that the fused stages run. */
#ifndef ECF_SOLVER_INTEGRATOR_H
#define ECF_SOLVER_INTEGRATOR_H

#include "solver/pass.h"

/* Stage n takes the rate R at time t + c·dt and state U + a·dt·K[n−1], and forms the slope
 *
 *     K[n] = own·R + Σ_{m<n} mix[m]·K[m]
 *
 * The step is U + dt·K[last], in which this stage's R has the weight b. */
typedef struct {
    double a, c, b;
    double own, mix[ECF_EARLIER_MAX];
} ecf_stage;

typedef struct {
    const char *name;
    int stages;
    ecf_stage stage[ECF_EARLIER_MAX + 1];
    double imaginary_limit; /* of |λ dt| for stability */
} ecf_method;

const ecf_method *ecf_method_of(ecf_integrator integrator);

#endif
