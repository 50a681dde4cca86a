/* The flow at a point or in a cell, and how far it is from another. */
#ifndef ECF_VERIFY_FIELDS_POINT_STATE_H
#define ECF_VERIFY_FIELDS_POINT_STATE_H

#include "cases/case.h"

typedef struct {
    ecf_state state;
    double u[3];
} ecf_point_state;

ecf_status ecf_point_state_of(const ecf_gas *gas, const ecf_node *node, ecf_point_state *point,
                              ecf_error *error);

/* The exact solution at x. With widths that are not zero, the state that has the mean mass,
 * momentum and energy of the cell about x. */
ecf_status ecf_point_state_exact(const ecf_flow *flow, const double x[3], const double width[3],
                                 double time, ecf_point_state *point, ecf_error *error);

/* What a flow's changes are measured against: its mean density, and the mean of |u| + c. Neither
 * depends on a zero of e or s. */
typedef struct {
    double rho, speed;
} ecf_flow_scale;

ecf_flow_scale ecf_flow_scale_of(const ecf_point_state *states, size_t count);

/* A state as five pure numbers: ρ/ρ₀, u/a, and p/(ρ₀a²). */
enum {
    ECF_POINT_STATE_VALUES = 5
};

void ecf_point_state_values(const ecf_point_state *point, ecf_flow_scale scale,
                            double values[ECF_POINT_STATE_VALUES]);

/* The Euclidean length of the difference of those. */
double ecf_point_state_distance(const ecf_point_state *a, const ecf_point_state *b,
                                ecf_flow_scale scale);

/* The densities of what is conserved, or may be. */
enum {
    ECF_TOTAL_MASS,
    ECF_TOTAL_MOMENTUM,
    ECF_TOTAL_ENERGY = ECF_TOTAL_MOMENTUM + 3,
    ECF_TOTAL_ENTROPY,
    ECF_TOTALS
};

void ecf_point_state_densities(const ecf_point_state *point, double densities[ECF_TOTALS]);

/* ρ₀, ρ₀a, ρ₀a², and ρ₀ times the mean cv. */
void ecf_totals_scales(const ecf_point_state *states, size_t count, double scales[ECF_TOTALS]);

/* The change of each mean over its scale. `weights` may be NULL. */
void ecf_totals_change(const ecf_point_state *before, const ecf_point_state *after,
                       const double *weights, size_t count, double change[ECF_TOTALS]);

/* "mass", "momentum_x" and so on. */
const char *ecf_total_name(int total);

#endif
