#include "verify/gates/flux/pairs.h"

#include "verify/gates/instruments/nan_detector.h"
#include "verify/gates/instruments/region.h"
#include "verify/gates/instruments/sizes.h"
#include "verify/gates/instruments/subject.h"

#include <math.h>
#include <string.h>

/* ---- Drawing a pair -------------------------------------------------------------------------- */

static const double greatest_ratio = 1000;

static double mach_of(const ecf_check *check)
{
    return check->declared.mach > 0 ? check->declared.mach : 10;
}

/* One variable stays, goes all the way to that of another state, or moves by a relative jump. */
static double draw_jump(gsl_rng *random, double from, double far)
{
    const double choice = gsl_rng_uniform(random), sign = gsl_rng_uniform(random) < 0.5 ? -1 : 1;
    if (choice < 0.1)
        return from;
    if (choice < 0.4)
        return fmin(fmax(far, from / greatest_ratio), from * greatest_ratio);
    /* Most series and quadratures change their form between 1e-4 and 1. */
    return from * exp(sign * pow(10, ecf_random_between(random, choice < 0.8 ? -4 : -16, 0)));
}

/* The jump must be tiny in p too, which in a liquid moves far more than ρ or T. */
static double draw_tiny_jump(gsl_rng *random, const ecf_point *at, double from)
{
    const double choice = gsl_rng_uniform(random), sign = gsl_rng_uniform(random) < 0.5 ? -1 : 1;
    const double stiffness = fmax(at->rho * at->dp_drho, at->T * fabs(at->dp_dT)) / at->p;
    const double largest = fmax(-7 - log10(fmax(stiffness, 1)), -15);
    return choice < 0.1 ? from
                        : from * (1 + sign * pow(10, ecf_random_between(random, -16, largest)));
}

/* Newton's iteration, or NaN if it finds none. */
static double temperature_on_isobar(const ecf_gas *gas, const ecf_point *from, double rho)
{
    double T = from->T;
    for (int i = 0; i < 20 && T > 0; i++) {
        const ecf_point at = ecf_gas_point(gas, rho, T);
        const double step = (from->p - at.p) / at.dp_dT;
        T += step;
        if (fabs(step) < 1e-12 * T)
            return T;
    }
    return NAN;
}

static ecf_node draw_target(const ecf_region *region, ecf_pair_kind kind, const ecf_point *from)
{
    ecf_node to = {.rho = from->rho, .T = from->T};
    if (kind == ECF_TINY_JUMPS) {
        to.rho = draw_tiny_jump(region->random, from, from->rho);
        to.T = draw_tiny_jump(region->random, from, from->T);
    } else if (kind == ECF_ONE_ISOBAR) {
        to.rho = draw_jump(region->random, from->rho, ecf_region_draw(region).rho);
        to.T = temperature_on_isobar(region->gas, from, to.rho);
    } else if (kind != ECF_EQUAL_STATES) {
        const ecf_node far = ecf_region_draw(region);
        to.T = draw_jump(region->random, from->T, far.T);
        to.rho = kind == ECF_EQUAL_PRESSURE ? from->rho * from->T / to.T
                                            : draw_jump(region->random, from->rho, far.rho);
    }
    return to;
}

/* A stable state of the same phase. False if a few draws find none. */
static bool draw_partner(const ecf_region *region, ecf_pair_kind kind, const ecf_point *left,
                         ecf_point *right)
{
    const ecf_node from = {.rho = left->rho, .T = left->T};
    for (int attempt = 0; attempt < 8; attempt++) {
        const ecf_node to = draw_target(region, kind, left);
        if (isnan(to.T) || !ecf_region_joins(region, &from, &to))
            continue;
        *right = ecf_gas_point(region->gas, to.rho, to.T);
        if (ecf_point_is_locally_stable(right))
            return true;
    }
    return false;
}

/* Half of the nodes are slow, or kinetic energy would hide the thermodynamics. */
static ecf_node moving_node(gsl_rng *random, const ecf_point *at, double fastest)
{
    const double decades = gsl_rng_uniform(random) < 0.5 ? ecf_random_between(random, -4, 0) : 0;
    ecf_node node = {.rho = at->rho, .T = at->T};
    for (int d = 0; d < 3; d++)
        if (gsl_rng_uniform(random) > 0.05)
            node.velocity[d] = fastest * pow(10, decades) * (2 * ecf_random_share(random) - 1);
    return node;
}

