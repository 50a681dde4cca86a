/* With σ = −1 for the left wave and +1 for the right one, the velocity changes across a piece by
 *
 *     fan      δu = σ ∫ c d(ln ρ)        at x/t = u + σc
 *     shock    δu = σ δp/m               at x/t = u + σm/ρ
 *
 * and the star pressure is the one at which both waves end with the same velocity. */
#include "cases/riemann/riemann.h"

#include "base/error.h"
#include "thermo/root.h"
#include "thermo/saturation.h"
#include "thermo/state.h"

#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* The searches for the star pressure end this far from the lower of the given ones. */
static const double pressure_range = 1e15;

static const char *const side_names[] = {"left", "right"};

static double sign_of(int side)
{
    return side == ECF_LEFT ? -1 : 1;
}

/* ---- Along a fan ----------------------------------------------------------------------------- */

typedef struct {
    const ecf_gas *gas;
    double sign;
    ecf_knot from, latest;
    double speed;      /* that a sample looks for */
    ecf_status status; /* of the first failure */
    ecf_error *error;
} fan_walk;

static void visit(fan_walk *walk, double rho)
{
    const ecf_state near = walk->latest.state;
    if (walk->status == ECF_OK)
        walk->status = ecf_gas_state_near(walk->gas, ECF_RHO_S, rho, walk->from.state.s, &near,
                                          &walk->latest.state, walk->error);
}

static double sound_speed_at(double log_ratio, void *context)
{
    fan_walk *const walk = context;
    visit(walk, walk->from.state.rho * exp(log_ratio));
    return walk->latest.state.c;
}

/* GSL's adaptive integrators abort where they miss their tolerance, so this halves the interval of
 * one of its rules. A kink, as at the seam of a cp fit, takes the halvings; noise uses them up. */
static double integral_of_c(fan_walk *walk, double end)
{
    const gsl_function integrand = {sound_speed_at, walk};
    double sum = 0, done = 0, share = 1;
    for (int halvings = 0; done < 1;) {
        double part, quadrature_error, unused[2];
        share = fmin(share, 1 - done);
        gsl_integration_qk15(&integrand, done * end, (done + share) * end, &part, &quadrature_error,
                             &unused[0], &unused[1]);
        const bool rough =
            quadrature_error > 1e-12 * walk->from.state.c && halvings < 24 && share > 1e-4;
        halvings += rough;
        sum += rough ? 0 : part;
        done += rough ? 0 : share;
        share *= rough ? 0.5 : 2;
    }
    return sum;
}

static void walk_to(fan_walk *walk, double rho)
{
    walk->latest.u =
        walk->from.u + walk->sign * integral_of_c(walk, log(rho / walk->from.state.rho));
    visit(walk, rho);
    walk->latest.speed = walk->latest.u + walk->sign * walk->latest.state.c;
}

/* ---- A wave in motion ------------------------------------------------------------------------ */

/* `walk->from` is the state ahead of the piece, and then the one behind it. */
static void move_fan(fan_walk *walk, const ecf_piece *piece, ecf_knot *knots)
{
    const int last = ECF_FAN_KNOTS - 1;
    walk->from.speed = walk->from.u + walk->sign * piece->ahead.c;
    knots[0] = walk->latest = walk->from;
    for (int k = 1; k <= last; k++) {
        const double ratio = pow(piece->behind.rho / piece->ahead.rho, (double)k / last);
        walk_to(walk, piece->ahead.rho * ratio);
        knots[k] = walk->from = walk->latest;
    }
    knots[last].state = walk->from.state = piece->behind;
}

static void move_shock(fan_walk *walk, const ecf_piece *piece, ecf_knot *knots)
{
    const double m = walk->sign * ecf_shock_mass_flux(&piece->ahead, &piece->behind);
    walk->from.speed = walk->from.u + m / piece->ahead.rho;
    knots[0] = walk->from;
    walk->from.state = piece->behind;
    walk->from.u += (piece->behind.p - piece->ahead.p) / m;
    knots[ECF_FAN_KNOTS - 1] = walk->from;
}

static ecf_status set_in_motion(const ecf_wave *wave, double sign, ecf_riemann_side *side,
                                ecf_error *error)
{
    fan_walk walk = {wave->gas, sign, side->undisturbed, .error = error};
    side->count = wave->count;
    for (size_t i = 0; i < wave->count; i++) {
        side->pieces[i].shock = wave->pieces[i].shock;
        (wave->pieces[i].shock ? move_shock : move_fan)(&walk, &wave->pieces[i],
                                                        side->pieces[i].knots);
    }
    side->star = walk.from;
    side->undisturbed.speed = wave->count > 0 ? side->pieces[0].knots[0].speed
                                              : side->undisturbed.u + sign * wave->start.c;
    return walk.status;
}

