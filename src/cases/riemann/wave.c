/* Liu's construction, for a gas that need not be convex. A piece runs through the gas at the mass
 * flux m, which must not rise from the front of the wave to its back:
 *
 *     fan      m = ρc                  s is constant
 *     shock    m² = −δp/δ(1/ρ)         δe = −p̄ δ(1/ρ)
 *
 * The pressure moves away from the undisturbed one in small steps, and the last piece follows it.
 * A fan grows while its m falls. Past an inflection of the isentrope a shock follows, whose foot
 * backs up the fan so that both have the same m. A shock that uses up its fan joins the shock ahead
 * of it. A shock whose m reaches the ρc behind it is sonic, and a fan follows. */
#include "cases/riemann/wave.h"

#include "base/error.h"
#include "thermo/root.h"
#include "thermo/state.h"

#include <math.h>

/* A step changes the density by about this share. Two inflections within one step go unseen, which
 * errs by less than its cube. */
static const double step_in_density = 0.02;

/* Below this relative jump in ρ, the rounding of δp/δρ exceeds the square of the jump. */
static const double weak_jump = 1e-5;

const ecf_state *ecf_wave_end(const ecf_wave *wave)
{
    return wave->count > 0 ? &wave->pieces[wave->count - 1].behind : &wave->start;
}

static double impedance(const ecf_state *state)
{
    return state->rho * state->c;
}

double ecf_shock_mass_flux(const ecf_state *ahead, const ecf_state *behind)
{
    const double jump = behind->rho - ahead->rho;
    if (fabs(jump) < weak_jump * ahead->rho)
        return (impedance(ahead) + impedance(behind)) / 2;
    return sqrt(ahead->rho * behind->rho * (behind->p - ahead->p) / jump);
}

/* ---- One step, and the states that it tries -------------------------------------------------- */

/* After a failure the functions below give NaN, or a state that means nothing. */
typedef struct {
    ecf_wave wave;
    double p; /* where the step ends */
    ecf_status status;
    ecf_error *error;
} step;

static ecf_piece *last_piece(step *s)
{
    return &s->wave.pieces[s->wave.count - 1];
}

static ecf_state on_isentrope(step *s, ecf_state_inputs inputs, double value, const ecf_state *near)
{
    ecf_state state = *near;
    if (s->status == ECF_OK)
        s->status = ecf_gas_state_near(s->wave.gas, inputs, value, near->s, near, &state, s->error);
    return state;
}

static ecf_residual checked(const step *s, double value)
{
    return (ecf_residual){s->status == ECF_OK ? value : NAN, 0};
}

/* The root between two pressures, or `otherwise` if the sign does not change. */
static double root_between(ecf_residual (*residual)(void *, double), void *context, double first,
                           double second, double otherwise, const double *latest)
{
    const ecf_root_problem problem = {residual, context, fmin(first, second), fmax(first, second)};
    return ecf_root_between(&problem) == ECF_ROOT_FOUND ? *latest : otherwise;
}

/* Positive where ρc rises in the wave's direction, so that a fan would steepen: it has the sign of
 * the fundamental derivative times that of δp. A table's sound speed is good to about the root of
 * its accuracy, so there the difference is wide. */
static double steepening(step *s, const ecf_state *at)
{
    const double width = fmin(fmax(1e-4, 10 * sqrt(s->wave.accuracy)), 0.1);
    const double rho = at->rho, room = fmin(rho, s->wave.gas->max_density - rho);
    step probe = {.wave.gas = s->wave.gas};
    const ecf_state below = on_isentrope(&probe, ECF_RHO_S, rho - width * room, at);
    probe.status = ECF_OK; /* at the edge of the gas the difference is one-sided */
    const ecf_state above = on_isentrope(&probe, ECF_RHO_S, rho + width * room, at);
    return copysign(1, s->p - s->wave.start.p) * (impedance(&above) - impedance(&below));
}

typedef struct {
    const ecf_gas *gas;
    const ecf_state *ahead;
    double p;
    ecf_state behind;
    ecf_error *error;
} hugoniot;

