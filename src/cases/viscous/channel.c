/* The channel is shot from its colder isothermal wall, along the distance s from it, with u and T
 * taken from their values there. The unknowns are τ and q on that wall. Friction only heats, so no
 * point is colder.
 *
 * Where a shot leaves the range of T that the solution may have, μ and κ are held at their last
 * values. So a poor shot still lands, and a solution that boils is found, and then refused. */
#include "cases/viscous/channel.h"

#include "base/error.h"
#include "thermo/saturation.h"
#include "thermo/state.h"

#include <float.h>
#include <gsl/gsl_multiroots.h>
#include <stdlib.h>

enum {
    U,
    RISE, /* of T */
    TAU,
    Q,
    DIMS
};

/* The tolerance of the ODE while the solution is being looked for. */
#define ROUGH_TOLERANCE 1e-9

typedef struct {
    const ecf_transport *transport;
    ecf_state cold;
    double lowest_T, boiling_T; /* the second is INFINITY unless the cold wall has a liquid */
    double speed, force, rise;  /* `rise` is NaN if the other wall is adiabatic */

    double load; /* the share of the speed and the force that is applied */
    ecf_ode ode;
    double guess[2], largest[DIMS]; /* τ and q on the cold wall; of the last shot */
    ecf_error cause;                /* of a shot that failed */
} shooter;

static ecf_status state_at(const ecf_gas *gas, const ecf_state *cold, double T, ecf_state *state,
                           ecf_error *error)
{
    return ecf_gas_state_near(gas, ECF_P_T, cold->p, T, cold, state, error);
}

static ecf_status transport_at(const shooter *s, double T, double *mu, double *kappa,
                               ecf_error *error)
{
    ecf_state at;
    ECF_TRY(state_at(s->transport->gas, &s->cold, fmin(fmax(T, s->lowest_T), s->boiling_T), &at,
                     error));
    return ecf_transport_point(s->transport, at.rho, at.T, mu, kappa, error);
}

static ecf_status slope(void *context, const double *y, double *dy_ds, ecf_error *error)
{
    const shooter *const s = context;
    double mu, kappa;
    ECF_TRY(transport_at(s, s->cold.T + y[RISE], &mu, &kappa, error));
    dy_ds[U] = y[TAU] / mu;
    dy_ds[RISE] = y[Q] / kappa;
    dy_ds[TAU] = -s->load * s->force;
    dy_ds[Q] = -y[TAU] * y[TAU] / mu;
    return ECF_OK;
}

/* ---- Boiling --------------------------------------------------------------------------------- */

typedef struct {
    const ecf_gas *gas;
    double p, T, excess;
} boiling;

/* ln(p_sat/p), and 1 above the critical point. */
static ecf_residual saturation_excess(void *context, double T)
{
    boiling *const b = context;
    ecf_saturation dome;
    b->T = T;
    b->excess = ecf_gas_saturation(b->gas, T, &dome) ? log(dome.p / b->p) : 1;
    return (ecf_residual){b->excess, 0};
}

/* Above the critical pressure the search ends on the jump at the critical temperature. */
static double boiling_temperature(const ecf_gas *gas, const ecf_state *cold)
{
    boiling b = {.gas = gas, .p = cold->p};
    const double top = 2 * gas->critical_temperature;
    if (cold->T >= top || cold->p > 2 * gas->critical_pressure)
        return INFINITY;
    const ecf_root_outcome outcome =
        ecf_root_between(&(ecf_root_problem){saturation_excess, &b, cold->T, top});
    return outcome == ECF_ROOT_FOUND && fabs(b.excess) < 1e-7 ? b.T : INFINITY;
}

static ecf_status refuse_boiling(const shooter *s, const char *cause, ecf_error *error)
{
    return ECF_FAIL(
        error, ECF_INVALID,
        "the channel would have two phases: at %.6g Pa the liquid on the wall at %.6g K "
        "boils at %.6g K, and %s. The critical pressure is %.6g Pa",
        s->cold.p, s->cold.T, s->boiling_T, cause, s->transport->gas->critical_pressure);
}

