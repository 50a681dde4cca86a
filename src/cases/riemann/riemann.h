/* The exact solution of the Riemann problem, for any gas in one phase. */
#ifndef ECF_CASES_RIEMANN_RIEMANN_H
#define ECF_CASES_RIEMANN_RIEMANN_H

#include "cases/riemann/wave.h"

enum {
    ECF_LEFT,
    ECF_RIGHT
};

enum {
    ECF_FAN_KNOTS = 17
};

/* A state with its velocity, and the speed x/t at which it is found. */
typedef struct {
    ecf_state state;
    double u, speed;
} ecf_knot;

/* A fan or a shock, with its velocities. A fan is tabulated at knots that are evenly spaced in
 * ln ρ. A shock has only the first and the last. */
typedef struct {
    bool shock;
    ecf_knot knots[ECF_FAN_KNOTS];
} ecf_moving_piece;

typedef struct {
    ecf_knot undisturbed; /* its speed is that of the wave's front */
    ecf_knot star;        /* its speed is that of the contact */
    size_t count;         /* zero for a wave of no strength */
    ecf_moving_piece pieces[ECF_WAVE_PIECES_MAX];
} ecf_riemann_side;

typedef enum {
    ECF_RIEMANN_SOLVED,
    ECF_RIEMANN_TWO_PHASES, /* a given state or a wave lies under the saturation dome */
    ECF_RIEMANN_VACUUM,
    ECF_RIEMANN_OUT_OF_RANGE /* a wave leaves the states that the gas describes */
} ecf_riemann_refusal;

/* Plain data. The gas must outlive it. */
typedef struct {
    const ecf_gas *gas;
    ecf_riemann_side sides[2];
    ecf_riemann_refusal refusal; /* why ecf_riemann_solve failed, if it did */
} ecf_riemann;

/* `accuracy` is that of the gas's values if it is a table, and otherwise zero. Refuses a vacuum,
 * and a solution of which any part is metastable or unstable. A liquid that has no vapour may
 * end under tension, but the given pressures must be positive. */
ecf_status ecf_riemann_solve(const ecf_gas *gas, double accuracy, const ecf_state states[2],
                             const double velocities[2], ecf_riemann *solution, ecf_error *error);

/* The solution at x/t = speed, which may be infinite. A jump itself has the state to its right. */
ecf_status ecf_riemann_sample(const ecf_riemann *solution, double speed, ecf_node *node,
                              ecf_error *error);

/* "fan", "shock+fan" and so on, from the undisturbed side inwards, or "none". */
typedef struct {
    char text[6 * ECF_WAVE_PIECES_MAX];
} ecf_wave_name;

ecf_wave_name ecf_riemann_wave_name(const ecf_riemann_side *side);

#endif
