/* The dense-fluid model of Chung, Ajlan, Lee and Starling, Ind. Eng. Chem. Res. 27, 671 (1988),
 * with the constants and symbols of Poling, Prausnitz and O'Connell (5th edition, sections 9-6 and
 * 10-5). With T_r = T/Tc, T* = 1.2593 T_r, y = ρ/6ρc and the dilute gas's viscosity μ°:
 *
 *     μ = r μ° (1/G₂ + E₆ y) + μ_c E₇ y² G₂ exp(E₈ + E₉/T* + E₁₀/T*²)
 *     κ = 31.2 μ° (Ψ/M) (1/G₂ + B₆ y) + q B₇ y² √T_r G₂
 *
 *     G₁ = (1 − y/2)/(1 − y)³
 *     G₂ = (E₁ (1 − exp(−E₄ y))/y + E₂ G₁ exp(E₅ y) + E₃ G₁)/(E₁ E₄ + E₂ + E₃), and with B for κ
 *     Ψ = 1 + α (0.215 + 0.28288 α − 1.061 β + 0.26665 Z)/(0.6366 + β Z + 1.061 α β)
 *     α = cv°/R − 3/2        Z = 2 + 10.5 T_r²
 */
#ifndef ECF_TRANSPORT_CHUNG_H
#define ECF_TRANSPORT_CHUNG_H

#include "transport/transport.h"

/* r = 36.344 √1.2593/40.785, since the factors of the dense and the dilute gas are rounded apart.
 */
#define ECF_CHUNG_ROUNDING (36.344 * sqrt(1.2593) / 40.785)

/* What depends on the fluid alone, in SI units. μ_c, q and `dilute` include the scale. */
typedef struct {
    double E[1 + 10], B[1 + 7]; /* from 1, as published */
    double dilute;              /* μ° = dilute √T/Ω(T*) */
    double mu_c, q, beta, molar_mass;

    /* For the vector code, if the gas has a reference equation: the terms of its ideal gas. */
    struct ecf_reference_plan *ideal;
} ecf_chung;

#endif
