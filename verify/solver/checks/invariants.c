/* What holds of every solver on any grid: a uniform flow, the totals, and the symmetries. */
#include "verify/solver/job_run.h"
#include "verify/solver/rough.h"

#include <math.h>
#include <string.h>

static const double short_cfl = 0.1;

/* The seeded fields of a check: a slow one, or under the variant "supersonic" the fast ones. The
 * mirror images of those flow the other way. */
static size_t fields_of(const ecf_check *check, const ecf_seeded_field **fields)
{
    static const ecf_seeded_field slow[] = {{.kind = ECF_ROUGH_FIELD}};
    static const ecf_seeded_field fast[] = {{ECF_ROUGH_FIELD, 1, 0.5},
                                            {ECF_ROUGH_FIELD, ECF_SUPERSONIC_MACH, 0.5}};
    const bool is_fast = strstr(check->variant, "supersonic");
    *fields = is_fast ? fast : slow;
    return is_fast ? ECF_COUNT(fast) : ECF_COUNT(slow);
}

static ecf_string describe(const ecf_job *job, double mach)
{
    ecf_string text = ecf_format("the %s field", job->name);
    if (mach != 0)
        ecf_append(&text, " at Mach %g", mach);
    for (int d = 0; d < 3 && d < job->grid.dims; d++)
        ecf_append(&text, "%s%d", d ? "x" : " on ", (int)job->grid.cells[d]);
    ecf_append(&text, " cells");
    return text;
}

static ecf_status run_briefly(ecf_check *check, ecf_seeded_field field, ecf_job *job,
                              ecf_point_state **final, ecf_error *error)
{
    ECF_TRY(ecf_job_seed(check, field, job, error));
    job->dt = short_cfl * ecf_job_unit_step(job);
    job->steps = 8;
    return ecf_job_run(check, job, final, error);
}

static ecf_status measure_uniform(ecf_check *check, ecf_error *error)
{
    ecf_job job = ecf_rough_outline(check);
    ecf_point_state *final;
    ECF_TRY(run_briefly(check, (ecf_seeded_field){.kind = ECF_UNIFORM_FIELD}, &job, &final, error));
    ecf_record_change(check, &job, final);
    return ECF_OK;
}

/* On the usual grid, and on the smallest along each direction, where a stencil may wrap wrongly. */
static ecf_status measure_conservation(ecf_check *check, ecf_error *error)
{
    const ecf_seeded_field *fields;
    const size_t count = fields_of(check, &fields);
    for (const ecf_seeded_field *field = fields; field < fields + count; field++)
        for (int d = -1; d < (field->mach == 0 ? ecf_check_dims(check) : 0); d++) {
            ecf_job job = d < 0 ? ecf_rough_outline(check) : ecf_smallest_outline(check, d);
            ecf_point_state *final;
            ECF_TRY(run_briefly(check, *field, &job, &final, error));
            ecf_record_totals(check, &job, final, describe(&job, field->mach).text);
        }
    return ECF_OK;
}

/* ---- Symmetries ------------------------------------------------------------------------------ */

typedef struct {
    enum {
        MIRROR,   /* along the direction */
        EXCHANGE, /* of the direction and the next */
        SHIFT     /* by one cell along the direction */
    } kind;
    int direction;
} symmetry;

static int image_of(symmetry map, int d)
{
    const bool is_exchanged =
        map.kind == EXCHANGE && (d == map.direction || d == map.direction + 1);
    return is_exchanged ? 2 * map.direction + 1 - d : d;
}

/* The number, in the image's grid, of a node of the job. */
static size_t node_in_image(symmetry map, const ecf_job *job, size_t node)
{
    const int64_t *const cells = job->grid.cells;
    int64_t index[3], place = 0;
    int64_t *const along = &index[map.direction];
    ecf_geometry_index(&job->geometry, (int64_t)node, index);
    if (map.kind == MIRROR)
        *along = cells[map.direction] - 1 - *along;
    if (map.kind == SHIFT)
        *along = (*along + 1) % cells[map.direction];
    for (int d = 2; d >= 0; d--)
        place = place * cells[image_of(map, d)] + index[image_of(map, d)];
    return (size_t)place;
}

