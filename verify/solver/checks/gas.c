/* Whether the solver's gas is ours. One that reads T and writes T shows nothing of its gas in its
 * files, so the second gate takes p and h from the fluxes that it carries. */
#include "verify/gates/instruments/scales.h"
#include "verify/solver/checks/transport.h"
#include "verify/solver/job_run.h"

#include <math.h>
#include <string.h>

enum {
    PLATEAUS = 4,
    PLATEAU_CELLS = 48
};

/* The plateau at which the ramp that holds a point starts. A point at a plateau's middle may go to
 * either side, for nothing changes there. */
static int ramp_of(const ecf_job *job, size_t point)
{
    return (int)fmin(fmax(PLATEAUS * job->x[point][0], 0), PLATEAUS - 1);
}

static ecf_status plateau_state(ecf_check *check, const ecf_rough_box *box, int ramp,
                                double share_of_next, ecf_point_state *state, ecf_error *error)
{
    static const double shares[PLATEAUS][3] = {
        {0.3, 0.3, 0.9}, {0.7, 0.2, -0.5}, {0.6, 0.8, 0.6}, {0.2, 0.7, -0.8}}; /* ρ, T and u */
    double at[3];
    for (int v = 0; v < 3; v++)
        at[v] = (1 - share_of_next) * shares[ramp][v] +
                share_of_next * shares[(ramp + 1) % PLATEAUS][v];
    const ecf_node node = {box->rho[0] + at[0] * (box->rho[1] - box->rho[0]),
                           {at[2] * box->speed},
                           box->T[0] + at[1] * (box->T[1] - box->T[0])};
    return ecf_point_state_of(check->gas, &node, state, error);
}

/* Uniform states along x, joined by error functions that are flat to round-off at the middle of
 * each, and smooth enough for a spectral method. */
static ecf_status plateau_job(ecf_check *check, int64_t width, ecf_job *job, ecf_error *error)
{
    const int64_t thin = check->outside->min_cells;
    ecf_rough_box box;
    *job = (ecf_job){.name = "plateaus",
                     .grid = {.dims = ecf_check_dims(check),
                              .cells = {PLATEAUS * width, thin, thin},
                              .length = {1, 0.01 * (double)thin, 0.01 * (double)thin}},
                     .steps = 1};
    ECF_TRY(ecf_job_place(check, job, error));
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    for (size_t i = 0; i < job->count; i++) {
        const int ramp = ramp_of(job, i);
        const double next = (1 + erf(11.5 * (PLATEAUS * job->x[i][0] - ramp - 0.5))) / 2;
        ECF_TRY(plateau_state(check, &box, ramp, next, &job->initial[i], error));
    }
    job->dt = 0.1 * ecf_job_unit_step(job);
    check->setup.flow = job->name;
    return ECF_OK;
}

/* What to do about a gas that differs by this much, or nothing if that is within the limit. */
static ecf_string advice(const ecf_check *check, double gap)
{
    static const char *const cubics[] = {"vdw", "srk", "pr", "pr-paper"};
    ecf_string text = {""};
    if (gap <= ecf_check_limit(check))
        return text;
    if (gap < 1e-6)
        ecf_append(&text,
                   "\nIf it has a table, or an iteration that stops early, give --accuracy.");
    for (size_t i = 0; i < ECF_COUNT(cubics); i++)
        if (strcmp(check->gas->eos, cubics[i]) == 0)
            ecf_append(&text, "\n%s: give the solver's as omega_a and omega_b in a fluid file.",
                       gap < 1e-3 ? "A cubic's rounded constants, such as 0.45724 and 0.07780, "
                                    "leave so small a gap"
                                  : "A cubic's constants may be rounded too");
    return ecf_format("%s\nName the solver's gas with --fluid and --eos, and give its own "
                      "constants and cp in the fluid file%s",
                      text.text, *text.text ? "." : "; a perfect gas is --eos perfect.");
}

/* ---- The states in its files ----------------------------------------------------------------- */

static double motion_of(const ecf_job *job, const ecf_field_file *file)
{
    double gap = 0;
    for (size_t i = 0; i < job->count; i++) {
        const ecf_point_state *const given = &job->initial[i];
        gap = ecf_worst(gap, fabs(file->of[ECF_COLUMN_OF_RHO][i] / given->state.rho - 1) +
                                 fabs(file->of[ECF_COLUMN_OF_U][i] - given->u[0]) / given->state.c);
    }
    return gap;
}

/* What a filter does to the state depends on the number of steps, however short they are. What
 * rounding does hardly depends on it. */