/* ---- Shooting -------------------------------------------------------------------------------- */

/* GSL's unknowns are 1 at the guess, and change by 1 over their scales. */
static void start_of(const shooter *s, const gsl_vector *x, double y[DIMS])
{
    y[U] = y[RISE] = 0;
    y[TAU] = s->guess[0] + (gsl_vector_get(x, 0) - 1) * s->ode.scale[TAU];
    y[Q] = s->guess[1] + (gsl_vector_get(x, 1) - 1) * s->ode.scale[Q];
}

static int shoot(const gsl_vector *x, void *context, gsl_vector *miss)
{
    shooter *const s = context;
    const double *const scale = s->ode.scale;
    double y[DIMS];
    start_of(s, x, y);
    if (!isfinite(y[TAU] + y[Q]) || ecf_ode_solve(&s->ode, y, s->largest, &s->cause) != ECF_OK)
        return GSL_EBADFUNC;
    gsl_vector_set(miss, 0, (y[U] - s->load * s->speed) / scale[U]);
    gsl_vector_set(miss, 1, isnan(s->rise) ? y[Q] / scale[Q] : (y[RISE] - s->rise) / scale[RISE]);
    return GSL_SUCCESS;
}

/* The differences are wide enough that the ODE's own error does not show in them. */
static int shoot_around(const gsl_vector *x, void *context, gsl_vector *miss, gsl_matrix *jacobian)
{
    const double step = sqrt(((const shooter *)context)->ode.tolerance);
    if (shoot(x, context, miss) != GSL_SUCCESS)
        return GSL_EBADFUNC;
    for (size_t j = 0; j < 2; j++) {
        double moved[] = {gsl_vector_get(x, 0), gsl_vector_get(x, 1)}, there[2];
        moved[j] += step;
        gsl_vector_view from = gsl_vector_view_array(moved, 2),
                        to = gsl_vector_view_array(there, 2);
        if (shoot(&from.vector, context, &to.vector) != GSL_SUCCESS)
            return GSL_EBADFUNC;
        for (size_t i = 0; i < 2; i++)
            gsl_matrix_set(jacobian, i, j, (there[i] - gsl_vector_get(miss, i)) / step);
    }
    return GSL_SUCCESS;
}

static int jacobian_at(const gsl_vector *x, void *context, gsl_matrix *jacobian)
{
    double miss[2];
    gsl_vector_view view = gsl_vector_view_array(miss, 2);
    return shoot_around(x, context, &view.vector, jacobian);
}

static double size_of(const gsl_vector *miss)
{
    return hypot(gsl_vector_get(miss, 0), gsl_vector_get(miss, 1));
}

/* Powell's hybrid method, until the miss is under `aim` or stops falling. Returns whether it ends
 * under `enough`, and then moves the guess. */
static bool aim_at(shooter *s, gsl_multiroot_fdfsolver *solver, double aim, double enough)
{
    double ones[] = {1, 1}, y[DIMS];
    const gsl_vector_view start = gsl_vector_view_array(ones, 2);
    gsl_multiroot_function_fdf function = {shoot, jacobian_at, shoot_around, 2, s};
    *s->cause.message = '\0';
    /* The solver does not look at the status of its first call. */
    gsl_vector_set_all(solver->f, NAN);
    gsl_matrix_set_all(solver->J, NAN);
    gsl_multiroot_fdfsolver_set(solver, &function, &start.vector);
    if (*s->cause.message)
        return false;
    for (int i = 0; i < 20 && size_of(solver->f) > aim; i++) {
        const double before = size_of(solver->f);
        if (gsl_multiroot_fdfsolver_iterate(solver) != GSL_SUCCESS ||
            (before <= enough && size_of(solver->f) > before / 2))
            break;
    }
    if (!(size_of(solver->f) <= enough))
        return false;
    start_of(s, solver->x, y);
    s->guess[0] = y[TAU];
    s->guess[1] = y[Q];
    return true;
}

