/* From the values that a file has at one point to the velocity and the state there. */
#ifndef ECF_FIELDS_PRIMITIVE_H
#define ECF_FIELDS_PRIMITIVE_H

#include "fields/columns.h"

/* The columns that those which were read become: u for ρu, and e for a total energy. */
ecf_column_set ecf_columns_as_primitive(ecf_column_set read);

/* Fills in those, by u = ρu/ρ and e = ρE/ρ − |u|²/2. A value that was not read must be zero. */
void ecf_values_to_primitive(ecf_column_set read, double values[ECF_FIELD_COLUMNS]);

/* Of primitive columns, the one that fixes the state with ρ: T, or else p, or else e. */
ecf_field_column ecf_columns_thermal(ecf_column_set primitive);

/* From ρ and that one, or without ρ from p and T. */
ecf_status ecf_values_state(const ecf_gas *gas, ecf_column_set primitive,
                            const double values[ECF_FIELD_COLUMNS], ecf_state *state,
                            ecf_error *error);

#endif
