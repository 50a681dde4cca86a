/* A smooth periodic solution of the Euler equations in 1-D, in any gas, by Fourier collocation and
 * GSL's Runge-Kutta method of order 8. One whose u is odd about a point, and whose other values are
 * even, is also the flow beside a slip wall there. */
#ifndef ECF_VERIFY_SOLVER_FACES_SPECTRAL_H
#define ECF_VERIFY_SOLVER_FACES_SPECTRAL_H

#include "thermo/gas.h"

enum {
    ECF_SPECTRAL_NODES = 81, /* odd, and enough to leave a wave of a few harmonics at round-off */
    ECF_SPECTRAL_VALUES = 4  /* ρ, u, a velocity v that is only carried along, and T */
};

typedef struct {
    const ecf_gas *gas;
    double period;
    double at[ECF_SPECTRAL_NODES][ECF_SPECTRAL_VALUES]; /* at x = i · period / ECF_SPECTRAL_NODES */
} ecf_spectral_flow;

ecf_status ecf_spectral_advance(ecf_spectral_flow *wave, double time, ecf_error *error);

/* At any x. */
ecf_node ecf_spectral_at(const ecf_spectral_flow *wave, double x);

#endif
