#include "run/sample.h"

#include <math.h>

static ecf_status add_wall_loads(ecf_solver *solver, ecf_sample *sample, ecf_error *error)
{
    if (!ecf_geometry_has(ecf_solver_geometry(solver), ECF_WALL))
        return ECF_OK;
    ecf_wall_load loads[3][2];
    ECF_TRY(ecf_solver_wall_loads(solver, loads, error));
    for (int d = 0; d < 3; d++)
        for (int side = 0; side < 2; side++) {
            sample->shear[d][side] = loads[d][side].shear[d == 0 ? 1 : 0];
            sample->heat[d][side] = loads[d][side].heat;
        }
    return ECF_OK;
}

ecf_status ecf_run_sample(ecf_run_state *run, ecf_sample *sample, ecf_error *error)
{
    const ecf_progress *const progress = ecf_solver_progress(run->solver);
    ecf_diagnostics now;
    ECF_TRY(ecf_solver_diagnose(run->solver, &now, error));
    *sample =
        (ecf_sample){.step = now.steps,
                     .time = now.time,
                     .dt = progress->dt,
                     .gamma = progress->gamma,
                     .entropy_drift = now.entropy_drift,
                     .mass_drift = now.mass_drift,
                     .momentum_drift = now.momentum_drift,
                     .energy_drift = now.energy_drift,
                     .kinetic_energy = now.kinetic_energy,
                     .temperature_rms = now.temperature_rms,
                     .density_rms = now.density_rms,
                     .pressure_rms = now.pressure_rms,
                     .switched_share = now.switched_share,
                     .entropy_produced = now.entropy_produced,
                     .entropy_crossed = progress->budget.entropy / fabs(progress->baseline.entropy),
                     .entropy_residual = now.entropy_residual,
                     .enstrophy = now.enstrophy};
    run->result->retaken_steps = now.retaken_steps;
    run->result->mixture_nodes = now.mixture_nodes;
    run->result->mixture_share = now.mixture_share;
    return add_wall_loads(run->solver, sample, error);
}
