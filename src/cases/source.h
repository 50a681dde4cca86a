/* The source that makes any smooth fields solve the Euler or the Navier-Stokes equations. */
#ifndef ECF_CASES_SOURCE_H
#define ECF_CASES_SOURCE_H

#include "cases/case.h"

/* A field at one point. Its second derivatives are read only in a viscous flow. */
typedef struct {
    double value, d_dt, d_dx[3], d2_dx2[3][3];
} ecf_smooth_field;

enum {
    ECF_SMOOTH_RHO,
    ECF_SMOOTH_T,
    ECF_SMOOTH_VELOCITY,
    ECF_SMOOTH_FIELDS = ECF_SMOOTH_VELOCITY + 3
};

ecf_node ecf_smooth_node(const ecf_smooth_field fields[ECF_SMOOTH_FIELDS]);

/* With the flow's gas and transport law. */
ecf_conserved ecf_smooth_source(const ecf_flow *flow,
                                const ecf_smooth_field fields[ECF_SMOOTH_FIELDS]);

#endif