static ecf_residual excess_pressure(void *context, double rho)
{
    hugoniot *const h = context;
    const ecf_state *const ahead = h->ahead, near = h->behind;
    const double e = ahead->e + (h->p + ahead->p) / 2 * (1 / ahead->rho - 1 / rho);
    if (ecf_gas_state_near(h->gas, ECF_RHO_E, rho, e, &near, &h->behind, h->error) != ECF_OK)
        return (ecf_residual){NAN, NAN};
    const ecf_point at = ecf_gas_point(h->gas, rho, h->behind.T);
    const double heating = at.dp_dT / at.cv * ((h->p + ahead->p) / 2 - at.p) / (rho * rho);
    return (ecf_residual){at.p - h->p, h->behind.c * h->behind.c + heating};
}

static ecf_state on_hugoniot(step *s, const ecf_state *ahead, double p, const ecf_state *near)
{
    if (s->status != ECF_OK)
        return *near;
    hugoniot h = {s->wave.gas, ahead, p, *near, s->error};
    const ecf_root_problem problem = {excess_pressure, &h, 1e-100, fmin(h.gas->max_density, 1e100)};
    const ecf_root_outcome outcome = ecf_root_near(&problem, near->rho);
    if (outcome == ECF_ROOT_UNDEFINED)
        s->status = ECF_INVALID;
    else if (outcome != ECF_ROOT_FOUND)
        s->status = ECF_FAIL(s->error, ECF_INVALID, "no shock leads from %g to %g Pa", ahead->p, p);
    h.behind.p = p;
    return h.behind;
}

/* ---- A shock --------------------------------------------------------------------------------- */

typedef struct {
    step *step;
    double p; /* the latest one tried */
    double shock_pressure;
    ecf_piece shock;
} foot_search;

/* The difference of their mass fluxes, if the shock starts from the pressure p of the fan. */
static ecf_residual shock_minus_fan(void *context, double p)
{
    foot_search *const f = context;
    ecf_piece *const shock = &f->shock;
    shock->ahead = on_isentrope(f->step, ECF_P_S, f->p = p, &shock->ahead);
    shock->behind = on_hugoniot(f->step, &shock->ahead, f->shock_pressure, &shock->behind);
    return checked(f->step,
                   ecf_shock_mass_flux(&shock->ahead, &shock->behind) - impedance(&shock->ahead));
}

/* Moves the last shock's foot to where it keeps pace with the fan. False if it outruns it all. */
static bool attach_to_fan(step *s, double p)
{
    ecf_piece *const shock = last_piece(s), *const fan = shock - 1;
    foot_search f = {s, NAN, p, *shock};

    /* Far ahead on a long fan there may be no shock to p, so the search backs up in strides. */
    const double front = fan->ahead.p,
                 stride = step_in_density * impedance(&fan->behind) * fan->behind.c;
    double outer = fan->behind.p;
    for (;;) {
        const double inner = outer;
        outer = fabs(front - inner) > stride ? inner + copysign(stride, front - inner) : front;
        if (!(shock_minus_fan(&f, outer).value >= 0))
            break;
        if (outer == front)
            return false;
    }
    const double turn = fan->inflection.p;
    shock_minus_fan(&f, root_between(shock_minus_fan, &f, outer, turn, turn, &f.p));
    *shock = f.shock;
    fan->behind = shock->ahead;
    return true;
}

static void move_shock(step *s, double p)
{
    while (s->wave.count > 1) {
        if (attach_to_fan(s, p))
            return;
        const ecf_state behind = last_piece(s)->behind;
        s->wave.count = s->wave.count > 2 ? s->wave.count - 2 : 1;
        last_piece(s)->shock = true;
        last_piece(s)->behind = behind;
    }
    ecf_piece *const shock = last_piece(s);
    shock->behind = on_hugoniot(s, &shock->ahead, p, &shock->behind);
}

typedef struct {
    step *step;
    double p; /* the latest one tried */
    ecf_wave before;
} sonic_search;

/* ρc behind the shock, less its mass flux. Leaves the step's wave at p. */
static ecf_residual sound_minus_shock(void *context, double p)
{
    sonic_search *const search = context;
    step *const s = search->step;
    s->wave = search->before;
    move_shock(s, search->p = p);
    const ecf_piece *const shock = last_piece(s);
    return checked(s,
                   impedance(&shock->behind) - ecf_shock_mass_flux(&shock->ahead, &shock->behind));
}