/* The velocities are independent, equal, or opposite so that their mean vanishes. */
static void set_moving(gsl_rng *random, ecf_pair_kind kind, double mach, const ecf_point at[2],
                       ecf_node nodes[2])
{
    const double choice =
        kind == ECF_ANY_JUMPS || kind == ECF_UNSWITCHED ? gsl_rng_uniform(random) : 1;
    const double c[2] = {ecf_point_sound_speed(&at[0]), ecf_point_sound_speed(&at[1])};
    const bool independent = choice < 0.7;
    for (int side = 0; side < 2; side++)
        nodes[side] =
            moving_node(random, &at[side], mach * (independent ? c[side] : fmin(c[0], c[1])));
    for (int d = 0; !independent && d < 3; d++)
        nodes[1].velocity[d] = choice < 0.75 ? -nodes[0].velocity[d] : nodes[0].velocity[d];
}

/* ---- The sizes of its terms ------------------------------------------------------------------ */

/* Adds half of the node's own terms, moving at the faster node's speeds. A flux that divides by
 * ∂p/∂ρ, as a discrete gradient does, loses what cancels in that towards the critical point. */
static void add_node(const ecf_gas *gas, const ecf_node *node, const double speed[3],
                     ecf_full_state *state, ecf_pair *pair)
{
    const ecf_point at = ecf_gas_point(gas, node->rho, node->T);
    const ecf_sizes terms = ecf_sizes_of_terms(gas, &at);
    const double softness = fmax(1, gas->gas_constant * at.T / at.dp_drho);
    const double mass = softness * at.rho * speed[0] / 2, enthalpy = terms.e + terms.p / at.rho;
    *state = ecf_full_state_of(gas, node);
    state->w_size[0] = state->beta * (state->kinetic + enthalpy) + terms.s;
    pair->size[0] += mass;
    pair->size[1] += terms.p / 2;
    pair->size[4] += mass * enthalpy;
    for (int d = 0; d < 3; d++) {
        pair->size[1 + d] += mass * speed[d];
        pair->size[4] += mass * speed[d] * speed[d] / 2;
    }
}

static bool is_switched(const ecf_flux *flux, const ecf_node *left, const ecf_node *right)
{
    return ecf_flux_has_switch(flux) && fabs(right->T - left->T) <= flux->switch_threshold;
}

static double sound_speed_of(const ecf_gas *gas, const ecf_node *node)
{
    const ecf_point at = ecf_gas_point(gas, node->rho, node->T);
    return ecf_point_sound_speed(&at);
}

static ecf_status complete(const ecf_check *check, const ecf_gas *gas, const ecf_node *left,
                           const ecf_node *right, ecf_pair *pair, ecf_error *error)
{
    /* At rest a size would be zero. */
    const double slowest = 1e-4 * sqrt(check->gas->gas_constant * left->T);
    double speed[3];
    for (int d = 0; d < 3; d++)
        speed[d] = fmax(fmax(fabs(left->velocity[d]), fabs(right->velocity[d])), slowest);
    if (check->flux->traits & ECF_ENTROPY_STABLE) /* its terms move with the waves */
        speed[0] += fmax(sound_speed_of(gas, left), sound_speed_of(gas, right));
    *pair = (ecf_pair){0};
    add_node(gas, left, speed, &pair->left, pair);
    add_node(gas, right, speed, &pair->right, pair);
    ECF_TRY(ecf_flux_evaluate(check->flux, check->gas, left, right, &pair->flux, error));
    ecf_flux_vector(&pair->flux, pair->F);
    for (int c = 0; c < 5; c++)
        pair->size[c] = fmax(pair->size[c], fabs(pair->F[c]));

    const ecf_full_state *const l = &pair->left, *const r = &pair->right;
    if (ecf_flux_has_switch(check->flux) && !is_switched(check->flux, left, right))
        pair->quotient_size =
            pair->size[0] *
            (l->w_size[0] - l->beta * l->kinetic + r->w_size[0] - r->beta * r->kinetic) /
            fabs(r->beta - l->beta);
    return ECF_OK;
}

/* ---- Testing an identity --------------------------------------------------------------------- */

static void append_node(ecf_string *text, const char *side, const ecf_node *node)
{
    ecf_append(text, "\n%s rho = %.17g, T = %.17g, velocity = (%.17g, %.17g, %.17g)", side,
               node->rho, node->T, node->velocity[0], node->velocity[1], node->velocity[2]);
}