/* ---- One phase ------------------------------------------------------------------------------- */

static bool has_two_phases(const ecf_gas *gas, const ecf_state *state)
{
    if (state->T > 1.2 * gas->critical_temperature)
        return false;
    const ecf_stability stability = ecf_gas_stability(gas, state->rho, state->T);
    return stability == ECF_METASTABLE || stability == ECF_UNSTABLE;
}

static ecf_status refuse_two_phases(const ecf_state *state, int side, const char *verb,
                                    ecf_error *error)
{
    return ECF_FAIL(error, ECF_INVALID,
                    "the %s %s the single phase: rho = %.6g kg/m3, T = %.6g K, p = %.6g Pa is "
                    "under the saturation dome, and ecflux has no two-phase mixtures",
                    side_names[side], verb, state->rho, state->T, state->p);
}

static ecf_status check_phase(const ecf_riemann *solution, int side, ecf_error *error)
{
    const ecf_riemann_side *const half = &solution->sides[side];
    for (size_t i = 0; i < half->count; i++) {
        const ecf_moving_piece *const piece = &half->pieces[i];
        for (int k = piece->shock ? ECF_FAN_KNOTS - 1 : 1; k < ECF_FAN_KNOTS; k++)
            if (has_two_phases(solution->gas, &piece->knots[k].state))
                return refuse_two_phases(&piece->knots[k].state, side, "wave leaves", error);
    }
    return ECF_OK;
}

/* ---- The star state -------------------------------------------------------------------------- */

typedef struct {
    ecf_riemann *solution;
    ecf_wave trails[2];
    int failed_side; /* of the latest failure */
    ecf_error cause;
} star_search;

static ecf_residual velocity_gap(void *context, double p)
{
    star_search *const search = context;
    ecf_residual gap = {0, 0};
    for (int side = ECF_LEFT; side <= ECF_RIGHT; side++) {
        ecf_riemann_side *const half = &search->solution->sides[side];
        ecf_wave wave;
        if (ecf_wave_reach(&search->trails[side], p, &wave, &search->cause) != ECF_OK ||
            set_in_motion(&wave, sign_of(side), half, &search->cause) != ECF_OK) {
            search->failed_side = side;
            return (ecf_residual){NAN, NAN};
        }
        gap.value += sign_of(side) * half->star.u;
        gap.slope += 1 / (half->star.state.rho * half->star.state.c); /* exact behind a fan */
    }
    return gap;
}

/* Either wave can reach its own pressure, but the gas may end on its way to the other's. */
static ecf_root_outcome find_star(star_search *search)
{
    const double left = search->trails[ECF_LEFT].start.p, right = search->trails[ECF_RIGHT].start.p;
    const double low = fmin(left, right), high = fmax(left, right);
    const ecf_root_problem problem = {velocity_gap, search, low / pressure_range,
                                      high * pressure_range};
    static const double shares[] = {0.5, 0.75, 0.25, 1, 0, 0.9, 0.1};
    for (size_t i = 0; i < ECF_COUNT(shares); i++) {
        const double start = left == right ? left : low * pow(high / low, shares[i]);
        if (!isnan(velocity_gap(search, start).value))
            return ecf_root_near(&problem, start);
    }
    return ECF_ROOT_UNDEFINED;
}

static ecf_status explain_no_star(const star_search *search, ecf_root_outcome outcome,
                                  ecf_error *error)
{
    const ecf_riemann *const solution = search->solution;
    for (int side = ECF_LEFT; side <= ECF_RIGHT; side++) {
        const ecf_state *const end = ecf_wave_end(&search->trails[side]);
        ECF_TRY(check_phase(solution, side, error));
        if (has_two_phases(solution->gas, end))
            return refuse_two_phases(end, side, "wave leaves", error);
    }
    const ecf_wave *const failed = &search->trails[search->failed_side];
    const ecf_riemann_side *const left = &solution->sides[ECF_LEFT], *const right = left + 1;
    const double parting = right->undisturbed.u - left->undisturbed.u;
    if (outcome == ECF_ROOT_TOO_LOW || ecf_wave_end(failed)->p < 1e-9 * failed->start.p)
        return ECF_FAIL(error, ECF_INVALID,
                        "a vacuum opens: the two states part at %.6g m/s, and the gas can follow "
                        "up to about %.4g m/s",
                        parting, parting - (right->star.u - left->star.u));
    if (outcome != ECF_ROOT_UNDEFINED)
        return ECF_FAIL(error, ECF_INVALID, "the states collide too fast for a star pressure");
    return ECF_FAIL(error, ECF_INVALID,
                    "the %s wave leaves the single phase or the gas's range: %s",
                    side_names[search->failed_side], search->cause.message);
}

