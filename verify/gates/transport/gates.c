/* The transport laws, and the exact solutions that rest on them. */
#include "verify/gates/groups.h"
#include "verify/gates/transport/measures.h"

#define WITH_THEIR_OWN_EQUATION                                                                    \
    "nitrogen+reference carbon-dioxide+reference oxygen+reference hydrogen+reference "             \
    "water+reference"

static const ecf_gate published = {
    .quantity =
        "relative distance from the printed values of reference/transport-check-values.csv, "
        "beyond half of their last digit",
    .measure = ecf_measure_transport_published,
    .gases = "methane+reference",
};

static const ecf_gate chung = {
    .quantity = "relative error of Chung's viscosity and conductivity against reference/chung.csv",
    .measure = ecf_measure_transport_table,
    .data = &(const ecf_transport_reference){"chung", ecf_chung_table},
};

static const ecf_gate any_law = {.gases = "pr", .takes = ECF_ANY_GAS | ECF_ANY_TRANSPORT};

static const ecf_gate equations = {
    .gases = "pr",
    .takes = ECF_ANY_TRANSPORT,
    .limit = 1e-10,
    .reason = "Rounding in differences over 1e-4 m. A user's law may have kinks, and gets 1e-6.",
};

static const ecf_gate gates[] = {
    {.name = "published",
     .like = &published,
     .gases = WITH_THEIR_OWN_EQUATION,
     .limit = 2e-5,
     .reason = "Nearly every digit comes out. The papers round their constants to five or six "
               "digits, which shows beside the critical point and in a compressed liquid."},
    {.name = "published-conductivity",
     .like = &published,
     .data = "conductivity",
     .limit = 1e-3,
     .reason =
         "The paper has an earlier equation of state, and prints densities to 3 or 4 digits."},
    {.name = "earlier-viscosity",
     .like = &published,
     .data = "viscosity",
     .limit = 0.05,
     .reason = "No check values were found for methane's friction theory. These are of the "
               "correlation of 1989, so only a gross error shows."},
    {.name = "table",
     .quantity = "relative error of the reference viscosity and conductivity against "
                 "reference/transport.csv",
     .measure = ecf_measure_transport_table,
     .data = &(const ecf_transport_reference){"reference", ecf_transport_table},
     .gases = WITH_THEIR_OWN_EQUATION " methane+reference",
     .limit = 1e-7,
     .reason = "CoolProp rounds a few constants otherwise, in their eighth digit."},
    {.name = "chung",
     .like = &chung,
     .gases = "pr general-pr",
     .limit = 1e-9,
     .reason = "The table has 12 digits."},
    {.name = "chung-polar",
     .like = &chung,
     .gases = "water+reference",
     .limit = 1e-3,
     .reason = "The table's viscosity has the constants of Chung's paper, which Poling rounds to "
               "four digits."},
    {.name = "positive",
     .like = &any_law,
     .quantity = "share of the sampled states at which the viscosity or the conductivity is not "
                 "positive and finite",
     .measure = ecf_measure_transport_sign,
     .limit = 0,
     .reason = "Entropy is produced only if both are positive, so a run stops at such a state."},
    {.name = "row",
     .like = &any_law,
     .quantity = "relative distance of the solver's viscosity, conductivity and cv from the scalar "
                 "code's",
     .measure = ecf_measure_transport_rows,
     .gases = "perfect pr general-pr nitrogen+reference carbon-dioxide+pr oxygen+vdw hydrogen+srk "
              "water+reference water+pr methane+reference methane+pr",
     .limit = 1e-11,
     .differenced_limit = 1e-9,
     .reason = "Round-off in sums that cancel to a thousandth, and in the root with which the "
               "critical enhancement sets in."},
    {.name = "lanes",
     .like = &any_law,
     .quantity = "whether a state's viscosity or conductivity changes with the states beside it",
     .measure = ecf_measure_transport_lanes,
     .gases = "pr nitrogen+reference water+pr methane+pr",
     .limit = 0,
     .reason = "A run would otherwise depend on its threads and ranks."},
    {.name = "threads",
     .like = &any_law,
     .quantity =
         "whether a state's viscosity or conductivity changes while other threads call the law",
     .measure = ecf_measure_transport_threads,
     .limit = 0,
     .reason = "The solver's threads call it at once."},
    {.name = "channel-table",
     .quantity = "relative error of the exact channel against reference/channels.csv",
     .measure = ecf_measure_channel_table,
     .gases = "pr-paper",
     .limit = 1e-9,
     .reason = "The table has 12 digits, from an ODE solved to 1e-13."},
    {.name = "channel-forms",
     .quantity = "relative error of the exact channel where it has a closed form",
     .measure = ecf_measure_channel_forms,
     .gases = "pr",
     .limit = 1e-14,
     .reason = "Round-off over a hundred steps. A scheme of order 8 is held against it at 1e-13."},
    {.name = "channel-equations",
     .like = &equations,
     .quantity = "imbalance of momentum and energy in the exact transcritical channel",
     .measure = ecf_measure_channel_equations},
    {.name = "shock-table",
     .quantity = "relative error of the exact viscous shock against reference/viscous-shocks.csv",
     .measure = ecf_measure_shock_table,
     .gases = "pr-paper",
     .limit = 1e-9,
     .reason = "The table's first row meets the jump conditions to 1e-10."},
    {.name = "becker",
     .quantity = "relative error of the exact viscous shock against Becker's closed form",
     .measure = ecf_measure_becker,
     .gases = "perfect",
     .limit = 1e-13,
     .reason = "Round-off in x, over the 20 thicknesses that the profile spans."},
    {.name = "shock-equations",
     .like = &equations,
     .quantity = "change in the fluxes of momentum and energy through the exact viscous shock",
     .measure = ecf_measure_shock_equations},
};

const ecf_gate_group ecf_transport_gates = {
    .name = "transport", .title = "Transport laws and their exact solutions", ECF_GATES(gates)};
