/* What the cases with shocks take from the Riemann problem. */
#ifndef ECF_CASES_SHOCKS_H
#define ECF_CASES_SHOCKS_H

#include "cases/case.h"

/* Two streams of one state that meet head on, each at `speed`. Each half is also the flow against a
 * wall. */
ecf_status ecf_flow_collide(const ecf_flow *flow, const ecf_state *state, double speed,
                            ecf_riemann *solution, ecf_error *error);

/* The shock that a piston at `speed` drives along x into gas at rest: the state behind it, and its
 * own speed. Refuses a wave that is not a single shock. */
ecf_status ecf_flow_drive_shock(const ecf_flow *flow, const ecf_state *ahead, double speed,
                                ecf_knot *behind, ecf_error *error);

/* Where a wave that started at `origin` jumps or has a kink, `time` later. Returns their count,
 * which is at most 2 ECF_WAVE_PIECES_MAX. */
size_t ecf_wave_edges(const ecf_riemann_side *side, double origin, double time, double *positions);

#endif