static void append_pair(ecf_string *text, const ecf_node *left, const ecf_node *right)
{
    append_node(text, "left: ", left);
    append_node(text, "right:", right);
}

static double residual(const ecf_sides *sides)
{
    return fabs(sides->found - sides->expected) / sides->size;
}

static void record_pair(ecf_check *check, const ecf_pair_identity *identity, const ecf_pair *pair,
                        const ecf_sides *sides)
{
    if (!ecf_check_record(check, residual(sides)))
        return;
    ecf_string text =
        ecf_format("%s\nat the worst pair, %s%sthe left side is %.17g and the right %.17g",
                   identity->statement, sides->component ? sides->component : "",
                   sides->component ? ": " : "", sides->found, sides->expected);
    append_pair(&text, &pair->left.node, &pair->right.node);
    if ((check->flux->traits & (ECF_CONSERVES_PERFECT_GAS_ENTROPY | ECF_ENTROPY_STABLE)) &&
        check->users_flux && strcmp(check->gas->eos, "perfect") != 0 &&
        check->value > ecf_check_limit(check))
        ecf_append(&text, "\nif the flux is written for a perfect gas alone, add --eos perfect");
    ecf_check_explain(check, "%s", text.text);
}

/* A pair is left out only if the flux has no result, and asked for a state that has none. */
static ecf_status test_pair(ecf_check *check, const ecf_pair_identity *identity,
                            ecf_nan_detector *detector, const ecf_node nodes[2], ecf_error *error)
{
    ecf_pair pair;
    ecf_sides sides;
    ecf_status status =
        complete(check, ecf_nan_detector_gas(detector), &nodes[0], &nodes[1], &pair, error);
    if (status == ECF_OK)
        status = identity->sides(check, identity->context, &pair, &sides, error);
    const bool strayed = ecf_nan_detector_fired(detector);
    if (status == ECF_OK) {
        record_pair(check, identity, &pair, &sides);
    } else if (strayed) {
        ecf_check_cover(check,
                        "Left out: pairs between which the flux asks for an undefined state.");
        return ECF_OK;
    } else {
        ecf_string where = {""};
        append_pair(&where, &nodes[0], &nodes[1]);
        ecf_error_append(error, "%s", where.text);
    }
    return status;
}

ecf_status ecf_test_pairs(ecf_check *check, const ecf_pair_identity *identity, ecf_error *error)
{
    ecf_region *region;
    ecf_nan_detector *detector;
    ECF_TRY(ecf_region_create(check, check->gas, &region, error));
    ECF_TRY(ecf_nan_detector_insert(check, &detector, error));
    ecf_region_cover(region, check);
    ecf_check_cover(check,
                    "Pairs tried: each velocity component up to Mach %g, and density ratios up to "
                    "%g within one phase of those states.",
                    mach_of(check), greatest_ratio);
    const size_t before = check->recorded;
    for (size_t i = 0; i < ECF_SAMPLE_STATES; i++) {
        ecf_point at[2] = {region->sample[i]};
        ecf_node nodes[2];
        if (!draw_partner(region, identity->kind, &at[0], &at[1]))
            continue;
        if ((check->flux->traits & ECF_NEEDS_POSITIVE_ENERGY) && !(at[1].e > 0))
            continue; /* the offset was raised for the sample, which this state is not in */
        set_moving(region->random, identity->kind, mach_of(check), at, nodes);
        if (identity->kind != ECF_UNSWITCHED || !is_switched(check->flux, &nodes[0], &nodes[1]))
            ECF_TRY(test_pair(check, identity, detector, nodes, error));
    }
    if (check->recorded - before < ECF_SAMPLE_STATES / 4)
        return ECF_FAIL(error, ECF_INVALID, "only %zu of %d pairs could be tried",
                        check->recorded - before, ECF_SAMPLE_STATES);
    return ECF_OK;
}

ecf_sides ecf_compare_flux(const ecf_pair *pair, const double expected[5])
{
    ecf_sides worst = {0};
    for (int c = 0; c < 5; c++) {
        const double size = pair->size[c] + (c == 4 ? pair->quotient_size : 0);
        const ecf_sides sides = {ecf_component_name(c), pair->F[c], expected[c], size};
        if (c == 0 || isnan(residual(&sides)) || residual(&sides) > residual(&worst))
            worst = sides;
    }
    return worst;
}
