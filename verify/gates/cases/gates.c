/* The cases: their exact solutions solve the equations, and their runs match another solver's. */
#include "verify/gates/cases/measures.h"
#include "verify/gates/groups.h"

static const ecf_gate exact = {
    .quantity = "residual of the exact solution and its source in the Euler equations, over the "
                "sizes of its terms",
    .measure = ecf_measure_exactness,
    .gases = "vdw pr carbon-dioxide+srk",
    .takes = ECF_ANY_GAS,
    .limit = 1e-13,
    .differenced_limit = 1e-11,
    .inexact = {.factor = 2e-3, .power = 0.5},
    .reason =
        "Round-off of the terms of 12th-order differences, whose truncation is less. A table's "
        "slopes are good to the root of its accuracy, and a slope is under 2e-3 of those terms.",
};

static const ecf_gate flow_table = {
    .quantity = "distance from reference/flows.csv, over the distance allowed",
    .measure = ecf_measure_flow_table,
    .gases = "vdw pr-paper",
    .fluxes = "keep",
    .limit = 1,
    .reason =
        "The table's accuracy: 1e-7 in kinetic energy and temperature_rms, 1% plus 5e-15 in drift.",
};

static const ecf_gate gates[] = {
    {.name = "exact-density-wave", .like = &exact, .setup = {.flow = "density-wave", .dims = 1}},
    {.name = "exact-manufactured-1d", .like = &exact, .setup = {.flow = "manufactured", .dims = 1}},
    {.name = "exact-manufactured-2d", .like = &exact, .setup = {.flow = "manufactured", .dims = 2}},
    {.name = "exact-manufactured-3d", .like = &exact, .setup = {.flow = "manufactured", .dims = 3}},
    {.name = "exact-simple-wave", .like = &exact, .setup = {.flow = "simple-wave", .dims = 1}},
    {.name = "exact-vortex", .like = &exact, .setup = {.flow = "vortex", .dims = 2}},
    {.name = "table-density-wave",
     .quantity = "distance from reference/density-wave.csv, over the distance allowed",
     .measure = ecf_measure_wave_table,
     .setup = {.flow = "density-wave"},
     .gases = "vdw pr-paper",
     .fluxes = "ec ec-dg ranocha aec0 keep",
     .limit = 1,
     .reason = "The table's accuracy: 1% plus 2e-11 in error_rho_e."},
    {.name = "table-transcritical-wave",
     .quantity = "distance of the largest pressure error from reference/transcritical-wave.csv, "
                 "over the distance allowed",
     .measure = ecf_measure_transcritical_table,
     .setup = {.flow = "density-wave", .cells = {64}, .cfl = 0.5, .end_time = 0.01},
     .gases = "pr",
     .fluxes = "keep keep-pe apec ec-dg ec-nodal",
     .variants = "order-2 order-4 order-6",
     .limit = 1,
     .reason = "The table's accuracy: half of its second digit, plus 1% as for the density wave."},
    {.name = "table-shear-layer",
     .like = &flow_table,
     .setup = {.flow = "shear-layer"},
     .fluxes = "ranocha aec0 keep"},
    {.name = "table-taylor-green", .like = &flow_table, .setup = {.flow = "taylor-green"}},
    {.name = "table-relaxation",
     .like = &flow_table,
     .setup = {.flow = "shear-layer", .relaxation = true},
     .limit = 1,
     .reason =
         "The table's accuracy: relaxation must leave a flux the drift that it makes in space."},
};

const ecf_gate_group ecf_case_gates = {
    .name = "cases", .title = "Cases and reference runs", ECF_GATES(gates)};
