/* One of the two acoustic waves of a Riemann problem: the fans and shocks that take a gas from an
 * undisturbed state to another pressure. It is thermodynamics alone, and knows no velocity. */
#ifndef ECF_CASES_RIEMANN_WAVE_H
#define ECF_CASES_RIEMANN_WAVE_H

#include "thermo/gas.h"

enum {
    ECF_WAVE_PIECES_MAX = 8 /* a van der Waals gas needs three */
};

/* An elementary wave. A composite wave has several. */
typedef struct {
    bool shock;              /* or else a fan */
    ecf_state ahead, behind; /* the gas passes from the first to the second */
    ecf_state inflection;    /* of the isentrope of a fan that a shock follows */
} ecf_piece;

typedef struct {
    const ecf_gas *gas;
    double accuracy; /* of the gas's values, if it is a table; otherwise zero */
    ecf_state start;
    size_t count;
    ecf_piece pieces[ECF_WAVE_PIECES_MAX]; /* from the undisturbed side inwards */
} ecf_wave;

/* The state behind the whole wave. */
const ecf_state *ecf_wave_end(const ecf_wave *wave);

/* The mass that crosses a shock, per area and time. */
double ecf_shock_mass_flux(const ecf_state *ahead, const ecf_state *behind);

/* Makes the wave that ends at pressure p. `traced` starts as a wave with no pieces, and keeps the
 * wave curve so far for the next call; the result does not depend on it. After a failure it is the
 * last wave that could be made. */
ecf_status ecf_wave_reach(ecf_wave *traced, double p, ecf_wave *wave, ecf_error *error);

#endif
