/* Strong shocks with --dissipation shock: the rules that keep a run going, and the flows that need
 * them. */
#include "verify/gates/groups.h"
#include "verify/gates/shocks/measures.h"

#define PERFECT_TUBES "sod stiff leblanc blast"
#define REFERENCE_TUBES "nitrogen co2"

/* The far closures lie beyond the reach of a step. */
static const ecf_bounded_shape roomy_boxes[] = {
    {1, {60}, "x"}, {2, {36, 35}, "xy"}, {3, {0, 0, 36}, "z"}, {0}};

static const ecf_gate defaults = {
    .setup = {.order = 6, .cells = {200}, .cfl = 0.4, .dissipation = ECF_DISSIPATION_SHOCK},
    .fluxes = "ec-dg",
};

static const ecf_gate twin = {
    .quantity =
        "distance of the right-hand side from the plain solver's, with most faces of first order",
    .data =
        ECF_SWEEP(ecf_rate_distance, ecf_plane_boxes, "sd", .first_order = 4, .every_turn = true),
    .limit = 1e-12,
    .differenced_limit = 1e-9,
    .inexact = {.factor = 1, .power = 0.5},
    .reason =
        "The round-off of two different formulas for each flux. A table's slopes are good to the "
        "root of its accuracy.",
};

static const ecf_gate against_independent = {
    .quantity = "error_rho_l1 at order 6, over that of an independent program of the same method",
    .measure = ecf_measure_against_independent,
    .limit = 1.2,
    .reason = "That program's errors have two digits, and it held its end nodes.",
};

/* With the flux that such a gas has by default. */
static const ecf_gate in_reference_gas = {
    .like = &against_independent,
    .fluxes = "ec-nodal",
    .variants = REFERENCE_TUBES,
};

static const ecf_gate budgets = {
    .quantity =
        "largest net drift of mass, momentum and energy, or loss of entropy, at orders 2 to 8",
    .measure = ecf_measure_shock_budgets,
    .setup = {.cells = {64}},
    .limit = 1e-13,
    .reason =
        "Round-off: a face of first order is as conservative as any other, and produces entropy.",
};

static const ecf_gate blast = {
    .quantity = "largest net drift of mass and energy, while steps are taken again in a corner",
    .measure = ecf_measure_in_perfect_gas,
    .data = ECF_SWEEP(ecf_blast_drifts, ecf_plane_boxes, "so", .first_order = 4),
    .limit = 1e-13,
    .reason = "Round-off: both nodes of a face take the same flux, whichever of them failed.",
};

static const ecf_gate gates[] = {
    {.name = "twin-rate",
     .like = &twin,
     .measure = ecf_measure_bounded,
     .gases = "pr general-pr",
     .fluxes = "ec-nodal",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .except = "ec"},
    {.name = "twin-rate-stiff",
     .like = &twin,
     .measure = ecf_measure_in_stiff_gas,
     .data = ECF_SWEEP(ecf_rate_distance, ecf_corner_boxes, "sd", .first_order = 4),
     .fluxes = "keep"},
    {.name = "fallback", .like = &blast, .variants = "rk4 rk3"},
    {.name = "fallback-corners",
     .like = &blast,
     .data =
         ECF_SWEEP(ecf_blast_drifts, ecf_corner_boxes, "so", .first_order = 6, .last_order = 6)},
    {.name = "fallback-relaxation", .like = &blast, .setup = {.relaxation = true}},
    {.name = "fallback-viscous",
     .like = &blast,
     .data =
         ECF_SWEEP(ecf_blast_drifts, ecf_plane_boxes, "aso", .first_order = 4, .law = "constant")},
    {.name = "fallback-viscous-corners",
     .like = &blast,
     .data = ECF_SWEEP(ecf_blast_drifts, ecf_corner_boxes, "aso", .first_order = 4, .last_order = 4,
                       .law = "constant")},
    {.name = "fallback-local",
     .like = &blast,
     .quantity = "most that the failing nodes of a step change the state beyond that step's reach",
     .data = ECF_SWEEP(ecf_blast_reach, roomy_boxes, "so", .first_order = 4),
     .limit = 1e-14,
     .reason = "Round-off, as a second try starts Newton's method for T elsewhere. A face of first "
               "order would change it by 1e-4."},
    {.name = "fallback-threads",
     .like = &blast,
     .quantity =
         "values that differ between 1 thread and 2 or 3, after steps that were taken again",
     .data = ECF_SWEEP(ecf_blast_thread_differences, ecf_threaded_boxes, "so", .first_order = 4,
                       .last_order = 4),
     .limit = 0,
     .reason = "Results are the same to the last bit."},

    {.name = "budgets",
     .like = &budgets,
     .variants = PERFECT_TUBES " vacuum water reflected-shock shu-osher two-blasts"},
    {.name = "budgets-reference",
     .like = &budgets,
     .fluxes = "ec-nodal",
     .variants = REFERENCE_TUBES},
    {.name = "budgets-2d", .like = &budgets, .setup = {.cells = {24}}, .variants = "blast-box"},
    {.name = "budgets-any",
     .like = &budgets,
     .gases = "pr",
     .fluxes = "ec-nodal",
     .variants = "scaled",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .claims = ECF_CONSERVES_ENTROPY,
     .except = "ec"},
    {.name = "error", .like = &against_independent, .variants = PERFECT_TUBES},
    {.name = "error-800",
     .like = &against_independent,
     .setup = {.cells = {800}},
     .variants = "leblanc"},
    {.name = "error-reference", .like = &in_reference_gas},
    {.name = "error-reference-800", .like = &in_reference_gas, .setup = {.cells = {800}}},
    {.name = "smearing",
     .quantity = "L1 error of rho over its total variation, in spacings",
     .measure = ecf_measure_smearing,
     .variants = "vacuum water reflected-shock shu-osher",
     .limit = 2,
     .reason =
         "The independent program's tubes in a perfect gas come to 1.6 at most. Where there is no "
         "exact solution, a run with a quarter of the spacing stands for it."},
    {.name = "peak",
     .like = &against_independent,
     .quantity =
         "distance of the peak density on 200 nodes from an independent program's on 800, over "
         "that of its own on 200",
     .measure = ecf_measure_blast_peak,
     .variants = "two-blasts"},
    {.name = "no-fallback",
     .quantity = "steps that were taken again",
     .measure = ecf_measure_retaken_steps,
     .variants = "sod stiff water two-blasts",
     .limit = 0,
     .reason =
         "The sensor alone must carry these. With all of dp in its first-order flux, the stiff gas "
         "fails in most steps."},
    {.name = "mixture-left",
     .like = &in_reference_gas,
     .quantity = "share of the mass that is a two-phase mixture at the end",
     .measure = ecf_measure_mixture_left,
     .limit = 0,
     .reason = "The exact solution has one phase. Only the first steps mix a liquid and a gas in "
               "one node."},
};

const ecf_gate_group ecf_shock_gates = {.name = "shocks",
                                        .title = "Shocks that do not break down",
                                        ECF_GATES(gates),
                                        .defaults = &defaults};
