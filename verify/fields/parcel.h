/* The flow at a point or in a cell, and how far it is from another. */
#ifndef ECF_VERIFY_FIELDS_PARCEL_H
#define ECF_VERIFY_FIELDS_PARCEL_H

#include "cases/case.h"

typedef struct {
    ecf_state state;
    double u[3];
} ecf_parcel;

ecf_status ecf_parcel_of(const ecf_gas *gas, const ecf_node *node, ecf_parcel *parcel,
                         ecf_error *error);

/* The exact solution at x. With widths that are not zero, the state that has the mean mass,
 * momentum and energy of the cell about x. */
ecf_status ecf_parcel_exact(const ecf_flow *flow, const double x[3], const double width[3],
                            double time, ecf_parcel *parcel, ecf_error *error);

/* What a flow's changes are measured against: its mean density, and the mean of |u| + c. Neither
 * depends on a zero of e or s. */
typedef struct {
    double rho, speed;
} ecf_flow_scale;

ecf_flow_scale ecf_flow_scale_of(const ecf_parcel *parcels, size_t count);

/* A parcel as five pure numbers: ρ/ρ₀, u/a, and p/(ρ₀a²). */
enum {
    ECF_PARCEL_VALUES = 5
};

void ecf_parcel_values(const ecf_parcel *parcel, ecf_flow_scale scale,
                       double values[ECF_PARCEL_VALUES]);

/* The Euclidean length of the difference of those. */
double ecf_parcel_distance(const ecf_parcel *a, const ecf_parcel *b, ecf_flow_scale scale);

/* The densities of what is conserved, or may be. */
enum {
    ECF_TOTAL_MASS,
    ECF_TOTAL_MOMENTUM,
    ECF_TOTAL_ENERGY = ECF_TOTAL_MOMENTUM + 3,
    ECF_TOTAL_ENTROPY,
    ECF_TOTALS
};

void ecf_parcel_densities(const ecf_parcel *parcel, double densities[ECF_TOTALS]);

/* The change of each mean over ρ₀, ρ₀a, ρ₀a² or ρ₀ times the mean cv. `weights` may be NULL. */
void ecf_totals_change(const ecf_parcel *before, const ecf_parcel *after, const double *weights,
                       size_t count, double change[ECF_TOTALS]);

/* "mass", "momentum_x" and so on. */
const char *ecf_total_name(int total);

#endif
