/* Pictures of a profile that ecf_measure_profile took, over its exact solution. */
#ifndef ECF_STUDIES_PROFILES_H
#define ECF_STUDIES_PROFILES_H

#include "verify/studies/plots.h"

typedef enum {
    ECF_PROFILE_RHO,
    ECF_PROFILE_U,
    ECF_PROFILE_P,
    ECF_PROFILE_T,
    ECF_PROFILE_COUNT,
    ECF_PROFILE_LOG_RHO = ECF_PROFILE_COUNT /* the first again, on a logarithmic axis */
} ecf_profile_quantity;

/* A panel along the profile, with the exact solution at the end of this run if it has one. */
void ecf_profile_panel(ecf_figure *figure, const char *title, const ecf_result *result,
                       ecf_profile_quantity quantity);

/* `look` gives the label, flux and dashes. */
void ecf_plot_profile(ecf_figure *figure, const ecf_result *result, ecf_profile_quantity quantity,
                      ecf_series look);

/* The total variation of p over the exact one, less 1. A profile that is smeared but monotone
 * between its plateaus gives 0, and each wiggle adds to it. NaN unless the run finished. */
double ecf_profile_ringing(const ecf_result *result);

#endif
