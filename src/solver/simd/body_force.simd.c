/* A constant force f on each unit of volume: R_ρu += f and R_ρE += u·f. It makes no entropy. */
#include "solver/simd/term.h"

static bool applies(const ecf_solver_spec *spec)
{
    return spec->body_force != NULL;
}

/* Only the work is entered in the budget here, since the momentum is the same in every stage. */
static void finish(ecf_workspace *work, const row_event *event, row_rates rates)
{
    double *const power = ROW_OF(work->scratch.values);
    for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES) {
        vec sum = vset(0);
        for (int d = 0; d < work->layout->dims; d++) {
            const vec force = vset(work->spec->body_force[d]);
            add_to_rate(rates, 1 + d, i, force);
            sum = vfma(force, row_get(event->nodes, ROW_U + d, i), sum);
        }
        vstore(power + i, sum);
        if (work->spec->evolve == ECF_EVOLVE_ENERGY)
            add_to_rate(rates, 4, i, sum);
    }
    ecf_exact_sum *const given = &event->tally->budget[ECF_BUDGET_ENERGY];
    const double weight = event->pass->budget_weight;
    if (weight != 0)
        ECF_SIMD(ecf_sum_weighted)(work, given, power, line_of(work, event->j, event->k), weight);
}

const rhs_term ECF_SIMD(ecf_body_force) = {.applies = applies, .finish = finish};
