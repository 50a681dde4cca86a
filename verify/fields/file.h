/* The states of the gas in a file of fields. */
#ifndef ECF_VERIFY_FIELDS_FILE_H
#define ECF_VERIFY_FIELDS_FILE_H

#include "fields/read.h"
#include "verify/fields/point_state.h"

ecf_status ecf_field_file_check_finite(const ecf_field_file *file, ecf_error *error);

/* Fills states[count]. `zero` is the file's e less the gas's. NaN, or a state that the gas does
 * not have, gives ECF_BREAKDOWN with its place. */
ecf_status ecf_field_file_states(const ecf_field_file *file, const ecf_gas *gas, double zero,
                                 ecf_point_state *states, ecf_error *error);

/* How far the file's T, p or e is from that of the states: the largest |δT|/T, |δp|/(ρc²) or
 * |δe|/c². For e the mean difference is taken out, and given in `zero`. */
double ecf_field_file_gap(const ecf_field_file *file, ecf_field_column column,
                          const ecf_point_state *states, double *zero);

#endif
