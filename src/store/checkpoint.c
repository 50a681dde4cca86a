#include "store/checkpoint.h"

#include "mpi/collective.h"
#include "store/checksum.h"
#include "store/grid_file.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* ---- The state: the stored variables, and then the states kept outside open faces ------------ */

enum {
    FACES = 6,
    DATASETS_MAX = ECF_STORED_COUNT + FACES * ECF_VARIABLES
};

/* Momentum only along the solver's directions. */
static size_t list_variables(const ecf_solver *solver, ecf_grid_dataset list[DATASETS_MAX])
{
    const ecf_solver_spec *const spec = ecf_solver_spec_of(solver);
    const char *const fifth = spec->evolve == ECF_EVOLVE_ENTROPY ? "rho_s" : "rho_E";
    const char *const stored[ECF_STORED_COUNT] = {"rho", "rho_u", "rho_v", "rho_w", fifth, "guess"};
    static const char *const outside[ECF_VARIABLES] = {"rho", "u", "v", "w", "p"};
    size_t count = 0;
    for (int v = 0; v < ECF_STORED_COUNT; ++v)
        if (v <= spec->grid.dims || v > 3) {
            list[count] = (ecf_grid_dataset){.first = v, .components = 1};
            snprintf(list[count++].name, sizeof list->name, "%s", stored[v]);
        }
    for (int face = 0; face < 2 * spec->grid.dims; ++face)
        for (int v = 0; v < ECF_VARIABLES && ecf_solver_keeps_outside(solver, face); ++v) {
            list[count] = (ecf_grid_dataset){.first = ECF_STORED_COUNT + face * ECF_VARIABLES + v,
                                             .components = 1,
                                             .on_face = true,
                                             .face = face};
            snprintf(list[count++].name, sizeof list->name, "outside_%c_%s_%s", 'x' + face / 2,
                     face % 2 ? "high" : "low", outside[v]);
        }
    return count;
}

static void read_variable(ecf_solver *solver, int number, const ecf_box *box, double *values)
{
    const int outside = number - ECF_STORED_COUNT;
    if (outside < 0)
        ecf_solver_read_stored(solver, number, box, values);
    else
        ecf_solver_read_outside(solver, outside / ECF_VARIABLES, outside % ECF_VARIABLES, box,
                                values);
}

static void write_variable(ecf_solver *solver, int number, const ecf_box *box, const double *values)
{
    const int outside = number - ECF_STORED_COUNT;
    if (outside < 0)
        ecf_solver_write_stored(solver, number, box, values);
    else
        ecf_solver_write_outside(solver, outside / ECF_VARIABLES, outside % ECF_VARIABLES, box,
                                 values);
}

/* The checksum of the solver's state, which comes from `source` first unless that is NULL. */
static ecf_status pass_over_state(ecf_solver *solver, ecf_h5 *source, ecf_team *team,
                                  int64_t *checksum, ecf_error *error)
{
    const ecf_box whole = ecf_grid_box(&ecf_solver_spec_of(solver)->grid);
    ecf_grid_dataset variables[DATASETS_MAX];
    const size_t count = list_variables(solver, variables);

    double *const values = calloc(ecf_grid_largest_slab(variables, count, solver), sizeof *values);
    ecf_checksum sum = {0};
    for (const ecf_grid_dataset *v = variables; values && v < variables + count; ++v) {
        const ecf_slabs slabs = ecf_grid_dataset_extent(v, solver).slabs;
        for (int64_t index = 0; index < slabs.count; ++index) {
            const ecf_box slab = ecf_slab_at(&slabs, index);
            if (source) {
                const ecf_h5_selection part = ecf_grid_dataset_select(v, solver, &slab);
                ecf_h5_read(source, v->name, &part, values);
                write_variable(solver, v->first, &slab, values);
            } else {
                read_variable(solver, v->first, &slab, values);
            }
            ecf_checksum_box(&sum, v->first, &whole, &slab, values);
        }
    }
    *checksum = (int64_t)ecf_checksum_total(&sum, team);
    ecf_status status = values ? ECF_OK : ECF_FAIL_MEMORY(error);
    if (status == ECF_OK && source)
        status = ecf_h5_status(source, error);
    free(values);
    return ecf_team_agree(team, status, error);
}

/* ---- Writing -------------------------------------------------------------------------------- */

static void describe(ecf_h5 *file, const void *header)
{
    ecf_checkpoint_header_write(file, header);
}

ecf_status ecf_checkpoint_write(const char *path, const ecf_checkpoint_header *header,
                                ecf_solver *solver, ecf_team *team, ecf_error *error)
{
    ecf_checkpoint_header summed = *header;
    ECF_TRY(pass_over_state(solver, NULL, team, &summed.state_checksum, error));
    ecf_grid_dataset variables[DATASETS_MAX];
    const ecf_grid_file content = {.describe = describe,
                                   .context = &summed,
                                   .datasets = variables,
                                   .dataset_count = list_variables(solver, variables),
                                   .read = read_variable};
    return ecf_grid_file_write(path, &content, solver, team, error);
}

ecf_status ecf_checkpoint_rehearse(const char *path, ecf_solver *solver, ecf_team *team,
                                   ecf_error *error)
{
    ecf_grid_dataset variables[DATASETS_MAX];
    const ecf_grid_file content = {.datasets = variables,
                                   .dataset_count = list_variables(solver, variables),
                                   .read = read_variable};
    return ecf_grid_file_rehearse(path, &content, solver, team, error);
}

/* ---- Reading -------------------------------------------------------------------------------- */

ecf_status ecf_checkpoint_open(ecf_checkpoint *checkpoint, const char *path, ecf_error *error)
{
    *checkpoint = (ecf_checkpoint){0};
    ECF_TRY(ecf_h5_open(&checkpoint->file, path, error));
    const ecf_status status =
        ecf_checkpoint_header_read(&checkpoint->file, &checkpoint->header, error);
    if (status != ECF_OK)
        ecf_checkpoint_close(checkpoint);
    return status;
}

ecf_status ecf_checkpoint_restore(ecf_checkpoint *checkpoint, ecf_solver *solver, ecf_team *team,
                                  ecf_error *error)
{
    int64_t checksum;
    ECF_TRY(pass_over_state(solver, &checkpoint->file, team, &checksum, error));
    ecf_status intact = ECF_OK;
    if (checksum != checkpoint->header.state_checksum)
        intact =
            ECF_FAIL(error, ECF_INVALID, "'%s' is damaged: its fields do not match the checksum",
                     checkpoint->file.path);
    ECF_TRY(ecf_team_agree(team, intact, error));

    /* A release that kept no budget had no faces and no viscosity. Only dissipation made entropy.
     */
    ecf_progress progress = checkpoint->header.progress;
    if (checkpoint->header.lacks_budget &&
        ecf_solver_spec_of(solver)->dissipation != ECF_DISSIPATION_NONE)
        progress.budget.entropy_made = NAN;
    return ecf_solver_resume(solver, &progress, error);
}

void ecf_checkpoint_close(ecf_checkpoint *checkpoint)
{
    ecf_h5_close(&checkpoint->file, NULL);
    ecf_checkpoint_header_free(&checkpoint->header);
}
