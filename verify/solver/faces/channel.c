/* Couette flow between sliding walls, or conduction alone. Neither needs a body force. Each starts
 * from the exact steady state, and drifts towards the solver's own. So the integrator hardly
 * matters, and what a wall gets wrong spreads from that wall. */
#include "cases/viscous/channel.h"

#include "verify/gates/instruments/rough.h"
#include "verify/solver/faces/measures.h"
#include "verify/solver/job_run.h"
#include "verify/solver/rough.h"
#include "verify/solver/viscosity.h"

#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>

/* Sound crosses the channel about once in the run, and diffusion reaches a quarter of the way. */
static const double reynolds = 40, share_of_diffusion_time = 0.02;

/* Of the layer from which a wall's values are extrapolated. */
static const double layer = 0.13;

typedef struct {
    ecf_slab slab;
    const ecf_channel_solution *solution; /* in the frame of the low wall */
    double speed, rise;                   /* the ranges of u and T */
    ecf_exercise *last;
    ecf_point_state **final;
} channel_study;

static ecf_status profile(const void *context, double x, bool at_end, ecf_node *node,
                          ecf_error *error)
{
    (void)at_end;
    const channel_study *const study = context;
    ECF_TRY(ecf_channel_at(study->solution, x, node, error));
    node->velocity[ECF_ALONG] = node->velocity[0] + study->slab.faces[0].velocity[ECF_ALONG];
    node->velocity[ECF_ACROSS] = 0;
    return ECF_OK;
}

/* The speed is that at which friction would heat an adiabatic wall by a tenth, or Mach 0.8. */
static ecf_status make_channel(ecf_check *check, channel_study *study, ecf_error *error)
{
    const ecf_face_trial *const trial = check->gate->data;
    ecf_slab *const slab = &study->slab;
    ecf_rough_box box;
    ecf_state middle;
    ecf_channel_problem problem = {0};
    double mu, kappa, diffusivity;
    *slab = (ecf_slab){
        .name = "channel", .stretched = trial->stretched, .profile = profile, .context = study};
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    ECF_TRY(ecf_middle_state(check, &middle, error));
    ECF_TRY(ecf_magnification_at(check, &middle, reynolds, &slab->magnification, error));
    ECF_TRY(ecf_check_make_law(check, slab->magnification, &problem.transport, error));
    ECF_TRY(ecf_transport_point(problem.transport, middle.rho, middle.T, &mu, &kappa, error));
    ECF_TRY(ecf_diffusivity(problem.transport, &middle, &diffusivity, error));
    slab->time = share_of_diffusion_time / diffusivity;

    box = ecf_rough_box_middle(&box, 0.4, 1);
    problem.pressure = middle.p;
    problem.temperature[0] = trial->adiabatic ? 0 : box.T[0];
    problem.temperature[1] = trial->adiabatic ? box.T[0] : box.T[1];
    if (trial->slides)
        problem.speed = fmin(0.8 * middle.c, sqrt(0.2 * kappa * middle.T / mu));
    for (int side = 0; side < 2; side++)
        slab->faces[side] = (ecf_job_face){.kind = ECF_WALL,
                                           .velocity[ECF_ALONG] = (side - 0.4) * problem.speed,
                                           .temperature = problem.temperature[side]};
    ecf_channel_solution *solution;
    ECF_TRY(ecf_channel_solve(&problem, &solution, error));
    study->solution = solution;
    study->speed = problem.speed;
    study->rise = solution->highest_temperature - box.T[0];
    return ecf_check_own(check, solution, free, error);
}

static ecf_status channel_error(ecf_check *check, const ecf_resolution *resolution, double *found,
                                ecf_error *error)
{
    const channel_study *const study = resolution->context;
    const ecf_job *const job = &study->last->job;
    ecf_gap *gaps;
    ECF_TRY(ecf_slab_pose(check, &study->slab, resolution->count, study->last, error));
    ecf_job_show_order(check, &study->last->job);
    ECF_TRY(ecf_job_run(check, job, study->final, error));
    ECF_TRY(ecf_exercise_gaps(check, study->last, *study->final, &gaps, error));
    *found = ecf_gaps_norm(job, gaps, NULL);
    *resolution->actual = ecf_slab_resolution(check, job);
    /* A solver in single precision rounds the same way in step after step of a steady flow. */
    check->floor = fmax(check->floor, check->declared.accuracy * (1 + (double)job->steps / 20));
    return ECF_OK;
}