/* This is its own inverse. */
static ecf_point_state state_in_image(symmetry map, const ecf_point_state *at)
{
    ecf_point_state image = {.state = at->state};
    for (int d = 0; d < 3; d++)
        image.u[d] = (map.kind == MIRROR && d == map.direction ? -1 : 1) * at->u[image_of(map, d)];
    return image;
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
    ECF_TRY(ecf_job_place(check, &image, error));
    for (size_t i = 0; i < job->count; i++)
        image.initial[node_in_image(map, job, i)] = state_in_image(map, &job->initial[i]);
    ECF_TRY(ecf_job_run(check, job, &final, error));
    ECF_TRY(ecf_job_run(check, &image, &image_final, error));

    if (!(*gaps = ecf_check_allocate(check, job->count, ECF_POINT_STATE_VALUES * sizeof **gaps)))
        return ECF_FAIL_MEMORY(error);
    const ecf_flow_scale scale = ecf_flow_scale_of(job->initial, job->count);
    double change = 0;
    for (size_t i = 0; i < job->count; i++)
        change = fmax(change, ecf_point_state_distance(&final[i], &job->initial[i], scale));
    for (size_t i = 0; i < job->count; i++) {
        double direct[ECF_POINT_STATE_VALUES], imaged[ECF_POINT_STATE_VALUES];
        ecf_point_state_values(&final[i], scale, direct);
        const ecf_point_state back = state_in_image(map, &image_final[node_in_image(map, job, i)]);
        ecf_point_state_values(&back, scale, imaged);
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
static ecf_status try_symmetry(ecf_check *check, symmetry map, ecf_seeded_field field, ecf_job job,
                               ecf_error *error)
{
    static const char *const moves[][3] = {
        [MIRROR] = {"x mirrored", "y mirrored", "z mirrored"},
        [EXCHANGE] = {"x exchanged for y", "y exchanged for z"},
        [SHIFT] = {"x shifted by a cell", "y shifted by a cell", "z shifted by a cell"}};
    static const char *const names[ECF_POINT_STATE_VALUES] = {"rho", "u", "v", "w", "p"};
    ECF_TRY(ecf_job_seed(check, field, &job, error));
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
        ecf_check_explain(check, "on %s, with %s, %s differs most, in row %zu of %zu",
                          describe(&job, field.mach).text, moves[map.kind][map.direction],
                          names[worst % ECF_POINT_STATE_VALUES], worst / ECF_POINT_STATE_VALUES + 1,
                          job.count);
    if (needs_limit && fabs(gaps[worst]) <= ecf_check_limit(check))
        ecf_check_cover(check, "A symmetry holds only as the step vanishes, as it does where the "
                               "directions or the stages are split.");
    return ECF_OK;
}

static ecf_status measure_symmetry(ecf_check *check, ecf_error *error)
{
    symmetry map = *(const symmetry *)check->gate->data;
    const ecf_seeded_field *fields;
    const size_t count = fields_of(check, &fields);
    const int directions = ecf_check_dims(check) - (map.kind == EXCHANGE);
    for (map.direction = 0; map.direction < directions; map.direction++) {
        for (size_t k = 0; k < count; k++)
            ECF_TRY(try_symmetry(check, map, fields[k], ecf_rough_outline(check), error));
        if (map.kind == SHIFT)
            ECF_TRY(try_symmetry(check, map, *fields, ecf_smallest_outline(check, map.direction),
                                 error));
    }
    return ECF_OK;
}

#define SLOW_AND_FAST "1d 1d/supersonic 2d 2d/supersonic 3d 3d/supersonic"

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
        .variants = SLOW_AND_FAST,
        .limit = 1e-11,
        .inexact = {10, 1},
        .reason = "As for gas/states, since the energy may come back as T or p.",
    },
    {
        .name = "mirror",
        .quantity = "gap between a rough field's result and its mirror image's, over the change",
        .data = &(const symmetry){.kind = MIRROR},
        .claims = ECF_SOLVER_CARTESIAN,
        .variants = SLOW_AND_FAST,
    },
    {
        .name = "exchange",
        .quantity = "the same gap with two axes exchanged, in their cells and spacings too",
        .data = &(const symmetry){.kind = EXCHANGE},
        .claims = ECF_SOLVER_CARTESIAN,
        .variants = "2d 2d/supersonic 3d 3d/supersonic",
    },
    {
        .name = "shift",
        .quantity = "the same gap with the field shifted by a cell, on the smallest grids too",
        .data = &(const symmetry){.kind = SHIFT},
        .claims = ECF_SOLVER_CARTESIAN,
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