/* With no friction, more τ means more speed and more q a hotter far wall, so the Jacobian's
 * determinant is positive. It turns at a fold, and the steady states beyond that are unstable. */
static bool is_stable(shooter *s)
{
    double ones[] = {1, 1}, J[4];
    const gsl_vector_view at = gsl_vector_view_array(ones, 2);
    gsl_matrix_view jacobian = gsl_matrix_view_array(J, 2, 2);
    return jacobian_at(&at.vector, s, &jacobian.matrix) == GSL_SUCCESS && J[0] * J[3] > J[1] * J[2];
}

/* The scales of the flow at this load, if μ and κ were constant. Any will do where nothing varies.
 */
static void guess_scales(shooter *s, double mu, double kappa)
{
    double *const scale = s->ode.scale;
    const double tau = s->load * (mu * fabs(s->speed) + fabs(s->force) / 2);
    const double q = tau * tau / mu + kappa * fmax(s->rise, 0);
    scale[Q] = q > 0 ? q : kappa * s->cold.T;
    scale[TAU] = tau > 0 ? tau : sqrt(mu * scale[Q]);
    scale[U] = scale[TAU] / mu;
    scale[RISE] = scale[Q] / kappa;
}

/* Starts from the solution for constant μ and κ, with `heating` times its heat of friction. */
static void guess_anew(shooter *s, double mu, double kappa, double heating)
{
    const double f = s->load * s->force, tau = mu * s->load * s->speed + f / 2;
    guess_scales(s, mu, kappa);
    s->guess[0] = tau;
    s->guess[1] = isnan(s->rise)
                      ? heating * (tau * tau - tau * f + f * f / 3) / mu
                      : heating * (tau * tau / 2 - tau * f / 3 + f * f / 12) / mu + kappa * s->rise;
}

static bool find_roughly(shooter *s, gsl_multiroot_fdfsolver *solver)
{
    const double enough = 100 * s->ode.tolerance;
    if (!aim_at(s, solver, enough, enough) || !is_stable(s))
        return false;
    /* The shots of is_stable were a little off, so a component that is zero is not quite. */
    const double least = 10 * sqrt(s->ode.tolerance);
    for (int i = 0; i < DIMS; i++)
        s->ode.scale[i] = fmax(s->largest[i], least * s->ode.scale[i]);
    return true;
}

static bool boils(const shooter *s)
{
    return s->cold.T + s->largest[RISE] > s->boiling_T;
}

/* Raises the load by the longest strides that converge, each from the secant through the last two
 * solutions. Returns the load that was reached. */
static double raise_load(shooter *s, gsl_multiroot_fdfsolver *solver, double mu, double kappa)
{
    double reached = 0, secant[2] = {0}, before[2] = {0, kappa * fmax(s->rise, 0)};
    for (double stride = 1; reached < 1 && !boils(s) && stride > 0.02 * fmax(reached, 1e-5);) {
        shooter trial = *s;
        trial.ode.context = &trial;
        trial.load = fmin(1, reached + stride);
        if (reached == 0)
            guess_anew(&trial, mu, kappa, 1);
        for (int i = 0; reached > 0 && i < 2; i++)
            trial.guess[i] += secant[i] * (trial.load - reached);
        const bool found = find_roughly(&trial, solver);
        s->cause = trial.cause;
        if (found) {
            *s = trial;
            s->ode.context = s;
            for (int i = 0; i < 2; i++) {
                secant[i] = (s->guess[i] - before[i]) / (s->load - reached);
                before[i] = s->guess[i];
            }
            reached = s->load;
        }
        stride *= found ? 2 : 0.25;
    }
    return reached;
}

