/* What a solver may claim of its fluxes. Each gate takes single steps of a rough field. What a step
 * changes, over its length, is the fluxes' rate plus the integrator's error. Only the second falls
 * with the step, so the polynomial through the shortest steps gives the first. */
#include "verify/solver/job_run.h"
#include "verify/solver/rivals.h"
#include "verify/solver/rough.h"

#include <math.h>

enum {
    STEPS = 6, /* from CFL 0.2 down to ecf_least_cfl */
    FITTED = 3
};

/* Adds what a node has gained to `gain`, and the size of its change to `size`. */
typedef void tally_fn(const ecf_point_state *before, const ecf_point_state *after,
                      const ecf_point_state *first, double *gain, double *size);

typedef struct {
    ecf_field_kind field;
    tally_fn *tally;
} claim;

/* The zero of s is moved to the first node's, which changes nothing if mass is conserved. */
static void tally_entropy(const ecf_point_state *before, const ecf_point_state *after,
                          const ecf_point_state *first, double *gain, double *size)
{
    const ecf_state *const a = &before->state, *const b = &after->state;
    *gain += b->rho * (b->s - first->state.s) - a->rho * (a->s - first->state.s);
    *size += a->cv * (fabs(b->rho - a->rho) + a->rho * fabs(b->T / a->T - 1));
}

static double kinetic_energy(const ecf_point_state *at)
{
    return at->state.rho * (at->u[0] * at->u[0] + at->u[1] * at->u[1] + at->u[2] * at->u[2]) / 2;
}

/* At one pressure, the work of the pressure sums to zero for any stencil. */
static void tally_kinetic_energy(const ecf_point_state *before, const ecf_point_state *after,
                                 const ecf_point_state *first, double *gain, double *size)
{
    (void)first;
    *gain += kinetic_energy(after) - kinetic_energy(before);
    *size += fabs(kinetic_energy(after) - kinetic_energy(before));
}

/* The changes of p and u have either sign, so they are summed with weights that are as good as
 * random. The sum, unlike a norm, is a polynomial in the step. */
static void tally_pressure(const ecf_point_state *before, const ecf_point_state *after,
                           const ecf_point_state *first, double *gain, double *size)
{
    const ecf_state *const a = &before->state, *const b = &after->state;
    const double phase = 1e4 * a->T / first->state.T;
    *gain += sin(phase) * (b->p - a->p) / (a->c * a->c);
    for (int d = 0; d < 3; d++)
        *gain += sin((2 + d) * phase) * a->rho * (after->u[d] - before->u[d]) / a->c;
    *size += fabs(b->rho - a->rho);
}

static ecf_status seed(ecf_check *check, ecf_field_kind kind, ecf_job *job, ecf_error *error)
{
    *job = ecf_rough_outline(check);
    return ecf_job_seed(check, (ecf_seeded_field){.kind = kind}, job, error);
}

static ecf_status step_once(ecf_check *check, ecf_job job, double cfl, double *gain, double *size,
                            ecf_error *error)
{
    const claim *const of = check->gate->data;
    ecf_point_state *final;
    job.dt = cfl * ecf_job_unit_step(&job);
    job.steps = 1;
    ECF_TRY(ecf_job_run(check, &job, &final, error));
    *gain = *size = 0;
    for (size_t i = 0; i < job.count; i++) {
        double own_gain = 0, own_size = 0;
        of->tally(&job.initial[i], &final[i], job.initial, &own_gain, &own_size);
        *gain += job.weights[i] * own_gain / cfl;
        *size += job.weights[i] * own_size / cfl;
    }
    return ECF_OK;
}

/* Takes the steps from `first` on. If that is all of them, they make the check's curve. */
static ecf_status find_rate(ecf_check *check, const ecf_job *job, int first, double *rate,
                            ecf_error *error)
{
    const double least = ecf_least_cfl(check, FITTED);
    double cfl[STEPS], gain[STEPS], size = NAN;
    for (int k = first; k < STEPS; k++) {
        const int halvings = STEPS - 1 - k;
        cfl[k] = halvings < FITTED ? ldexp(least, halvings)
                                   : 0.2 * pow(ldexp(least, FITTED - 1) / 0.2, 1.0 * k / FITTED);
        ECF_TRY(step_once(check, *job, cfl[k], &gain[k], &size, error));
        if (first == 0)
            ecf_check_add_point(check, cfl[k], fabs(gain[k]) / size);
    }
    *rate = ecf_value_at_zero(cfl + STEPS - FITTED, gain + STEPS - FITTED, FITTED) / size;
    return ECF_OK;
}

