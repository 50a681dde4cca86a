/* GSL's error handler is not reached: a failed slope is reported to it as a step to take again. */
#include "cases/viscous/profile.h"

#include "base/error.h"
#include "thermo/root.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <gsl/gsl_poly.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A smooth solution takes a few hundred. A shock whose Prandtl number is 1000 or 1/1000 is stiff,
 * and takes about this many. */
#define STEPS_MAX 40000

/* The Chebyshev-Lobatto points of [0, 1], sin²(πk/14). A polynomial through them errs by 1e-9 h⁸
 * y⁽⁸⁾, which is far less than the error estimate that set the step. */
static const double places[ECF_PROFILE_SAMPLES] = {0,      0.0495, 0.1883, 0.3887,
                                                   0.6113, 0.8117, 0.9505, 1};

typedef struct {
    const ecf_ode *ode;
    gsl_odeiv2_system system;
    gsl_odeiv2_step *method;
    gsl_odeiv2_control *control;
    gsl_odeiv2_evolve *evolve;
    ecf_error cause; /* of the last slope that failed, within the present step */

    bool recording;
    ecf_profile_step *steps;
    size_t count, capacity;
    double s, largest[ECF_ODE_DIMS_MAX];
} march;

static int slope_for_gsl(double s, const double *y, double *dy_ds, void *context)
{
    (void)s;
    march *const m = context;
    if (m->ode->slope(m->ode->context, y, dy_ds, &m->cause) != ECF_OK)
        return GSL_EDOM;
    for (size_t i = 0; i < m->ode->dims; i++)
        if (!isfinite(dy_ds[i]))
            return GSL_EDOM;
    return GSL_SUCCESS;
}

static ecf_status give_up(const march *m, ecf_error *error)
{
    if (*m->cause.message)
        return ECF_FAIL(error, ECF_INVALID, "%s", m->cause.message);
    return ECF_FAIL(error, ECF_INVALID,
                    "its ODE cannot be resolved: it is too stiff, or the gas or its transport law "
                    "is too rough, as one in single precision is");
}

/* Samples the step just taken, by shorter steps from its start. */
static ecf_status record(march *m, ecf_profile_step step, const double *last, ecf_error *error)
{
    double changes[ECF_ODE_DIMS_MAX][ECF_PROFILE_SAMPLES] = {{0}};
    for (int k = 1; k < ECF_PROFILE_SAMPLES; k++) {
        double y[ECF_ODE_DIMS_MAX], unused[ECF_ODE_DIMS_MAX];
        memcpy(y, step.y, sizeof y);
        if (places[k] < 1 &&
            gsl_odeiv2_step_apply(m->method, step.start, places[k] * step.length, y, unused, NULL,
                                  NULL, &m->system) != GSL_SUCCESS)
            return give_up(m, error);
        for (size_t i = 0; i < m->ode->dims; i++)
            changes[i][k] = (places[k] < 1 ? y[i] : last[i]) - step.y[i];
    }
    for (size_t i = 0; i < m->ode->dims; i++)
        gsl_poly_dd_init(step.change[i], places, changes[i], ECF_PROFILE_SAMPLES);

    if (m->count == m->capacity) {
        m->capacity = 2 * m->capacity + 64;
        ecf_profile_step *const more = realloc(m->steps, m->capacity * sizeof *more);
        if (!more)
            return ECF_FAIL_MEMORY(error);
        m->steps = more;
    }
    m->steps[m->count++] = step;
    return ECF_OK;
}

