/* The identities of the two-point fluxes, as the solver's own kernels compute them. */
#include "reference/plain.h"
#include "reference/tables.h"
#include "verify/gates/flux/pairs.h"
#include "verify/gates/groups.h"
#include "verify/gates/instruments/subject.h"

#include <math.h>
#include <string.h>

static ecf_status compare_row(ecf_check *check, const ecf_fluxes_row *row, ecf_error *error)
{
    const ecf_fluxes_row *const table = check->gate->data;
    const ecf_gas_spec spec = {
        .fluid = row->fluid, .eos = row->eos, .energy_offset = row->energy_offset};
    const ecf_node left = {row->rho_l, {row->u_l}, row->T_l};
    const ecf_node right = {row->rho_r, {row->u_r}, row->T_r};
    const ecf_gas *gas;
    const ecf_flux *flux;
    ecf_pair_flux F;
    ECF_TRY(ecf_check_make_gas(check, &spec, &gas, error));
    ECF_TRY(ecf_check_make_flux(check, row->flux, &flux, error));
    ECF_TRY(ecf_flux_evaluate(flux, gas, &left, &right, &F, error));
    const ecf_sides items[] = {
        {"mass", F.mass, row->mass, row->mass},
        {"momentum", F.momentum[0], row->momentum, row->momentum},
        {"energy", F.energy, row->energy, row->energy},
        {"internal energy", F.internal_energy, row->internal_energy, row->internal_energy},
    };
    for (const ecf_sides *item = items; item < items + ECF_COUNT(items); item++)
        if (ecf_check_record(check, fabs((item->found - item->expected) / item->size)))
            ecf_check_explain(check, "line %td of the table: %s is %.17g and should be %.17g",
                              row - table + 2, item->component, item->found, item->expected);
    return ECF_OK;
}

static ecf_status measure_table(ecf_check *check, ecf_error *error)
{
    for (const ecf_fluxes_row *row = check->gate->data; row->eos; row++)
        if (strcmp(row->flux, check->flux_name) == 0)
            ECF_TRY(compare_row(check, row, error));
    return ECF_OK;
}

static ecf_status mean_of_euler_fluxes(const ecf_check *check, const void *context,
                                       const ecf_pair *pair, ecf_sides *sides, ecf_error *error)
{
    (void)check, (void)context, (void)error;
    double left[5], right[5], mean[5];
    ecf_euler_flux(&pair->left, 0, left);
    ecf_euler_flux(&pair->right, 0, right);
    for (int c = 0; c < 5; c++)
        mean[c] = (left[c] + right[c]) / 2;
    *sides = ecf_compare_flux(pair, mean);
    return ECF_OK;
}

static ecf_sides compare_with(const ecf_pair *pair, const ecf_pair_flux *other)
{
    double expected[5];
    ecf_flux_vector(other, expected);
    return ecf_compare_flux(pair, expected);
}

static ecf_status reversed_pair(const ecf_check *check, const void *context, const ecf_pair *pair,
                                ecf_sides *sides, ecf_error *error)
{
    (void)context;
    ecf_pair_flux reversed;
    ECF_TRY(ecf_flux_evaluate(check->flux, check->gas, &pair->right.node, &pair->left.node,
                              &reversed, error));
    *sides = compare_with(pair, &reversed);
    return ECF_OK;
}

static ecf_node mirrored(ecf_node node)
{
    node.velocity[0] = -node.velocity[0];
    return node;
}

static ecf_status mirrored_pair(const ecf_check *check, const void *context, const ecf_pair *pair,
                                ecf_sides *sides, ecf_error *error)
{
    (void)context;
    const ecf_node left = mirrored(pair->right.node), right = mirrored(pair->left.node);
    ecf_pair_flux F;
    ECF_TRY(ecf_flux_evaluate(check->flux, check->gas, &left, &right, &F, error));
    *sides = ecf_compare_flux(
        pair, (const double[5]){-F.mass, F.momentum[0], -F.momentum[1], -F.momentum[2], -F.energy});
    return ECF_OK;
}

