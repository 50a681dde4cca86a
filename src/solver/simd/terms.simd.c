/* The right-hand side, in the order in which its terms are added up. */
#include "solver/simd/term.h"

static const rhs_term *const terms[] = {
    &ECF_SIMD(ecf_convection),       /* the two-point fluxes */
    &ECF_SIMD(ecf_dissipation_term), /* upwinding, and first order at shocks */
    &ECF_SIMD(ecf_closures),         /* what those two leave out beside a face */
    &ECF_SIMD(ecf_viscous),          /* stress and conduction, which a second pass completes */
    &ECF_SIMD(ecf_source),           /* the user's or the case's function */
    &ECF_SIMD(ecf_body_force),       /* a constant force */
    &ECF_SIMD(ecf_faces), /* what crosses the faces; and last, the walls' push and heat */
};

_Static_assert(sizeof terms / sizeof terms[0] <= TERMS_MAX, "a workspace can list every term");

term_needs ECF_SIMD(ecf_choose_terms)(const ecf_solver_spec *spec,
                                      const rhs_term *chosen[TERMS_MAX + 1])
{
    term_needs all = {0};
    for (size_t n = 0; n < sizeof terms / sizeof terms[0]; n++) {
        if (!terms[n]->applies(spec))
            continue;
        const term_needs own = terms[n]->needs ? terms[n]->needs(spec) : (term_needs){0};
        all.thermo |= own.thermo;
        all.end_field = own.end_field > all.end_field ? own.end_field : all.end_field;
        all.looks_behind |= own.looks_behind;
        *chosen++ = terms[n];
    }
    *chosen = NULL;
    return all;
}
