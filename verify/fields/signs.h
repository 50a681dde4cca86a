/* Signs that a file's error is a misunderstanding, and not its solver's. */
#ifndef ECF_VERIFY_FIELDS_SIGNS_H
#define ECF_VERIFY_FIELDS_SIGNS_H

#include "verify/fields/file.h"

/* Sets the fault if the file has two of T, p and e that disagree in this gas. */
void ecf_field_file_check_gas(const ecf_field_file *file, const ecf_gas *gas,
                              const ecf_point_state *found, ecf_error *fault);

/* Each of these adds a note to the file, if it finds its sign. */
void ecf_note_energy_zero(ecf_field_file *file, const ecf_gas *gas, const ecf_point_state *exact);
void ecf_note_exchanged_axes(ecf_field_file *file, const ecf_flow *flow, double time,
                             const ecf_point_state *found, const ecf_point_state *exact);

/* The largest distance between the states of periodic twins. Zero if points also differ where they
 * coincide inside the box, for then the solution is discontinuous by design. */
double ecf_twin_gap(const ecf_field_file *file, const ecf_flow *flow, const uint32_t *twins,
                    const ecf_point_state *found);

#endif