static ecf_node turned(ecf_node node)
{
    const double *const u = node.velocity;
    return (ecf_node){node.rho, {u[0], -u[2], u[1]}, node.T};
}

static ecf_status turned_pair(const ecf_check *check, const void *context, const ecf_pair *pair,
                              ecf_sides *sides, ecf_error *error)
{
    (void)context;
    const ecf_node left = turned(pair->left.node), right = turned(pair->right.node);
    ecf_pair_flux F;
    ECF_TRY(ecf_flux_evaluate(check->flux, check->gas, &left, &right, &F, error));
    *sides = ecf_compare_flux(
        pair, (const double[5]){F.mass, F.momentum[0], F.momentum[2], -F.momentum[1], F.energy});
    return ECF_OK;
}

/* Tadmor's condition. For a flux of the form (ρ̃, ε̃) it is ū (ε̃ δβ − ρ̃ δG + δP) = 0. */
static ecf_status entropy_production(const ecf_check *check, const void *context,
                                     const ecf_pair *pair, ecf_sides *sides, ecf_error *error)
{
    (void)check, (void)context, (void)error;
    const ecf_full_state *const l = &pair->left, *const r = &pair->right;
    const double Pu_left = l->P * l->node.velocity[0], Pu_right = r->P * r->node.velocity[0];
    *sides = (ecf_sides){.expected = Pu_left - Pu_right, .size = fabs(Pu_left) + fabs(Pu_right)};
    for (int c = 0; c < 5; c++) {
        sides->found += (r->w[c] - l->w[c]) * pair->F[c];
        sides->size += (r->w_size[c] + l->w_size[c]) * pair->size[c];
    }
    return ECF_OK;
}

/* Entropy that is produced leaves no residual. */
static ecf_status entropy_destruction(const ecf_check *check, const void *context,
                                      const ecf_pair *pair, ecf_sides *sides, ecf_error *error)
{
    ECF_TRY(entropy_production(check, context, pair, sides, error));
    if (sides->found > sides->expected)
        sides->size = INFINITY;
    return ECF_OK;
}

static ecf_status reported_entropy_flux(const ecf_check *check, const void *context,
                                        const ecf_pair *pair, ecf_sides *sides, ecf_error *error)
{
    (void)check, (void)context, (void)error;
    const ecf_full_state *const l = &pair->left, *const r = &pair->right;
    *sides = (ecf_sides){
        .found = pair->flux.entropy,
        .expected = ecf_paper_entropy_flux(l, r, &pair->flux),
        .size = (l->w_size[0] + r->w_size[0]) * pair->size[0] + (l->beta + r->beta) * pair->size[4],
    };
    return ECF_OK;
}

/* Jameson's condition allows any mean of the pressure, which is the momentum flux at rest. */
static ecf_status convected_momentum(const ecf_check *check, const void *context,
                                     const ecf_pair *pair, ecf_sides *sides, ecf_error *error)
{
    (void)context;
    const ecf_node *const l = &pair->left.node, *const r = &pair->right.node;
    ecf_pair_flux at_rest;
    ECF_TRY(ecf_flux_evaluate(check->flux, check->gas, &(ecf_node){.rho = l->rho, .T = l->T},
                              &(ecf_node){.rho = r->rho, .T = r->T}, &at_rest, error));
    ecf_pair_flux expected = pair->flux;
    for (int d = 0; d < 3; d++)
        expected.momentum[d] = pair->flux.mass * (l->velocity[d] + r->velocity[d]) / 2;
    expected.momentum[0] += at_rest.momentum[0];
    *sides = compare_with(pair, &expected);
    return ECF_OK;
}