static ecf_status rival_rate(ecf_check *check, const char *rival, double cfl, double *rate,
                             ecf_error *error)
{
    ecf_job job;
    double gain, size;
    ECF_TRY(seed(check, ((const claim *)check->gate->data)->field, &job, error));
    job.rival = rival;
    ECF_TRY(step_once(check, job, cfl, &gain, &size, error));
    *rate = fabs(gain) / size;
    return ECF_OK;
}

static ecf_status measure_rate(ecf_check *check, ecf_error *error)
{
    ecf_job job;
    double rate;
    ECF_TRY(seed(check, ((const claim *)check->gate->data)->field, &job, error));
    ECF_TRY(find_rate(check, &job, 0, &rate, error));
    ecf_check_record(check, fabs(rate));
    ecf_check_explain(check,
                      "the rate is %.2g at CFL %.2g, %.2g at CFL %.2g, and %+.2g in the limit: %s",
                      check->y[0], check->x[0], check->y[STEPS - 1], check->x[STEPS - 1], rate,
                      fabs(rate) <= ecf_check_limit(check)
                          ? "what a step changes is the integrator's"
                          : "it does not fall with the step, so it is the fluxes'");
    ecf_check_add_rivals(check, rival_rate);
    return ECF_OK;
}

/* What a central flux makes of entropy changes its sign with the velocity. A smooth field has
 * little dissipation to hide that. */
static ecf_status measure_stability(ecf_check *check, ecf_error *error)
{
    for (int trial = 0; trial < 4; trial++) {
        ecf_job job;
        double rate;
        ECF_TRY(seed(check, trial < 2 ? ECF_ROUGH_FIELD : ECF_SMOOTH_FIELD, &job, error));
        for (size_t i = 0; i < 3 * job.count && trial % 2; i++)
            job.initial[i / 3].u[i % 3] *= -1;
        ECF_TRY(find_rate(check, &job, STEPS - FITTED, &rate, error));
        if (ecf_check_record(check, -rate))
            ecf_check_explain(check, "on the %s field%s, entropy changes at the rate %+.2g",
                              job.name, trial % 2 ? " in reverse" : "", rate);
    }
    ecf_check_cover(check, "Entropy stability was tried on four fields in each dimension, by the "
                           "total alone.");
    return ECF_OK;
}

static const ecf_gate gates[] = {
    {
        .name = "entropy-conservative",
        .quantity = "rate of change of total entropy as the step vanishes, over the nodes' rates",
        .data = &(const claim){ECF_ROUGH_FIELD, tally_entropy},
        .claims = ECF_SOLVER_CONSERVES_ENTROPY,
        .plot = ECF_RATE_BY_CFL,
        .figure = "entropy",
        .ordinate = "|relative rate of entropy|",
    },
    {
        .name = "entropy-stable",
        .quantity = "rate of loss of total entropy as the step vanishes, over the nodes' rates",
        .measure = measure_stability,
        .data = &(const claim){ECF_ROUGH_FIELD, tally_entropy},
        .claims = ECF_SOLVER_ENTROPY_STABLE,
    },
    {
        .name = "kinetic-energy",
        .quantity = "rate of change of total kinetic energy at one pressure, over the nodes' rates",
        .data = &(const claim){ECF_ISOBARIC_FIELD, tally_kinetic_energy},
        .claims = ECF_SOLVER_KINETIC_ENERGY,
        .plot = ECF_RATE_BY_CFL,
        .figure = "kinetic-energy",
        .ordinate = "|relative rate of kinetic energy|",
    },
    {
        .name = "pressure-equilibrium",
        .quantity = "rate of change of a uniform pressure and velocity, over that of the density",
        .data = &(const claim){ECF_CONTACT_FIELD, tally_pressure},
        .claims = ECF_SOLVER_PRESSURE_EQUILIBRIUM,
        .plot = ECF_RATE_BY_CFL,
        .figure = "pressure-equilibrium",
        .ordinate = "|relative rate of p and u|",
    },
};

const ecf_gate_group ecf_outside_claim_gates = {
    .name = "claims",
    .title = "What the fluxes claim to keep",
    ECF_GATES(gates),
    .defaults = &(const ecf_gate){.measure = measure_rate,
                                  .variants = ECF_EACH_DIMS,
                                  .takes = ECF_ANY_GAS,
                                  .limit = 1e-8,
                                  .inexact = {100, 0.75},
                                  .reason = ECF_VANISHING_STEP_REASON},
};
