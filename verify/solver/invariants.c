/* What holds of every solver on any grid: a uniform flow, the totals, and the symmetries. */
#include "verify/solver/job_run.h"
#include "verify/solver/rough.h"

#include <math.h>

static const double short_cfl = 0.1;

static ecf_status run_briefly(ecf_check *check, ecf_field_kind kind, ecf_job *job,
                              ecf_point_state **final, ecf_error *error)
{
    ECF_TRY(ecf_rough_job(check, kind, job, error));
    job->dt = short_cfl * ecf_job_unit_step(job);
    job->steps = 8;
    return ecf_job_run(check, job, final, error);
}

static ecf_status measure_uniform(ecf_check *check, ecf_error *error)
{
    ecf_job job;
    ecf_point_state *final;
    ECF_TRY(run_briefly(check, ECF_UNIFORM_FIELD, &job, &final, error));
    const ecf_flow_scale scale = ecf_flow_scale_of(job.initial, job.count);
    for (size_t i = 0; i < job.count; i++)
        if (ecf_check_record(check, ecf_point_state_distance(&final[i], &job.initial[i], scale)))
            ecf_check_explain(check, "the change is largest in row %zu of %zu", i + 1, job.count);
    return ECF_OK;
}

static ecf_status measure_conservation(ecf_check *check, ecf_error *error)
{
    ecf_job job;
    ecf_point_state *final;
    double change[ECF_TOTALS];
    ECF_TRY(run_briefly(check, ECF_ROUGH_FIELD, &job, &final, error));
    ecf_totals_change(job.initial, final, NULL, job.count, change);
    for (int k = 0; k <= ECF_TOTAL_ENERGY; k++)
        if (ecf_check_record(check, fabs(change[k])))
            ecf_check_explain(check, "%s changes by %.3g in %d steps", ecf_total_name(k), change[k],
                              (int)job.steps);
    return ECF_OK;
}

/* ---- Symmetries ------------------------------------------------------------------------------ */

/* Exchanges two directions, or mirrors one if they are the same. Each is its own inverse. */
typedef struct {
    int first, second;
} symmetry;

static int image_of(symmetry map, int d)
{
    return d == map.first ? map.second : d == map.second ? map.first : d;
}

/* `from` is a field on the job's grid. */
static void transform(symmetry map, const ecf_job *job, const ecf_point_state *from,
                      ecf_point_state *to)
{
    const int64_t *const cells = job->grid.cells;
    const bool mirrors = map.first == map.second;
    for (size_t i = 0; i < job->count; i++) {
        int64_t index[3], place = 0;
        ecf_geometry_index(&job->geometry, (int64_t)i, index);
        if (mirrors)
            index[map.first] = cells[map.first] - 1 - index[map.first];
        for (int d = 2; d >= 0; d--)
            place = place * cells[image_of(map, d)] + index[image_of(map, d)];
        to[place].state = from[i].state;
        for (int d = 0; d < 3; d++)
            to[place].u[d] = (mirrors && d == map.first ? -1 : 1) * from[i].u[image_of(map, d)];
    }
}

/* The result of the job less that of its image, over the largest change that the job makes. */
static ecf_status find_asymmetry(ecf_check *check, symmetry map, const ecf_job *job, double **gaps,
                                 ecf_error *error)
{
    ecf_job image = *job;
    for (int d = 0; d < 3; d++) {
        image.grid.cells[d] = job->grid.cells[image_of(map, d)];
        image.grid.length[d] = job->grid.length[image_of(map, d)];
    }
    ecf_point_state *final, *image_final;
    ECF_TRY(ecf_job_allocate(check, &image, error));
    transform(map, job, job->initial, image.initial);
    ECF_TRY(ecf_job_run(check, job, &final, error));
    ECF_TRY(ecf_job_run(check, &image, &image_final, error));
    ecf_point_state *const back = image.initial;
    transform(map, &image, image_final, back);

    if (!(*gaps = ecf_check_allocate(check, job->count, ECF_POINT_STATE_VALUES * sizeof **gaps)))
        return ECF_FAIL_MEMORY(error);
    const ecf_flow_scale scale = ecf_flow_scale_of(job->initial, job->count);
    double change = 0;
    for (size_t i = 0; i < job->count; i++)
        change = fmax(change, ecf_point_state_distance(&final[i], &job->initial[i], scale));
    for (size_t i = 0; i < job->count; i++) {
        double direct[ECF_POINT_STATE_VALUES], imaged[ECF_POINT_STATE_VALUES];
        ecf_point_state_values(&final[i], scale, direct);
        ecf_point_state_values(&back[i], scale, imaged);
        for (size_t k = 0; k < ECF_POINT_STATE_VALUES; k++)
            (*gaps)[i * ECF_POINT_STATE_VALUES + k] = (direct[k] - imaged[k]) / change;
    }
    return ECF_OK;
}

