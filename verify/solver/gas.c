/* Whether the solver's gas is ours. One that reads T and writes T shows nothing of its gas in its
 * files, so the second gate takes p and h from the fluxes that it carries. */
#include "verify/gates/instruments/scales.h"
#include "verify/solver/job_run.h"

#include <math.h>

enum {
    PLATEAUS = 4,
    PLATEAU_CELLS = 48
};

/* Uniform states along x, joined by error functions that are flat to round-off at the middle of
 * each, and smooth enough for a spectral method. */
static ecf_status plateau_job(ecf_check *check, int64_t width, ecf_job *job, ecf_error *error)
{
    static const double shares[PLATEAUS][3] = {
        {0.3, 0.3, 0.9}, {0.7, 0.2, -0.5}, {0.6, 0.8, 0.6}, {0.2, 0.7, -0.8}}; /* ρ, T and u */
    const int64_t thin = check->outside->min_cells;
    ecf_rough_box box;
    *job = (ecf_job){.name = "plateaus",
                     .grid = {.dims = ecf_check_dims(check),
                              .cells = {PLATEAUS * width, thin, thin},
                              .length = {1, 0.01 * (double)thin, 0.01 * (double)thin}},
                     .steps = 1};
    ECF_TRY(ecf_job_allocate(check, job, error));
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    for (size_t i = 0; i < job->count; i++) {
        const int64_t along = (int64_t)i % job->grid.cells[0], k = along / width;
        const double next = (1 + erf(11.5 * ((double)(along % width) / (double)width - 0.5))) / 2;
        double at[3];
        for (int v = 0; v < 3; v++)
            at[v] = (1 - next) * shares[k][v] + next * shares[(k + 1) % PLATEAUS][v];
        const ecf_node node = {box.rho[0] + at[0] * (box.rho[1] - box.rho[0]),
                               {at[2] * box.speed},
                               box.T[0] + at[1] * (box.T[1] - box.T[0])};
        ECF_TRY(ecf_point_state_of(check->gas, &node, &job->initial[i], error));
    }
    job->dt = 0.1 * ecf_job_unit_step(job);
    check->setup.flow = job->name;
    return ECF_OK;
}

#define GAS_ADVICE                                                                                 \
    "Name the solver's gas with --fluid and --eos; a perfect gas is --eos perfect, with a fluid "  \
    "file for its own R and gamma."

/* ---- The states in its files ----------------------------------------------------------------- */

static void compare_motion(ecf_check *check, const ecf_job *job, const ecf_field_file *file)
{
    double gap = 0;
    for (size_t i = 0; i < job->count; i++) {
        const ecf_point_state *const given = &job->initial[i];
        gap = ecf_worst(gap, fabs(file->of[ECF_COLUMN_OF_RHO][i] / given->state.rho - 1) +
                                 fabs(file->of[ECF_COLUMN_OF_U][i] - given->u[0]) / given->state.c);
    }
    ecf_check_record(check, gap);
    ecf_check_explain(
        check, "rho and u come back changed by %.2g before any step could change them: %s", gap,
        gap < 1e-4 ? "write 17 digits, or give --accuracy for single precision"
                   : "the command must take the job's dt and steps, keep the rows in their order, "
                     "and write SI units");
}

/* Some solvers cannot take no step. So they take one short step, and two, and the line through the
 * results gives the start. That also takes out a leak, for the gate of conservation to name. */
static ecf_status fetch_unmoved(ecf_check *check, ecf_job job, ecf_field_file **file,
                                ecf_error *error)
{
    ecf_field_file *twice;
    job.dt *= 1e-5; /* leaves its square; a solver may take a far shorter step for a collapse */
    job.may_rest = true;
    ECF_TRY(ecf_job_fetch(check, &job, file, error));
    job.steps = 2;
    ECF_TRY(ecf_job_fetch(check, &job, &twice, error));
    for (int column = ECF_COLUMN_OF_RHO; column <= ECF_COLUMN_OF_E; column++) {
        double *const once = (*file)->of[column];
        for (size_t i = 0; once && twice->of[column] && i < job.count; i++)
            once[i] -= twice->of[column][i] - once[i];
    }
    return ECF_OK;
}

static ecf_status measure_states(ecf_check *check, ecf_error *error)
{
    ecf_outside *const outside = check->outside;
    ecf_job job;
    ecf_field_file *file;
    ECF_TRY(plateau_job(check, PLATEAU_CELLS, &job, error));
    ECF_TRY(fetch_unmoved(check, job, &file, error));
    compare_motion(check, &job, file);
    if (check->value > ecf_check_limit(check))
        return ECF_OK;
    for (ecf_field_column column = ECF_COLUMN_OF_T; column <= ECF_COLUMN_OF_E; column++)
        if (file->of[column] &&
            ecf_check_record(check, ecf_field_file_gap(file, column, job.initial, &outside->zero)))
            ecf_check_explain(check, "the solver's %s differs by %.2g from that of the gas %s%s",
                              ecf_field_column_name(column), check->value, check->gas_name,
                              check->value > ecf_check_limit(check) ? ".\n" GAS_ADVICE : "");
    if (check->value <= ecf_check_limit(check) &&
        fabs(outside->zero) > ecf_check_limit(check) * pow(job.initial->state.c, 2))
        ecf_check_cover(check, "The solver's e is ours plus %.9g J/kg, which was allowed for.",
                        outside->zero);
    return ECF_OK;
}

