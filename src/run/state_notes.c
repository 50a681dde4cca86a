#include "run/state_notes.h"

#include "mpi/collective.h"
#include "solver/solver.h"
#include "store/slabs.h"
#include "thermo/saturation.h"

#include <math.h>
#include <stdlib.h>

enum {
    DOME_POINTS = 33
};

/* Finding the dome at each node would cost more than the run. A table of it picks the node that is
 * deepest under it, and that one is judged exactly. */
typedef struct {
    int count;
    double lowest_T, step;
    ecf_saturation at[DOME_POINTS];
} dome_table;

static dome_table dome_between(const ecf_gas *gas, const double T[2])
{
    const double top = fmax(T[0], fmin(T[1], 1.2 * gas->critical_temperature));
    dome_table dome = {.lowest_T = T[0], .step = fmax(top - T[0], 1e-9 * top) / (DOME_POINTS - 1)};
    while (dome.count < DOME_POINTS &&
           ecf_gas_saturation(gas, T[0] + dome.count * dome.step, &dome.at[dome.count]))
        dome.count++;
    return dome;
}

/* Positive under the dome. */
static double depth_of(const dome_table *dome, double rho, double T)
{
    const double place = fmax(0, (T - dome->lowest_T) / dome->step);
    if (!(place < dome->count))
        return -INFINITY;
    const int i = (int)place;
    const ecf_saturation *const a = &dome->at[i], *const b = i + 1 < dome->count ? a + 1 : a;
    const double vapour = a->vapour_density + (place - i) * (b->vapour_density - a->vapour_density);
    const double liquid = a->liquid_density + (place - i) * (b->liquid_density - a->liquid_density);
    return fmin(rho / vapour, liquid / rho) - 1;
}

typedef struct {
    double highest_p;
    double depth, rho, T; /* of the deepest node */
} extremes;

/* With no memory the notes are left out, and the run goes on. */
static extremes survey(ecf_solver *solver, const dome_table *dome)
{
    extremes found = {-INFINITY, -INFINITY, 0, 0};
    const ecf_box box = ecf_solver_box(solver);
    const ecf_slabs slabs = ecf_slabs_of(&box);
    double *const p = malloc(3 * slabs.largest * sizeof *p);
    for (int64_t s = 0; p && s < slabs.count; s++) {
        const ecf_box slab = ecf_slab_at(&slabs, s);
        double *const rho = p + slabs.largest, *const T = rho + slabs.largest;
        ecf_solver_read_box(solver, ECF_FIELD_P, &slab, p);
        bool may_be_metastable = dome && dome->count > 0;
        for (int64_t i = 0; i < ecf_box_nodes(&slab); i++) {
            found.highest_p = fmax(found.highest_p, p[i]);
            may_be_metastable |= dome && p[i] <= 0;
        }
        if (!may_be_metastable)
            continue;
        ecf_solver_read_box(solver, ECF_FIELD_RHO, &slab, rho);
        ecf_solver_read_box(solver, ECF_FIELD_T, &slab, T);
        for (int64_t i = 0; i < ecf_box_nodes(&slab); i++) {
            const double depth = p[i] <= 0 ? 1e3 - p[i] : depth_of(dome, rho[i], T[i]);
            if (depth > found.depth)
                found = (extremes){found.highest_p, depth, rho[i], T[i]};
        }
    }
    free(p);
    return found;
}

static void tell_of_pressure(ecf_run_state *run, double highest)
{
    char notice[sizeof(ecf_string)];
    run->told_of_pressure = ecf_gas_pressure_notice(
        run->setup->gas, ecf_team_largest(run->team, highest), notice, sizeof notice);
    if (run->told_of_pressure)
        ecf_run_notice(run, "%s", notice);
}

ecf_status ecf_run_note_first_state(ecf_run_state *run, ecf_error *error)
{
    double range[2];
    ECF_TRY(ecf_solver_temperature_range(run->solver, range, error));
    const dome_table dome = dome_between(run->setup->gas, range);
    const extremes own = survey(run->solver, &dome);
    tell_of_pressure(run, own.highest_p);

    const bool is_deepest = own.depth == ecf_team_largest(run->team, own.depth);
    const double rho = ecf_team_largest(run->team, is_deepest ? own.rho : 0);
    const double T = ecf_team_largest(run->team, is_deepest && own.rho == rho ? own.T : 0);
    char notice[sizeof(ecf_string)];
    if (rho > 0 && ecf_gas_metastable_notice(run->setup->gas, rho, T, notice, sizeof notice))
        ecf_run_notice(run, "at the start, %s", notice);
    return ECF_OK;
}

void ecf_run_note_last_state(ecf_run_state *run)
{
    if (!run->told_of_pressure && isfinite(run->setup->gas->fit_max_pressure))
        tell_of_pressure(run, survey(run->solver, NULL).highest_p);
}