static size_t largest_of(const double *values, size_t count)
{
    size_t largest = 0;
    for (size_t i = 0; i < count; i++)
        if (!(fabs(values[i]) <= fabs(values[largest])))
            largest = i;
    return largest;
}

/* A scheme that splits the directions, or MacCormack's, is symmetric only as the step vanishes. */
static ecf_status try_symmetry(ecf_check *check, symmetry map, ecf_job job, ecf_error *error)
{
    static const char *const names[ECF_POINT_STATE_VALUES] = {"rho", "u", "v", "w", "p"};
    const size_t count = job.count * ECF_POINT_STATE_VALUES;
    const double unit = ecf_job_unit_step(&job);
    double *gaps, *twice;
    job.dt = short_cfl * unit;
    job.steps = 4;
    ECF_TRY(find_asymmetry(check, map, &job, &gaps, error));
    const bool needs_limit = fabs(gaps[largest_of(gaps, count)]) > ecf_check_limit(check);
    if (needs_limit) {
        job.dt = ecf_least_cfl(check, 2) * unit;
        job.steps = 1;
        ECF_TRY(find_asymmetry(check, map, &job, &gaps, error));
        job.dt *= 2;
        ECF_TRY(find_asymmetry(check, map, &job, &twice, error));
        for (size_t i = 0; i < count; i++)
            gaps[i] = 2 * gaps[i] - twice[i];
    }
    const size_t worst = largest_of(gaps, count);
    if (ecf_check_record(check, fabs(gaps[worst])))
        ecf_check_explain(check, "with %c %s%.*s, %s differs most, in row %zu of %zu",
                          'x' + map.first, map.first == map.second ? "mirrored" : "exchanged for ",
                          map.first != map.second, &"xyz"[map.second],
                          names[worst % ECF_POINT_STATE_VALUES], worst / ECF_POINT_STATE_VALUES + 1,
                          job.count);
    if (needs_limit && fabs(gaps[worst]) <= ecf_check_limit(check))
        ecf_check_cover(check, "A symmetry holds only as the step vanishes, as it does where the "
                               "directions or the stages are split.");
    return ECF_OK;
}

static ecf_status measure_symmetry(ecf_check *check, ecf_error *error)
{
    const int reach = *(const int *)check->gate->data;
    ecf_job job;
    ECF_TRY(ecf_rough_job(check, ECF_ROUGH_FIELD, &job, error));
    for (int d = 0; d + reach < job.grid.dims; d++)
        ECF_TRY(try_symmetry(check, (symmetry){d, d + reach}, job, error));
    return ECF_OK;
}

static const ecf_gate gates[] = {
    {
        .name = "uniform",
        .quantity = "change of a uniform flow in 8 steps",
        .measure = measure_uniform,
        .limit = 1e-11,
        .inexact = {10, 1},
        .reason = "As for gas/states: every flux cancels, and the round-off of the gas is left.",
    },
    {
        .name = "conservation",
        .quantity = "change of total mass, momentum and energy in 8 steps of a rough field",
        .measure = measure_conservation,
        .limit = 1e-11,
        .inexact = {10, 1},
        .reason = "As for gas/states, since the energy may come back as T or p.",
    },
    {
        .name = "mirror",
        .quantity = "gap between a rough field's result and its mirror image's, over the change",
        .data = &(const int){0},
    },
    {
        .name = "exchange",
        .quantity = "the same gap with two axes exchanged, in their cells and spacings too",
        .data = &(const int){1},
        .variants = "2d 3d",
    },
};

const ecf_gate_group ecf_outside_invariant_gates = {
    .name = "invariants",
    .title = "Uniform flow, conservation and symmetry",
    ECF_GATES(gates),
    .defaults = &(const ecf_gate){.measure = measure_symmetry,
                                  .variants = ECF_EACH_DIMS,
                                  .takes = ECF_ANY_GAS,
                                  .limit = 1e-8,
                                  .inexact = {100, 2.0 / 3},
                                  .reason = ECF_VANISHING_STEP_REASON},
};