/* Only a force on a fluid that heat thins can run away. Any other failure is the search's. */
static ecf_status refuse_load(const shooter *s, double reached, double hottest, ecf_error *error)
{
    double cold_mu, hot_mu, kappa;
    ECF_TRY(transport_at(s, s->cold.T, &cold_mu, &kappa, error));
    ECF_TRY(transport_at(s, hottest, &hot_mu, &kappa, error));
    if (s->force != 0 && (hot_mu < cold_mu || reached == 0))
        return ECF_FAIL(error, ECF_INVALID,
                        "the channel has no steady state: past about %.2g%% of this speed and "
                        "force, the heat of friction runs away faster than the walls can take it",
                        100 * reached);
    return ECF_FAIL(error, ECF_INVALID,
                    "the channel's steady state cannot be found past about %.2g%% of this speed "
                    "and force, where friction has already heated it to %.4g K",
                    100 * reached, hottest);
}

/* Heat thins a liquid, which a force then drives faster. Past a certain force that runs away, and
 * any steady state is far hotter. */
static ecf_status find_solution(shooter *s, gsl_multiroot_fdfsolver *solver, ecf_error *error)
{
    double mu, kappa;
    ECF_TRY(transport_at(s, s->cold.T + fmax(s->rise, 0) / 2, &mu, &kappa, error));
    const double reached = raise_load(s, solver, mu, kappa);
    if (reached == 1 || boils(s))
        return ECF_OK;
    const ecf_error cause = s->cause;
    const double hottest = s->cold.T + (reached > 0 ? s->largest[RISE] : 0);
    s->load = 1;
    for (int doublings = -6; reached > 0 && doublings <= 6; doublings += 3) {
        guess_anew(s, mu, kappa, ldexp(1, doublings));
        if (find_roughly(s, solver))
            return ECF_OK;
    }
    if (*cause.message)
        return ECF_FAIL(error, ECF_INVALID,
                        "the channel has no steady state within the range of the gas and its "
                        "transport law: %s",
                        cause.message);
    return refuse_load(s, reached, hottest, error);
}

static ecf_status shoot_exactly(shooter *s, double accuracy, ecf_error *error)
{
    gsl_multiroot_fdfsolver *const solver =
        gsl_multiroot_fdfsolver_alloc(gsl_multiroot_fdfsolver_hybridsj, 2);
    if (!solver)
        return ECF_FAIL_MEMORY(error);
    const double tolerance = fmax(ECF_ODE_TOLERANCE, 1e-3 * accuracy);
    s->ode = (ecf_ode){.dims = DIMS,
                       .slope = slope,
                       .context = s,
                       .end = 1,
                       .longest_step = 0.125,
                       .tolerance = fmax(ROUGH_TOLERANCE, tolerance)};
    ecf_status status = find_solution(s, solver, error);
    if (status == ECF_OK && boils(s))
        status = refuse_boiling(s, "friction heats it past that", error);
    s->ode.tolerance = tolerance;
    if (status == ECF_OK && !aim_at(s, solver, DBL_EPSILON, 1e3 * tolerance))
        status = ECF_FAIL(error, ECF_INVALID, "the channel cannot be solved to round-off: %s",
                          *s->cause.message ? s->cause.message
                                            : "the gas or its transport law is too rough");
    gsl_multiroot_fdfsolver_free(solver);
    return status;
}

/* ---- The solution ---------------------------------------------------------------------------- */

static ecf_status check_problem(const ecf_channel_problem *problem, ecf_error *error)
{
    const double *const T = problem->temperature;
    if (!problem->transport)
        return ECF_FAIL(error, ECF_INVALID, "a channel needs a transport law");
    if (!(T[0] >= 0 && T[1] >= 0) || !isfinite(T[0] + T[1] + problem->speed + problem->force))
        return ECF_FAIL(error, ECF_INVALID,
                        "a channel needs a finite speed and force, and walls above 0 K");
    if (T[0] == 0 && T[1] == 0)
        return ECF_FAIL(
            error, ECF_INVALID, "the channel has no steady state between two adiabatic walls: %s",
            problem->speed != 0 || problem->force != 0 ? "the heat of friction cannot leave"
                                                       : "nothing sets its temperature");
    return ECF_OK;
}

