#include "verify/gates/pairs.h"

#include "verify/gates/subject.h"

#include <math.h>
#include <string.h>

enum {
    PAIRS = 4000
};

/* The share of the way to another random state that one variable goes. */
static double draw_jump(gsl_rng *random, ecf_pair_kind kind)
{
    const double choice = gsl_rng_uniform(random);
    if (kind == ECF_EQUAL_STATES || choice < 0.1)
        return 0;
    if (kind == ECF_TINY_JUMPS)
        return pow(10, ecf_random_between(random, -16, -7));
    if (choice < 0.4)
        return 1;
    /* Most series and quadratures change their form between 1e-4 and 1. */
    return pow(10, ecf_random_between(random, choice < 0.8 ? -4 : -16, 0));
}

static ecf_node draw_partner(gsl_rng *random, const ecf_state_range *range, const ecf_node *left,
                             ecf_pair_kind kind)
{
    ecf_node right = ecf_random_node(random, range);
    right.rho = left->rho + draw_jump(random, kind) * (right.rho - left->rho);
    right.T = left->T + draw_jump(random, kind) * (right.T - left->T);
    if (kind == ECF_EQUAL_PRESSURE)
        right.rho = left->rho * left->T / right.T;
    if (kind != ECF_ANY_JUMPS && kind != ECF_UNSWITCHED)
        memcpy(right.velocity, left->velocity, sizeof right.velocity);
    return right;
}

static bool is_switched(const ecf_flux *flux, const ecf_node *left, const ecf_node *right)
{
    return ecf_flux_has_switch(flux) && fabs(right->T - left->T) <= flux->switch_threshold;
}

static void add_sizes(const ecf_gas *gas, const ecf_full_state *state, double size[5])
{
    const double speed = ecf_state_range_of(gas).speed, rho = state->node.rho;
    size[0] += rho * speed;
    for (int d = 0; d < 3; d++)
        size[1 + d] += rho * speed * speed + (d == 0 ? fabs(state->p) : 0);
    size[4] +=
        speed * (rho * (fabs(state->e) + gas->gas_constant * state->node.T) + fabs(state->p));
}

static ecf_status complete(const ecf_check *check, const ecf_node *left, const ecf_node *right,
                           ecf_pair *pair, ecf_error *error)
{
    *pair = (ecf_pair){.left = ecf_full_state_of(check->gas, left),
                       .right = ecf_full_state_of(check->gas, right)};
    ECF_TRY(ecf_flux_evaluate(check->flux, check->gas, left, right, &pair->flux, error));
    ecf_flux_vector(&pair->flux, pair->F);
    add_sizes(check->gas, &pair->left, pair->size);
    add_sizes(check->gas, &pair->right, pair->size);
    for (int c = 0; c < 5; c++)
        pair->size[c] = fmax(pair->size[c] / 2, fabs(pair->F[c]));
    return ECF_OK;
}

static void append_node(ecf_error *text, const char *side, const ecf_node *node)
{
    ecf_error_append(text, "\n%s rho = %.17g, T = %.17g, velocity = (%.17g, %.17g, %.17g)", side,
                     node->rho, node->T, node->velocity[0], node->velocity[1], node->velocity[2]);
}

static void append_pair(ecf_error *text, const ecf_node *left, const ecf_node *right)
{
    append_node(text, "left: ", left);
    append_node(text, "right:", right);
}

static double residual(const ecf_sides *sides)
{
    return fabs(sides->found - sides->expected) / sides->size;
}

static ecf_status test_pair(ecf_check *check, const ecf_pair_identity *identity,
                            const ecf_node *left, const ecf_node *right, ecf_error *error)
{
    ecf_pair pair;
    ecf_sides sides;
    ECF_TRY(complete(check, left, right, &pair, error));
    ECF_TRY(identity->sides(check, identity->context, &pair, &sides, error));
    if (ecf_check_record(check, residual(&sides))) {
        ecf_error text;
        ecf_error_set(&text,
                      "%s\nat the worst pair, %s%sthe left side is %.17g and the right %.17g",
                      identity->statement, sides.component ? sides.component : "",
                      sides.component ? ": " : "", sides.found, sides.expected);
        append_pair(&text, left, right);
        ecf_check_explain(check, "%s", text.message);
    }
    return ECF_OK;
}

ecf_status ecf_test_pairs(ecf_check *check, const ecf_pair_identity *identity, ecf_error *error)
{
    const ecf_state_range range = ecf_check_range(check);
    gsl_rng *random;
    ECF_TRY(ecf_random_create(check, &random, error));
    for (int i = 0; i < PAIRS; i++) {
        const ecf_node left = ecf_random_node(random, &range);
        const ecf_node right = draw_partner(random, &range, &left, identity->kind);
        if (identity->kind == ECF_UNSWITCHED && is_switched(check->flux, &left, &right))
            continue;
        const ecf_status status = test_pair(check, identity, &left, &right, error);
        if (status != ECF_OK) {
            append_pair(error, &left, &right);
            return status;
        }
    }
    return ECF_OK;
}

ecf_sides ecf_compare_flux(const ecf_pair *pair, const double expected[5])
{
    ecf_sides worst = {0};
    for (int c = 0; c < 5; c++) {
        const ecf_sides sides = {ecf_component_name(c), pair->F[c], expected[c], pair->size[c]};
        if (c == 0 || isnan(residual(&sides)) || residual(&sides) > residual(&worst))
            worst = sides;
    }
    return worst;
}
