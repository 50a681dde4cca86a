/* A flux that claims entropy stability, as a first-order scheme on shock tubes. */
#include "verify/gates/groups.h"
#include "verify/gates/instruments/tubes.h"

static ecf_status measure_dense_tube(ecf_check *check, ecf_error *error)
{
    ecf_check_cover(check, "Left out for a first-order flux: the nitrogen tube. Rusanov's and HLLC "
                           "both mix its two states into the spinodal, where the gas is unstable.");
    return ecf_measure_tube_order(check, error);
}

static const ecf_gate defaults = {
    .quantity = "least order of error_rho_l1 in a shock tube, across a fourfold refinement",
    .measure = ecf_measure_tube_order,
    .setup = {.flow = "shock-tube",
              .order = 2,
              .refinements = {50, 100, 200, 400},
              .cfl = 0.8,
              .integrator = ECF_RK3},
    .fluxes = "rusanov",
    .takes = ECF_ANY_STABLE_FLUX,
    .plot = ECF_ERROR_BY_CELLS,
    .figure = "tubes",
    .ordinate = "Relative L1 error of ρ",
    .bound = ECF_AT_LEAST,
    .limit = 0.25,
    .reason = "Half of the 1/2 that a smeared contact gives. A wrong solution gives none.",
};

static const ecf_gate gates[] = {
    {.name = "perfect-tubes",
     .gases = "perfect",
     .variants = "sod parting blast",
     .limit = 0.25,
     .reason = "A smeared contact gives order 1/2, and the blast less until its thin shell is "
               "resolved. A wrong solution gives none."},
    {.name = "dense-tubes", .measure = measure_dense_tube, .variants = "dense-1 dense-2 dense-3"},
    {.name = "scaled-tube", .gases = "pr", .variants = "scaled"},
};

const ecf_gate_group ecf_first_order_gates = {.name = "first-order",
                                              .title = "A dissipative flux on shock tubes",
                                              ECF_GATES(gates),
                                              .defaults = &defaults};
