#include "cases/shocks.h"

#include "base/error.h"

ecf_status ecf_flow_collide(const ecf_flow *flow, const ecf_state *state, double speed,
                            ecf_riemann *solution, ecf_error *error)
{
    return ecf_riemann_solve(flow->gas, flow->accuracy, (const ecf_state[]){*state, *state},
                             (const double[]){speed, -speed}, solution, error);
}

/* The right half of a collision, seen from its undisturbed gas. */
ecf_status ecf_flow_drive_shock(const ecf_flow *flow, const ecf_state *ahead, double speed,
                                ecf_knot *behind, ecf_error *error)
{
    ecf_riemann collision;
    ECF_TRY(ecf_flow_collide(flow, ahead, speed, &collision, error));
    const ecf_riemann_side *const wave = &collision.sides[ECF_RIGHT];
    if (wave->count != 1 || !wave->pieces[0].shock)
        return ECF_FAIL(error, ECF_INVALID,
                        "at this state and strength the wave is not a single shock, but: %s",
                        ecf_riemann_wave_name(wave).text);
    *behind = (ecf_knot){wave->star.state, speed, wave->undisturbed.speed + speed};
    return ECF_OK;
}

size_t ecf_wave_edges(const ecf_riemann_side *side, double origin, double time, double *positions)
{
    for (size_t i = 0; i < side->count; i++) {
        positions[2 * i] = origin + time * side->pieces[i].knots[0].speed;
        positions[2 * i + 1] = origin + time * side->pieces[i].knots[ECF_FAN_KNOTS - 1].speed;
    }
    return 2 * side->count;
}