ecf_status ecf_riemann_solve(const ecf_gas *gas, double accuracy, const ecf_state states[2],
                             const double velocities[2], ecf_riemann *solution, ecf_error *error)
{
    star_search search = {.solution = solution};
    solution->gas = gas;
    for (int side = ECF_LEFT; side <= ECF_RIGHT; side++) {
        if (has_two_phases(gas, &states[side]))
            return refuse_two_phases(&states[side], side, "state lies outside", error);
        const ecf_knot given = {states[side], velocities[side], NAN};
        solution->sides[side] = (ecf_riemann_side){.undisturbed = given, .star = given};
        search.trails[side] = (ecf_wave){.gas = gas, .accuracy = accuracy, .start = states[side]};
    }
    const ecf_root_outcome outcome = find_star(&search);
    if (outcome != ECF_ROOT_FOUND)
        return explain_no_star(&search, outcome, error);

    ecf_knot *const left = &solution->sides[ECF_LEFT].star;
    ecf_knot *const right = &solution->sides[ECF_RIGHT].star;
    left->speed = right->speed = left->u = right->u = (left->u + right->u) / 2;
    ECF_TRY(check_phase(solution, ECF_LEFT, error));
    return check_phase(solution, ECF_RIGHT, error);
}

/* ---- Sampling -------------------------------------------------------------------------------- */

static ecf_residual miss_of_speed(void *context, double rho)
{
    fan_walk *const walk = context;
    walk_to(walk, rho);
    return (ecf_residual){walk->status == ECF_OK ? walk->latest.speed - walk->speed : NAN, 0};
}

static ecf_status give(const ecf_knot *knot, ecf_node *node)
{
    *node = (ecf_node){knot->state.rho, {knot->u, 0, 0}, knot->state.T};
    return ECF_OK;
}

/* `outer` and the next knot have the speed between them. If rounding says that they do not, it is
 * at one of them. */
static ecf_status sample_fan(fan_walk *walk, const ecf_knot *outer, ecf_node *node)
{
    const ecf_knot *const inner = outer + 1;
    walk->from = walk->latest = *outer;
    const ecf_root_problem problem = {miss_of_speed, walk, fmin(outer->state.rho, inner->state.rho),
                                      fmax(outer->state.rho, inner->state.rho)};
    if (ecf_root_between(&problem) != ECF_ROOT_FOUND)
        walk->latest =
            fabs(outer->speed - walk->speed) < fabs(inner->speed - walk->speed) ? *outer : *inner;
    give(&walk->latest, node);
    return walk->status;
}

ecf_status ecf_riemann_sample(const ecf_riemann *solution, double speed, ecf_node *node,
                              ecf_error *error)
{
    const bool left = speed < solution->sides[ECF_LEFT].star.speed;
    const ecf_riemann_side *const side = &solution->sides[left ? ECF_LEFT : ECF_RIGHT];
    fan_walk walk = {solution->gas, left ? -1 : 1, .speed = speed, .error = error};
    for (size_t i = 0; i < side->count; i++) {
        const ecf_knot *const knots = side->pieces[i].knots;
        for (int k = 0; k < (side->pieces[i].shock ? 1 : ECF_FAN_KNOTS); k++)
            if ((speed < knots[k].speed) == left)
                return k == 0 ? give(knots, node) : sample_fan(&walk, &knots[k - 1], node);
    }
    return give(&side->star, node);
}

ecf_wave_name ecf_riemann_wave_name(const ecf_riemann_side *side)
{
    ecf_wave_name name = {"none"};
    for (size_t i = 0, used = 0; i < side->count; i++, used = strlen(name.text))
        snprintf(name.text + used, sizeof name.text - used, "%s%s", i ? "+" : "",
                 side->pieces[i].shock ? "shock" : "fan");
    return name;
}
