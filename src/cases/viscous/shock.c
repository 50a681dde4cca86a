/* The state behind is a saddle of the ODE, and the state ahead repels. So the profile is found
 * backwards: it leaves the saddle along its decaying direction, and is drawn into the state ahead.
 */
#include "cases/viscous/shock.h"

#include "base/error.h"
#include "thermo/root.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    U,
    T,
    DIMS
};

/* ---- The jump -------------------------------------------------------------------------------- */

typedef struct {
    const ecf_gas *gas;
    ecf_state ahead, behind;
    double speed;
    ecf_error *error;
} hugoniot;

/* At the density ratio r, the jump conditions give p and e. This is the gas's p at that e less that
 * p, over ρ − ρ₁, which divides out the root at r = 1 and leaves c₁² − u₁² there. */
static ecf_residual pressure_excess(void *context, double r)
{
    hugoniot *const h = context;
    const ecf_state *const one = &h->ahead;
    if (r == 1)
        return (ecf_residual){one->c * one->c - h->speed * h->speed, 0};
    const double squeeze = (r - 1) / r, p = one->p + one->rho * h->speed * h->speed * squeeze;
    const double e = one->e + (one->p + p) / 2 * squeeze / one->rho;
    if (ecf_gas_state(h->gas, ECF_RHO_E, r * one->rho, e, &h->behind, h->error) != ECF_OK)
        return (ecf_residual){NAN, NAN};
    return (ecf_residual){(h->behind.p - p) / ((r - 1) * one->rho), 0};
}

/* Only the first root has a profile, and a gas that is not convex may have three: hence a scan. */
static ecf_status find_behind(hugoniot *h)
{
    double low = 1, stride = 1.0 / 32;
    while (stride > 1e-6 && low < 1e3) {
        const double high = low * (1 + stride), excess = pressure_excess(h, high).value;
        if (excess >= 0 &&
            ecf_root_between(&(ecf_root_problem){pressure_excess, h, low, high}) == ECF_ROOT_FOUND)
            return ECF_OK;
        if (excess < 0)
            low = high;
        else
            stride /= 2;
    }
    if (low >= 1e3)
        ecf_error_set(h->error, "the density would rise more than 1000 times");
    ecf_error_prepend(h->error, "the shock has no single-phase state behind it: ");
    return ECF_INVALID;
}

ecf_status ecf_shock_jump(const ecf_gas *gas, double density, double temperature, double mach,
                          ecf_node *ahead, ecf_node *behind, ecf_error *error)
{
    if (!(mach > 1 && isfinite(mach)))
        return ECF_FAIL(error, ECF_INVALID, "a shock needs a Mach number above 1, not %g", mach);
    hugoniot h = {.gas = gas, .error = error};
    ECF_TRY(ecf_gas_state(gas, ECF_RHO_T, density, temperature, &h.ahead, error));
    h.speed = mach * h.ahead.c;
    ECF_TRY(find_behind(&h));
    *ahead = (ecf_node){density, {h.speed}, temperature};
    *behind = (ecf_node){h.behind.rho, {h.speed * density / h.behind.rho}, h.behind.T};
    return ECF_OK;
}

/* ---- The ODE --------------------------------------------------------------------------------- */

typedef struct {
    const ecf_transport *transport;
    ecf_point ahead;
    double m, u1, behind[DIMS];
    double jump[DIMS]; /* ahead less behind */
    double reach;      /* of a tail, as a share of the jump */
} shock;

/* The gas at (u, T), with what divides each of the two equations. */
static ecf_status take_state(const shock *s, double u, double temperature, ecf_point *at,
                             double divisor[DIMS], ecf_error *error)
{
    double mu;
    *at = ecf_gas_point(s->transport->gas, s->m / u, temperature);
    if (!(u > 0 && ecf_point_is_finite(at)))
        return ECF_FAIL(error, ECF_INVALID, "the gas is not defined at rho = %g kg/m3, T = %g K",
                        at->rho, at->T);
    ECF_TRY(ecf_transport_point(s->transport, at->rho, at->T, &mu, &divisor[T], error));
    divisor[U] = 4 * mu / 3 + s->transport->bulk_viscosity;
    return ECF_OK;
}

static ecf_status slope(void *context, const double *y, double *dy_ds, ecf_error *error)
{
    const shock *const s = context;
    const double u = s->behind[U] + y[U], du = u - s->u1;
    ecf_point at;
    double divisor[DIMS];
    ECF_TRY(take_state(s, u, s->behind[T] + y[T], &at, divisor, error));
    dy_ds[U] = -(s->m * du + (at.p - s->ahead.p)) / divisor[U];
    dy_ds[T] = -(s->m * (at.e - s->ahead.e - du * du / 2) + s->ahead.p * du) / divisor[T];
    return ECF_OK;
}

static bool arrived(void *context, const double *y)
{
    const shock *const s = context;
    return fabs(y[U] - s->jump[U]) < s->reach * s->jump[U] &&
           fabs(y[T] - s->jump[T]) < s->reach * s->jump[U] / s->u1 * s->behind[T];
}

/* Splits a small departure from a far state into the modes of the Jacobian J of (u′, T′) there.
 * J₁₂ J₂₁ >= 0, so its eigenvalues are real. The lower comes first. */