/* The flux that goes with a mass flux and a flux of ρe, where p and the velocity are uniform. */
static ecf_sides compare_on_isobar(const ecf_pair *pair, double internal_energy)
{
    const ecf_full_state *const state = &pair->left;
    const double *const u = state->node.velocity, mass = pair->flux.mass;
    const double p = (state->p + pair->right.p) / 2;
    const double expected[5] = {
        mass,
        mass * u[0] + p,
        mass * u[1],
        mass * u[2],
        mass * state->kinetic + internal_energy + p * u[0],
    };
    return ecf_compare_flux(pair, expected);
}

/* With p and u uniform, ρe is too. They stay so if only the mass flux varies from pair to pair. */
static ecf_status flux_in_equilibrium(const ecf_check *check, const void *context,
                                      const ecf_pair *pair, ecf_sides *sides, ecf_error *error)
{
    (void)check, (void)context, (void)error;
    const ecf_full_state *const state = &pair->left;
    *sides = compare_on_isobar(pair, state->node.velocity[0] * state->node.rho * state->e);
    return ECF_OK;
}

/* Each node's tangent to the isobar is ρe = αρ − ψ. The flux of ρe must follow their mean. */
static ecf_status flux_along_tangents(const ecf_check *check, const void *context,
                                      const ecf_pair *pair, ecf_sides *sides, ecf_error *error)
{
    (void)context, (void)error;
    const ecf_node *const nodes[] = {&pair->left.node, &pair->right.node};
    const double R = check->gas->gas_constant;
    ecf_pair sized = *pair;
    double internal_energy = 0;
    for (int side = 0; side < 2; side++) {
        const ecf_point x = ecf_gas_point(check->gas, nodes[side]->rho, nodes[side]->T);
        const double per_slope = x.rho * x.cv / x.dp_dT;
        const double alpha = x.e + (x.p - x.T * x.dp_dT) / x.rho - per_slope * x.dp_drho;
        const double psi = x.rho * (alpha - x.e);
        internal_energy += (alpha * pair->flux.mass - psi * nodes[side]->velocity[0]) / 2;
        /* Both slopes of p may be what is left of terms like the ideal gas's. */
        sized.size[4] += pair->size[0] * fabs(per_slope) * (x.dp_drho + R * x.T) *
                         (1 + x.rho * R / fabs(x.dp_dT)) / 2;
    }
    *sides = compare_on_isobar(&sized, internal_energy);
    return ECF_OK;
}

/* F_ρ = ρ̃ū is held against the nearest flux that a density between the nodes' would give. */
static ecf_status bounded_mass_flux(const ecf_check *check, const void *context,
                                    const ecf_pair *pair, ecf_sides *sides, ecf_error *error)
{
    (void)check, (void)context, (void)error;
    const ecf_node *const l = &pair->left.node, *const r = &pair->right.node;
    const double u = (l->velocity[0] + r->velocity[0]) / 2, a = l->rho * u, b = r->rho * u;
    *sides = (ecf_sides){"mass", pair->F[0], fmin(fmax(pair->F[0], fmin(a, b)), fmax(a, b)),
                         pair->size[0]};
    return ECF_OK;
}

static ecf_status other_flux(const ecf_check *check, const void *flux, const ecf_pair *pair,
                             ecf_sides *sides, ecf_error *error)
{
    ecf_pair_flux other;
    ECF_TRY(
        ecf_flux_evaluate(flux, check->gas, &pair->left.node, &pair->right.node, &other, error));
    *sides = compare_with(pair, &other);
    return ECF_OK;
}

static ecf_status plain_twin(const ecf_check *check, const void *context, const ecf_pair *pair,
                             ecf_sides *sides, ecf_error *error)
{
    (void)context;
    ecf_pair_flux plain;
    ECF_TRY(ecf_plain_flux_evaluate(check->flux, check->gas, &pair->left.node, &pair->right.node,
                                    &plain, error));
    *sides = compare_with(pair, &plain);
    return ECF_OK;
}

static const ecf_pair_identity consistency = {"F(U, U) = f(U)", ECF_EQUAL_STATES,
                                              mean_of_euler_fluxes, NULL};
