/* Where the error of a solver's viscous rate lies, for the page and in words. */
#ifndef ECF_VERIFY_SOLVER_VISCOUS_PICTURE_H
#define ECF_VERIFY_SOLVER_VISCOUS_PICTURE_H

#include "verify/solver/viscosity.h"

/* Fills the check's profiles: the worst component of the force, and the rate of energy, along a
 * line through the worst point; and the mean error of each slab across that line. Gives a sentence,
 * after a line break, if the error gathers in one slab, and otherwise nothing. */
ecf_string ecf_draw_viscous_rates(ecf_check *check, const ecf_job *job, ecf_rate *found,
                                  ecf_rate *exact);

#endif
