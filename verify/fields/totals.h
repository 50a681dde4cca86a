/* How well a file has kept mass, momentum and energy. */
#ifndef ECF_VERIFY_FIELDS_TOTALS_H
#define ECF_VERIFY_FIELDS_TOTALS_H

#include "verify/fields/box.h"
#include "verify/fields/point_state.h"

/* Corrects the result of ecf_totals_change for what has crossed the sides of the box since the
 * `initial` states, so that a conservative scheme leaves round-off. A total becomes NaN where only
 * the solver knows that, as for the heat through a wall. */
ecf_status ecf_totals_net(const ecf_flow *flow, const ecf_field_box *box, double time,
                          const ecf_point_state *initial, size_t count, double change[ECF_TOTALS],
                          ecf_error *error);

#endif