static const ecf_pair_identity continuity = {"F(left, right) = (f(left) + f(right))/2 + O(jump^2)",
                                             ECF_TINY_JUMPS, mean_of_euler_fluxes, NULL};
static const ecf_pair_identity symmetry = {"F(left, right) = F(right, left)", ECF_ANY_JUMPS,
                                           reversed_pair, NULL};
static const ecf_pair_identity entropy_condition = {
    "jump(w) . F = -jump(p u/T), with w = (|u|^2/2 - g, -u, 1)/T", ECF_UNSWITCHED,
    entropy_production, NULL};
static const ecf_pair_identity entropy_flux = {
    "F_entropy = mean(1/T) F_internal - mean(g/T) F_mass + mean(p/T) mean(u)", ECF_ANY_JUMPS,
    reported_entropy_flux, NULL};
static const ecf_pair_identity kinetic_energy = {
    "F_momentum = F_mass mean(velocity) + F_momentum(at rest)", ECF_ANY_JUMPS, convected_momentum,
    NULL};
static const ecf_pair_identity pressure_equilibrium = {
    "F = F_mass (1, velocity, |u|^2/2) + (0, p n, u (rho e + p)) where p and u are uniform",
    ECF_EQUAL_PRESSURE, flux_in_equilibrium, NULL};
static const ecf_pair_identity near_pressure_equilibrium = {
    "F_internal = mean(alpha) F_mass - mean(rho alpha - rho e) u where p and u are uniform, with "
    "alpha = d(rho e)/d(rho) at constant p",
    ECF_ONE_ISOBAR, flux_along_tangents, NULL};
static const ecf_pair_identity first_order_continuity = {
    "F(left, right) = (f(left) + f(right))/2 + O(jump)", ECF_TINY_JUMPS, mean_of_euler_fluxes,
    NULL};
static const ecf_pair_identity mirror_symmetry = {
    "F(left, right) = (-1, 1, -1, -1, -1) F(right, left), where the latter nodes have -u for u",
    ECF_ANY_JUMPS, mirrored_pair, NULL};
static const ecf_pair_identity rotation = {"F turns with its nodes, when (v, w) becomes (-w, v)",
                                           ECF_ANY_JUMPS, turned_pair, NULL};
static const ecf_pair_identity entropy_inequality = {
    "jump(w) . F >= -jump(p u/T), with w = (|u|^2/2 - g, -u, 1)/T", ECF_ANY_JUMPS,
    entropy_destruction, NULL};
static const ecf_pair_identity bounded_density = {
    "F_mass = mean(u) times a density between the nodes'", ECF_ANY_JUMPS, bounded_mass_flux, NULL};
static const ecf_pair_identity twin = {"F = the plain solver's F", ECF_ANY_JUMPS, plain_twin, NULL};

static ecf_status measure_identity(ecf_check *check, ecf_error *error)
{
    return ecf_test_pairs(check, check->gate->data, error);
}

static ecf_status measure_against_ranocha(ecf_check *check, ecf_error *error)
{
    const ecf_flux *ranocha;
    ECF_TRY(ecf_check_make_flux(check, "ranocha", &ranocha, error));
    return ecf_test_pairs(
        check, &(ecf_pair_identity){"F = Ranocha's F", ECF_UNSWITCHED, other_flux, ranocha}, error);
}

static ecf_status measure_pole(ecf_check *check, ecf_error *error)
{
    const ecf_node left = {300, {1}, 150}, right = {330, {1}, 150.01};
    ecf_pair_flux F;
    ECF_TRY(ecf_flux_evaluate(check->flux, check->gas, &left, &right, &F, error));
    const double e_left = ecf_gas_point(check->gas, left.rho, left.T).e;
    const double e_right = ecf_gas_point(check->gas, right.rho, right.T).e;
    const double carried = F.internal_energy / F.mass;
    ecf_check_record(check, fabs((carried - (e_left + e_right) / 2) / (e_right - e_left)));
    ecf_check_explain(check,
                      "between rho = 300 at 150 K and rho = 330 at 150.01 K the flux carries "
                      "%.0f J/kg; the nodes have %.0f and %.0f",
                      carried, e_left, e_right);
    return ECF_OK;
}