static ecf_status set_up(const ecf_channel_problem *problem, int cold, shooter *s, ecf_error *error)
{
    const ecf_gas *const gas = problem->transport->gas;
    const double T = problem->temperature[cold], far_T = problem->temperature[1 - cold];
    *s = (shooter){.transport = problem->transport,
                   .speed = cold == 0 ? problem->speed : -problem->speed,
                   .force = problem->force,
                   .rise = far_T > 0 ? far_T - T : NAN};
    ECF_TRY(ecf_gas_state(gas, ECF_P_T, problem->pressure, T, &s->cold, error));
    s->boiling_T = boiling_temperature(gas, &s->cold);
    if (far_T > s->boiling_T)
        return refuse_boiling(s, "the other wall is hotter than that", error);

    /* A little room below the wall keeps the kink of the held values away from the solution. */
    double mu, kappa;
    s->lowest_T = 0.995 * T;
    if (transport_at(s, 0, &mu, &kappa, NULL) != ECF_OK)
        s->lowest_T = T;
    return ECF_OK;
}

ecf_status ecf_channel_solve(const ecf_channel_problem *problem, ecf_channel_solution **solution,
                             ecf_error *error)
{
    *solution = NULL;
    ECF_TRY(check_problem(problem, error));
    const double *const T = problem->temperature;
    const int cold = T[0] == 0 || (T[1] > 0 && T[1] < T[0]);
    shooter s;
    ECF_TRY(set_up(problem, cold, &s, error));
    ECF_TRY(shoot_exactly(&s, problem->accuracy, error));

    ecf_channel_solution made = {.problem = *problem, .cold = cold, .at_cold = s.cold};
    double y[DIMS] = {[TAU] = s.guess[0], [Q] = s.guess[1]};
    void *block;
    ECF_TRY(ecf_ode_record(&s.ode, y, sizeof made, &block, &made.profile, error));
    made.shear[cold] = s.guess[0];
    made.shear[1 - cold] = s.force - s.guess[0];
    made.heat[cold] = 0 - s.guess[1];
    made.heat[1 - cold] = isnan(s.rise) ? 0 : y[Q];
    if (s.guess[1] > 0 && y[Q] < 0)
        ecf_profile_at(&made.profile, ecf_profile_find(&made.profile, Q, 0), y);
    made.highest_temperature = s.cold.T + y[RISE];
    if (made.highest_temperature > s.boiling_T) {
        free(block);
        return refuse_boiling(&s, "friction heats it past that", error);
    }
    *solution = block;
    **solution = made;
    return ECF_OK;
}

ecf_status ecf_channel_at(const ecf_channel_solution *solution, double y, ecf_node *node,
                          ecf_error *error)
{
    const double rounding = 1e-12; /* of a grid's last node */
    if (!(y >= -rounding && y <= 1 + rounding))
        return ECF_FAIL(error, ECF_INVALID,
                        "y = %.10g m is outside the channel, whose walls are at 0 and 1 m", y);
    const ecf_channel_problem *const problem = &solution->problem;
    double at[DIMS];
    ecf_profile_at(&solution->profile, fmin(fmax(solution->cold ? 1 - y : y, 0), 1), at);
    double u = solution->cold * problem->speed + at[U], T = solution->at_cold.T + at[RISE];

    /* The far wall is met only to round-off, and a node on a wall must have its values. */
    if (y <= 0 || y >= 1) {
        u = y >= 1 ? problem->speed : 0;
        T = problem->temperature[y >= 1] > 0 ? problem->temperature[y >= 1] : T;
    }
    ecf_state state;
    ECF_TRY(state_at(problem->transport->gas, &solution->at_cold, T, &state, error));
    *node = (ecf_node){state.rho, {u, 0, 0}, T};
    return ECF_OK;
}