static ecf_status explain_motion(ecf_check *check, ecf_job job, double gap, ecf_error *error)
{
    ecf_field_file *once, *often;
    ECF_TRY(ecf_job_fetch(check, &job, &once, error));
    for (int k = 0; k < 6; k++)
        ecf_job_halve_step(&job);
    ECF_TRY(ecf_job_fetch(check, &job, &often, error));
    double added = 0;
    for (size_t i = 0; i < job.count; i++)
        added =
            fmax(added, fabs(often->of[ECF_COLUMN_OF_RHO][i] / once->of[ECF_COLUMN_OF_RHO][i] - 1));
    const bool is_small = gap < 1e-4;
    ecf_check_explain(
        check, "rho and u come back changed by %.2g before any step could change them: %s", gap,
        added > (is_small ? 10 : 3) * gap
            ? "each step changes them, however short it is.\nA filter once a step does that, and "
              "so does the flux of Lax and Friedrichs. It does not vanish with the step, so no "
              "rate or order can be measured: scale its strength with the CFL number, or turn it "
              "off."
        : is_small ? "write 17 digits, or give --accuracy for single precision"
                   : "the command must take the job's dt and steps, keep the rows in their order, "
                     "and write SI units");
    return ECF_OK;
}

/* Some solvers cannot take no step. So they take one short step, and two, and the line through the
 * results gives the start. That also takes out a leak, for the gate of conservation to name. */
static ecf_status fetch_unmoved(ecf_check *check, ecf_job job, ecf_field_file **file,
                                ecf_error *error)
{
    ecf_field_file *twice;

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
    job.dt *= 1e-5; /* leaves its square; a solver may take a far shorter step for a collapse */
    job.may_rest = true;
    ECF_TRY(fetch_unmoved(check, job, &file, error));
    ecf_check_record(check, motion_of(&job, file));
    if (check->value > ecf_check_limit(check))
        return explain_motion(check, job, check->value, error);
    ecf_check_explain(check, "rho and u come back within %.2g", check->value);
    for (ecf_field_column column = ECF_COLUMN_OF_T; column <= ECF_COLUMN_OF_E; column++)
        if (file->of[column] &&
            ecf_check_record(check, ecf_field_file_gap(file, column, job.initial, &outside->zero)))
            ecf_check_explain(check, "the solver's %s differs by %.2g from that of the gas %s%s",
                              ecf_field_column_name(column), check->value, check->gas_name,
                              advice(check, check->value).text);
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
    double sums[PLATEAUS][CARRIED] = {0};
    for (size_t i = 0; i < job.count; i++) {
        double before[ECF_TOTALS], after[ECF_TOTALS];
        ecf_point_state_densities(&job.initial[i], before);
        ecf_point_state_densities(&final[i], after);
        for (int c = 0; c < CARRIED; c++)
            sums[ramp_of(&job, i)][c] += job.weights[i] * (after[totals[c]] - before[totals[c]]);
    }
    ecf_rough_box box;
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    for (int k = 0; k < PLATEAUS; k++) {
        const double *const added = sums[k];
        double in[CARRIED], out[CARRIED];
        ecf_point_state ends[2];
        for (int end = 0; end < 2; end++)
            ECF_TRY(plateau_state(check, &box, k, end, &ends[end], error));
        flux_of(&ends[0], in);
        flux_of(&ends[1], out);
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
    const bool is_coarse = uncertainty > ecf_check_limit(check);
    if (is_coarse)
        check->limit = uncertainty;
    for (int k = 0; k < PLATEAUS; k++)
        for (int c = MOMENTUM; c < CARRIED; c++)
            if (ecf_check_record(check, fabs(fine[k][c])))
                ecf_check_explain(
                    check,
                    "between uniform states, the flux of %s differs by %.2g from "
                    "that of the gas %s%s%s",
                    c == MOMENTUM ? "momentum" : "energy", fine[k][c], check->gas_name,
                    check->value > ecf_check_limit(check)
                        ? ":\nthe solver has another gas, or a term of that flux is wrong."
                        : "",
                    advice(check, check->value).text);
    if (is_coarse)
        ecf_check_cover(check,
                        "The gas in the fluxes could be compared only to %.1g: the totals between "
                        "uniform states change with the grid.",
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
        .inexact = {1000, 1},
        .reason = "The round-off of a sum over 100 nodes, divided by a CFL number of 0.1. If the "
                  "gap changes with the grid, the limit is three times that change.",
    },
    {
        .name = "transport",
        .quantity = "gap between the viscosity and conductivity that damp its waves and the law's",
        .measure = ecf_measure_outside_transport,
        .claims = ECF_SOLVER_VISCOUS,
        .limit = 1e-6,
        .inexact = {6, 0.4},
        .reason = "The law's curvature leaves the square of the waves' amplitude, about 1e-7. An "
                  "irregular mesh, an extreme Prandtl number or a far zero of e leave more, and "
                  "raise the limit by as much, up to 0.02.",
    },
};

const ecf_gate_group ecf_outside_gas_gates = {
    .name = "gas",
    .title = "The solver's gas",
    .unwaivable = true,
    ECF_GATES(gates),
    .defaults = &(const ecf_gate){.variants = ECF_FIRST_DIMS, .takes = ECF_ANY_GAS},
};