/* ---- The states in its fluxes ---------------------------------------------------------------- */

enum {
    MASS,
    MOMENTUM,
    ENERGY,
    CARRIED
};

static void flux_of(const ecf_point_state *at, double flux[CARRIED])
{
    flux[MASS] = at->state.rho * at->u[0];
    flux[MOMENTUM] = flux[MASS] * at->u[0] + at->state.p;
    flux[ENERGY] = flux[MASS] * (at->state.h + at->u[0] * at->u[0] / 2);
}

/* What a conservative scheme adds between the middles of two plateaus is the difference of their
 * fluxes, whatever its stencil and its integrator. The mass, which needs no gas, gives dt/h. */
static ecf_status find_gaps(ecf_check *check, int64_t width, double gaps[PLATEAUS][CARRIED],
                            ecf_error *error)
{
    static const int totals[CARRIED] = {ECF_TOTAL_MASS, ECF_TOTAL_MOMENTUM, ECF_TOTAL_ENERGY};
    ecf_job job;
    ecf_point_state *final;
    ECF_TRY(plateau_job(check, width, &job, error));
    ECF_TRY(ecf_job_run(check, &job, &final, error));
    const ecf_flow_scale scale = ecf_flow_scale_of(job.initial, job.count);
    for (int64_t k = 0; k < PLATEAUS; k++) {
        double added[CARRIED] = {0}, in[CARRIED], out[CARRIED];
        for (int64_t i = k * width; i < (k + 1) * width; i++) {
            double before[ECF_TOTALS], after[ECF_TOTALS];
            ecf_point_state_densities(&job.initial[i], before);
            ecf_point_state_densities(&final[i], after);
            for (int c = 0; c < CARRIED; c++)
                added[c] += after[totals[c]] - before[totals[c]];
        }
        flux_of(&job.initial[k * width], in);
        flux_of(&job.initial[(k + 1) % PLATEAUS * width], out);
        for (int c = 0; c < CARRIED; c++)
            gaps[k][c] = (added[c] / added[MASS] * (in[MASS] - out[MASS]) - (in[c] - out[c])) /
                         (scale.rho * pow(scale.speed, c + 1));
    }
    return ECF_OK;
}

/* Another gas leaves the same gap on any grid. A leak, or a form that is not conservative, does
 * not, and is for the gate of conservation to name. */
static ecf_status measure_fluxes(ecf_check *check, ecf_error *error)
{
    double coarse[PLATEAUS][CARRIED], fine[PLATEAUS][CARRIED], uncertainty = 0;
    ECF_TRY(find_gaps(check, PLATEAU_CELLS, coarse, error));
    ECF_TRY(find_gaps(check, 2 * (int64_t)PLATEAU_CELLS, fine, error));
    for (int k = 0; k < PLATEAUS; k++)
        for (int c = MOMENTUM; c < CARRIED; c++)
            uncertainty = ecf_worst(uncertainty, 3 * fabs(coarse[k][c] - fine[k][c]));
    for (int k = 0; k < PLATEAUS; k++)
        for (int c = MOMENTUM; c < CARRIED; c++)
            if (ecf_check_record(check, ecf_worst(fabs(fine[k][c]) - uncertainty, 0)))
                ecf_check_explain(check,
                                  "between uniform states, the flux of %s differs by %.2g from "
                                  "that of the gas %s%s",
                                  c == MOMENTUM ? "momentum" : "energy", fine[k][c],
                                  check->gas_name,
                                  check->value > ecf_check_limit(check)
                                      ? ":\nthe solver has another gas, or a term of that flux is "
                                        "wrong.\n" GAS_ADVICE
                                      : "");
    if (uncertainty > 10 * ecf_check_limit(check))
        ecf_check_cover(check, "The gas in the fluxes could be compared only to %.1g.",
                        uncertainty);
    return ECF_OK;
}

static const ecf_gate gates[] = {
    {
        .name = "states",
        .quantity = "gap between the states that the solver starts from and ours",
        .measure = measure_states,
        .limit = 1e-11,
        .inexact = {10, 1},
        .reason = "The round-off of another way to write the gas, and to invert it. The zero of e "
                  "is free.",
    },
    {
        .name = "fluxes",
        .quantity = "gap between the pressure and enthalpy that the fluxes carry and ours",
        .measure = measure_fluxes,
        .limit = 1e-10,
        .inexact = {100, 1},
        .reason = "The round-off of a sum over 100 nodes, divided by a CFL number of 0.1.",
    },
};

const ecf_gate_group ecf_outside_gas_gates = {
    .name = "gas",
    .title = "The solver's gas",
    ECF_GATES(gates),
    .defaults = &(const ecf_gate){.variants = ECF_FIRST_DIMS, .takes = ECF_ANY_GAS},
};