static ecf_status take_steps(march *m, double *y, ecf_error *error)
{
    const ecf_ode *const ode = m->ode;
    double h = ode->longest_step;
    for (int taken = 0; taken < STEPS_MAX; taken++) {
        ecf_profile_step step = {.start = m->s};
        memcpy(step.y, y, ode->dims * sizeof *y);
        h = (m->s + fmin(h, ode->longest_step)) - m->s; /* so that s gathers no rounding */
        if (!(h > 0))
            break;
        *m->cause.message = '\0';
        if (gsl_odeiv2_evolve_apply(m->evolve, m->control, m->method, &m->system, &m->s, ode->end,
                                    &h, y) != GSL_SUCCESS)
            break;
        step.length = m->s - step.start;
        for (size_t i = 0; i < ode->dims; i++)
            m->largest[i] = fmax(m->largest[i], fmax(fabs(step.y[i]), fabs(y[i])));
        if (m->recording)
            ECF_TRY(record(m, step, y, error));
        if (m->s >= ode->end || (ode->arrived && ode->arrived(ode->context, y)))
            return ECF_OK;
        if (*m->cause.message && step.length < 1e-9 * ode->longest_step)
            break; /* it is creeping up to the edge of the gas */
    }
    return give_up(m, error);
}

static ecf_status solve(march *m, double *y, ecf_error *error)
{
    const ecf_ode *const ode = m->ode;
    m->system = (gsl_odeiv2_system){slope_for_gsl, NULL, ode->dims, m};
    m->method = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rk8pd, ode->dims);
    m->control =
        gsl_odeiv2_control_scaled_new(ode->tolerance, ode->tolerance, 1, 0, ode->scale, ode->dims);
    m->evolve = gsl_odeiv2_evolve_alloc(ode->dims);
    ecf_status status;
    if (m->method && m->control && m->evolve)
        status = take_steps(m, y, error);
    else
        status = ECF_FAIL_MEMORY(error);
    gsl_odeiv2_evolve_free(m->evolve);
    gsl_odeiv2_control_free(m->control);
    gsl_odeiv2_step_free(m->method);
    return status;
}

ecf_status ecf_ode_solve(const ecf_ode *ode, double *y, double *largest, ecf_error *error)
{
    march m = {.ode = ode};
    const ecf_status status = solve(&m, y, error);
    memcpy(largest, m.largest, ode->dims * sizeof *largest);
    return status;
}

ecf_status ecf_ode_record(const ecf_ode *ode, double *y, size_t head, void **block,
                          ecf_profile *profile, ecf_error *error)
{
    march m = {.ode = ode, .recording = true};
    ecf_status status = solve(&m, y, error);
    const size_t skipped = (head + sizeof *m.steps - 1) / sizeof *m.steps;
    ecf_profile_step *const all =
        status == ECF_OK ? malloc((skipped + m.count) * sizeof *all) : NULL;
    if (all) {
        memcpy(all + skipped, m.steps, m.count * sizeof *all);
        *profile = (ecf_profile){ode->dims, m.count, m.s, all + skipped};
    } else if (status == ECF_OK) {
        status = ECF_FAIL_MEMORY(error);
    }
    *block = all;
    free(m.steps);
    return status;
}

void ecf_profile_at(const ecf_profile *profile, double s, double *y)
{
    const ecf_profile_step *step = profile->steps;
    for (size_t count = profile->count; count > 1; count -= count / 2)
        if (step[count / 2].start <= s)
            step += count / 2;
    const double place = (s - step->start) / step->length;
    for (size_t i = 0; i < profile->dims; i++)
        y[i] = step->y[i] + gsl_poly_dd_eval(step->change[i], places, ECF_PROFILE_SAMPLES, place);
}

typedef struct {
    const ecf_profile *profile;
    size_t component;
    double value, s;
} crossing;

static ecf_residual excess_at(void *context, double s)
{
    crossing *const c = context;
    double y[ECF_ODE_DIMS_MAX];
    ecf_profile_at(c->profile, s, y);
    c->s = s;
    return (ecf_residual){y[c->component] - c->value, 0};
}

double ecf_profile_find(const ecf_profile *profile, size_t component, double value)
{
    crossing c = {profile, component, value, 0};
    ecf_root_between(&(ecf_root_problem){excess_at, &c, DBL_MIN, profile->end});
    return c.s;
}