/* ---- What is wrong --------------------------------------------------------------------------- */

typedef enum {
    VELOCITY,
    TEMPERATURE
} quantity;

/* A quantity at a wall, with its slope into the gas. Each is the exact one and then its error. */
typedef struct {
    quantity of;
    int side;
    double value[2], slope[2];
    double size; /* of the error in what the wall should fix, over the quantity's range */
} wall_reading;

static double value_of(const ecf_check *check, quantity of, const ecf_point_state *at)
{
    return of == VELOCITY ? ecf_slab_along(check, at->u) : at->state.T;
}

/* By parabolas in the distance from the wall. False if the layer has too few points for them. */
static bool read_wall(const ecf_check *check, const channel_study *study, wall_reading *reading)
{
    const ecf_job *const job = &study->last->job;
    double normal[3][3] = {0}, fits[2][3] = {0};
    for (size_t i = 0; i < job->count; i++) {
        const double s = fabs(job->x[i][ecf_check_direction(check)] - reading->side) / layer;
        const double exact = value_of(check, reading->of, &study->last->exact[i]);
        const double values[2] = {exact, value_of(check, reading->of, *study->final + i) - exact};
        for (int j = 0; j < 3 && s < 1; j++)
            for (int k = 0; k < 3; k++) {
                normal[j][k] += job->weights[i] * pow(s, j + k);
                if (k < 2)
                    fits[k][j] += job->weights[i] * pow(s, j) * values[k];
            }
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(&normal[0][0], 3, 3);
    size_t order[3];
    int sign;
    gsl_permutation pivots = {3, order};
    gsl_linalg_LU_decomp(&matrix.matrix, &pivots, &sign);
    if (!(fabs(gsl_linalg_LU_det(&matrix.matrix, sign)) > 1e-12 * pow(layer, 3)))
        return false;
    for (int k = 0; k < 2; k++) {
        gsl_vector_view fit = gsl_vector_view_array(fits[k], 3);
        gsl_linalg_LU_svx(&matrix.matrix, &pivots, &fit.vector);
        reading->value[k] = fits[k][0];
        reading->slope[k] = fits[k][1] / layer;
    }
    const bool fixes_slope =
        reading->of == TEMPERATURE && study->slab.faces[reading->side].temperature == 0;
    reading->size = fabs(fixes_slope ? layer * reading->slope[1] : reading->value[1]) /
                    (reading->of == VELOCITY ? study->speed : study->rise);
    return true;
}

/* The work of its stress is what an adiabatic wall must pass on, with no heat. */
static ecf_string name_heat(const channel_study *study, const wall_reading *at)
{
    const ecf_channel_solution *const solution = study->solution;
    const double work =
        -solution->shear[at->side] * study->slab.faces[at->side].velocity[ECF_ALONG];
    double mu, kappa = NAN;
    ecf_node node;
    if (ecf_channel_at(solution, at->side, &node, NULL) == ECF_OK)
        ecf_transport_point(solution->problem.transport, node.rho, node.T, &mu, &kappa, NULL);
    const double share = -kappa * at->slope[1] / work;
    if (fabs(share + 1) < 0.2)
        return ecf_format("does no work on the gas as it slides");
    return ecf_format("is not adiabatic: it %s heat, at %.2g times the work of its stress",
                      at->slope[1] < 0 ? "gives" : "takes", fabs(share));
}

static ecf_string name_fault(const ecf_check *check, const channel_study *study,
                             const wall_reading *at)
{
    const bool is_thermal = at->of == TEMPERATURE;
    const double found = at->value[0] + at->value[1];
    const double cells_off =
        at->value[1] / at->slope[0] * ecf_slab_resolution(check, &study->last->job);
    if (is_thermal && study->slab.faces[at->side].temperature == 0)
        return name_heat(study, at);
    if (fabs(1 + at->slope[1] / at->slope[0]) < 0.2)
        return ecf_format(is_thermal ? "is adiabatic" : "has no friction");
    if (!is_thermal && fabs(found) < 0.1 * fabs(at->value[0]))
        return ecf_format("is at rest, and should slide");
    ecf_string text = ecf_format("holds %s at %.6g, not %.6g %s", is_thermal ? "T" : "the velocity",
                                 found, at->value[0], is_thermal ? "K" : "m/s");
    const size_t last = check->points - 1;
    const double order =
        log(check->y[last - 1] / check->y[last]) / log(check->x[last] / check->x[last - 1]);
    if (order > 1.4)
        ecf_append(&text, ": its closure has a lower order than is claimed (--face-order)");
    else if (order > 0.6)
        ecf_append(&text,
                   ", as if it stood %.2g cells further %s. Its distance from the first value is "
                   "wrong (see --placement), or its %s",
                   fabs(cells_off), cells_off > 0 ? "out" : "in",
                   is_thermal ? "heat flux or the work of its stress is" : "stress is");
    return text;
}

static double largest_error(const ecf_check *check, const channel_study *study)
{
    double largest = 0;
    for (size_t i = 0; i < study->last->job.count; i++)
        for (quantity of = study->speed > 0 ? VELOCITY : TEMPERATURE; of <= TEMPERATURE; of++)
            largest = fmax(largest, fabs(value_of(check, of, *study->final + i) -
                                         value_of(check, of, &study->last->exact[i])) /
                                        (of == VELOCITY ? study->speed : study->rise));
    return largest;
}

/* A wrong stress also heats wrongly, and a wrong heat flux hardly moves the gas. So the velocity is
 * blamed first. */
static ecf_status explain(ecf_check *check, const channel_study *study, ecf_error *error)
{
    wall_reading worst = {0};
    for (int k = study->speed > 0 ? 0 : 2; k < 4; k++) {
        wall_reading reading = {.of = k < 2 ? VELOCITY : TEMPERATURE, .side = k % 2};
        const double handicap = worst.of == reading.of ? 1 : 3;
        if (read_wall(check, study, &reading) && reading.size > handicap * worst.size)
            worst = reading;
    }
    ecf_gap *gaps;
    ECF_TRY(ecf_exercise_gaps(check, study->last, *study->final, &gaps, error));
    const ecf_string before = ecf_format("%s%s", check->detail, *check->detail ? "\n" : "");
    if (worst.size > 0.25 * largest_error(check, study))
        ecf_check_explain(check, "%s%s %s", before.text,
                          ecf_face_name(ECF_WALL, worst.side, ecf_check_direction(check)).text,
                          name_fault(check, study, &worst).text);
    else
        ecf_check_explain(check,
                          "%sthe walls hold their values, and the error is largest %s: the viscous "
                          "or heat terms are wrong%s",
                          before.text, ecf_slab_locate(check, &study->last->job, gaps).text,
                          study->slab.stretched ? ", or their spacing on a stretched grid" : "");
    return ECF_OK;
}

ecf_status ecf_measure_outside_channel(ecf_check *check, ecf_error *error)
{
    ecf_exercise last;
    ecf_point_state *final;
    channel_study study = {.last = &last, .final = &final};
    ECF_TRY(make_channel(check, &study, error));
    check->floor = ECF_FACE_FLOOR;
    ECF_TRY(ecf_climb_grids(check,
                            &(ecf_ladder){.error_at = channel_error,
                                          .context = &study,
                                          .finest = ecf_check_dims(check) == 3 ? 70 : 140},
                            error));
    if (!ecf_check_would_pass(check))
        ECF_TRY(explain(check, &study, error));
    if (check->exact)
        ecf_check_cover(check, "The solver has a channel to round-off, so that shows no order at "
                               "its walls. A law that depends on T would.");
    return ecf_slab_is_drawn(check) ? ecf_slab_draw(check, &last, final, ECF_ALONG, error) : ECF_OK;
}