static ecf_status split(const shock *s, const ecf_node *far, const double departure[DIMS],
                        ecf_shock_tail *tail, ecf_error *error)
{
    const double u = far->velocity[0];
    ecf_point at;
    double divisor[DIMS];
    ECF_TRY(take_state(s, u, far->T, &at, divisor, error));
    const double J[DIMS][DIMS] = {
        {(s->m - at.dp_drho * at.rho / u) / divisor[U], at.dp_dT / divisor[U]},
        {at.T * at.dp_dT / divisor[T], s->m * at.cv / divisor[T]}};
    const double gap = sqrt(pow(J[0][0] - J[1][1], 2) + 4 * J[0][1] * J[1][0]);
    tail->rate[0] = (J[0][0] + J[1][1] - gap) / 2;
    tail->rate[1] = tail->rate[0] + gap;
    for (int i = 0; i < DIMS; i++) {
        const double change = J[i][U] * departure[U] + J[i][T] * departure[T];
        tail->mode[0][i] = (tail->rate[1] * departure[i] - change) / gap;
        tail->mode[1][i] = departure[i] - tail->mode[0][i];
    }
    return ECF_OK;
}

/* The profile starts at the end of this tail, which has only the mode that decays. */
static ecf_status start_behind(const shock *s, ecf_shock_solution *made, double y[DIMS],
                               ecf_error *error)
{
    ecf_shock_tail modes;
    ECF_TRY(split(s, &made->behind, (const double[DIMS]){[U] = 1}, &modes, error));
    if (!(modes.rate[0] < 0 && modes.mode[0][U] > 0))
        return ECF_FAIL(error, ECF_INVALID, "the flow behind it is not subsonic");
    y[U] = s->reach * s->jump[U];
    y[T] = y[U] * modes.mode[0][T] / modes.mode[0][U];
    made->tail_behind = (ecf_shock_tail){{modes.rate[0], modes.rate[0]}, {{y[U], y[T]}}};
    return ECF_OK;
}

/* Completes a solution whose profile has ended at y. */
static ecf_status finish(shock *s, const double y[DIMS], ecf_shock_solution *made, ecf_error *error)
{
    for (size_t i = 0; i < made->profile.count; i++) {
        const double *const at = made->profile.steps[i].y;
        ecf_state state;
        ECF_TRY(ecf_gas_state(s->transport->gas, ECF_RHO_T, s->m / (s->behind[U] + at[U]),
                              s->behind[T] + at[T], &state, error));
    }
    const double departure[DIMS] = {y[U] - s->jump[U], y[T] - s->jump[T]};
    ECF_TRY(split(s, &made->ahead, departure, &made->tail_ahead, error));
    for (int k = 0; k < 2; k++)
        made->tail_ahead.rate[k] *= -1;

    double middle[DIMS], dy_ds[DIMS];
    made->middle = ecf_profile_find(&made->profile, U, s->jump[U] / 2);
    ecf_profile_at(&made->profile, made->middle, middle);
    ECF_TRY(slope(s, middle, dy_ds, error));
    made->thickness = s->jump[U] / dy_ds[U];
    return ECF_OK;
}

static ecf_status find_profile(const ecf_shock_problem *problem, ecf_shock_solution *made,
                               void **block, ecf_error *error)
{
    const double u1 = made->ahead.velocity[0], u2 = made->behind.velocity[0], T2 = made->behind.T;
    const double tolerance = fmax(ECF_ODE_TOLERANCE, problem->accuracy);
    /* A tail is linear, so it errs by reach² times the jump. That is to be the rounding of u. */
    shock s = {.transport = problem->transport,
               .ahead = ecf_gas_point(problem->transport->gas, made->ahead.rho, made->ahead.T),
               .m = made->ahead.rho * u1,
               .u1 = u1,
               .behind = {u2, T2},
               .jump = {u1 - u2, made->ahead.T - T2},
               .reach = sqrt(fmax(DBL_EPSILON, problem->accuracy) * u2 / (u1 - u2))};
    double y[DIMS];
    ECF_TRY(start_behind(&s, made, y, error));
    const ecf_ode ode = {.dims = DIMS,
                         .slope = slope,
                         .arrived = arrived,
                         .context = &s,
                         .end = DBL_MAX,
                         .longest_step = -10 / made->tail_behind.rate[0],
                         .tolerance = tolerance,
                         .scale = {u2, made->ahead.T}};
    ECF_TRY(ecf_ode_record(&ode, y, sizeof *made, block, &made->profile, error));
    return finish(&s, y, made, error);
}

ecf_status ecf_shock_solve(const ecf_shock_problem *problem, ecf_shock_solution **solution,
                           ecf_error *error)
{
    *solution = NULL;
    if (!problem->transport)
        return ECF_FAIL(error, ECF_INVALID, "a viscous shock needs a transport law");
    ecf_shock_solution made = {0};
    ECF_TRY(ecf_shock_jump(problem->transport->gas, problem->density, problem->temperature,
                           problem->mach, &made.ahead, &made.behind, error));
    void *block = NULL;
    const ecf_status status = find_profile(problem, &made, &block, error);
    if (status != ECF_OK) {
        free(block);
        ecf_error_prepend(error, "the shock at Mach %.10g has no profile: ", problem->mach);
        return status;
    }
    *solution = block;
    **solution = made;
    return ECF_OK;
}

static double tail_at(const ecf_shock_tail *tail, int component, double distance)
{
    return tail->mode[0][component] * exp(tail->rate[0] * distance) +
           tail->mode[1][component] * exp(tail->rate[1] * distance);
}

ecf_node ecf_shock_at(const ecf_shock_solution *solution, double x)
{
    const double s = solution->middle + (0.5 - x), end = solution->profile.end;
    const ecf_node *const far = s > end ? &solution->ahead : &solution->behind;
    double y[DIMS];
    if (s >= 0 && s <= end)
        ecf_profile_at(&solution->profile, s, y);
    else
        for (int i = 0; i < DIMS; i++)
            y[i] = s > end ? tail_at(&solution->tail_ahead, i, s - end)
                           : tail_at(&solution->tail_behind, i, -s);
    const double u = far->velocity[0] + y[U];
    return (ecf_node){far->rho * (far->velocity[0] / u), {u}, far->T + y[T]};
}