static void add_piece(step *s, bool shock)
{
    if (s->wave.count == ECF_WAVE_PIECES_MAX && s->status == ECF_OK)
        s->status = ECF_FAIL(s->error, ECF_INVALID,
                             "it has more than %d fans and shocks: is the sound speed smooth?",
                             ECF_WAVE_PIECES_MAX);
    if (s->status != ECF_OK)
        return;
    const ecf_state end = *ecf_wave_end(&s->wave);
    s->wave.pieces[s->wave.count++] = (ecf_piece){shock, end, end, end};
}

/* Takes the shock to the step's end, or to its sonic point and on with a fan. */
static void extend_shock(step *s)
{
    sonic_search search = {s, NAN, s->wave};
    const double from = last_piece(s)->behind.p;
    const bool no_strength = last_piece(s)->ahead.p == from;
    if (!(sound_minus_shock(&search, s->p).value < 0) || steepening(s, &last_piece(s)->behind) >= 0)
        return;

    /* A shock of no strength is sonic too, so the bracket must start beyond that. */
    double subsonic = no_strength ? s->p : from;
    for (int i = 0; no_strength && i < 12 && sound_minus_shock(&search, subsonic).value < 0; i++)
        subsonic = (from + subsonic) / 2;
    sound_minus_shock(
        &search, root_between(sound_minus_shock, &search, subsonic, s->p, subsonic, &search.p));
    add_piece(s, false);
    last_piece(s)->behind = on_isentrope(s, ECF_P_S, s->p, &last_piece(s)->ahead);
}

/* ---- A fan ----------------------------------------------------------------------------------- */

typedef struct {
    step *step;
    ecf_state at;
} inflection_search;

static ecf_residual steepening_at(void *context, double p)
{
    inflection_search *const search = context;
    search->at = on_isentrope(search->step, ECF_P_S, p, &search->at);
    return checked(search->step, steepening(search->step, &search->at));
}

/* Takes the fan to the step's end, or to an inflection and on with a shock. */
static void extend_fan(step *s)
{
    ecf_piece *const fan = last_piece(s);
    const double from = fan->behind.p;
    inflection_search search = {s, fan->behind};
    const bool steepens = steepening_at(&search, s->p).value > 0;
    if (steepens)
        steepening_at(&search,
                      root_between(steepening_at, &search, from, s->p, from, &search.at.p));
    fan->behind = fan->inflection = search.at;
    if (!steepens)
        return;
    add_piece(s, true);
    if (s->status == ECF_OK)
        extend_shock(s);
}

/* ---- The wave -------------------------------------------------------------------------------- */

/* Leaves the wave as it is if it fails. */
static ecf_status extend(ecf_wave *wave, double p, ecf_error *error)
{
    step s = {*wave, p, ECF_OK, error};
    if (wave->count == 0)
        add_piece(&s, steepening(&s, &wave->start) > 0);
    if (last_piece(&s)->shock)
        extend_shock(&s);
    else
        extend_fan(&s);
    if (s.status == ECF_OK)
        *wave = s.wave;
    return s.status;
}

ecf_status ecf_wave_reach(ecf_wave *traced, double p, ecf_wave *wave, ecf_error *error)
{
    const double start = traced->start.p, direction = p > start ? 1 : -1;
    const double reached = ecf_wave_end(traced)->p;
    if (direction * (reached - start) < 0 || direction * (p - reached) <= 0)
        traced->count = 0;
    for (;;) {
        const ecf_state *const end = ecf_wave_end(traced);
        const double stride = step_in_density * fmax(impedance(end) * end->c, 0.01 * end->p);
        if (!(stride < fabs(p - end->p)))
            break;
        if (stride < 1e-12 * fabs(end->p))
            return ECF_FAIL(error, ECF_INVALID, "it bears no more tension than %g Pa", -end->p);
        ECF_TRY(extend(traced, end->p + direction * stride, error));
    }
    *wave = *traced;
    return p == start ? ECF_OK : extend(wave, p, error);
}