/* Drawn jumps never come this near the threshold, which the kernel tests in two ways. */
static ecf_status measure_switch_edge(ecf_check *check, ecf_error *error)
{
    static const double shares[] = {1 - 1e-8, 1 + 1e-8, -1 + 1e-8, -1 - 1e-8};
    for (size_t i = 0; i < ECF_COUNT(shares); i++) {
        const double jump = shares[i] * check->flux->switch_threshold;
        const ecf_node left = {300, {1}, 150}, right = {330, {1}, 150 + jump};
        ecf_pair_flux F, plain;
        ECF_TRY(ecf_flux_evaluate(check->flux, check->gas, &left, &right, &F, error));
        ECF_TRY(ecf_plain_flux_evaluate(check->flux, check->gas, &left, &right, &plain, error));
        if (ecf_check_record(check, fabs(F.internal_energy / plain.internal_energy - 1)))
            ecf_check_explain(check, "at a jump of %.10g K", jump);
    }
    return ECF_OK;
}

static const ecf_gate defaults = {
    .measure = measure_identity,
    .gases = "pr",
};

static const ecf_gate table = {
    .quantity = "relative error against reference/fluxes.csv",
    .measure = measure_table,
    .data = ecf_fluxes_table,
    .gases = "",
};

static const ecf_gate dissipative = {
    .fluxes = "rusanov",
    .takes = ECF_ANY_STABLE_FLUX,
    .limit = 1e-13,
    .reason = "Round-off, for the order of the operations may change.",
};

static const ecf_gate ec_round_off = {
    .limit = 1e-13,
    .reason = "Round-off, against the terms that ec divides by the jump in 1/T.",
};

static const ecf_gate round_off = {
    .limit = 1e-14,
    .reason = "Round-off.",
};

static const ecf_gate against_twin = {
    .quantity = "distance from the plain solver's flux",
    .data = &twin,
    .variants = "whole hot",
};

static const ecf_gate pole = {
    .quantity =
        "distance of the energy that the flux carries from the mean of its nodes', over their jump",
    .measure = measure_pole,
    .gases = "vdw",
    .limit = 0.5,
    .reason = "A mean lies between its two values.",
};

