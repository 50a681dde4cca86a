#include "verify/fields/totals.h"

#include <math.h>

enum {
    INSTANTS = 256 /* one is exact until a wave reaches an end */
};

/* The mean over time of the exact flux along x at one end of a tube. */
static ecf_status mean_flux(const ecf_flow *flow, double x, double time, double flux[ECF_TOTALS],
                            ecf_error *error)
{
    for (int n = 0; n < INSTANTS; n++) {
        ecf_point_state at;
        double densities[ECF_TOTALS];
        ECF_TRY(ecf_point_state_exact(flow, (const double[3]){x}, (const double[3]){0},
                                      time * (n + 0.5) / INSTANTS, &at, error));
        ecf_point_state_densities(&at, densities);
        for (int k = 0; k < ECF_TOTALS; k++)
            flux[k] += densities[k] * at.u[0] / INSTANTS;
        flux[ECF_TOTAL_MOMENTUM] += at.state.p / INSTANTS;
        flux[ECF_TOTAL_ENERGY] += at.state.p * at.u[0] / INSTANTS;
    }
    return ECF_OK;
}

/* No mass crosses a wall. Pressure pushes on every face, a no-slip wall drags, and it passes energy
 * unless it is adiabatic and at rest. */
static void forget_what_crosses(const ecf_flow *flow, double change[ECF_TOTALS])
{
    for (int d = 0; d < flow->dims; d++)
        for (int side = 0; side < 2; side++) {
            const ecf_face *const face = &flow->boundaries.face[d][side];
            if (face->kind == ECF_PERIODIC)
                continue;
            const bool passes_all = face->kind == ECF_OPEN || flow->has_source;
            const bool moves =
                face->velocity[0] != 0 || face->velocity[1] != 0 || face->velocity[2] != 0;
            for (int k = 0; k < 3; k++)
                if (passes_all || k == d || face->kind == ECF_WALL)
                    change[ECF_TOTAL_MOMENTUM + k] = NAN;
            if (passes_all || (face->kind == ECF_WALL && (moves || face->temperature > 0)))
                change[ECF_TOTAL_ENERGY] = change[ECF_TOTAL_ENTROPY] = NAN;
            if (passes_all)
                change[ECF_TOTAL_MASS] = NAN;
        }
}

ecf_status ecf_totals_net(const ecf_flow *flow, const ecf_field_box *box, double time,
                          const ecf_point_state *initial, size_t count, double change[ECF_TOTALS],
                          ecf_error *error)
{
    for (int d = 0; d < 3; d++)
        if (flow->body_force[d] != 0)
            change[ECF_TOTAL_MOMENTUM + d] = change[ECF_TOTAL_ENERGY] = NAN;
    const bool is_tube = box->kind[0] != ECF_SIDE_PERIODIC && (flow->dims == 1 || flow->mirrored) &&
                         flow->exact && time <= flow->exact_until && !flow->transport &&
                         !flow->has_source;
    if (!is_tube) {
        forget_what_crosses(flow, change);
        for (int k = 0; k < ECF_TOTALS && flow->mirrored; k++)
            change[k] = NAN;
        return ECF_OK;
    }
    double in[ECF_TOTALS] = {0}, out[ECF_TOTALS] = {0}, scales[ECF_TOTALS];
    ECF_TRY(mean_flux(flow, box->low[0], time, in, error));
    ECF_TRY(mean_flux(flow, box->low[0] + box->length[0], time, out, error));
    ecf_totals_scales(initial, count, scales);
    for (int k = 0; k < ECF_TOTALS; k++)
        change[k] -= time * (in[k] - out[k]) / box->length[0] / scales[k];
    return ECF_OK;
}
