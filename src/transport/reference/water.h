/* The IAPWS formulations for water: viscosity by Huber et al., J. Phys. Chem. Ref. Data 38, 101
 * (2009), and conductivity by Huber et al., J. Phys. Chem. Ref. Data 41, 033102 (2012). With
 * δ = ρ/ρc and τ = Tc/T, both start from
 *
 *     unit · exp(δ Σ dense[i][j] (τ − 1)^i (δ − 1)^j)/(√τ Σ dilute[i] τ^i)
 *
 * The viscosity has the further factor exp(x Y), where Y is a function of the correlation length ξ.
 */
#ifndef ECF_TRANSPORT_REFERENCE_WATER_H
#define ECF_TRANSPORT_REFERENCE_WATER_H

#define ECF_WATER_DENSITY 322.0
#define ECF_WATER_TEMPERATURE 647.096
#define ECF_WATER_X 0.068
#define ECF_WATER_Q_C (1 / 1.9e-9)
#define ECF_WATER_Q_D (1 / 1.1e-9)

/* Under this ξ the closed form of Y cancels badly, and the formulation takes a series. */
#define ECF_WATER_SHORT_LENGTH 0.3817016416e-9

enum {
    ECF_WATER_TAU_POWERS = 6,
    ECF_WATER_DELTA_POWERS = 7
};

typedef struct {
    double unit, dilute[ECF_WATER_TAU_POWERS], dense[ECF_WATER_TAU_POWERS][ECF_WATER_DELTA_POWERS];
} ecf_water_formulation;

extern const ecf_water_formulation ecf_water_viscosity_terms, ecf_water_conductivity_terms;

double ecf_water_viscosity(double rho, double T, double correlation_length);
double ecf_water_conductivity(double rho, double T); /* without the enhancement */

#endif
