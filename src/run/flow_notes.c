#include "run/flow_notes.h"

#include "mpi/collective.h"
#include "transport/transport.h"

#include <inttypes.h>
#include <math.h>

/* Above what the exact solutions' root finders and integrators leave. */
#define ROUND_OFF 1e-10

/* By this much the growth of the spacing may depart from the mean of its neighbours'. With tanh at
 * B = 2 on 17 nodes it departs by 0.02. */
#define KINK 0.05

static void note_walls(const ecf_run_state *run)
{
    const double change = ecf_team_largest(run->team, ecf_solver_wall_adjustment(run->solver));
    if (change > ROUND_OFF)
        ecf_run_notice(run,
                       "the initial state did not meet the walls, so their nodes were set to the "
                       "walls' values, at the same density. The largest change of u/sqrt(RT), or "
                       "relative one of T, was %.2g",
                       change);
}

static double growth_at(const double *x, int64_t i)
{
    return log((x[i + 1] - x[i]) / (x[i] - x[i - 1]));
}

static void note_kink(const ecf_run_state *run, int d)
{
    const double *const x = run->setup->nodes[d].x;
    double sharpest = KINK;
    int64_t node = 0;
    for (int64_t i = 2; i + 2 < run->setup->nodes[d].count; i++) {
        const double kink = fabs(growth_at(x, i) - (growth_at(x, i - 1) + growth_at(x, i + 1)) / 2);
        if (kink > sharpest) {
            sharpest = kink;
            node = i;
        }
    }
    if (node > 0)
        ecf_run_notice(run,
                       "the spacing has a kink at %c = %g, which costs order: the scheme has its "
                       "order only where the spacing varies smoothly",
                       'x' + d, x[node]);
}

/* The fields of a file bring their own box. */
static void note_span(const ecf_run_state *run, int d)
{
    const ecf_flow *const flow = run->setup->flow;
    const ecf_coordinates *const nodes = &run->setup->nodes[d];
    const double first = nodes->x[0], last = nodes->x[nodes->count - 1];
    const double low = flow->origin[d], high = low + flow->length[d];
    if (!*run->setup->settings.initial &&
        fmax(fabs(first - low), fabs(last - high)) > 1e-12 * flow->length[d])
        ecf_run_notice(
            run,
            "the nodes put the faces of %c at %.15g and %.15g m, where the case has them at "
            "%.15g and %.15g m",
            'x' + d, first, last, low, high);
}

/* With a file of fields the case's typical state may be far from theirs. */
static void note_scales(const ecf_run_state *run)
{
    const ecf_flow_scales *const scales = &run->setup->scales;
    if (!*run->setup->settings.initial || !(scales->length > 0))
        return;
    double viscosity, conductivity;
    ecf_transport_evaluate(run->setup->transport, 1, &scales->state.rho, &scales->state.T,
                           &viscosity, &conductivity);
    ecf_run_notice(
        run,
        "the Reynolds and Prandtl numbers refer to the parameters of the case %s, not to "
        "the file: %g kg/m3, %g K, %g m/s and %g m. There the viscosity is %g Pa s and "
        "the conductivity %g W/(m K)",
        run->setup->settings.case_name, scales->state.rho, scales->state.T, scales->speed,
        scales->length, viscosity, conductivity);
}

void ecf_run_note_flow(const ecf_run_state *run)
{
    const ecf_flow *const flow = run->setup->flow;
    note_walls(run);
    for (int d = 0; d < flow->dims; d++)
        if (run->setup->nodes[d].x) {
            note_span(run, d);
            note_kink(run, d);
        }
    note_scales(run);
    if (flow->definition->exact && !flow->exact && !*run->setup->settings.initial)
        ecf_run_notice(run, "as it is set up, %s has no exact solution, so no error is reported",
                       flow->definition->name);
}

void ecf_run_note_fallback(const ecf_run_state *run)
{
    const ecf_run_result *const result = run->result;
    ecf_string notice = {""};
    if (result->retaken_steps > 0)
        notice =
            ecf_format("%" PRId64 " of %" PRId64 " steps failed and %s taken again, at first "
                       "order beside the nodes that failed, and shorter if that was not enough",
                       result->retaken_steps, ecf_solver_progress(run->solver)->steps,
                       result->retaken_steps == 1 ? "was" : "were");
    const double stable = ecf_solver_stable_cfl(run->solver);
    if (result->retaken_steps > 0 && run->setup->settings.cfl > stable)
        ecf_append(&notice, "; the likely cause is a CFL number above the stable %.2f", stable);
    if (result->mixture_nodes > 0)
        ecf_append(&notice,
                   "%sthe most nodes under the saturation dome at once was %" PRId64 ", and %s",
                   *notice.text ? "; " : "", result->mixture_nodes,
                   result->mixture_share > 0 ? ecf_mixture_warning(result->mixture_share).text
                                             : "none is left there");
    if (*notice.text)
        ecf_run_notice(run, "%s", notice.text);
}