static const ecf_gate gates[] = {
    {.name = "table",
     .like = &table,
     .fluxes = "ec-dg ranocha aec0 aec1 aec2 keep keep1 keep-pe",
     .limit = 1e-12,
     .reason = "The table is exact to 17 digits, at every jump down to zero."},
    {.name = "table-ec",
     .like = &table,
     .fluxes = "ec",
     .limit = 1e-10,
     .reason = "ec divides by the jump in 1/T, which magnifies round-off by up to T/threshold."},
    {.name = "table-nodal",
     .like = &table,
     .quantity = "relative error against reference/nodal-fluxes.csv",
     .data = ecf_nodal_fluxes_table,
     .fluxes = "ec-nodal apec",
     .limit = 1e-10,
     .reason = "The step of ec-nodal divides the round-off of its residual by the jump."},
    {.name = "consistency",
     .quantity = "distance from the Euler flux, between equal states",
     .data = &consistency,
     .gases = "vdw pr",
     .fluxes = "ec ec-dg ec-nodal ranocha aec0 aec1 aec2 keep keep1 keep-pe apec ec+log "
               "ec+geometric ec+product",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX,
     .limit = 1e-13,
     .reason = "Round-off, against the terms that cancel, as in a liquid's pressure."},
    {.name = "small-jumps",
     .quantity = "distance from the mean Euler flux, at relative jumps from 1e-16 to 1e-7",
     .data = &continuity,
     .gases = "pr general-pr",
     .fluxes = "ec ec-dg ec-nodal ranocha",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .limit = 1e-10,
     .differenced_limit = 1e-9,
     .inexact = {.factor = 1, .power = 1},
     .reason = "The true distance is under 1e-12. A bare quotient of jumps loses every digit."},
    {.name = "small-jumps-dissipative",
     .like = &dissipative,
     .quantity = "distance from the mean Euler flux, at relative jumps from 1e-16 to 1e-7",
     .data = &first_order_continuity,
     .limit = 1e-5,
     .reason = "Dissipation at the speed of the waves is under 1e-7. A bare quotient of jumps "
               "loses every digit."},
    {.name = "symmetry",
     .quantity = "change of the flux when its nodes are swapped",
     .data = &symmetry,
     .fluxes = "ec ec-dg ec-nodal ranocha aec0 aec1 aec2 keep keep1 keep-pe apec",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .limit = 1e-13,
     .reason = "Round-off, for the order of the operations may change."},
    {.name = "symmetry-ec",
     .like = &ec_round_off,
     .quantity = "change of ec with the other mass fluxes when its nodes are swapped",
     .data = &symmetry,
     .fluxes = "ec+log ec+geometric ec+product"},
    {.name = "mirror-symmetry",
     .like = &dissipative,
     .quantity = "distance of a dissipative flux from that of its pair's mirror image",
     .data = &mirror_symmetry},
    {.name = "rotation",
     .like = &dissipative,
     .quantity = "distance of a dissipative flux from that of its pair turned about the normal",
     .data = &rotation},
    {.name = "entropy-condition",
     .quantity = "residual of the two-point entropy condition, over the size of its terms",
     .data = &entropy_condition,
     .gases = "ideal vdw carbon-dioxide+srk pr general-pr nitrogen+reference",
     .fluxes = "ec ec-dg ec-nodal ec+log ec+geometric ec+product",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .claims = ECF_CONSERVES_ENTROPY,
     .limit = 1e-14,
     .inexact = {.factor = 1, .power = 1},
     .reason =
         "Round-off. The size includes the terms of g/T, so the zeros of e and s do not matter."},
    {.name = "entropy-condition-hot",
     .like = &round_off,
     .quantity = "residual of the entropy condition up to 8000 K, across the seams of the cp fit",
     .data = &entropy_condition,
     .gases = "pr carbon-dioxide+srk general-pr",
     .fluxes = "ec ec-dg ec-nodal",
     .variants = "hot"},
    {.name = "entropy-condition-perfect",
     .like = &round_off,
     .quantity = "residual of the entropy condition in a calorically perfect gas",
     .data = &entropy_condition,
     .gases = "perfect",
     .fluxes = "ranocha"},
    {.name = "entropy-inequality",
     .like = &dissipative,
     .quantity = "entropy that a pair destroys, over the size of its terms",
     .data = &entropy_inequality,
     .gases = "ideal vdw carbon-dioxide+srk pr nitrogen+reference",
     .limit = 1e-14,
     .inexact = {.factor = 1, .power = 1},
     .reason = "Round-off, as for the entropy condition."},
    {.name = "entropy-flux",
     .like = &round_off,
     .quantity = "distance of the reported entropy flux from the paper's",
     .data = &entropy_flux,
     .fluxes = "ec ec-dg ec-nodal keep"},
    {.name = "kinetic-energy",
     .like = &round_off,
     .quantity = "distance of the momentum flux from the form that preserves kinetic energy",
     .data = &kinetic_energy,
     .fluxes = "ec ec-dg ec-nodal ranocha aec0 keep keep-pe apec ec+product",
     .takes = ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX,
     .claims = ECF_PRESERVES_KINETIC_ENERGY},
    {.name = "pressure-equilibrium",
     .quantity = "distance from the form that keeps p and u uniform in a perfect gas",
     .data = &pressure_equilibrium,
     .gases = "perfect",
     .fluxes = "ec-dg ec-nodal ranocha aec0 aec1 aec2 aec5 keep-pe apec",
     .takes = ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX,
     .claims = ECF_KEEPS_PRESSURE_EQUILIBRIUM,
     .limit = 1e-12,
     .reason = "Round-off; a mean that is a quotient of jumps may cost two digits."},
    {.name = "near-pressure-equilibrium",
     .quantity = "distance from the form that keeps p and u uniform to leading order in any gas",
     .data = &near_pressure_equilibrium,
     .gases = "vdw carbon-dioxide+srk pr nitrogen+reference",
     .fluxes = "apec",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX,
     .claims = ECF_NEAR_PRESSURE_EQUILIBRIUM,
     .limit = 1e-12,
     .differenced_limit = 1e-9,
     .inexact = {.factor = 1, .power = 0.5},
     .reason = "Round-off; a mean that is a quotient of jumps may cost two digits. A table's "
               "slopes are good to the root of its accuracy."},
    {.name = "equals-ranocha",
     .quantity = "distance from Ranocha's flux in a calorically perfect gas",
     .measure = measure_against_ranocha,
     .gases = "perfect",
     .fluxes = "ec-dg",
     .limit = 1e-14,
     .reason = "Round-off: they are the same function."},
    {.name = "equals-ranocha-ec",
     .like = &ec_round_off,
     .quantity = "distance from Ranocha's flux in a calorically perfect gas",
     .measure = measure_against_ranocha,
     .gases = "perfect",
     .fluxes = "ec+log"},
    {.name = "twin",
     .like = &against_twin,
     .gases = "ideal vdw carbon-dioxide+srk pr",
     .fluxes = "ec-dg",
     .variants = "whole dense hot",
     .limit = 1e-12,
     .reason = "The plain ec-dg takes quotients of jumps down to 2%, which cost three digits."},
    {.name = "twin-rivals",
     .like = &against_twin,
     .fluxes = "ranocha aec0 aec1 aec2 keep keep1 keep-pe apec aec16 keep16",
     .variants = "",
     .limit = 1e-14,
     .reason = "Both are good to a few ulp at any jump, so a series that is cut short shows."},
    {.name = "twin-general",
     .like = &against_twin,
     .quantity = "distance from the plain solver's flux, for a gas without closed forms",
     .gases = "general-pr",
     .fluxes = "ec-dg",
     .variants = "whole dense hot",
     .limit = 1e-10,
     .reason = "Beside a seam of cp, quadrature meets a kink and quotients a small jump."},
    {.name = "twin-nodal",
     .like = &against_twin,
     .gases = "vdw carbon-dioxide+srk pr general-pr nitrogen+reference",
     .fluxes = "ec-nodal",
     .limit = 1e-10,
     .reason = "The step divides the round-off of its residual, some 30 ulp, by relative jumps "
               "down to 1e-4."},
    {.name = "twin-ec",
     .like = &ec_round_off,
     .quantity = "distance from the plain solver's flux, on both sides of the switch",
     .data = &twin,
     .fluxes = "ec ec+log ec+geometric ec+product"},
    {.name = "switch-edge",
     .quantity =
         "relative distance from the plain solver's flux, within 1e-8 of the switch's threshold",
     .measure = measure_switch_edge,
     .fluxes = "ec",
     .limit = 1e-8,
     .reason = "Round-off, magnified 1e5 times by the jump in 1/T. On the wrong side of the switch "
               "the flux is several times off."},
    {.name = "no-pole", .like = &pole, .fluxes = "ec-dg ec-nodal"},
    {.name = "bounded-density",
     .quantity = "distance by which the mean density lies outside its nodes'",
     .data = &bounded_density,
     .gases = "perfect pr",
     .fluxes = "ec-dg ec-nodal",
     .limit = 1e-13,
     .reason = "Round-off: a mean lies between its two values."},
    {.name = "pole",
     .like = &pole,
     .fluxes = "ec",
     .known_limit = "ec has a pole where the jump in T vanishes and that in rho does not."},
};

const ecf_gate_group ecf_flux_gates = {
    .name = "flux", .title = "Two-point fluxes", ECF_GATES(gates), .defaults = &defaults};
